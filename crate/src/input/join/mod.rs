//! Joins two snapshots by traffic key. A class is the keys that lie in the same records on both
//! sides, in order of first appearance.

mod classes;
mod cover;
mod file_names;
mod index;
mod snapshot;

pub use classes::{Join, JoinedFile};
pub use file_names::doubts;
pub use snapshot::Snapshot;
