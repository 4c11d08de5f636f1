//! Gives devices their new names in the graph before.

use crate::network::{Graph, Names, split_node};
use crate::rir::{Intent, SubSpecId};
use crate::verify::locations::{LocatedGraph, LocationTable};

/// A node's new name, and the item that gives it. `device:interface` is how a next hop with no address is named.
fn new_name(intent: &Intent, node: &str) -> Option<(String, SubSpecId)> {
    let device = split_node(node).0;
    let stem = device.split_once(':').map(|(stem, _)| stem);
    let rename = |name: &str| intent.renames().find(|(old, new, _)| *old == name && old != new);
    let (old, new, item) = rename(device).or_else(|| rename(stem?))?;
    Some((format!("{new}{}", &node[old.len()..]), item.sub_spec))
}

pub fn is_renamed(intent: &Intent, names: &Names, graph: &Graph) -> bool {
    intent.renames().next().is_some()
        && graph.vertices.iter().any(|vertex| new_name(intent, names.node_name(vertex.node)).is_some())
}

/// Adds the items that renamed something to `entered`. This may add symbol classes.
pub fn renamed_graph<'a>(
    intent: &Intent,
    locations: &mut LocationTable,
    names: &Names,
    graph: &'a Graph,
    entered: &mut Vec<SubSpecId>,
) -> LocatedGraph<'a> {
    let mut located = locations.locate_graph(graph);
    for (vertex, node) in graph.vertices.iter().zip(&mut located.nodes) {
        if let Some((name, item)) = new_name(intent, names.node_name(vertex.node)) {
            *node = locations.locate_node(&name);
            entered.push(item);
        }
    }
    locations.admit_interfaces(names, &located);
    located
}
