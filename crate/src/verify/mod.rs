//! Decides flow classes, and keeps what explains a failure. Nothing here words it for people.
//!
//! Locations that no atom of the spec tells apart form one *symbol class*, and the spec's machines
//! are built once over those. A class that did not change is walked against them and is usually done.
//! Any other gets an [`Alphabet`] of its own, over which its two sides are compared exactly.

mod alphabet;
mod cells;
mod change;
mod classifier;
mod concerns;
mod decider;
mod equation;
mod evaluate;
mod finding;
mod formula;
mod guard_search;
mod matcher;
mod places;
mod selector;
mod tally;
mod validate;

pub use alphabet::{Alphabet, Letter};
pub use change::{CauseId, Change, Link};
pub use concerns::Concern;
pub use decider::{Decider, Decision, Evidence, Status};
pub use finding::{Finding, Outcome};
pub use places::{LocationId, Places};
pub use tally::{ClassCounts, ClassRef, Tally};
