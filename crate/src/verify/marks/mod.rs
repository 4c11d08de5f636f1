//! Compares the marks of a class's two sides. Specs see paths alone, so this is done beside them.
//!
//! A path that stays must keep its marks exactly. A path that moves cannot keep those that say by which
//! link it leaves, but should keep all others, such as a rewritten header.

mod comparison;
mod kept;
mod mark;
mod moved;

pub use comparison::{MarkComparison, are_idle};
pub use mark::Mark;
