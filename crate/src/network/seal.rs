//! Makes black holes explicit, so that none vanishes from the paths. Linear in the edges.
//!
//! A dead end that is no sink gains an edge to `drop`, and so does each vertex that then still
//! reaches no sink. What no source reaches is on no path, and is removed.

use super::{BundleId, Edge, Flags, Graph, NodeId, VertexId};
use crate::util::sort::Sort;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Never,
    Open,
    Done,
}

/// Buffers that sealing reuses from one graph to the next.
#[derive(Clone, Default)]
pub struct Scratch {
    pub(super) edges: Vec<Edge>,
    visits: Vec<Visit>,
    stack: Vec<(VertexId, usize)>,
}

impl Graph {
    /// The edges must be sorted.
    #[cfg_attr(small_build, optimize(speed))]
    pub(super) fn seal(&mut self, scratch: &mut Scratch) {
        self.search(scratch);
        if scratch.visits.contains(&Visit::Never) {
            self.keep_visited(&scratch.visits);
            self.sort_edges(&mut scratch.edges);
        }
        let is_dead_end = |id| self.edges_from(id).is_empty() && !self.vertex(id).flags.has(Flags::SINK);
        let dead_ends = self.ids().filter(|&id| is_dead_end(id)).collect();
        self.lead_to_drop(dead_ends, scratch);
        if self.has_cycle {
            let ending = self.reaching(|id| self.vertex(id).flags.has(Flags::SINK));
            let trapped = self.ids().filter(|id| !ending[id.index()]).collect();
            self.lead_to_drop(trapped, scratch);
        }
    }

    /// For each vertex, whether it is or leads to a target.
    pub fn reaching(&self, is_target: impl Fn(VertexId) -> bool) -> Vec<bool> {
        let mut reaches: Vec<bool> = self.ids().map(is_target).collect();
        let mut pending: Vec<VertexId> = self.ids().filter(|id| reaches[id.index()]).collect();
        if pending.is_empty() {
            return reaches;
        }
        let mut inbound = self.edges.clone();
        inbound.order_by_key(|edge| edge.to);
        while let Some(id) = pending.pop() {
            let first = inbound.partition_point(|edge| edge.to < id);
            for edge in inbound[first..].iter().take_while(|edge| edge.to == id) {
                if !std::mem::replace(&mut reaches[edge.from.index()], true) {
                    pending.push(edge.from);
                }
            }
        }
        reaches
    }

    /// A depth-first search from the sources, which also finds cycles.
    #[cfg_attr(small_build, optimize(speed))]
    fn search(&mut self, Scratch { visits, stack, .. }: &mut Scratch) {
        visits.clear();
        visits.resize(self.vertices.len(), Visit::Never);
        let mut has_cycle = false;
        for source in self.sources() {
            if visits[source.index()] == Visit::Never {
                visits[source.index()] = Visit::Open;
                stack.push((source, 0));
            }
            'resume: while let Some((id, mut done)) = stack.pop() {
                let edges = self.edges_from(id);
                while let Some(edge) = edges.get(done) {
                    done += 1;
                    let visit = visits[edge.to.index()];
                    if visit == Visit::Never {
                        visits[edge.to.index()] = Visit::Open;
                        stack.push((id, done));
                        stack.push((edge.to, 0));
                        continue 'resume;
                    }
                    has_cycle |= visit == Visit::Open;
                }
                visits[id.index()] = Visit::Done;
            }
        }
        self.has_cycle = has_cycle;
    }

    fn keep_visited(&mut self, visits: &[Visit]) {
        let mut numbers = vec![None; visits.len()];
        let mut kept = 0;
        for old in (0..visits.len()).filter(|&old| visits[old] != Visit::Never) {
            self.vertices[kept] = self.vertices[old];
            numbers[old] = Some(VertexId::at(kept));
            kept += 1;
        }
        self.vertices.truncate(kept);
        self.edges.retain_mut(|edge| {
            let (Some(from), Some(to)) = (numbers[edge.from.index()], numbers[edge.to.index()]) else { return false };
            edge.from = from;
            edge.to = to;
            true
        });
    }

    fn lead_to_drop(&mut self, holes: Vec<VertexId>, scratch: &mut Scratch) {
        if holes.is_empty() {
            return;
        }
        let existing = self.ids().find(|&id| self.vertex(id).node == NodeId::DROP);
        let to = existing.unwrap_or_else(|| self.add_vertex(NodeId::DROP));
        for from in holes {
            self.flag(from, Flags::BLACK_HOLE);
            self.edges.push(Edge { from, to, bundle: BundleId::NONE });
        }
        self.sort_edges(&mut scratch.edges);
        // An input may give `drop` onward edges, and then the new ones can close a cycle.
        self.search(scratch);
    }
}
