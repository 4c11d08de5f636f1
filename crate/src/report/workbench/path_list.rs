//! Writes one class as a path list, which can hold what a change file cannot: a node that occurs twice.

use std::collections::BTreeSet;

use crate::input::quote;
use crate::network::{FIELDS, Flags, FlowClass, Graph, Names, VertexId, prefix_text};

const MAX_LISTED_HOPS: usize = 100_000;

/// `None` if the paths are too many, or a name cannot be quoted. All keys get the fields of the first.
pub fn path_list(names: &Names, class: &FlowClass) -> Option<String> {
    let destinations: Vec<String> = class.keys.iter().filter_map(|key| key.destination.map(prefix_text)).collect();
    let mut text = format!("flow {}", destinations.join(", "));
    for field in &FIELDS[1..] {
        if let Some(value) = class.keys.first().and_then(field.get) {
            text += &format!(" {} {}", field.name, field.kind.text(value));
        }
    }
    for (side, graph) in class.sides().iter() {
        let paths = listed_paths(names, graph)?;
        if paths.is_empty() {
            text += &format!("\n  {side} none");
        }
        for path in paths {
            text += &format!("\n  {side} {path}");
        }
    }
    Some(text + "\nend\n")
}

fn listed_paths(names: &Names, graph: &Graph) -> Option<BTreeSet<String>> {
    if graph.has_cycle {
        return None;
    }
    let mut pending = Vec::new();
    for source in graph.sources() {
        pending.push((source, hop(names, graph, source, [].into_iter())?));
    }
    let mut listed = BTreeSet::new();
    for _ in 0..MAX_LISTED_HOPS {
        let Some((id, path)) = pending.pop() else { return Some(listed) };
        for edge in graph.edges_from(id) {
            let interfaces = names.members(edge.bundle).iter().map(|&member| names.interface_name(member));
            pending.push((edge.to, format!("{path} {}", hop(names, graph, edge.to, interfaces)?)));
        }
        if graph.vertex(id).flags.has(Flags::SINK) {
            listed.insert(path);
        }
    }
    None
}

fn hop<'a>(names: &Names, graph: &Graph, id: VertexId, interfaces: impl Iterator<Item = &'a str>) -> Option<String> {
    let vertex = graph.vertex(id);
    let mut text = quote(names.node_name(vertex.node))?;
    for interface in interfaces {
        text += &format!("@{}", quote(interface)?);
    }
    for mark in names.mark_texts(vertex.marks) {
        text += &format!(" [{}]", quote(mark)?);
    }
    Some(text)
}
