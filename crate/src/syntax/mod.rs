//! A spec's text to a tree, and diagnostics. Nothing here knows what names mean.

mod diagnostic;
mod grammar;
mod mistakes;
mod rule_words;
mod scan;
mod tree;

pub use diagnostic::{Diagnostic, Severity, Span, nearest};
pub use grammar::Rule;
pub use mistakes::untestable;
pub use tree::{Node, parse};
