//! The boundary to JavaScript. [`Session`] is plain Rust and is tested natively; `bindings` only
//! converts values and reads slices of files.

#[cfg(feature = "bindings")]
mod bindings;
mod protocol;
mod session;

pub use protocol::{Answer, Request};
pub use session::{Host, Session};
