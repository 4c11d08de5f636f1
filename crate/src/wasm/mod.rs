//! The boundary to JavaScript. What is asked and answered is plain Rust, and is tested natively; `bindings`
//! only converts values, carries tasks and reads slices of files.

#[cfg(feature = "bindings")]
mod bindings;
#[cfg(feature = "bindings")]
mod blobs;
pub(crate) mod page;
#[cfg(test)]
mod typescript;
mod warm_up;
pub(crate) mod worker;
