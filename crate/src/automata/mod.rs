//! Acceptors and transducers over numbered symbols. Nothing here knows of networks.
//!
//! An arc is labelled by a run of symbols, and a set of symbols is several arcs. Runs survive any
//! renumbering that keeps the order, which is how a machine built once over symbol classes is
//! applied to the letters of each flow class ([`Machine::refine`]).
//!
//! Every construction that can blow up returns [`TooLarge`] instead of doing so.

mod arc;
mod compose;
mod count;
mod determinize;
mod dfa;
mod explore;
mod limit;
mod machine;
mod minimize;
mod overlay;
mod rational;
mod reach;
mod search;
mod shortest;
mod simplify;
#[cfg(test)]
pub mod testing;

pub use arc::{Action, Arc, Label, StateId, Symbol, merge_arcs};
pub use count::Count;
pub use dfa::Dfa;
pub use limit::TooLarge;
pub use machine::{Builder, Machine};
pub use overlay::Overlay;
pub use reach::TagSets;
