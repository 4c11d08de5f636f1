//! From a class's paths back to the routers' own words: the route that each node used on each side.

use std::collections::VecDeque;
use std::net::IpAddr;
use std::rc::Rc;

use ipnet::IpNet;

use super::filter::first_address;
use super::steps::Steps;
use super::words::piece_words;
use crate::network::{FlowClass, Names, NodeId, Side, Sides};
use crate::report::routes::{NodeRoutes, Routes};
use crate::routing::Forwarding;
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;

/// A violation lists this many of the routers where its paths part.
const LISTED_PARTINGS: usize = 10;
const LISTED_PIECES: usize = 10;

/// The tables, if the class is one of theirs: other paths may have been read beside them.
pub fn tables_behind<'a>(class: &FlowClass, tables: Option<&'a Forwarding>) -> Option<&'a Forwarding> {
    tables.filter(|_| class.keys.first().is_some_and(|key| key.route.is_some()))
}

struct Finder<'a> {
    tables: &'a Forwarding,
    names: &'a Names,
    address: IpAddr,
    steps: Sides<Steps>,
}

impl<'a> Finder<'a> {
    fn new(tables: Option<&'a Forwarding>, names: &'a Names, class: &FlowClass, to: Option<IpNet>) -> Option<Self> {
        let tables = tables_behind(class, tables)?;
        Some(Self { tables, names, address: first_address(&class.keys, to)?, steps: class.sides().map(Steps::of) })
    }

    fn parts(&self, node: NodeId) -> bool {
        let Sides { before, after } = Sides::from_fn(|side| self.steps[side].from(node));
        !before.is_empty() && !after.is_empty() && before != after
    }

    fn routes(&self, node: NodeId) -> NodeRoutes {
        let name = self.names.node_name(node);
        let Sides { before, after } = Sides::from_fn(|side| self.tables.route(side, name, self.address));
        NodeRoutes { node: name.clone(), parts: self.parts(node), before, after }
    }

    /// The nodes of both sides.
    fn nodes(&self) -> Vec<NodeId> {
        let mut nodes: Vec<NodeId> =
            self.steps.iter().flat_map(|(_, steps)| steps.by_node()).map(|own| own[0].from).collect();
        nodes.order();
        nodes.dedup();
        nodes
    }

    fn routers_by_name(&self) -> Vec<NodeId> {
        let mut routers = self.nodes();
        routers.retain(|&node| self.tables.has_node(self.names.node_name(node)));
        self.sort_by_name(&mut routers);
        routers
    }

    fn sort_by_name(&self, nodes: &mut [NodeId]) {
        nodes.order_by_key(|&node| self.names.node_name(node));
    }
}

/// The routes of every router of a class, for its first address within `to`.
pub fn routes_of_hops(
    tables: Option<&Forwarding>,
    names: &Names,
    class: &FlowClass,
    to: Option<IpNet>,
) -> Option<Routes> {
    let finder = Finder::new(tables, names, class, to)?;
    let nodes: Vec<NodeRoutes> = finder.routers_by_name().into_iter().map(|node| finder.routes(node)).collect();
    Some(Routes {
        address: finder.address,
        pieces: piece_words(&class.keys, names, LISTED_PIECES)?,
        partings: nodes.iter().filter(|node| node.parts).count(),
        nodes,
    })
}

/// The routes where the paths of the ingresses `at_fault`, which come in order of name, part: the nearest
/// first. Where they do not part, a change is missing, and the routes are those of the ingresses themselves.
pub fn routes_at_partings(
    tables: Option<&Forwarding>,
    names: &Names,
    class: &FlowClass,
    at_fault: &[Rc<str>],
) -> Option<Routes> {
    let finder = Finder::new(tables, names, class, None)?;
    let by_name: Map<&str, NodeId> = finder.nodes().into_iter().map(|node| (&**names.node_name(node), node)).collect();
    let mut ingresses: Vec<NodeId> = at_fault.iter().filter_map(|name| by_name.get(&**name).copied()).collect();
    // At group granularity, an ingress does not go by a node's name.
    if ingresses.is_empty() {
        ingresses = finder.routers_by_name();
    }
    let mut seen: Set<NodeId> = ingresses.iter().copied().collect();
    let mut pending = VecDeque::from(ingresses.clone());
    let mut partings = Vec::new();
    while let Some(node) = pending.pop_front() {
        partings.extend(finder.parts(node).then_some(node));
        let steps = Side::BOTH.into_iter().flat_map(|side| finder.steps[side].from(node));
        let mut next: Vec<NodeId> = steps.filter_map(|step| step.to).filter(|&next| seen.insert(next)).collect();
        finder.sort_by_name(&mut next);
        pending.extend(next);
    }
    let shown = if partings.is_empty() { &ingresses } else { &partings };
    let nodes = shown.iter().take(LISTED_PARTINGS).map(|&node| finder.routes(node)).collect();
    Some(Routes {
        address: finder.address,
        pieces: piece_words(&class.keys, names, LISTED_PIECES)?,
        partings: partings.len(),
        nodes,
    })
}
