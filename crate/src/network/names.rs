//! The names in the data, interned. Each worker has its own table, so ids mean nothing outside it.

use std::rc::Rc;

use crate::util::id::{define_id, narrow};
use crate::util::intern::{Interner, Map};

define_id!(
    /// `device`, `device|vrf` or `drop`.
    NodeId
);
define_id!(InterfaceId);
define_id!(
    /// The inbound interfaces of one edge: parallel links.
    BundleId
);
define_id!(
    /// What tells a flow apart besides its addresses and qos.
    FlowId
);

pub const DROP: &str = "drop";
const MAX_NAME_BYTES: usize = 4096;

impl NodeId {
    pub const DROP: Self = Self(0);
}

impl BundleId {
    /// The edge lists no interface.
    pub const NONE: Self = Self(0);
}

#[derive(Debug, thiserror::Error)]
#[error("a name is longer than the limit of {MAX_NAME_BYTES} bytes")]
pub struct NameTooLong;

/// A node's device, and its VRF if it has one.
pub fn split_node(node: &str) -> (&str, Option<&str>) {
    node.split_once('|').map_or((node, None), |(device, vrf)| (device, Some(vrf)))
}

#[derive(Default)]
struct Strings {
    numbers: Map<Rc<str>, u32>,
    texts: Vec<Rc<str>>,
}

impl Strings {
    fn intern(&mut self, text: &str) -> Result<u32, NameTooLong> {
        match self.numbers.get(text) {
            Some(&number) => Ok(number),
            None if text.len() > MAX_NAME_BYTES => Err(NameTooLong),
            None => Ok(self.add(text)),
        }
    }

    fn add(&mut self, text: &str) -> u32 {
        let (text, number) = (Rc::<str>::from(text), narrow(self.texts.len()));
        self.numbers.insert(text.clone(), number);
        self.texts.push(text);
        number
    }
}

pub struct Names {
    nodes: Strings,
    interfaces: Strings,
    flows: Strings,
    bundles: Interner<InterfaceId>,
}

impl Default for Names {
    fn default() -> Self {
        let (mut nodes, mut bundles) = (Strings::default(), Interner::default());
        nodes.add(DROP);
        bundles.intern(&[]);
        Self { nodes, interfaces: Strings::default(), flows: Strings::default(), bundles }
    }
}

impl Names {
    pub fn node(&mut self, name: &str) -> Result<NodeId, NameTooLong> {
        self.nodes.intern(name).map(NodeId)
    }

    pub fn interface(&mut self, name: &str) -> Result<InterfaceId, NameTooLong> {
        self.interfaces.intern(name).map(InterfaceId)
    }

    pub fn flow(&mut self, name: &str) -> Result<FlowId, NameTooLong> {
        self.flows.intern(name).map(FlowId)
    }

    /// Interns a set of interfaces, which it leaves sorted by name.
    pub fn bundle(&mut self, members: &mut Vec<InterfaceId>) -> BundleId {
        members.sort_by(|&a, &b| self.interface_name(a).cmp(self.interface_name(b)));
        members.dedup();
        BundleId(self.bundles.intern(members))
    }

    pub fn node_count(&self) -> usize {
        self.nodes.texts.len()
    }

    pub fn node_name(&self, node: NodeId) -> &Rc<str> {
        &self.nodes.texts[node.index()]
    }

    pub fn interface_name(&self, interface: InterfaceId) -> &str {
        &self.interfaces.texts[interface.index()]
    }

    pub fn flow_name(&self, flow: FlowId) -> &str {
        &self.flows.texts[flow.index()]
    }

    /// In the order of their names.
    pub fn members(&self, bundle: BundleId) -> &[InterfaceId] {
        self.bundles.get(bundle.0)
    }
}
