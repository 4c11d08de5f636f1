//! Routers' own tables, and the addresses and neighbours that go with them.
//!
//! `session` reads one file into a `Capture`: `lines` undoes what a terminal did, `prompt` and
//! `command` find the outputs in it, and `text` and `structured` have a module for each dialect. What
//! they read goes into the `collector`. Then `assemble` names the devices and merges their files.
//!
//! The invariant: a line of a table is either understood or reported, and so is a table that is not whole.

mod assemble;
mod capture;
mod collector;
mod command;
mod draft;
mod eights;
pub mod format;
mod frr_hop;
mod hop;
mod junos_entry;
mod known_hops;
mod lines;
mod linux_route;
mod merge;
mod naming;
mod nxos_path;
mod output;
mod prompt;
mod rows;
mod session;
mod spelling;
mod structured;
#[cfg(test)]
mod testing;
mod text;
mod tree;
mod tunnels;
mod words;
mod wraps;
