//! Cuts one class out as files of its own, with no more of the location database than it needs.
//!
//! What it needs depends on the spec: `replace` can demand devices that the class never visits. So
//! ever larger parts of the database are tried, until the files give the class's own result.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::{Value, json};

use crate::input::{Files, Input, Inventory, Plan, Reader, inspect, quote};
use crate::network::{
    AttributeValue, DeviceId, Flags, FlowClass, GROUP, Graph, Names, Sides, TrafficKey, VertexId, prefix_text,
    split_node,
};
use crate::report::model::Reason;
use crate::report::traffic::Traffic;
use crate::report::violation::describe;
use crate::rir::AtomTest;
use crate::util::intern::Set;
use crate::util::sort::sorted_set;
use crate::verify::{Decider, Decision, Status};

const MAX_LISTED_HOPS: usize = 100_000;
const CANNOT: &str = "this class cannot be shared on its own; share all the data instead";

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TextFile {
    pub name: &'static str,
    pub text: String,
}

pub fn extract(
    decider: &Decider,
    names: &Names,
    class: &FlowClass,
    decision: &Decision,
) -> Result<Vec<TextFile>, String> {
    let (table, wanted) = (&decider.locations, result(decider, names, class, decision));
    let vertices = class.distinct_graphs().flat_map(|graph| &graph.vertices);
    let visited: Set<DeviceId> =
        vertices.filter_map(|vertex| table.database.find(split_node(names.node_name(vertex.node)).0)).collect();
    let is_named = |device| table.matcher.atoms(table.location(table.of_device(device)).symbol).next().is_some();
    for reach in 0..3 {
        let devices = table
            .database
            .devices()
            .filter(|&device| visited.contains(&device) || (reach == 1 && is_named(device)) || reach == 2);
        let files: Vec<TextFile> =
            std::iter::once(paths(names, class).ok_or(CANNOT)?).chain(locations(decider, devices)).collect();
        if replay(decider, &files).is_some_and(|got| got == wanted) {
            return Ok(files);
        }
    }
    Err(CANNOT.to_owned())
}

fn result(decider: &Decider, names: &Names, class: &FlowClass, decision: &Decision) -> (Status, Vec<Reason>) {
    (decision.status, describe(decider, names, class, decision).map(|violation| violation.reasons).unwrap_or_default())
}

fn replay(original: &Decider, files: &[TextFile]) -> Option<(Status, Vec<Reason>)> {
    let sources: Vec<&[u8]> = files.iter().map(|file| file.text.as_bytes()).collect();
    let files = Files::new(&sources);
    let mut inputs: Vec<_> = (0..sources.len()).flat_map(|number| inspect(&files, number, "")).collect();
    let database = Inventory::read(&inputs, &files, None).ok()?.database;
    inputs.retain(Input::is_paths);
    let mut decider = Decider::new(&original.program.text, database, Some(original.locations.granularity)).ok()?;
    let (plan, mut decision, mut found) = (Plan::new(inputs, u64::MAX), Decision::default(), None);
    Reader::default().read(&plan, plan.parts().next()?, &sources, &mut |names, class| {
        found = decider.decide(names, class, &mut decision).ok().map(|()| result(&decider, names, class, &decision));
        true
    });
    found
}

fn locations(decider: &Decider, devices: impl Iterator<Item = DeviceId>) -> Option<TextFile> {
    let database = &decider.locations.database;
    let tests = decider
        .program
        .checked_atoms()
        .flat_map(|(_, atom)| if let AtomTest::Where(condition) = &atom.test { condition.tests() } else { Vec::new() });
    let columns =
        sorted_set(tests.map(|test| test.attribute.as_str()).chain([GROUP]).filter_map(|name| database.column(name)));
    let attributes = |device| {
        object(
            columns
                .iter()
                .map(|&column| (&database.columns()[column], database.attribute(device, column).map(attribute_json))),
        )
    };
    let entries: Vec<String> =
        devices.map(|device| format!("{}: {}", Value::from(database.name(device)), attributes(device))).collect();
    (!entries.is_empty())
        .then(|| TextFile { name: "locations.json", text: format!("{{\n{}\n}}\n", entries.join(",\n")) })
}

/// A change file can hold a node only once in a graph. Any other class becomes a path list.
fn paths(names: &Names, class: &FlowClass) -> Option<TextFile> {
    let has_no_twins = |graph: &Graph| {
        graph.vertices.iter().map(|vertex| vertex.node).collect::<Set<_>>().len() == graph.vertices.len()
    };
    if class.distinct_graphs().all(has_no_twins) {
        let Sides { before, after } = class.sides().map(|graph| graph_json(names, graph));
        let keys =
            class.keys.iter().map(|key| TrafficKey { flow: None, ..*key }).filter(|key| *key != TrafficKey::default());
        let keys: Vec<_> = keys.map(|key| Traffic::new(&key, names)).collect();
        let text = format!("[{}]\n", json!({ "ipTrafficKeys": keys, "graphBefore": before, "graphAfter": after }));
        return Some(TextFile { name: "change.json", text });
    }
    let first = class.keys.first().copied().unwrap_or_default();
    let destinations: Vec<String> = class.keys.iter().filter_map(|key| key.destination.map(prefix_text)).collect();
    let source = first.source.map_or(String::new(), |source| format!(" from {}", prefix_text(source)));
    let mut lines = vec![format!(
        "flow {}{source}{}",
        destinations.join(", "),
        first.qos.map_or(String::new(), |qos| format!(" qos {qos}"))
    )];
    for (side, graph) in class.sides().iter() {
        let listed = listed_paths(names, graph)?;
        lines.extend(listed.is_empty().then(|| format!("  {side} none")));
        lines.extend(listed.into_iter().map(|path| format!("  {side} {path}")));
    }
    Some(TextFile { name: "paths.txt", text: lines.join("\n") + "\nend\n" })
}

/// It reads back with all its spellings.
fn attribute_json(value: &AttributeValue) -> Value {
    let spellings: Vec<&str> = value.spellings().collect();
    match spellings[..] {
        [only] => only.into(),
        [_, ref items @ ..] if value.is_several() => items.into(),
        _ => object(["name", "label", "value", "slug", "display"].into_iter().zip(spellings)),
    }
}

fn object<K: ToString, V: Into<Value>>(entries: impl Iterator<Item = (K, V)>) -> Value {
    let mut object = serde_json::Map::new();
    object.extend(entries.map(|(key, value)| (key.to_string(), value.into())));
    object.into()
}

fn graph_json(names: &Names, graph: &Graph) -> Value {
    let name = |id: VertexId| &**names.node_name(graph.vertex(id).node);
    let marked = |marks| sorted_set(graph.ids().filter(|&id| graph.vertex(id).flags.has(marks)).map(name));
    let interfaces =
        |bundle| names.members(bundle).iter().map(|&member| names.interface_name(member)).collect::<Value>();
    let next_hops = |id| object(graph.edges_from(id).iter().map(|edge| (name(edge.to), interfaces(edge.bundle))));
    let edges = object(graph.ids().map(|id| (name(id), next_hops(id))));
    json!({ "nodeToOutEdgesMap": edges, "sourceNodes": marked(Flags::SOURCE), "sinkNodes": marked(Flags::SINK) })
}

fn listed_paths(names: &Names, graph: &Graph) -> Option<BTreeSet<String>> {
    let node = |id: VertexId| quote(names.node_name(graph.vertex(id).node));
    let mut pending = graph
        .sources()
        .map(|source| Some((source, node(source)?)))
        .collect::<Option<Vec<_>>>()
        .filter(|_| !graph.has_cycle)?;
    let (mut listed, mut hops) = (BTreeSet::new(), 0);
    while let Some((id, path)) = pending.pop() {
        hops = Some(hops + 1).filter(|&hops| hops < MAX_LISTED_HOPS)?;
        for edge in graph.edges_from(id) {
            let interfaces = names
                .members(edge.bundle)
                .iter()
                .map(|&member| Some(format!("@{}", quote(names.interface_name(member))?)));
            pending.push((edge.to, format!("{path} {}{}", node(edge.to)?, interfaces.collect::<Option<String>>()?)));
        }
        listed.extend(graph.vertex(id).flags.has(Flags::SINK).then_some(path));
    }
    Some(listed)
}
