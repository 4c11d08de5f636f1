//! Gathers the records of both sides, and regroups them into classes.

use super::cover::{self, Entry, List};
use crate::input::file::Input;
use crate::input::format::Identity;
use crate::input::receipt::InputWarning;
use crate::network::{FlowClass, Graph, NodeId, Side, Sides, Store, TrafficKey};
use crate::util::id::narrow;
use crate::util::intern::{Map, Set};

/// The last record of a list, and the list before it. Equal lists share their links.
#[derive(Clone, Copy)]
struct Link {
    record: usize,
    earlier: List,
}

#[derive(Default)]
pub struct Join<'a> {
    records: Store,
    /// By record.
    files: Vec<(&'a Input, Identity)>,
    links: Vec<Link>,
    entries: Vec<Entry>,
    /// A record with no keys is filed under the key with no fields.
    positions: Map<TrafficKey, usize>,
    /// Whether some traffic of that side is unknown, so that a key's absence proves nothing.
    incomplete: Sides<bool>,
    /// The first two files of a side that give some traffic different paths.
    disagreeing: Sides<Option<(&'a Input, &'a Input)>>,
}

impl<'a> Join<'a> {
    /// Adds a record whose paths are in `before`. All of the before side must come first.
    pub fn add(&mut self, side: Side, file: &'a Input, identity: Identity, record: &mut FlowClass) {
        let mut keys = std::mem::take(&mut record.keys);
        let has_flaw = record.flaw.is_some();
        if keys.is_empty() {
            self.incomplete[side] |= has_flaw;
            keys.push(TrafficKey::default());
        }
        record.same = true;
        record.seal();
        let number = self.records.len();
        self.records.push(record);
        self.files.push((file, identity));
        let mut extended: Map<List, List> = Map::default();
        for key in keys {
            let position = *self.positions.entry(cover::packets(key)).or_insert_with(|| {
                self.entries.push(Entry { key, records: Sides::default(), has_flaw });
                self.entries.len() - 1
            });
            self.entries[position].has_flaw |= has_flaw;
            let list = &mut self.entries[position].records[side];
            if list.is_none_or(|last| self.links[last as usize].record != number) {
                *list = *extended.entry(*list).or_insert_with(|| {
                    self.links.push(Link { record: number, earlier: *list });
                    Some(narrow(self.links.len() - 1))
                });
            }
        }
    }

    pub fn mark_incomplete(&mut self, side: Side) {
        self.incomplete[side] = true;
    }

    /// Gives `take` each class, unsealed, for as long as it returns true.
    pub fn classes(mut self, mut take: impl FnMut(&mut FlowClass) -> bool) -> Vec<InputWarning> {
        let entries = cover::by_address(std::mem::take(&mut self.entries), self.incomplete.map(|lacks| !lacks));
        let mut numbers: Map<Sides<List>, usize> = Map::default();
        let mut groups: Vec<(Sides<List>, Vec<TrafficKey>)> = Vec::new();
        for Entry { key, records, .. } in entries {
            let number = *numbers.entry(records).or_insert_with(|| {
                groups.push((records, Vec::new()));
                groups.len() - 1
            });
            if key != TrafficKey::default() {
                groups[number].1.push(key);
            }
        }
        let mut class = FlowClass::default();
        let mut record = FlowClass::default();
        for (lists, keys) in groups {
            class.clear();
            class.keys = keys;
            for side in Side::BOTH {
                self.fill(&mut class, side, lists[side], &mut record);
            }
            if !take(&mut class) {
                break;
            }
        }
        self.disagreeing.iter().filter_map(|(side, files)| files.map(|files| disagreement(side, files))).collect()
    }

    /// Gives one side of a class the paths of all its records. `record` is a buffer.
    fn fill(&mut self, class: &mut FlowClass, side: Side, mut list: List, record: &mut FlowClass) {
        let mut numbers = Vec::new();
        while let Some(link) = list.map(|last| self.links[last as usize]) {
            numbers.push(link.record);
            list = link.earlier;
        }
        numbers.reverse();
        class.one_sided |= numbers.is_empty();
        if numbers.is_empty() && self.incomplete[side] {
            class.flaw.get_or_insert(format!("its traffic is not in what could be read of the {side} snapshot"));
        }
        if numbers.len() > 1 && class.keys.is_empty() {
            let flaw = format!("{} records of the {side} snapshot have no traffic keys to be joined by", numbers.len());
            class.flaw.get_or_insert(flaw);
        }
        let mut first: Option<Graph> = None;
        for &number in &numbers {
            self.records.load(number, record);
            class.flaw = class.flaw.take().or(record.flaw.take());
            match &first {
                Some(first) if is_same_graph(first, &record.before) => continue,
                Some(_) => self.note_difference(class, side, numbers[0], number),
                None if numbers.len() > 1 => first = Some(record.before.clone()),
                None => {}
            }
            class.graph_mut(side).add_graph(&record.before);
        }
    }

    /// The union of two records can hide a lost path, if one of them is stale.
    fn note_difference(&mut self, class: &mut FlowClass, side: Side, one: usize, other: usize) {
        let ((one, its_identity), (other, identity)) = (self.files[one], self.files[other]);
        let is_one_file = std::ptr::eq(one, other);
        if its_identity != Identity::SharedKeys || identity != Identity::SharedKeys {
            let place = if is_one_file { one.name.clone() } else { format!("{} and {}", one.name, other.name) };
            let flaw = format!("the flow comes twice {side} the change, with different paths, in {place}; keep one");
            class.flaw.get_or_insert(flaw);
        } else if !is_one_file {
            self.disagreeing[side].get_or_insert((one, other));
        }
    }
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
