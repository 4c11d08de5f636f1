//! Routing tables, and the flow classes that follow from them. Knows no format.
//!
//! [`table`] is what was captured. From that, [`Forwarding`] works out who owns which address (`ports`,
//! `topology`, `neighbours`), turns each route into steps between nodes (`resolve`), and cuts the address
//! space into classes (`sweep`, `shapes`). [`ClassBuilder`] gives any one class its graphs.
//!
//! The invariant: if a captured router forwards some address differently, a path or a mark differs.

mod build;
mod decided;
mod findings;
mod forwarding;
mod implied;
mod lookup;
mod merge;
mod neighbours;
mod nodes;
mod ports;
mod prefix;
mod remote;
mod resolution;
mod resolve;
mod shapes;
mod steps;
mod sweep;
pub mod table;
mod topology;
mod understood;

#[cfg(test)]
mod tests;

pub use build::ClassBuilder;
pub use forwarding::{Forwarding, RouteUsed};
pub use prefix::is_link_local;
pub use understood::Understood;
