//! Turns the shape of a class into its graphs, in one worker's names.

use std::ops::Range;

use super::forwarding::Forwarding;
use super::steps::{DecisionId, Decisions, Detail, Step, Target};
use crate::network::{
    BundleId, Edge, Flags, FlowClass, Graph, MarkedStep, MarksId, NameTooLong, Names, NodeId, Side, TooManyMarks,
    VertexId,
};
use crate::util::intern::Map;

#[derive(Debug, thiserror::Error)]
enum Unbuildable {
    #[error(transparent)]
    Name(#[from] NameTooLong),
    #[error(transparent)]
    Marks(#[from] TooManyMarks),
}

/// The steps of a decision to one target.
#[derive(Clone, Copy)]
struct Way {
    to: Place,
    bundle: BundleId,
    marks: MarksId,
}

#[derive(Clone, Copy)]
enum Place {
    Here,
    Node(usize),
    /// `drop`, or a next hop that leads out.
    Outside(NodeId),
}

/// Remembers what it has named, so it must be used with one [`Forwarding`] and one [`Names`] throughout.
#[derive(Default)]
pub struct ClassBuilder {
    node_ids: Vec<Option<NodeId>>,
    /// By decision: a range of `ways`.
    named: Vec<Option<Range<usize>>>,
    ways: Vec<Way>,
    /// By node, for the class in hand.
    vertices: Vec<VertexId>,
}

impl ClassBuilder {
    /// Overwrites `class` with the one of this number, and leaves it unsealed.
    pub fn build(&mut self, forwarding: &Forwarding, number: usize, names: &mut Names, class: &mut FlowClass) {
        self.node_ids.resize(forwarding.nodes.count(), None);
        self.vertices.resize(forwarding.nodes.count(), VertexId::default());
        self.named.resize(forwarding.decisions.count(), None);
        class.clear();
        forwarding.keys(number, &mut class.keys);
        class.same = forwarding.rows(number).all(|row| row.decisions.before == row.decisions.after);
        let mut built = self.graph(forwarding, number, Side::Before, names, &mut class.before);
        if built.is_ok() && !class.same {
            built = self.graph(forwarding, number, Side::After, names, &mut class.after);
        }
        class.flaw = built.err().map(|error| error.to_string());
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn graph(
        &mut self,
        forwarding: &Forwarding,
        number: usize,
        side: Side,
        names: &mut Names,
        graph: &mut Graph,
    ) -> Result<(), Unbuildable> {
        let rows = forwarding.rows(number).filter(|row| row.decisions[side] != DecisionId::NONE);
        for row in rows.clone() {
            let node = match self.node_ids[row.node.index()] {
                Some(node) => node,
                None => *self.node_ids[row.node.index()].insert(names.node(&forwarding.nodes.node(row.node).name)?),
            };
            let vertex = graph.add_vertex(node);
            self.vertices[row.node.index()] = vertex;
            if row.is_ingress {
                graph.flag(vertex, Flags::SOURCE);
            }
        }
        let mut outside = Map::<NodeId, VertexId>::default();
        let mut marked = Vec::new();
        for row in rows {
            let from = self.vertices[row.node.index()];
            let ways = self.ways_of(&forwarding.decisions, row.decisions[side], names)?;
            for &Way { to, bundle, marks } in &self.ways[ways] {
                let to = match to {
                    Place::Here => None,
                    Place::Node(node) => Some(self.vertices[node]),
                    Place::Outside(node) => Some(*outside.entry(node).or_insert_with(|| {
                        let vertex = graph.add_vertex(node);
                        graph.flag(vertex, Flags::SINK);
                        vertex
                    })),
                };
                match to {
                    Some(to) => graph.edges.push(Edge { from, to, bundle }),
                    None => graph.flag(from, Flags::SINK),
                }
                if marks != MarksId::NONE {
                    marked.push(MarkedStep { from, to, marks });
                }
            }
        }
        Ok(graph.mark_steps(&marked)?)
    }

    #[inline]
    fn ways_of(
        &mut self,
        decisions: &Decisions,
        decision: DecisionId,
        names: &mut Names,
    ) -> Result<Range<usize>, NameTooLong> {
        if let Some(known) = &self.named[decision.index()] {
            return Ok(known.clone());
        }
        let first = self.ways.len();
        for steps in decisions.steps(decision).chunk_by(|a, b| a.target == b.target) {
            let way = Self::way(decisions, steps, names)?;
            self.ways.push(way);
        }
        Ok(self.named[decision.index()].insert(first..self.ways.len()).clone())
    }

    fn way(decisions: &Decisions, steps: &[Step], names: &mut Names) -> Result<Way, NameTooLong> {
        let to = match steps[0].target {
            Target::Here => Place::Here,
            Target::Node(node) => Place::Node(node.index()),
            Target::Drop => Place::Outside(NodeId::DROP),
            Target::Address(address) => Place::Outside(names.node(&address.to_string())?),
            Target::Named(text) => Place::Outside(names.node(decisions.text(text))?),
        };
        let mut interfaces = Vec::new();
        let mut marks = Vec::new();
        for step in steps {
            match step.detail {
                Detail::None => {}
                Detail::Enters(text) => interfaces.push(names.interface(decisions.text(text))?),
                Detail::LeavesBy(text) => marks.push(format!("leaves by {}", decisions.text(text))),
                Detail::AlsoDirectly => marks.push("also goes there by no interface".to_owned()),
                Detail::Towards(address) => marks.push(format!("does not reach its next hop {address}")),
            }
        }
        Ok(Way { to, bundle: names.bundle(&mut interfaces), marks: names.marks(&marks)? })
    }
}
