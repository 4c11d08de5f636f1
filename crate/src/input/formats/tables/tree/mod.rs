//! JSON and XML as one stream of nodes, of which only those not yet used are held.

pub mod json;
pub mod node;
pub mod xml;
