//! What people and programs read. Nothing here decides anything.

mod file_use;
mod files;
mod format;
mod intent_message;
mod listing;
mod model;
pub mod paths;
mod reading;
mod routes;
mod sentence;
mod summary;
mod traffic;
mod violation;
mod warnings;
pub mod workbench;

pub use file_use::FileRole;
pub use format::{Layout, ReportFormat, phrases};
pub use model::{ClassPlace, Note, Summary, Verdict, Violation};
pub use reading::Reading;
pub use sentence::{Sentence, sentences};
pub use summary::{largest_causes, summarize};
pub use traffic::Traffic;
pub use violation::describe;
