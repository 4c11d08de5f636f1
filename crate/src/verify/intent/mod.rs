//! Decides an intent for one class: all its ingresses together, and without listing a path.
//!
//! The two sides are laid over each other and run against the items' patterns. That sorts the paths
//! into a few *kinds*, and one backward pass gives each ingress the kinds that it has. The rules then
//! speak only of kinds. A class that did not change is just walked.

mod check;
mod kinds;
mod rename;
mod rules;
mod unchanged;

pub use check::IntentCheck;
pub use rename::{is_renamed, renamed_graph};
pub use unchanged::passes_unchanged;
