//! Marks that hold for some of the ways out of a vertex only.
//!
//! A vertex's marks hold for every path through it. So a vertex whose ways out differ in their marks is
//! split into one vertex for each set of marks, and the paths stay the same.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Edge, Flags, Graph, Vertex, VertexId};
use super::names::MarksId;
use crate::util::intern::Map;
use crate::util::sort::sorted_set;

/// An edge between two split vertices becomes one for each pair of their parts.
const MAX_EDGES: usize = 1 << 22;

#[derive(Debug, thiserror::Error)]
#[error("telling its marked paths apart takes more than the limit of {MAX_EDGES} edges")]
pub struct TooManyMarks;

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
    /// For an unsealed graph with no marks yet. A step that is listed with two sets of marks stands for two
    /// paths, and one that the graph does not have is ignored.
    pub fn mark_steps(&mut self, steps: &[MarkedStep]) -> Result<(), TooManyMarks> {
        if steps.is_empty() {
            return Ok(());
        }
        let mut given = Map::<(VertexId, Option<VertexId>), BTreeSet<MarksId>>::default();
        let mut targets = BTreeMap::<VertexId, BTreeSet<Option<VertexId>>>::new();
        for step in steps {
            given.entry((step.from, step.to)).or_default().insert(step.marks);
            targets.entry(step.from).or_default();
        }
        for edge in &self.edges {
            if let Some(list) = targets.get_mut(&edge.from) {
                list.insert(Some(edge.to));
            }
        }
        let unmarked = sorted_set([MarksId::NONE]);
        let mut splits = Map::<VertexId, Split>::default();
        for (from, mut list) in targets {
            if list.is_empty() || self.vertex(from).flags.has(Flags::SINK) {
                list.insert(None);
            }
            let marks_of = |to| given.get(&(from, to)).unwrap_or(&unmarked);
            let split =
                self.split(from, list.into_iter().flat_map(|to| marks_of(to).iter().map(move |&marks| (to, marks))));
            if split.parts.len() > 1 {
                splits.insert(from, split);
            }
        }
        if splits.is_empty() { Ok(()) } else { self.reconnect(&splits) }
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
            split.by_target.entry(to).or_default().push(part);
        }
        split
    }

    fn reconnect(&mut self, splits: &Map<VertexId, Split>) -> Result<(), TooManyMarks> {
        for edge in std::mem::take(&mut self.edges) {
            let starts = splits.get(&edge.from).and_then(|split| split.by_target.get(&Some(edge.to)));
            for &from in starts.map_or(&[edge.from][..], Vec::as_slice) {
                match splits.get(&edge.to) {
                    Some(split) => self.edges.extend(split.parts.iter().map(|&to| Edge { from, to, ..edge })),
                    None => self.edges.push(Edge { from, ..edge }),
                }
                if self.edges.len() > MAX_EDGES {
                    return Err(TooManyMarks);
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::names::{BundleId, NodeId};

    /// `a → b`, where `a` has so many sets of marks on its way to `b`, and `b` as many where the path ends.
    fn marked_link(sets: u32) -> Result<Graph, TooManyMarks> {
        let mut graph = Graph::default();
        let from = graph.add_vertex(NodeId(1));
        let to = graph.add_vertex(NodeId(2));
        graph.flag(from, Flags::SOURCE);
        graph.flag(to, Flags::SINK);
        graph.edges.push(Edge { from, to, bundle: BundleId::NONE });
        let steps = |marks| [MarkedStep { from, to: Some(to), marks }, MarkedStep { from: to, to: None, marks }];
        graph.mark_steps(&Vec::from_iter((1..=sets).map(MarksId).flat_map(steps))).map(|()| graph)
    }

    #[test]
    fn each_set_of_marks_has_a_vertex_within_a_limit() {
        let size = |graph: Graph| [graph.vertices.len(), graph.sources().count(), graph.edges.len()];
        assert_eq!(size(marked_link(1).unwrap()), [2, 1, 1]);
        assert_eq!(size(marked_link(3).unwrap()), [6, 3, 9]);
        assert!(marked_link(2049).is_err());
    }
}
