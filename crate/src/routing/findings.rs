//! What resolving the routes finds out about the network: its links, and the next hops that lead out of it.

use std::collections::BTreeMap;
use std::net::IpAddr;

use super::neighbours::Doubt;
use super::nodes::NodeIndex;
use super::table::Name;
use crate::network::{Side, Sides};

/// A next hop that was not followed.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exit {
    /// What paths call it.
    pub name: Name,
    pub interface: Option<Name>,
    pub address: Option<IpAddr>,
    pub doubt: Option<Doubt>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub node: NodeIndex,
    pub interface: Option<Name>,
}

/// Each finding comes with the sides on which it was made.
#[derive(Default)]
pub struct Findings {
    /// The lesser end first.
    pub links: BTreeMap<(End, End), Sides<bool>>,
    pub exits: BTreeMap<(NodeIndex, Exit), Sides<bool>>,
}

impl Findings {
    pub fn link(&mut self, side: Side, from: NodeIndex, leaves: Option<&Name>, to: NodeIndex, enters: Option<&Name>) {
        let near = End { node: from, interface: leaves.cloned() };
        let far = End { node: to, interface: enters.cloned() };
        let ends = if near <= far { (near, far) } else { (far, near) };
        self.links.entry(ends).or_default()[side] = true;
    }

    pub fn exit(&mut self, side: Side, node: NodeIndex, exit: Exit) {
        self.exits.entry((node, exit)).or_default()[side] = true;
    }
}
