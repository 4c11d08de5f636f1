//! Rela verifies that a network change does exactly what its spec says. It implements "Relational
//! Network Verification" (Xu et al., SIGCOMM 2024).
//!
//! This crate is the `rela` command and the engine of the `rela-verifier` npm package. Those are its
//! stable interfaces; the Rust items are not.
//!
//! Each module imports only from those above it.

// The page's engine is built for size, but for the loops that are marked: see scripts/lib/wasm.mjs.
#![cfg_attr(small_build, feature(optimize_attribute))]
// Each shell leaves unused what only the other needs. The lints build both, and find what is truly dead.
#![cfg_attr(any(target_arch = "wasm32", not(feature = "bindings")), allow(dead_code, unused_imports))]

mod util;

mod automata;

mod network;

mod routing;

mod input;

mod syntax;

mod rir;

mod verify;

mod report;

mod run;

#[cfg(any(test, feature = "bindings"))]
mod wasm;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;

#[cfg(test)]
mod tests;
