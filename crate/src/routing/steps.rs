//! What a node does with a packet, in terms of other nodes rather than of addresses.
//!
//! A decision is a sorted set of steps, interned: two are the same exactly if their numbers are.

use std::net::IpAddr;

use super::nodes::NodeIndex;
use super::table::Name;
use crate::util::id::define_id;
use crate::util::intern::{Interner, Map};
use crate::util::sort::Sort;

define_id!(TextId);
define_id!(DecisionId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    Node(NodeIndex),
    /// The path ends at the node that decides.
    Here,
    Drop,
    /// A next hop that no captured device owns.
    Address(IpAddr),
    /// The same, where it has no address to go by.
    Named(TextId),
}

/// One more thing that is known of the way to a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Detail {
    None,
    /// The target's inbound interface.
    Enters(TextId),
    /// The outbound interface, where no inbound one tells it.
    LeavesBy(TextId),
    /// The target is also reached with no interface: by a tunnel, or within the device.
    AlsoDirectly,
    /// The recursive next hop that the step is meant to lead to. In a class, only one that it does not.
    Towards(IpAddr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub target: Target,
    pub detail: Detail,
}

impl DecisionId {
    /// No step at all: the node has no route, or is no part of a graph.
    pub const NONE: Self = Self(0);
    pub const DROP: Self = Self(1);
    pub const HERE: Self = Self(2);
}

#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// It delivers to a subnet, so it is another for an address there that a captured device owns.
    pub is_attached: bool,
    pub is_recursive: bool,
}

pub struct Decisions {
    steps: Interner<Step>,
    traits: Vec<Traits>,
    /// The nodes that each decision leads to, end to end, and where those of each begin.
    next_nodes: Vec<NodeIndex>,
    bounds: Vec<usize>,
    texts: Vec<Name>,
    text_ids: Map<Name, TextId>,
}

impl Default for Decisions {
    fn default() -> Self {
        let mut decisions = Self {
            steps: Interner::default(),
            traits: Vec::new(),
            next_nodes: Vec::new(),
            bounds: vec![0],
            texts: Vec::new(),
            text_ids: Map::default(),
        };
        decisions.intern(&mut Vec::new());
        for target in [Target::Drop, Target::Here] {
            decisions.intern(&mut vec![Step { target, detail: Detail::None }]);
        }
        decisions
    }
}

impl Decisions {
    /// Each target has a step with `Enters`, `LeavesBy` or `None`, whatever `Towards` it has.
    pub fn intern(&mut self, steps: &mut Vec<Step>) -> DecisionId {
        steps.order();
        steps.dedup();
        // One edge cannot have both an interface and none.
        for index in 1..steps.len() {
            let (earlier, later) = (steps[index - 1], steps[index]);
            if earlier.target == later.target
                && earlier.detail == Detail::None
                && matches!(later.detail, Detail::Enters(_) | Detail::LeavesBy(_))
            {
                steps[index - 1].detail = Detail::AlsoDirectly;
            }
        }
        steps.order();
        let id = DecisionId(self.steps.intern(steps));
        if id.index() == self.traits.len() {
            self.traits.push(Traits {
                is_attached: steps.iter().any(|step| step.target == Target::Here && step.detail != Detail::None),
                is_recursive: steps.iter().any(|step| matches!(step.detail, Detail::Towards(_))),
            });
            for step in steps.iter() {
                if let Target::Node(node) = step.target {
                    self.next_nodes.push(node);
                }
            }
            self.bounds.push(self.next_nodes.len());
        }
        id
    }

    pub fn count(&self) -> usize {
        self.traits.len()
    }

    /// Those of one target are adjacent.
    #[inline]
    pub fn steps(&self, decision: DecisionId) -> &[Step] {
        self.steps.get(decision.0)
    }

    /// The captured nodes that it leads to, each at least once.
    #[inline]
    pub fn next_nodes(&self, decision: DecisionId) -> &[NodeIndex] {
        &self.next_nodes[self.bounds[decision.index()]..self.bounds[decision.index() + 1]]
    }

    #[inline]
    pub fn traits(&self, decision: DecisionId) -> Traits {
        self.traits[decision.index()]
    }

    pub fn text_id(&mut self, text: &str) -> TextId {
        if let Some(&id) = self.text_ids.get(text) {
            return id;
        }
        let id = TextId::at(self.texts.len());
        let text = Name::from(text);
        self.text_ids.insert(text.clone(), id);
        self.texts.push(text);
        id
    }

    pub fn text(&self, id: TextId) -> &str {
        &self.texts[id.index()]
    }
}
