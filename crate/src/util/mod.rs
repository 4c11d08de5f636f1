//! Small tools that every stage uses: typed indices, digests, hash tables, interning and sorting.

pub mod digest;
pub mod id;
pub mod intern;
pub mod sort;
