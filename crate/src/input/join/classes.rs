//! Regroups the records of both sides into classes.

use std::ops::Range;

use super::cover::{self, Entry, List};
use super::file_names::flow_names;
use super::index::{KeyIndex, Link, RecordRef};
use super::snapshot::Snapshot;
use crate::input::file::Input;
use crate::input::format::{Identity, Share};
use crate::input::receipt::InputWarning;
use crate::network::{FlowClass, Graph, Names, NodeId, Side, Sides, TrafficKey};
use crate::util::intern::{Map, Set};

pub struct JoinedFile {
    pub input: Input,
    pub identity: Identity,
    pub snapshot: Snapshot,
}

/// The keys that lie in the same records.
struct Group {
    records: Sides<List>,
    /// Runs of entries.
    keys: Vec<Range<usize>>,
}

pub struct Join {
    files: Vec<JoinedFile>,
    links: Vec<Link>,
    /// A record with no keys is filed under the key with no fields.
    entries: Vec<Entry>,
    groups: Vec<Group>,
    /// Whether some traffic of that side is unknown, so that a key's absence proves nothing.
    incomplete: Sides<bool>,
}

/// The positions of two files that give some traffic different paths.
type Disagreement = Option<(usize, usize)>;

impl Join {
    /// All files of the before side must come first.
    pub fn new(files: Vec<JoinedFile>, names: &mut Names) -> Self {
        let mut keys = Sides::<usize>::default();
        for file in &files {
            keys[file.input.side.unwrap_or(Side::Before)] += file.snapshot.key_count;
        }
        // The sides have nearly the same keys.
        let mut index = KeyIndex::with_room(keys.before.max(keys.after) / 16 * 17 + 16);
        let mut incomplete = Sides::<bool>::default();
        let mut record = FlowClass::default();
        let flow_names = flow_names(&Vec::from_iter(files.iter().map(|file| &file.input)));
        for (position, JoinedFile { input, identity, snapshot }) in files.iter().enumerate() {
            let side = input.side.unwrap_or(Side::Before);
            incomplete[side] |= !snapshot.is_whole;
            // Just two files are one flow, whatever they are called.
            let is_named = *identity == Identity::FileName && files.len() > 2;
            let flow = if is_named { names.flow(&flow_names[position]).ok() } else { None };
            for number in 0..snapshot.len() {
                snapshot.load_keys(number, &mut record);
                let has_flaw = record.flaw.is_some();
                incomplete[side] |= has_flaw && flow.is_none() && record.keys.is_empty();
                if flow.is_some() || record.keys.is_empty() {
                    record.keys.push(TrafficKey { flow, ..TrafficKey::default() });
                }
                index.add(side, RecordRef { file: position, number }, &record.keys, has_flaw);
            }
        }
        let entries = cover::by_address(index.entries, incomplete.map(|lacks| !lacks));
        Self { files, links: index.links, groups: groups(&entries), entries, incomplete }
    }

    pub fn class_count(&self) -> usize {
        self.groups.len()
    }

    /// Gives `take` each class of a share, unsealed, for as long as it returns true.
    pub fn give_classes(&self, share: Share, take: &mut dyn FnMut(&mut FlowClass) -> bool) {
        let start = |number: usize| (self.groups.len() as u64 * number as u64 / share.count as u64) as usize;
        let mut class = FlowClass::default();
        let mut record = FlowClass::default();
        for group in &self.groups[start(share.number)..start(share.number + 1)] {
            class.clear();
            for run in &group.keys {
                class.keys.extend(self.entries[run.clone()].iter().map(|entry| entry.key));
            }
            for side in Side::BOTH {
                self.fill(&mut class, side, group.records[side], &mut record);
            }
            if !take(&mut class) {
                break;
            }
        }
    }

    /// For each side, the first two files that give some traffic different paths.
    pub fn warnings(&self) -> Vec<InputWarning> {
        let (mut class, mut record) = Default::default();
        let mut warnings = Vec::new();
        for side in Side::BOTH {
            let lists = self.groups.iter().map(|group| group.records[side]);
            for list in lists.filter(|list| list.is_some_and(|last| self.links[last as usize].earlier.is_some())) {
                FlowClass::clear(&mut class);
                if let Some((one, other)) = self.fill(&mut class, side, list, &mut record) {
                    warnings.push(disagreement(side, (&self.files[one].input, &self.files[other].input)));
                    break;
                }
            }
        }
        warnings
    }

    /// Gives one side of a class the paths of all its records. `record` is a buffer.
    fn fill(&self, class: &mut FlowClass, side: Side, mut list: List, record: &mut FlowClass) -> Disagreement {
        let mut refs = Vec::new();
        while let Some(link) = list.map(|last| self.links[last as usize]) {
            refs.push(link.record);
            list = link.earlier;
        }
        refs.reverse();
        class.one_sided |= refs.is_empty();
        if refs.is_empty() && self.incomplete[side] {
            class.flaw.get_or_insert(format!("its traffic is not in what could be read of the {side} snapshot"));
        }
        if refs.len() > 1 && class.keys.is_empty() {
            let flaw = format!("{} records of the {side} snapshot have no traffic keys to be joined by", refs.len());
            class.flaw.get_or_insert(flaw);
        }
        let mut first: Option<Graph> = None;
        let mut disagreement = None;
        for &RecordRef { file, number } in &refs {
            self.files[file].snapshot.load_paths(number, record);
            class.flaw = class.flaw.take().or(record.flaw.take());
            match &first {
                Some(first) if is_same_graph(first, &record.before) => continue,
                Some(_) => disagreement = disagreement.or(self.note_difference(class, side, refs[0].file, file)),
                None if refs.len() > 1 => first = Some(record.before.clone()),
                None => {}
            }
            class.graph_mut(side).add_graph(&record.before);
        }
        disagreement
    }

    /// The union of two records can hide a lost path, if one of them is stale.
    fn note_difference(&self, class: &mut FlowClass, side: Side, one: usize, other: usize) -> Disagreement {
        if [one, other].iter().all(|&file| self.files[file].identity == Identity::SharedKeys) {
            return (one != other).then_some((one, other));
        }
        let name = |file: usize| &self.files[file].input.name;
        let place = if one == other { name(one).clone() } else { format!("{} and {}", name(one), name(other)) };
        class.flaw.get_or_insert(format!(
            "the flow comes twice {side} the change, with different paths, in {place}; keep one"
        ));
        None
    }
}

/// In order of first appearance.
fn groups(entries: &[Entry]) -> Vec<Group> {
    let mut numbers: Map<Sides<List>, usize> = Map::default();
    let mut groups: Vec<Group> = Vec::new();
    let mut number = 0;
    for (position, &Entry { ref key, records, .. }) in entries.iter().enumerate() {
        if groups.get(number).is_none_or(|last| last.records != records) {
            number = *numbers.entry(records).or_insert(groups.len());
        }
        if number == groups.len() {
            groups.push(Group { records, keys: Vec::new() });
        }
        if *key != TrafficKey::default() {
            match groups[number].keys.last_mut() {
                Some(run) if run.end == position => run.end += 1,
                _ => groups[number].keys.push(position..position + 1),
            }
        }
    }
    groups
}

fn disagreement(side: Side, (one, other): (&Input, &Input)) -> InputWarning {
    let message = format!("{} and {} give the same traffic different paths {side} the change", one.name, other.name);
    InputWarning::new("merged-snapshots", message, "the paths of both count; if one is a stale copy, remove it")
}

/// Whether two graphs are equal but for the order in which their files list things.
fn is_same_graph(one: &Graph, other: &Graph) -> bool {
    let by_node = |graph: &Graph| {
        let node = |id| graph.vertex(id).node;
        let vertices: Set<_> = graph.vertices.iter().map(|vertex| (vertex.node, vertex.flags, vertex.marks)).collect();
        let edges: Set<_> = graph.edges.iter().map(|edge| (node(edge.from), node(edge.to), edge.bundle)).collect();
        let nodes: Set<NodeId> = graph.vertices.iter().map(|vertex| vertex.node).collect();
        (nodes.len() == graph.vertices.len()).then_some((vertices, edges))
    };
    one == other || by_node(one).is_some_and(|one| Some(one) == by_node(other))
}
