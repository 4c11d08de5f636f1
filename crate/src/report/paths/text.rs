//! A class for a terminal: some of its paths, and what each hop does by which route.

use std::collections::BTreeSet;

use ipnet::IpNet;

use super::filter::first_address;
use super::routes::tables_behind;
use super::steps::{Step, Steps};
use crate::network::{Flags, FlowClass, Graph, Names, NodeId, Side, VertexId};
use crate::report::format::phrases::{self, inert};
use crate::report::routes::route_words;
use crate::report::traffic::Traffic;
use crate::routing::Forwarding;
use crate::util::intern::Set;
use crate::util::sort::{Sort, sorted_set};

const SHOWN_KEYS: usize = 8;
const SHOWN_PATHS: usize = 10;
/// Beyond this many steps, the search for more paths stops.
const MAX_SEARCH: usize = 10_000;

/// Appends a sealed class. `to` chooses the address whose routes are shown, if the class is from `tables`.
pub fn write_text(
    names: &Names,
    class: &FlowClass,
    is_snapshot: bool,
    tables: Option<&Forwarding>,
    to: Option<IpNet>,
    out: &mut Vec<u8>,
) {
    let mut line = |depth: usize, text: &str| out.extend(format!("{}{}\n", "  ".repeat(depth), inert(text)).bytes());
    let keys: Vec<Traffic> = class.keys.iter().map(|key| Traffic::new(key, names)).collect();
    line(0, &format!("to {}", phrases::traffic(&keys, SHOWN_KEYS)));
    let tables = tables_behind(class, tables);
    let routed = tables.zip(first_address(&class.keys, to));
    let route = |side: Side, node: NodeId| {
        let (tables, address) = routed.filter(|(tables, _)| tables.has_node(names.node_name(node)))?;
        Some(tables.route(side, names.node_name(node), address))
    };
    let text = |side: Side, node: NodeId| route(side, node).flatten().map(|route| route.text);
    let is_unchanged =
        class.same && class.before.vertices.iter().all(|v| text(Side::Before, v.node) == text(Side::After, v.node));
    for (side, graph) in class.sides().iter().take(if is_unchanged { 1 } else { 2 }) {
        if !is_snapshot {
            line(1, &if is_unchanged { "before and after".to_owned() } else { side.to_string() });
        }
        let depth = if is_snapshot { 1 } else { 2 };
        let ingresses = sorted_set(graph.sources().map(|id| graph.vertex(id).node));
        if ingresses.is_empty() {
            line(depth, "no paths");
        } else if ingresses.len() == 1 || tables.is_none() {
            some_paths(names, graph).iter().for_each(|path| line(depth, &format!("path {path}")));
        }
        let steps = Steps::of(graph);
        let holes = graph.vertices.iter().filter(|vertex| vertex.flags.has(Flags::BLACK_HOLE));
        let holes: Set<NodeId> = holes.map(|vertex| vertex.node).collect();
        for node in nearest_first(names, &steps, ingresses) {
            let route = route(side, node);
            let own = steps.from(node);
            let just_ends = matches!(own, [Step { to: None, marks, .. }] if names.mark_texts(*marks).next().is_none());
            if route.is_some() || !just_ends {
                line(depth, &format!("{}: {}", names.node_name(node), ways(names, own, holes.contains(&node))));
            }
            route.iter().for_each(|route| line(depth + 2, &route_words(route.as_ref())));
        }
    }
    out.push(b'\n');
}

fn nearest_first(names: &Names, steps: &Steps, ingresses: BTreeSet<NodeId>) -> Vec<NodeId> {
    let mut seen: Set<NodeId> = ingresses.iter().copied().collect();
    let mut layer = Vec::from_iter(ingresses);
    let mut nodes = Vec::new();
    while !layer.is_empty() {
        layer.order_by_key(|&node| names.node_name(node));
        nodes.extend(&layer);
        let onward = layer.iter().flat_map(|&node| steps.from(node)).filter_map(|step| step.to);
        layer = onward.filter(|&next| seen.insert(next)).collect();
    }
    nodes
}

/// As in `to core1 (eth1, eth2); ends here, leaves by lan`.
fn ways(names: &Names, steps: &[Step], is_hole: bool) -> String {
    let mut ways = BTreeSet::new();
    for step in steps {
        let mut way = step.to.map_or("ends here".to_owned(), |next| format!("to {}", names.node_name(next)));
        let interfaces: Vec<&str> = names.members(step.bundle).iter().map(|&id| names.interface_name(id)).collect();
        if !interfaces.is_empty() {
            way += &format!(" ({})", interfaces.join(", "));
        }
        way.extend(names.mark_texts(step.marks).flat_map(|mark| [", ", mark]));
        if is_hole && step.to == Some(NodeId::DROP) {
            way += ", as no path from here ends";
        }
        ways.insert(way);
    }
    Vec::from_iter(ways).join("; ")
}

/// The first few paths in order of name. One that comes back to a vertex stops there.
fn some_paths(names: &Names, graph: &Graph) -> Vec<String> {
    let name = |id: VertexId| &**names.node_name(graph.vertex(id).node);
    let stacked = |ids: &mut dyn Iterator<Item = VertexId>, depth: usize| {
        let mut next: Vec<(usize, VertexId)> = ids.map(|id| (depth, id)).collect();
        next.order_by_key(|&(_, id)| std::cmp::Reverse(name(id)));
        next
    };
    let mut pending = stacked(&mut graph.sources(), 0);
    let mut path = Vec::new();
    let mut found = Vec::new();
    for _ in 0..MAX_SEARCH {
        let Some((depth, id)) = pending.pop() else { return found };
        path.truncate(depth);
        let loops = path.contains(&id);
        path.push(id);
        if loops || graph.vertex(id).flags.has(Flags::SINK) {
            let hops: Vec<&str> = path.iter().map(|&id| name(id)).collect();
            let text = hops.join(" → ") + if loops { ", a loop" } else { "" };
            if !found.contains(&text) {
                if found.len() == SHOWN_PATHS {
                    break;
                }
                found.push(text);
            }
        }
        if !loops {
            pending.extend(stacked(&mut graph.edges_from(id).iter().map(|edge| edge.to), depth + 1));
        }
    }
    found.push("…".to_owned());
    found
}
