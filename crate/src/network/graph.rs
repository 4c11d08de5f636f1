//! Forwarding graphs. Several vertices may bear one node, so a list of paths is exactly those paths.

use super::disposition::BLACK_HOLE;
use super::names::{BundleId, MarksId, Names, NodeId};
use crate::util::id::{define_id, narrow};
use crate::util::sort::Sort;

define_id!(VertexId);

/// The parts that a vertex plays in its graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flags(pub u8);

impl Flags {
    pub const SOURCE: Self = Self(1);
    pub const SINK: Self = Self(2);
    /// The input gave it no way to a sink, so sealing gave it an edge to `drop`.
    pub const BLACK_HOLE: Self = Self(4);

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
    pub flags: Flags,
    /// They hold for every path through the vertex.
    pub marks: MarksId,
}

impl Vertex {
    /// Its marks, with the one that sealing gives a black hole.
    pub fn mark_texts(self, names: &Names) -> impl Iterator<Item = &str> {
        let black_hole = self.flags.has(Flags::BLACK_HOLE).then_some(BLACK_HOLE);
        names.mark_texts(self.marks).chain(black_hole)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Edge {
    pub from: VertexId,
    pub to: VertexId,
    pub bundle: BundleId,
}

/// One step of a listed path: a node, the interfaces by which it is entered, and what happens there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hop {
    pub node: NodeId,
    pub bundle: BundleId,
    pub marks: MarksId,
}

impl Hop {
    pub const DROP: Self = Self { node: NodeId::DROP, bundle: BundleId::NONE, marks: MarksId::NONE };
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

/// A vertex has few edges, and for those a general sort takes longer to start than this takes to finish.
#[inline(always)]
fn order_by_target(edges: &mut [Edge]) {
    if edges.len() > 16 {
        return edges.order_by_key(|edge| edge.to);
    }
    for next in 1..edges.len() {
        let (edge, mut place) = (edges[next], next);
        while place > 0 && edges[place - 1].to > edge.to {
            edges[place] = edges[place - 1];
            place -= 1;
        }
        edges[place] = edge;
    }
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
        let flags = if node == NodeId::DROP { Flags::SINK } else { Flags::default() };
        self.vertices.push(Vertex { node, flags, marks: MarksId::NONE });
        VertexId::at(self.vertices.len() - 1)
    }

    #[inline]
    pub fn vertex(&self, id: VertexId) -> Vertex {
        self.vertices[id.index()]
    }

    #[inline]
    pub fn flag(&mut self, id: VertexId, flags: Flags) {
        self.vertices[id.index()].flags.add(flags);
    }

    pub fn set_marks(&mut self, id: VertexId, marks: MarksId) {
        self.vertices[id.index()].marks = marks;
    }

    pub fn ids(&self) -> impl Iterator<Item = VertexId> + use<> {
        (0..narrow(self.vertices.len())).map(VertexId)
    }

    pub fn sources(&self) -> impl Iterator<Item = VertexId> {
        self.ids().filter(|&id| self.vertex(id).flags.has(Flags::SOURCE))
    }

    #[inline]
    pub fn edges_from(&self, id: VertexId) -> &[Edge] {
        &self.edges[self.bounds[id.index()] as usize..self.bounds[id.index() + 1] as usize]
    }

    /// Adds the paths that take one hop from each layer, on vertices of their own.
    pub fn add_paths<'a>(&mut self, layers: impl IntoIterator<Item = &'a [Hop]>) {
        let mut previous = 0..0;
        for layer in layers {
            let start = self.vertices.len();
            for hop in layer {
                let to = self.add_vertex(hop.node);
                self.set_marks(to, hop.marks);
                if previous.is_empty() {
                    self.flag(to, Flags::SOURCE);
                }
                let edges = previous.clone().map(|from| Edge { from: VertexId::at(from), to, bundle: hop.bundle });
                self.edges.extend(edges);
            }
            previous = start..self.vertices.len();
        }
        for last in previous {
            self.flag(VertexId::at(last), Flags::SINK);
        }
    }

    /// Adds all the paths of `other`, on vertices of their own.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn add_graph(&mut self, other: &Self) {
        let shift = narrow(self.vertices.len());
        let moved = |id: VertexId| VertexId(id.0 + shift);
        self.vertices.extend(&other.vertices);
        self.edges.extend(other.edges.iter().map(|edge| Edge { from: moved(edge.from), to: moved(edge.to), ..*edge }));
    }

    /// Orders the edges by their ends, with a counting sort on the first.
    #[cfg_attr(small_build, optimize(speed))]
    pub(super) fn sort_edges(&mut self, spare: &mut Vec<Edge>) {
        self.bounds.clear();
        self.bounds.resize(self.vertices.len() + 2, 0);
        for edge in &self.edges {
            self.bounds[edge.from.index() + 2] += 1;
        }
        for i in 2..self.bounds.len() {
            self.bounds[i] += self.bounds[i - 1];
        }
        if self.edges.is_sorted_by_key(|edge| u64::from(edge.from.0) << 32 | u64::from(edge.to.0)) {
            self.bounds.remove(0);
            return;
        }
        spare.resize(self.edges.len(), Edge::default());
        for edge in &self.edges {
            let slot = &mut self.bounds[edge.from.index() + 1];
            spare[*slot as usize] = *edge;
            *slot += 1;
        }
        self.bounds.pop();
        std::mem::swap(&mut self.edges, spare);
        for vertex in 0..self.vertices.len() {
            order_by_target(&mut self.edges[self.bounds[vertex] as usize..self.bounds[vertex + 1] as usize]);
        }
    }

    /// Whether the two are the same but for their marks.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn has_same_paths(&self, other: &Self) -> bool {
        self.vertices.len() == other.vertices.len()
            && self.vertices.iter().zip(&other.vertices).all(|(a, b)| a.node == b.node && a.flags == b.flags)
            && self.edges == other.edges
    }

    /// Whether the two are the same but for their interfaces.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn has_same_links(&self, other: &Self) -> bool {
        self.vertices == other.vertices
            && self.bounds == other.bounds
            && self.edges.iter().zip(&other.edges).all(|(a, b)| a.to == b.to)
    }
}
