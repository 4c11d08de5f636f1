//! What tells files apart. A format is told by a file's content, and a side by its name.

mod foreign;
pub mod inspect;
pub mod names;
mod recognize;
