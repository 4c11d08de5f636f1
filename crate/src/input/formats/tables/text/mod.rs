//! Tables as routers print them for people, one module a dialect.
//!
//! A dialect is given each line, trimmed and never empty, and answers `None` to one that it does not
//! understand. None relies on indentation, which pagers and editors disturb.

mod addresses;
mod cef;
mod coded;
mod csv;
mod eos;
mod frr;
mod ios;
mod junos;
mod junos_forwarding;
mod linux;
mod nxos;
pub mod reader;
mod xr;
