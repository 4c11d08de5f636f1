//! What people and programs read. Nothing here decides anything.

mod format;
mod listing;
mod model;
mod summary;
mod violation;
mod warnings;
pub mod workbench;

pub use format::{Format, Layout, phrases};
pub use model::{Note, PathSet, Reason, Summary, Verdict, Violation};
pub use summary::{Reading, largest_causes, summarize};
pub use violation::describe;
