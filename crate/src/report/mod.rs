//! What people and programs read. Nothing here decides anything.

mod format;
mod listing;
mod model;
pub mod paths;
mod reading;
mod routes;
mod summary;
mod traffic;
mod violation;
mod warnings;
pub mod workbench;

pub use format::{Format, Layout, phrases};
pub use model::{ClassPlace, Note, Summary, Verdict, Violation};
pub use reading::Reading;
pub use summary::{largest_causes, summarize};
pub use traffic::Traffic;
pub use violation::describe;
