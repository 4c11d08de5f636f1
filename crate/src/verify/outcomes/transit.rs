//! The locations that a graph's paths go through, neither first nor last. Every class is asked, so it is
//! one pass over the edges into buffers that are used again.

use crate::network::{Flags, Granularity, Graph, VertexId};
use crate::verify::locations::{LocationId, LocationTable};

#[derive(Default)]
pub struct Transit {
    /// By vertex: some path comes to it from an earlier hop.
    is_entered: Vec<bool>,
    pending: Vec<VertexId>,
}

impl Transit {
    /// Visits a location once for each of its vertices that a path goes through.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn visit(&mut self, locations: &LocationTable, graph: &Graph, mut visit: impl FnMut(LocationId)) {
        let location = |id: VertexId| locations.of_node(graph.vertex(id).node).location;
        let is_grouped = locations.granularity == Granularity::Group;
        self.is_entered.clear();
        self.is_entered.resize(graph.vertices.len(), false);
        if !is_grouped {
            for edge in &graph.edges {
                self.is_entered[edge.to.index()] = true;
            }
            for (id, &is_entered) in graph.ids().zip(&self.is_entered) {
                // Only a sink can lack edges.
                if is_entered && !(graph.vertex(id).flags.has(Flags::SINK) && graph.edges_from(id).is_empty()) {
                    visit(location(id));
                }
            }
            return;
        }
        // Hops in a row within one group are one hop.
        self.pending
            .extend(graph.edges.iter().filter(|edge| location(edge.from) != location(edge.to)).map(|edge| edge.to));
        while let Some(id) = self.pending.pop() {
            if std::mem::replace(&mut self.is_entered[id.index()], true) {
                continue;
            }
            for edge in graph.edges_from(id) {
                if location(edge.to) == location(id) { self.pending.push(edge.to) } else { visit(location(id)) }
            }
        }
    }
}
