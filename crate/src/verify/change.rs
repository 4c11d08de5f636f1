//! The links that a class lost and gained, by which violations are grouped into causes.

use std::fmt;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::links::{OneSidedLink, one_sided_links};
use super::locations::{LocationId, LocationTable};
use crate::network::{FlowClass, Names, Sides};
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

impl Change {
    pub fn of(locations: &LocationTable, names: &Names, class: &FlowClass) -> Self {
        Self::of_links(locations, &one_sided_links(locations, names, class))
    }

    pub fn of_links(locations: &LocationTable, links: &Sides<Vec<OneSidedLink>>) -> Self {
        let region = |location: LocationId| locations.location(location).region.clone();
        let Sides { before: lost, after: gained } = Sides::from_fn(|side| {
            let named = |link: &OneSidedLink| Link { from: link.ends.from.map(region), to: link.ends.to.map(region) };
            let mut links: Vec<Link> = links[side].iter().map(named).collect();
            links.order();
            links.dedup();
            links
        });
        Self { lost, gained }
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
