//! Writes a class in the authors' format, so that it reads back as the same paths with the same marks.
//!
//! That format has one vertex a node. Where a graph has several, they are merged only if that invents no path.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::steps::{Step, Steps, steps_from};
use crate::network::{Flags, FlowClass, Graph, InterfaceId, MarksId, Names, NodeId, TrafficKey, VertexId};
use crate::report::format::inert_json;
use crate::report::traffic::Traffic;
use crate::util::intern::{Map, Set};
use crate::util::sort::sorted_set;

/// Of the sets of vertices that the paths up to some hop can have reached.
const MAX_SETS: usize = 100_000;

#[derive(Debug, thiserror::Error)]
pub enum Unwritable {
    #[error("a change file cannot hold its paths: how they go on from {0} depends on how they got there")]
    Crossing(String),
    #[error("a change file cannot hold its paths: the interfaces and marks of a link out of {0} do not combine freely")]
    Link(String),
    #[error("its paths reach more than the limit of {MAX_SETS} sets of vertices, so they cannot be merged safely")]
    TooManySets,
    #[error(transparent)]
    Json(#[from] serde_json::Error),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Record<'a> {
    ip_traffic_keys: Vec<Key>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<&'a Written<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph_before: Option<&'a Written<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph_after: Option<&'a Written<'a>>,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum Key {
    Given(Traffic),
    /// A key must have a field, if only an empty one.
    Unknown {
        dst_ip: (),
        flow: Option<String>,
    },
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Written<'a> {
    node_to_out_edges_map: BTreeMap<&'a str, BTreeMap<&'a str, BTreeSet<&'a str>>>,
    source_nodes: BTreeSet<&'a str>,
    sink_nodes: BTreeSet<&'a str>,
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    path_marks: BTreeSet<Marked<'a>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Marked<'a> {
    node: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<&'a str>,
    marks: Vec<&'a str>,
}

/// Appends a sealed class as a record of a change file or, if `is_snapshot`, of a snapshot.
pub fn write_record(names: &Names, class: &FlowClass, is_snapshot: bool, out: &mut Vec<u8>) -> Result<(), Unwritable> {
    let before = written(names, &class.before)?;
    let after = if class.same { None } else { Some(written(names, &class.after)?) };
    let key = |key: &TrafficKey| {
        let traffic = Traffic::new(key, names);
        let is_unknown = TrafficKey { flow: None, ..*key } == TrafficKey::default();
        if is_unknown { Key::Unknown { dst_ip: (), flow: traffic.flow } } else { Key::Given(traffic) }
    };
    let record = Record {
        ip_traffic_keys: class.keys.iter().map(key).collect(),
        graph: is_snapshot.then_some(&before),
        graph_before: (!is_snapshot).then_some(&before),
        graph_after: (!is_snapshot).then_some(after.as_ref().unwrap_or(&before)),
    };
    out.extend_from_slice(inert_json(&serde_json::to_string(&record)?).as_bytes());
    Ok(())
}

fn written<'a>(names: &'a Names, graph: &Graph) -> Result<Written<'a>, Unwritable> {
    let steps = Steps::of(graph);
    if steps.by_node().count() < graph.vertices.len() {
        check_merging(names, graph, &steps)?;
    }
    // Reading seals the graph again, which puts these nodes' edges to `drop` back, with their warning.
    let mut is_hole = Map::<NodeId, bool>::default();
    for vertex in &graph.vertices {
        *is_hole.entry(vertex.node).or_insert(true) &= vertex.flags.has(Flags::BLACK_HOLE);
    }
    let name = |node: NodeId| &**names.node_name(node);
    let mut written = Written::default();
    written.source_nodes.extend(graph.sources().map(|id| name(graph.vertex(id).node)));
    for own in steps.by_node() {
        for link in own.chunk_by(|a, b| a.to == b.to) {
            let Step { from, mut to, .. } = link[0];
            match to {
                Some(NodeId::DROP) if is_hole[&from] => to = None,
                Some(to) => {
                    let interfaces = link.iter().flat_map(|step| names.members(step.bundle));
                    let edges = written.node_to_out_edges_map.entry(name(from)).or_default();
                    edges.insert(name(to), sorted_set(interfaces.map(|&interface| names.interface_name(interface))));
                }
                None => _ = written.sink_nodes.insert(name(from)),
            }
            if link.iter().any(|step| step.marks != MarksId::NONE) {
                written.path_marks.extend(link.iter().map(|step| Marked {
                    node: name(from),
                    next: to.map(name),
                    marks: names.mark_texts(step.marks).collect(),
                }));
            }
        }
    }
    Ok(written)
}

/// A step over a single interface.
type Label = (Option<NodeId>, Option<InterfaceId>, MarksId);

fn labels(names: &Names, step: Step) -> impl Iterator<Item = Label> {
    let members = names.members(step.bundle);
    let interfaces = members.iter().copied().map(Some).chain(members.is_empty().then_some(None));
    interfaces.map(move |interface| (step.to, interface, step.marks))
}

/// Merging invents no path if, however a node is reached, every step of the merged node can follow.
fn check_merging(names: &Names, graph: &Graph, steps: &Steps) -> Result<(), Unwritable> {
    let mut label_counts = Map::<NodeId, usize>::default();
    for own in steps.by_node() {
        for link in own.chunk_by(|a, b| a.to == b.to) {
            let all: Set<Label> = link.iter().flat_map(|&step| labels(names, step)).collect();
            let interfaces: Set<Option<InterfaceId>> = all.iter().map(|label| label.1).collect();
            let marks: Set<MarksId> = all.iter().map(|label| label.2).collect();
            if all.len() != interfaces.len() * marks.len() || (interfaces.len() > 1 && interfaces.contains(&None)) {
                return Err(Unwritable::Link(names.node_name(link[0].from).to_string()));
            }
            *label_counts.entry(link[0].from).or_default() += all.len();
        }
    }
    let mut starts = BTreeMap::<NodeId, BTreeSet<VertexId>>::new();
    for id in graph.sources() {
        starts.entry(graph.vertex(id).node).or_default().insert(id);
    }
    let mut pending: Vec<BTreeSet<VertexId>> = starts.into_values().collect();
    let mut seen = Set::default();
    while let Some(set) = pending.pop() {
        let Some(node) = set.first().map(|&id| graph.vertex(id).node) else { continue };
        if !seen.insert(set.clone()) {
            continue;
        }
        if seen.len() > MAX_SETS {
            return Err(Unwritable::TooManySets);
        }
        let mut onward = BTreeMap::<Label, BTreeSet<VertexId>>::new();
        for (step, next) in set.iter().flat_map(|&id| steps_from(graph, id)) {
            for label in labels(names, step) {
                onward.entry(label).or_default().extend(next);
            }
        }
        if onward.len() != label_counts[&node] {
            return Err(Unwritable::Crossing(names.node_name(node).to_string()));
        }
        pending.extend(onward.into_values());
    }
    Ok(())
}
