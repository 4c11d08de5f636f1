//! The names in the data, interned. Each worker has its own table, so ids mean nothing outside it.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::util::id::{define_id, narrow};
use crate::util::intern::{Interner, Map};
use crate::util::sort::Sort;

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

define_id!(
    /// A set of marks. A mark is what an input says of a path's fate and its hops cannot show, in words
    /// that read well after a node's name: "leaves by eth2".
    MarksId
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

impl MarksId {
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
    mark_texts: Strings,
    mark_sets: Interner<u32>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self {
            nodes: Strings::default(),
            interfaces: Strings::default(),
            flows: Strings::default(),
            bundles: Interner::default(),
            mark_texts: Strings::default(),
            mark_sets: Interner::default(),
        };
        names.nodes.add(DROP);
        names.bundles.intern(&[]);
        names.mark_sets.intern(&[]);
        names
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
        members.order_by(|&a, &b| self.interface_name(a).cmp(self.interface_name(b)));
        members.dedup();
        BundleId(self.bundles.intern(members))
    }

    /// Interns a set of marks.
    pub fn marks(&mut self, marks: &[impl AsRef<str>]) -> Result<MarksId, NameTooLong> {
        let sorted: BTreeSet<&str> = marks.iter().map(AsRef::as_ref).collect();
        let numbers: Vec<u32> =
            sorted.into_iter().map(|mark| self.mark_texts.intern(mark)).collect::<Result<_, _>>()?;
        Ok(MarksId(self.mark_sets.intern(&numbers)))
    }

    /// In the order of their texts.
    pub fn mark_texts(&self, marks: MarksId) -> impl Iterator<Item = &str> {
        self.mark_sets.get(marks.0).iter().map(|&number| &*self.mark_texts.texts[number as usize])
    }

    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        self.nodes.numbers.get(name).copied().map(NodeId)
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
