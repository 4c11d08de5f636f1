//! The links between locations that only one side of a class has. Only those around the nodes that
//! differ are sorted, so it is about linear in the edges.

use super::locations::{LocationId, LocationTable};
use crate::network::{BundleId, Flags, FlowClass, Granularity, Graph, Names, PairedNodes, Sides};
use crate::util::intern::Set;
use crate::util::sort::Sort;

/// `from` is `None` where traffic enters the network, and `to` where it leaves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ends {
    pub from: Option<LocationId>,
    pub to: Option<LocationId>,
}

pub struct OneSidedLink {
    pub ends: Ends,
    /// The other side has a link between the same two, by other interfaces.
    pub has_parallel: bool,
}

/// In the order of their ends.
pub fn one_sided_links(locations: &LocationTable, names: &Names, class: &FlowClass) -> Sides<Vec<OneSidedLink>> {
    if class.same {
        return Sides::default();
    }
    let paired = PairedNodes::new(class.sides());
    let differing = paired.all().filter(|&pair| paired.may_differ(pair));
    let differing: Set<LocationId> = differing.map(|pair| locations.of_node(paired.node(pair)).location).collect();
    let links = class.sides().map(|graph| links_at(&differing, locations, graph));
    Sides::from_fn(|side| {
        let mut others = links[side.other()].as_slice();
        let mut found = Vec::new();
        for &(ends, bundle) in &links[side] {
            others = &others[others.iter().take_while(|link| link.0 < ends).count()..];
            let parallel = || others.iter().take_while(|link| link.0 == ends).map(|link| link.1);
            let has_member = |member| parallel().any(|other| names.members(other).contains(member));
            if !parallel().any(|other| other == bundle)
                && (bundle == BundleId::NONE || !names.members(bundle).iter().all(has_member))
            {
                found.push(OneSidedLink { ends, has_parallel: parallel().next().is_some() });
            }
        }
        found
    })
}

/// The links out of some locations, and those by which traffic enters there, in order.
fn links_at(wanted: &Set<LocationId>, locations: &LocationTable, graph: &Graph) -> Vec<(Ends, BundleId)> {
    let mut links = Vec::new();
    for id in graph.ids() {
        let vertex = graph.vertex(id);
        let here = locations.of_node(vertex.node).location;
        if !wanted.contains(&here) {
            continue;
        }
        if vertex.flags.has(Flags::SOURCE) {
            links.push((Ends { from: None, to: Some(here) }, BundleId::NONE));
        }
        if vertex.flags.has(Flags::SINK) && here != LocationId::DROP {
            links.push((Ends { from: Some(here), to: None }, BundleId::NONE));
        }
        for edge in graph.edges_from(id) {
            let there = locations.of_node(graph.vertex(edge.to).node).location;
            if here != there || locations.granularity != Granularity::Group {
                let bundle = if locations.sees_interfaces(there) { edge.bundle } else { BundleId::NONE };
                links.push((Ends { from: Some(here), to: Some(there) }, bundle));
            }
        }
    }
    links.order_by_key(|link| link.0);
    links
}
