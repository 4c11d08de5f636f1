//! Small tools that every stage uses: typed indices, hash tables and interning.

pub mod id;
pub mod intern;
