//! What is worth a warning in one class, whatever its verdict rests on.

use std::collections::{BTreeMap, BTreeSet};

use super::locations::{LocationId, LocationTable};
use crate::network::disposition::is_disposition;
use crate::network::{Flags, FlowClass, Graph, Names, NodeId, Sides};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Concern {
    /// It changed, and some of its traffic takes no arm.
    NoArm,
    /// Some paths that changed lie in no zone.
    NoZone,
    NewlyDropped,
    LostIngress,
    DispositionChanged,
    BlackHole,
    Loop,
    OneSided,
}

impl Concern {
    pub const ALL: [Self; 8] = [
        Self::NoArm,
        Self::NoZone,
        Self::NewlyDropped,
        Self::LostIngress,
        Self::DispositionChanged,
        Self::BlackHole,
        Self::Loop,
        Self::OneSided,
    ];
}

/// The concerns that the input raises on its own.
pub fn of_input(class: &FlowClass, found: &mut Vec<Concern>) {
    let has_hole =
        class.distinct_graphs().any(|graph| graph.vertices.iter().any(|vertex| vertex.flags.has(Flags::BLACK_HOLE)));
    found.extend(has_hole.then_some(Concern::BlackHole));
    found.extend(class.distinct_graphs().any(|graph| graph.has_cycle).then_some(Concern::Loop));
    found.extend(class.one_sided.then_some(Concern::OneSided));
}

/// The harm that a passing class may have come to, which a loose spec can overlook.
pub fn of_passing(locations: &LocationTable, names: &Names, class: &FlowClass, found: &mut Vec<Concern>) {
    let Sides { before, after } = class.sides().map(|graph| ingresses(locations, graph));
    let newly_dropped = after.iter().any(|(ingress, &drops)| drops && before.get(ingress) != Some(&true));
    found.extend(newly_dropped.then_some(Concern::NewlyDropped));
    found.extend(before.keys().any(|ingress| !after.contains_key(ingress)).then_some(Concern::LostIngress));
    let Sides { before, after } = class.sides().map(|graph| dispositions(names, graph));
    let changed = before.iter().any(|(node, marks)| after.get(node).is_some_and(|later| later != marks));
    found.extend(changed.then_some(Concern::DispositionChanged));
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
