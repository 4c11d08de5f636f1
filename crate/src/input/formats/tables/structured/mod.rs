//! Tables as routers and tools print them for programs, in JSON or XML, one module a dialect.
//!
//! A dialect is shown each node as it closes. It says whether that is one of its records, and then
//! reads it, answering `None` to one that it does not understand.

pub mod document;
mod eos;
mod frames;
mod frr;
mod junos;
mod linux;
mod nxos;
