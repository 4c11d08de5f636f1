//! The names in the data, interned. Each worker has its own table, so ids mean nothing outside it.

use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::HashTable;
use serde::{Deserialize, Serialize};

use crate::util::id::{define_id, narrow};
use crate::util::intern::{Interner, Seeded};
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
    /// Each text's number with a part of its hash, so that the table grows without a look at the texts.
    numbers: HashTable<(u32, u32)>,
    hasher: Seeded,
    texts: Vec<Rc<str>>,
}

/// The table goes by both ends of a hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Strings {
    #[inline]
    fn hash(&self, text: &str) -> u32 {
        self.hasher.hash_one(text) as u32
    }

    #[inline]
    fn find_hashed(&self, text: &str, hash: u32) -> Option<u32> {
        let is_it = |&(number, own): &(u32, u32)| own == hash && *self.texts[number as usize] == *text;
        self.numbers.find(spread(hash), is_it).map(|&(number, _)| number)
    }

    fn find(&self, text: &str) -> Option<u32> {
        self.find_hashed(text, self.hash(text))
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn intern(&mut self, text: &str) -> Result<u32, NameTooLong> {
        let hash = self.hash(text);
        match self.find_hashed(text, hash) {
            Some(number) => Ok(number),
            None if text.len() > MAX_NAME_BYTES => Err(NameTooLong),
            None => Ok(self.add(text, hash)),
        }
    }

    fn add(&mut self, text: &str, hash: u32) -> u32 {
        let number = narrow(self.texts.len());
        self.numbers.insert_unique(spread(hash), (number, hash), |&(_, hash)| spread(hash));
        self.texts.push(text.into());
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

/// All the names of one worker, in the order of their ids, on their way to another.
#[derive(Serialize, Deserialize)]
pub struct NameList {
    pub(super) nodes: Vec<Rc<str>>,
    pub(super) interfaces: Vec<Rc<str>>,
    pub(super) flows: Vec<Rc<str>>,
    pub(super) bundles: Vec<Vec<u32>>,
    pub(super) marks: Vec<Vec<Rc<str>>>,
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
        names.nodes.add(DROP, names.nodes.hash(DROP));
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
        let mut sorted: Vec<&str> = marks.iter().map(AsRef::as_ref).collect();
        sorted.order();
        sorted.dedup();
        let mut numbers = Vec::new();
        for mark in sorted {
            numbers.push(self.mark_texts.intern(mark)?);
        }
        Ok(MarksId(self.mark_sets.intern(&numbers)))
    }

    /// In the order of their texts.
    pub fn mark_texts(&self, marks: MarksId) -> impl Iterator<Item = &str> {
        self.mark_sets.get(marks.0).iter().map(|&number| &*self.mark_texts.texts[number as usize])
    }

    pub fn list(&self) -> NameList {
        let (mut bundles, mut marks) = (Vec::new(), Vec::new());
        for bundle in (0..self.bundles.len()).map(BundleId::at) {
            bundles.push(self.members(bundle).iter().map(|member| member.0).collect());
        }
        for set in (0..self.mark_sets.len()).map(MarksId::at) {
            marks.push(self.mark_texts(set).map(Rc::from).collect());
        }
        let [nodes, interfaces, flows] = [&self.nodes, &self.interfaces, &self.flows].map(|own| own.texts.clone());
        NameList { nodes, interfaces, flows, bundles, marks }
    }

    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        self.nodes.find(name).map(NodeId)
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
