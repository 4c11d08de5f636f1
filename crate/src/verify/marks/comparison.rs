//! Rules out a change of marks cheaply where it can, and otherwise looks for one.

use super::kept::KeptPaths;
use super::mark::Mark;
use super::moved::{is_exit, moved_changes};
use crate::automata::{Dfa, Symbol, TooLarge};
use crate::network::{Flags, FlowClass, MarksId, Names, Sides};
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;
use crate::verify::alphabet::Alphabet;
use crate::verify::locations::{LocatedGraph, LocationId, LocationTable};

pub struct MarkComparison<'a> {
    locations: &'a LocationTable,
    names: &'a Names,
    alphabet: &'a Alphabet,
    graphs: &'a Sides<LocatedGraph<'a>>,
    /// Absent if no path that stays can have other marks.
    kept: Option<KeptPaths<'a>>,
    /// Some mark should survive a move of its path.
    has_movable_marks: bool,
}

impl<'a> MarkComparison<'a> {
    /// `alphabet` must be that of `graphs`.
    pub fn new(
        locations: &'a LocationTable,
        names: &'a Names,
        alphabet: &'a Alphabet,
        graphs: &'a Sides<LocatedGraph<'a>>,
    ) -> Result<Self, TooLarge> {
        let Survey { is_settled, has_movable_marks } = Survey::of(names, graphs);
        let kept = if is_settled { None } else { Some(KeptPaths::new(locations, names, alphabet, graphs)?) };
        Ok(Self { locations, names, alphabet, graphs, kept, has_movable_marks })
    }

    /// Whether a path from this ingress stays, with other marks.
    pub fn changed_in_place(&self, ingress: Symbol) -> bool {
        self.kept.as_ref().is_some_and(|kept| kept.starts_with(ingress))
    }

    /// The paths from these ingresses that stay with other marks, and those marks.
    pub fn in_place(&self, is_asked: impl Fn(LocationId) -> bool) -> Result<(Dfa, Vec<Mark>), TooLarge> {
        let Some(kept) = &self.kept else { return Ok(Default::default()) };
        kept.changes(self.locations, |letter| self.alphabet.location(letter).is_some_and(&is_asked))
    }

    /// Every mark that changed for these ingresses, whether its path stays or moves. In order.
    pub fn all(&self, is_asked: impl Fn(LocationId) -> bool) -> Result<Vec<Mark>, TooLarge> {
        if self.kept.is_none() && !self.has_movable_marks {
            return Ok(Vec::new());
        }
        let (_, mut marks) = self.in_place(&is_asked)?;
        marks.extend(moved_changes(self.locations, self.names, self.graphs, &is_asked)?);
        marks.order();
        marks.dedup();
        Ok(marks)
    }
}

/// Whether no comparison of the class's marks can find anything.
pub fn are_idle(locations: &LocationTable, names: &Names, class: &FlowClass) -> bool {
    let survey = Survey::of(names, &class.sides().map(|graph| locations.locate_graph(graph)));
    survey.is_settled && !survey.has_movable_marks
}

struct Survey {
    /// No path that stays can have other marks.
    is_settled: bool,
    has_movable_marks: bool,
}

impl Survey {
    #[cfg_attr(small_build, optimize(speed))]
    fn of(names: &Names, graphs: &Sides<LocatedGraph>) -> Self {
        let mut marked = Set::default();
        let mut has_movable_marks = false;
        for (_, LocatedGraph { graph, nodes }) in graphs.iter() {
            for (vertex, node) in graph.vertices.iter().zip(nodes).filter(|(vertex, _)| vertex.marks != MarksId::NONE) {
                marked.insert(node.location);
                has_movable_marks |= !names.mark_texts(vertex.marks).all(is_exit);
            }
        }
        Self { is_settled: marked.is_empty() || steps_decide_marks(graphs, &marked), has_movable_marks }
    }
}

/// Whether a hop's marks follow from that hop and the next, alike on both sides. Then equal paths have
/// equal marks.
#[cfg_attr(small_build, optimize(speed))]
fn steps_decide_marks(graphs: &Sides<LocatedGraph>, marked: &Set<LocationId>) -> bool {
    let mut known = Map::default();
    for (_, LocatedGraph { graph, nodes }) in graphs.iter() {
        for id in graph.ids().filter(|id| marked.contains(&nodes[id.index()].location)) {
            let (vertex, here) = (graph.vertex(id), nodes[id.index()].location);
            let onward = graph.edges_from(id).iter().map(|edge| Some(nodes[edge.to.index()].location));
            for next in onward.chain(vertex.flags.has(Flags::SINK).then_some(None)) {
                // Steps within a group are no hops, so equal paths may differ in them.
                let is_hidden = next == Some(here) && vertex.marks != MarksId::NONE;
                if is_hidden || *known.entry((here, next)).or_insert(vertex.marks) != vertex.marks {
                    return false;
                }
            }
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Granularity;
    use crate::verify::testing::{Fixture, fixture};

    fn changed(before: &str, after: &str) -> String {
        let Fixture { names, class, decider } = fixture("intent i := nochange", Granularity::Device, before, after);
        let graphs = class.sides().map(|graph| decider.locations.locate_graph(graph));
        let alphabet = Alphabet::new(&decider.locations, &names, &class).unwrap();
        let marks = MarkComparison::new(&decider.locations, &names, &alphabet, &graphs).unwrap().all(|_| true).unwrap();
        marks.iter().map(|Mark { side, node, mark }| format!("{side} {node} {mark}")).collect::<Vec<_>>().join(", ")
    }

    #[test]
    fn marks_that_change_are_found_whether_their_paths_stay_or_move() {
        #[rustfmt::skip]
    let rows = [
        ("a e:leaves_by_1", "a e:leaves_by_2", "before e leaves by 1, after e leaves by 2"),
        ("a f:NAT t", "a f t", "before f NAT"),
        ("a f:NAT t, a f t", "a f t, a f:NAT t, a f t", ""),
        // From one path to another.
        ("a f:NAT t, b f t", "a f t, b f:NAT t", "before f NAT, after f NAT"),
        ("a x e:leaves_by_1, a y e:leaves_by_2", "a x e:leaves_by_2, a y e:leaves_by_1", "before e leaves by 1, before e leaves by 2, after e leaves by 1, after e leaves by 2"),
        // With the path moving too.
        ("a f1:NAT t", "a f2 t", "before f1 NAT"),
        ("a f1:NAT t", "a f2:NAT t", ""),
        ("a f1:NAT t", "a f2:NAT t, a f3 t", "before f1 NAT, after f2 NAT"),
        ("a x e:leaves_by_1", "a y e:leaves_by_2", "before e leaves by 1, after e leaves by 2"),
        ("a e1:leaves_by_1 isp", "a e2:leaves_by_2 isp", ""),
        ("a e:leaves_by_1 isp1, a e:leaves_by_2 isp2", "a e:leaves_by_2 isp2", ""),
    ];
        for (before, after, expected) in rows {
            assert_eq!(changed(before, after), expected, "{before} to {after}");
        }
    }
}
