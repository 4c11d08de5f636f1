//! Decides flow classes, and keeps what explains a failure. Nothing here words it for people.
//!
//! Locations that no atom of the spec tells apart form one *symbol class*, and the spec's machines
//! are built once over those. A class that did not change is walked against them and is usually done.
//! Any other gets an [`Alphabet`] of its own, over which its two sides are compared exactly.
//! A large class with the same paths as the one before it takes that decision.

mod alphabet;
mod cells;
mod change;
mod classifier;
mod comparer;
mod compiled;
mod concerns;
mod decider;
mod decision;
mod each;
mod equation;
mod evaluate;
mod expectations;
mod fault;
mod finding;
mod formula;
mod guard_search;
mod intent;
mod letters;
mod limit;
mod links;
mod locations;
mod marks;
mod matcher;
mod measure;
mod outcomes;
mod probes;
mod product;
mod repeats;
mod selector;
mod subjects;
mod tally;
#[cfg(test)]
pub mod testing;
mod validate;
mod walk;

pub use alphabet::Alphabet;
pub use change::{CauseId, Change, Link};
pub use concerns::Concern;
pub use decider::Decider;
pub use decision::{Compared, Decision, Status};
pub use fault::{Breach, Fault};
pub use finding::{ComparisonResult, Difference, Finding};
pub use guard_search::TooManyCases;
pub use letters::Letter;
pub use locations::{LocationId, LocationTable, QuotedName};
pub use marks::Mark;
pub use outcomes::{
    Effects, Element, Event, Found, IngressFate, Name, OutcomeKind, Transit, class_events, fates_after,
};
pub use probes::Matched;
pub use subjects::{SubSpecPaths, subjects};
pub use tally::{ClassCounts, ClassRef, Tally};
