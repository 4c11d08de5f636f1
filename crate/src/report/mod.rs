//! What people and programs read. Nothing here decides anything.

pub mod draft;
mod file_use;
mod files;
mod fingerprint;
mod format;
mod headline;
mod intent_message;
mod listing;
mod model;
pub mod outcomes;
pub mod paths;
mod place;
mod reading;
mod routes;
mod sentence;
mod summary;
mod traffic;
mod violation;
mod warnings;
pub mod workbench;

pub use file_use::FileRole;
pub use format::{Layout, Listing, ReportFormat, phrases};
pub use model::{Figure, Note, Summary, Verdict, Violation};
pub use place::ClassPlace;
pub use reading::Reading;
pub use sentence::{Sentence, sentences};
pub use summary::{largest_causes, summarize};
pub use traffic::Traffic;
pub use violation::{describe, describe_traffic};
