//! Joins two snapshots by traffic key. A class is the keys that lie in the same records on both
//! sides, in order of first appearance.

mod classes;
mod cover;
mod file_names;

pub use classes::Join;
pub use file_names::{doubts, flow_names};
