//! The links that a class lost and gained, by which violations are grouped into causes.

use std::fmt;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::locations::{LocationId, LocationTable};
use crate::network::{BundleId, Flags, FlowClass, Granularity, Graph, Names, Sides};
use crate::util::digest::Digest;
use crate::util::sort::Sort;

/// `from` is `None` where traffic enters the network, and `to` where it leaves.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Link {
    pub from: Option<Rc<str>>,
    pub to: Option<Rc<str>>,
}

/// Links are compared at the granularity of the check, and then named by their groups.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Change {
    pub lost: Vec<Link>,
    pub gained: Vec<Link>,
}

/// A digest of a sub-spec's name and a change, the same on every worker and in every run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct CauseId(pub u64);

impl fmt::Display for CauseId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

/// A link's two ends packed in one number, so that sorting is cheap.
type Ends = u64;
const OUTSIDE: u32 = u32::MAX;

fn links(locations: &LocationTable, graph: &Graph) -> Vec<(Ends, BundleId)> {
    let ends = |from: u32, to: u32| u64::from(from) << 32 | u64::from(to);
    let mut links = Vec::with_capacity(graph.edges.len() + graph.vertices.len());
    for id in graph.ids() {
        let vertex = graph.vertex(id);
        let here = locations.of_node(vertex.node).location.0;
        if vertex.flags.has(Flags::SOURCE) {
            links.push((ends(OUTSIDE, here), BundleId::NONE));
        }
        if vertex.flags.has(Flags::SINK) && here != LocationId::DROP.0 {
            links.push((ends(here, OUTSIDE), BundleId::NONE));
        }
        for edge in graph.edges_from(id) {
            let node = graph.vertex(edge.to).node;
            let there = locations.of_node(node).location.0;
            if here != there || locations.granularity != Granularity::Group {
                links.push((
                    ends(here, there),
                    if locations.sees_interfaces(LocationId(there)) { edge.bundle } else { BundleId::NONE },
                ));
            }
        }
    }
    links.order_by_key(|link| link.0);
    links
}

impl Change {
    pub fn of(locations: &LocationTable, names: &Names, class: &FlowClass) -> Self {
        if class.same {
            return Self::default();
        }
        let Sides { before, after } = class.sides().map(|graph| links(locations, graph));
        let region = |location: u64| {
            let location = u32::try_from(location).ok().filter(|&location| location != OUTSIDE)?;
            Some(locations.location(LocationId(location)).region.clone())
        };
        let only_in = |these: &[(Ends, BundleId)], mut those: &[(Ends, BundleId)]| {
            let mut found = Vec::new();
            for &(ends, bundle) in these {
                those = &those[those.iter().take_while(|link| link.0 < ends).count()..];
                let parallel = || those.iter().take_while(|link| link.0 == ends).map(|link| link.1);
                let has_member = |member| parallel().any(|other| names.members(other).contains(member));
                if !parallel().any(|other| other == bundle)
                    && (bundle == BundleId::NONE || !names.members(bundle).iter().all(has_member))
                {
                    found.push(Link { from: region(ends >> 32), to: region(ends & u64::from(OUTSIDE)) });
                }
            }
            found.order();
            found.dedup();
            found
        };
        Self { lost: only_in(&before, &after), gained: only_in(&after, &before) }
    }

    /// A digest of the names, with bytes that UTF-8 never uses to part them.
    pub fn cause(&self, sub_spec: &str) -> CauseId {
        let mut digest = Digest::default();
        let mut feed = |text: &str, end: u8| {
            digest.feed(text.as_bytes());
            digest.feed(&[end]);
        };
        feed(sub_spec, 0xff);
        for (links, end) in [(&self.lost, 0xfe), (&self.gained, 0xfd)] {
            for name in links.iter().flat_map(|link| [&link.from, &link.to]) {
                feed(name.as_deref().unwrap_or_default(), end);
            }
        }
        CauseId(digest.0)
    }
}
