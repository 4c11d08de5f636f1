//! A spec's text to a tree, and diagnostics. Nothing here knows what names mean.

mod diagnostic;
mod mistakes;
mod tree;

pub use diagnostic::{Diagnostic, Severity, Span, nearest};
pub use mistakes::untestable;
pub use tree::{Node, Rule, parse};
