//! Marks that hold for some of the ways out of a vertex only.
//!
//! A vertex's marks hold for every path through it. So a vertex whose ways out differ in their marks is
//! split into one vertex for each set of marks, and the paths stay the same.

use std::collections::BTreeMap;

use super::graph::{Edge, Flags, Graph, Vertex, VertexId};
use super::names::MarksId;
use crate::util::intern::Map;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MarkedStep {
    pub from: VertexId,
    /// `None` for the paths that end at `from`.
    pub to: Option<VertexId>,
    pub marks: MarksId,
}

/// The vertices that one has become. The first is itself.
#[derive(Default)]
struct Split {
    parts: Vec<VertexId>,
    by_target: BTreeMap<Option<VertexId>, Vec<VertexId>>,
}

impl Graph {
    /// For an unsealed graph with no marks yet. A step that is listed twice stands for two paths, and one
    /// that the graph does not have is ignored.
    pub fn mark_steps(&mut self, steps: &[MarkedStep]) {
        if steps.is_empty() {
            return;
        }
        let mut given = Map::<(VertexId, Option<VertexId>), Vec<MarksId>>::default();
        let mut targets = BTreeMap::<VertexId, Vec<Option<VertexId>>>::new();
        for step in steps {
            given.entry((step.from, step.to)).or_default().push(step.marks);
            targets.entry(step.from).or_default();
        }
        for edge in &self.edges {
            if let Some(list) = targets.get_mut(&edge.from) {
                list.push(Some(edge.to));
            }
        }
        let mut splits = Map::<VertexId, Split>::default();
        for (from, mut list) in targets {
            if list.is_empty() || self.vertex(from).flags.has(Flags::SINK) {
                list.push(None);
            }
            let marks_of = |to| given.get(&(from, to)).map_or(&[MarksId::NONE][..], Vec::as_slice);
            let split =
                self.split(from, list.into_iter().flat_map(|to| marks_of(to).iter().map(move |&marks| (to, marks))));
            if split.parts.len() > 1 {
                splits.insert(from, split);
            }
        }
        if !splits.is_empty() {
            self.reconnect(&splits);
        }
    }

    fn split(&mut self, id: VertexId, ways: impl Iterator<Item = (Option<VertexId>, MarksId)>) -> Split {
        let whole = self.vertex(id);
        let passing = Flags(whole.flags.0 & !Flags::SINK.0);
        let mut split = Split::default();
        let mut known = Map::<MarksId, VertexId>::default();
        for (to, marks) in ways {
            let part = *known.entry(marks).or_insert_with(|| {
                let part = if split.parts.is_empty() { id } else { self.add_vertex(whole.node) };
                self.vertices[part.index()] = Vertex { node: whole.node, flags: passing, marks };
                split.parts.push(part);
                part
            });
            if to.is_none() {
                self.flag(part, whole.flags);
            }
            let parts = split.by_target.entry(to).or_default();
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        split
    }

    fn reconnect(&mut self, splits: &Map<VertexId, Split>) {
        for edge in std::mem::take(&mut self.edges) {
            let starts = splits.get(&edge.from).and_then(|split| split.by_target.get(&Some(edge.to)));
            for &from in starts.map_or(&[edge.from][..], Vec::as_slice) {
                match splits.get(&edge.to) {
                    Some(split) => self.edges.extend(split.parts.iter().map(|&to| Edge { from, to, ..edge })),
                    None => self.edges.push(Edge { from, ..edge }),
                }
            }
        }
    }
}
