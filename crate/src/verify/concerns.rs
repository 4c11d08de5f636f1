//! What is worth a warning in one class, whatever its verdict rests on.

use std::collections::{BTreeMap, BTreeSet};

use super::expectations::Expectations;
use super::locations::{LocationId, LocationTable};
use super::marks::Mark;
use crate::network::disposition::is_disposition;
use crate::network::{Flags, FlowClass, Graph, Names, NodeId, Sides};
use crate::util::sort::Sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Concern {
    /// It changed, and some of its traffic takes no arm.
    NoArm,
    /// Some paths that changed lie in no zone.
    NoZone,
    NewlyDropped,
    LostIngress,
    DispositionChanged,
    /// Marks other than dispositions did.
    MarksChanged,
    /// A guard tests a field that one of its keys lacks.
    UnknownField,
    BlackHole,
    Loop,
    OneSided,
}

impl Concern {
    pub const ALL: [Self; 10] = [
        Self::NoArm,
        Self::NoZone,
        Self::NewlyDropped,
        Self::LostIngress,
        Self::DispositionChanged,
        Self::MarksChanged,
        Self::UnknownField,
        Self::BlackHole,
        Self::Loop,
        Self::OneSided,
    ];

    /// Whether a changed mark gives rise to it.
    pub fn is_about(self, mark: &Mark) -> bool {
        self == if is_disposition(&mark.mark) { Self::DispositionChanged } else { Self::MarksChanged }
    }
}

/// The concerns that the input raises on its own. If only intents check the class, what they expect or
/// ignore is none.
pub fn of_input(class: &FlowClass, intents: Option<Expectations>, found: &mut Vec<Concern>) {
    let has_hole = |graph: &Graph| graph.vertices.iter().any(|vertex| vertex.flags.has(Flags::BLACK_HOLE));
    if intents.is_none_or(|intents| intents.wants_delivery) && class.distinct_graphs().any(has_hole) {
        found.push(Concern::BlackHole);
    }
    if intents.is_none_or(|intents| intents.is_checked) && class.distinct_graphs().any(|graph| graph.has_cycle) {
        found.push(Concern::Loop);
    }
    if intents.is_none_or(|intents| intents.wants_old_paths) && class.one_sided {
        found.push(Concern::OneSided);
    }
}

/// The harm that a passing class may have come to, which a loose spec can overlook. Where paths end at
/// one node for another reason, that is added to `marks`.
pub fn of_passing(
    locations: &LocationTable,
    names: &Names,
    class: &FlowClass,
    marks: &mut Vec<Mark>,
    found: &mut Vec<Concern>,
) {
    let Sides { before, after } = class.sides().map(|graph| ingresses(locations, graph));
    if after.iter().any(|(ingress, &drops)| drops && before.get(ingress) != Some(&true)) {
        found.push(Concern::NewlyDropped);
    }
    if before.keys().any(|ingress| !after.contains_key(ingress)) {
        found.push(Concern::LostIngress);
    }
    let ends = class.sides().map(|graph| dispositions(names, graph));
    for (side, nodes) in ends.iter() {
        for (&node, own) in nodes {
            let only_here = ends[side.other()].get(&node).into_iter().flat_map(|others| own.difference(others));
            marks.extend(only_here.map(|&mark| Mark {
                side,
                node: names.node_name(node).clone(),
                mark: mark.to_owned(),
            }));
        }
    }
    marks.order();
    marks.dedup();
}

/// Of a passing class.
pub fn of_marks(changed: &[Mark], found: &mut Vec<Concern>) {
    for concern in [Concern::DispositionChanged, Concern::MarksChanged] {
        if changed.iter().any(|mark| concern.is_about(mark)) {
            found.push(concern);
        }
    }
}

/// Each ingress, and whether some path from it reaches `drop`.
fn ingresses(locations: &LocationTable, graph: &Graph) -> BTreeMap<LocationId, bool> {
    let drops = graph.reaching(|id| graph.vertex(id).node == NodeId::DROP);
    let mut found = BTreeMap::new();
    for source in graph.sources() {
        *found.entry(locations.of_node(graph.vertex(source).node).location).or_default() |= drops[source.index()];
    }
    found
}

fn dispositions<'a>(names: &'a Names, graph: &Graph) -> BTreeMap<NodeId, BTreeSet<&'a str>> {
    let mut found = BTreeMap::<_, BTreeSet<_>>::new();
    for vertex in &graph.vertices {
        for disposition in vertex.mark_texts(names).filter(|mark| is_disposition(mark)) {
            found.entry(vertex.node).or_default().insert(disposition);
        }
    }
    found
}
