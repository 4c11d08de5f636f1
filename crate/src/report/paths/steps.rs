//! A sealed graph seen node by node, whatever the vertices that bear each node.

use crate::network::{BundleId, Flags, Graph, MarksId, NodeId, VertexId};
use crate::util::sort::Sort;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub from: NodeId,
    /// `None` for the end of a path.
    pub to: Option<NodeId>,
    pub bundle: BundleId,
    pub marks: MarksId,
}

/// The ways out of one vertex, each with the vertex that it leads to.
pub fn steps_from(graph: &Graph, id: VertexId) -> impl Iterator<Item = (Step, Option<VertexId>)> {
    let vertex = graph.vertex(id);
    let end = Step { from: vertex.node, to: None, bundle: BundleId::NONE, marks: vertex.marks };
    let onward = graph
        .edges_from(id)
        .iter()
        .map(move |edge| (Step { to: Some(graph.vertex(edge.to).node), bundle: edge.bundle, ..end }, Some(edge.to)));
    onward.chain(vertex.flags.has(Flags::SINK).then_some((end, None)))
}

#[derive(PartialEq)]
pub struct Steps(Vec<Step>);

impl Steps {
    pub fn of(graph: &Graph) -> Self {
        Self::of_vertices(graph, &mut graph.ids())
    }

    pub fn of_vertices(graph: &Graph, ids: &mut dyn Iterator<Item = VertexId>) -> Self {
        let mut steps: Vec<Step> = ids.flat_map(|id| steps_from(graph, id)).map(|(step, _)| step).collect();
        steps.order();
        steps.dedup();
        Self(steps)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those to one node are adjacent. Empty if the node is on no path.
    pub fn from(&self, node: NodeId) -> &[Step] {
        &self.0[self.0.partition_point(|step| step.from < node)..self.0.partition_point(|step| step.from <= node)]
    }

    pub fn by_node(&self) -> impl Iterator<Item = &[Step]> {
        self.0.chunk_by(|a, b| a.from == b.from)
    }
}
