//! Forwarding graphs. Several vertices may bear one node, so a list of paths is exactly those paths.

use super::{BundleId, NodeId};
use crate::util::id::{define_id, narrow};

define_id!(VertexId);

/// What holds at a vertex: whether paths start or end there, and why they end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marks(pub u16);

/// Bit `2 + i` of [`Marks`] stands for entry `i`. The first three are deliveries; the rest are drops.
const DISPOSITIONS: [&str; 11] = [
    "ACCEPTED",
    "DELIVERED_TO_SUBNET",
    "EXITS_NETWORK",
    "DENIED_IN",
    "DENIED_OUT",
    "NO_ROUTE",
    "NULL_ROUTED",
    "NEIGHBOR_UNREACHABLE",
    "INSUFFICIENT_INFO",
    "LOOP",
    "BLACK_HOLE",
];

impl Marks {
    pub const SOURCE: Self = Self(1);
    pub const SINK: Self = Self(2);
    const DELIVERED: Self = Self(0b111 << 2);
    pub const LOOP: Self = Self(1 << 11);
    pub const BLACK_HOLE: Self = Self(1 << 12);

    pub fn of_disposition(name: &str) -> Option<Self> {
        DISPOSITIONS.iter().position(|known| *known == name).map(|i| Self(4 << i))
    }

    pub fn dispositions(self) -> impl Iterator<Item = &'static str> {
        DISPOSITIONS.into_iter().enumerate().filter(move |(i, _)| self.has(Self(4 << i))).map(|(_, name)| name)
    }

    pub fn has_disposition(self) -> bool {
        self.0 >> 2 != 0
    }

    #[inline]
    pub fn has(self, any_of: Self) -> bool {
        self.0 & any_of.0 != 0
    }

    #[inline]
    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vertex {
    pub node: NodeId,
    pub marks: Marks,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    pub from: VertexId,
    pub to: VertexId,
    pub bundle: BundleId,
}

/// One step of a listed path: a node, and the interfaces by which it is entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hop {
    pub node: NodeId,
    pub bundle: BundleId,
}

/// Readers fill `vertices` and `edges` in any order. Everyone else sees a graph after
/// [`Graph::seal`], when each vertex lies on a path from a source to a sink.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// Where each vertex's edges begin, once they are sorted.
    pub(super) bounds: Vec<u32>,
    pub has_cycle: bool,
}

impl Graph {
    pub fn clear(&mut self) {
        self.vertices.clear();
        self.edges.clear();
        self.bounds.clear();
        self.has_cycle = false;
    }

    #[inline]
    pub fn add_vertex(&mut self, node: NodeId) -> VertexId {
        let marks = if node == NodeId::DROP { Marks::SINK } else { Marks::default() };
        self.vertices.push(Vertex { node, marks });
        VertexId::at(self.vertices.len() - 1)
    }

    #[inline]
    pub fn vertex(&self, id: VertexId) -> Vertex {
        self.vertices[id.index()]
    }

    #[inline]
    pub fn mark(&mut self, id: VertexId, marks: Marks) {
        self.vertices[id.index()].marks.add(marks);
    }

    pub fn ids(&self) -> impl Iterator<Item = VertexId> + use<> {
        (0..narrow(self.vertices.len())).map(VertexId)
    }

    pub fn sources(&self) -> impl Iterator<Item = VertexId> {
        self.ids().filter(|&id| self.vertex(id).marks.has(Marks::SOURCE))
    }

    #[inline]
    pub fn edges_from(&self, id: VertexId) -> &[Edge] {
        &self.edges[self.bounds[id.index()] as usize..self.bounds[id.index() + 1] as usize]
    }

    /// Adds the paths that take one hop from each layer, on vertices of their own. They go on to
    /// `drop` if `disposition` is one that drops.
    pub fn add_paths<'a>(&mut self, layers: impl IntoIterator<Item = &'a [Hop]>, disposition: Marks) {
        let mut previous = 0..0;
        for layer in layers {
            let start = self.vertices.len();
            for hop in layer {
                let to = self.add_vertex(hop.node);
                if previous.is_empty() {
                    self.mark(to, Marks::SOURCE);
                }
                let edges = previous.clone().map(|from| Edge { from: VertexId::at(from), to, bundle: hop.bundle });
                self.edges.extend(edges);
            }
            previous = start..self.vertices.len();
        }
        let dropped = disposition.has_disposition() && !disposition.has(Marks::DELIVERED);
        for last in previous.map(VertexId::at) {
            self.mark(last, disposition);
            if dropped {
                let to = self.add_vertex(NodeId::DROP);
                self.edges.push(Edge { from: last, to, bundle: BundleId::NONE });
            } else {
                self.mark(last, Marks::SINK);
            }
        }
    }

    /// Adds all the paths of `other`, on vertices of their own.
    pub fn add_graph(&mut self, other: &Self) {
        let shift = narrow(self.vertices.len());
        let moved = |id: VertexId| VertexId(id.0 + shift);
        self.vertices.extend(&other.vertices);
        self.edges.extend(other.edges.iter().map(|edge| Edge { from: moved(edge.from), to: moved(edge.to), ..*edge }));
    }

    /// Orders the edges by their ends, with a counting sort on the first.
    pub(super) fn sort_edges(&mut self, spare: &mut Vec<Edge>) {
        self.bounds.clear();
        self.bounds.resize(self.vertices.len() + 2, 0);
        for edge in &self.edges {
            self.bounds[edge.from.index() + 2] += 1;
        }
        for i in 2..self.bounds.len() {
            self.bounds[i] += self.bounds[i - 1];
        }
        spare.resize(self.edges.len(), Edge::default());
        for edge in &self.edges {
            let slot = &mut self.bounds[edge.from.index() + 1];
            spare[*slot as usize] = *edge;
            *slot += 1;
        }
        self.bounds.pop();
        std::mem::swap(&mut self.edges, spare);
        for run in self.bounds.windows(2).filter(|run| run[1] - run[0] > 1) {
            self.edges[run[0] as usize..run[1] as usize].sort_by_key(|edge| edge.to);
        }
    }

    /// Whether the two are the same but for their interfaces.
    pub fn has_same_links(&self, other: &Self) -> bool {
        self.vertices == other.vertices
            && self.bounds == other.bounds
            && self.edges.iter().zip(&other.edges).all(|(a, b)| a.to == b.to)
    }
}
