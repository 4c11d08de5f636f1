//! The two graphs of a class, node by node. In a large class few nodes differ, and what explains its
//! change need look closely only at those. Linear in the edges.

use super::graph::{Edge, Graph, VertexId};
use super::names::NodeId;
use super::side::{Side, Sides};
use crate::util::id::define_id;
use crate::util::intern::Map;

define_id!(
    /// A node of either graph, numbered from 0.
    PairId
);

struct Pair {
    node: NodeId,
    last_vertex: Sides<Option<VertexId>>,
}

#[derive(Clone, Copy)]
struct Member {
    pair: PairId,
    /// The vertex before it that bears the same node.
    previous: Option<VertexId>,
}

pub struct PairedNodes<'a> {
    pub graphs: Sides<&'a Graph>,
    pairs: Vec<Pair>,
    ids: Map<NodeId, PairId>,
    /// By vertex.
    members: Sides<Vec<Member>>,
}

impl<'a> PairedNodes<'a> {
    #[cfg_attr(small_build, optimize(speed))]
    pub fn new(graphs: Sides<&'a Graph>) -> Self {
        let room = graphs.before.vertices.len() + 8;
        let mut pairs: Vec<Pair> = Vec::with_capacity(room);
        let mut ids = Map::with_capacity_and_hasher(room, Default::default());
        let members = Sides::from_fn(|side| {
            let mut members = Vec::with_capacity(graphs[side].vertices.len());
            for (position, vertex) in graphs[side].vertices.iter().enumerate() {
                // The sides mostly list their nodes in one order.
                let pair = match pairs.get(position) {
                    Some(known) if known.node == vertex.node => PairId::at(position),
                    _ => *ids.entry(vertex.node).or_insert(PairId::at(pairs.len())),
                };
                if pair.index() == pairs.len() {
                    pairs.push(Pair { node: vertex.node, last_vertex: Sides::default() });
                }
                let previous = pairs[pair.index()].last_vertex[side].replace(VertexId::at(position));
                members.push(Member { pair, previous });
            }
            members
        });
        Self { graphs, pairs, ids, members }
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = PairId> + use<> {
        (0..self.pairs.len()).map(PairId::at)
    }

    pub fn find(&self, node: NodeId) -> Option<PairId> {
        self.ids.get(&node).copied()
    }

    #[inline]
    pub fn node(&self, pair: PairId) -> NodeId {
        self.pairs[pair.index()].node
    }

    #[inline]
    pub fn of_vertex(&self, side: Side, vertex: VertexId) -> PairId {
        self.members[side][vertex.index()].pair
    }

    #[inline]
    pub fn vertices(&self, side: Side, pair: PairId) -> impl Iterator<Item = VertexId> {
        let members = &self.members[side];
        std::iter::successors(self.pairs[pair.index()].last_vertex[side], |vertex| members[vertex.index()].previous)
    }

    /// False only if the node plays the same part on both sides, and has the same marks and edges.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn may_differ(&self, pair: PairId) -> bool {
        let Sides { before: Some(old), after: Some(new) } = self.pairs[pair.index()].last_vertex else { return true };
        let (Sides { before, after }, members) = (self.graphs, &self.members);
        let (old_edges, new_edges) = (before.edges_from(old), after.edges_from(new));
        let differ = |(old, new): (&Edge, &Edge)| {
            old.bundle != new.bundle || members.before[old.to.index()].pair != members.after[new.to.index()].pair
        };
        members.before[old.index()].previous.or(members.after[new.index()].previous).is_some()
            || before.vertex(old) != after.vertex(new)
            || old_edges.len() != new_edges.len()
            || old_edges.iter().zip(new_edges).any(differ)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::{BundleId, FlowClass, Hop, MarksId};

    #[test]
    fn only_nodes_that_are_evidently_alike_are_passed_over() {
        let differing = |before: &[&[u32]], after: &[&[u32]]| {
            let mut class = FlowClass::default();
            for (graph, paths) in [(&mut class.before, before), (&mut class.after, after)] {
                for path in paths {
                    let hop = |&node| Hop { node: NodeId(node), bundle: BundleId::NONE, marks: MarksId::NONE };
                    graph.add_paths(path.iter().map(hop).collect::<Vec<_>>().chunks(1));
                }
            }
            class.seal();
            let paired = PairedNodes::new(class.sides());
            Vec::from_iter(paired.all().filter(|&pair| paired.may_differ(pair)).map(|pair| paired.node(pair).0))
        };
        assert_eq!(differing(&[&[1, 2], &[3, 4]], &[&[3, 4], &[1, 2]]), [0; 0]);
        assert_eq!(differing(&[&[1, 2, 3, 4]], &[&[1, 2, 5, 4]]), [2, 3, 5]);
        assert_eq!(differing(&[&[1, 2, 3]], &[&[2, 3]]), [1, 2]);
        assert_eq!(differing(&[&[1, 2], &[3, 2]], &[&[1, 2], &[3, 2]]), [2]);
    }
}
