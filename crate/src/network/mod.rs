//! Locations, forwarding graphs and flow classes. Nothing here knows of files or specs.

mod attribute;
mod class;
mod database;
pub mod disposition;
mod field;
mod field_value;
mod graph;
mod names;
mod paired;
mod renaming;
mod seal;
mod side;
mod step_marks;
mod store;
mod traffic;

pub use attribute::AttributeValue;
pub use class::FlowClass;
pub use database::{Database, DatabaseError, DeviceId, GROUP, Granularity, column_name};
pub use field::{Extent, FIELDS, Field};
#[cfg(test)]
pub use field_value::PROTOCOLS;
pub use field_value::{Kind, Point, Value};
pub use graph::{Edge, Flags, Graph, Hop, Vertex, VertexId};
pub use names::{BundleId, DROP, FlowId, InterfaceId, MarksId, NameList, NameTooLong, Names, NodeId, split_node};
pub use paired::{PairId, PairedNodes};
pub use renaming::Renaming;
pub use side::{Side, Sides};
pub use step_marks::{MarkedStep, TooManyMarks};
pub use store::Store;
pub use traffic::{TrafficKey, parse_prefix, prefix_text};
