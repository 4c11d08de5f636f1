//! Bytes to flow classes, one module a format. Nothing here opens a file: the shells supply
//! [`Source`]s, which are read in slices and never held whole.
//!
//! [`inspect`] tells files apart by content, [`Plan`] cuts the paths into parts, and [`Reader`]
//! turns one part into classes. Whatever cannot be read becomes an error or an undecided class.

mod archive;
mod batfish;
mod change;
mod encoding;
mod inspect;
mod join;
mod json;
mod locations;
mod pathlist;
mod plan;
mod reader;
mod record;
mod sniff;
mod source;
mod spellings;
mod suzieq;
mod table;
mod traces;

pub use archive::is_zip;
pub use inspect::{Input, Side, inspect, read_text};
pub use locations::{Locations, read_locations};
pub use pathlist::quote;
pub use plan::{Extent, PartId, Plan, Problem, Receipt};
pub use reader::Reader;
pub use sniff::{Format, Kind};
pub use source::{Source, Sources};

#[cfg(test)]
pub(crate) use json::{Cursor, Stop};

/// Takes each class as it is read, and says whether to go on.
pub type Sink<'a> = dyn FnMut(&crate::network::Names, &crate::network::FlowClass) -> bool + 'a;
