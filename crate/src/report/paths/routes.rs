//! From a class's paths back to the routers' own words: the route that each node used on each side.

use std::net::IpAddr;
use std::rc::Rc;

use ipnet::IpNet;

use super::filter::first_address;
use super::steps::Steps;
use super::words::piece_words;
use crate::network::{Flags, FlowClass, Names, PairId, PairedNodes, Side, Sides};
use crate::report::routes::{NodeRoutes, Routes};
use crate::routing::Forwarding;
use crate::util::sort::Sort;

/// A violation lists this many of the routers where its paths part.
const LISTED_PARTINGS: usize = 10;
const LISTED_PIECES: usize = 10;

/// The tables, if the class is one of theirs: other paths may have been read beside them.
pub fn tables_behind<'a>(class: &FlowClass, tables: Option<&'a Forwarding>) -> Option<&'a Forwarding> {
    if class.keys.first()?.route.is_some() { tables } else { None }
}

fn node_routes(tables: &Forwarding, node: &Rc<str>, address: IpAddr, parts: bool) -> NodeRoutes {
    let Sides { before, after } = Sides::from_fn(|side| tables.route(side, node, address));
    NodeRoutes { node: node.clone(), parts, before, after }
}

struct Finder<'a> {
    tables: &'a Forwarding,
    names: &'a Names,
    address: IpAddr,
    nodes: PairedNodes<'a>,
}

impl<'a> Finder<'a> {
    fn new(tables: Option<&'a Forwarding>, names: &'a Names, class: &'a FlowClass, to: Option<IpNet>) -> Option<Self> {
        let tables = tables_behind(class, tables)?;
        Some(Self { tables, names, address: first_address(&class.keys, to)?, nodes: PairedNodes::new(class.sides()) })
    }

    fn name(&self, node: PairId) -> &'a Rc<str> {
        self.names.node_name(self.nodes.node(node))
    }

    fn parts(&self, node: PairId) -> bool {
        if !self.nodes.may_differ(node) {
            return false;
        }
        let Sides { before, after } =
            Sides::from_fn(|side| Steps::of_vertices(self.nodes.graphs[side], &mut self.nodes.vertices(side, node)));
        !before.is_empty() && !after.is_empty() && before != after
    }

    fn is_ingress(&self, node: PairId) -> bool {
        self.nodes.graphs.iter().any(|(side, graph)| {
            self.nodes.vertices(side, node).any(|vertex| graph.vertex(vertex).flags.has(Flags::SOURCE))
        })
    }

    fn routes(&self, node: PairId) -> NodeRoutes {
        node_routes(self.tables, self.name(node), self.address, self.parts(node))
    }

    fn routers_by_name(&self) -> Vec<PairId> {
        let mut routers: Vec<PairId> = self.nodes.all().filter(|&node| self.tables.has_node(self.name(node))).collect();
        self.sort_by_name(&mut routers);
        routers
    }

    fn sort_by_name(&self, nodes: &mut [PairId]) {
        nodes.order_by_key(|&node| self.name(node));
    }

    /// These nodes, and then all that they lead to on either side, the nearest first.
    fn reached_from(&self, starts: &[PairId]) -> Vec<PairId> {
        let mut is_seen = vec![false; self.nodes.all().len()];
        for start in starts {
            is_seen[start.index()] = true;
        }
        let mut reached = starts.to_vec();
        let mut done = 0;
        while let Some(&node) = reached.get(done) {
            done += 1;
            let known = reached.len();
            for side in Side::BOTH {
                for vertex in self.nodes.vertices(side, node) {
                    for edge in self.nodes.graphs[side].edges_from(vertex) {
                        let next = self.nodes.of_vertex(side, edge.to);
                        if !std::mem::replace(&mut is_seen[next.index()], true) {
                            reached.push(next);
                        }
                    }
                }
            }
            self.sort_by_name(&mut reached[known..]);
        }
        reached
    }
}

/// The routes of the same nodes for another class, whose paths are the same.
pub fn routes_of_same_nodes(
    earlier: Routes,
    tables: Option<&Forwarding>,
    names: &Names,
    class: &FlowClass,
) -> Option<Routes> {
    let (tables, address) = (tables_behind(class, tables)?, first_address(&class.keys, None)?);
    let nodes = earlier.nodes.iter().map(|known| node_routes(tables, &known.node, address, known.parts)).collect();
    Some(Routes { address, pieces: piece_words(&class.keys, names, LISTED_PIECES)?, nodes, ..earlier })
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
    let mut ingresses: Vec<PairId> =
        at_fault.iter().filter_map(|name| finder.nodes.find(names.find_node(name)?)).collect();
    // At group granularity, an ingress does not go by a node's name.
    if ingresses.is_empty() {
        ingresses = finder.routers_by_name();
        ingresses.retain(|&node| finder.is_ingress(node));
    }
    let mut partings = finder.reached_from(&ingresses);
    partings.retain(|&node| finder.parts(node));
    let shown = if partings.is_empty() { &ingresses } else { &partings };
    let nodes = shown.iter().take(LISTED_PARTINGS).map(|&node| finder.routes(node)).collect();
    Some(Routes {
        address: finder.address,
        pieces: piece_words(&class.keys, names, LISTED_PIECES)?,
        partings: partings.len(),
        nodes,
    })
}
