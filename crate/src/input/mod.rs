//! Bytes to flow classes. Nothing here opens a file: the shells supply [`Source`]s.
//!
//! `bytes` gets at the text, `identify` tells files apart, and `formats` has a module for each format,
//! behind the interface in `format`. A [`Plan`] cuts the paths into parts, and a [`Reader`] turns one
//! part into classes. Whatever cannot be read becomes an error or an undecided class.

mod bytes;
mod error;
mod file;
mod format;
mod formats;
mod head;
mod identify;
mod inventory;
mod join;
mod json;
mod locations;
mod lone;
mod near_miss;
mod plan;
mod reader;
mod receipt;
mod routed;

pub use bytes::archive;
pub use bytes::files::Files;
pub use bytes::source::{Origin, Source, Sources};
pub use error::ReadError;
pub use file::{Input, Role};
pub use formats::pathlist::{PATH_LIST, quote};
pub use identify::inspect::inspect;
pub use identify::names::is_litter;
pub use inventory::{Inventory, OtherContent};
#[cfg(test)]
pub(crate) use json::{Cursor, Stop};
pub use lone::as_lone_snapshot;
pub use near_miss::may_mean_drop;
pub use plan::{Extent, PartId, Plan};
pub use reader::Reader;
pub use receipt::{CaptureSummary, Contribution, InputWarning, Problem, Receipt};
