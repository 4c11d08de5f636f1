//! One thing that happened to some ingresses of a class.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::network::Sides;

pub type Name = Rc<str>;

/// Worst first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum OutcomeKind {
    Dropped,
    Looping,
    Delivered,
    EndsElsewhere,
    /// It goes through what an intent drains.
    StillUsed,
    /// It is not what a `via` or a `block` asks for, or the spec asks for a change and there is none.
    Unmet,
    NoLongerUsed,
    NewlyUsed,
    FewerPaths,
    LongerPaths,
    /// In a way that no one device or link accounts for.
    #[default]
    Rerouted,
    MarksChanged,
    StillDropped,
}

impl OutcomeKind {
    pub fn is_harm(self) -> bool {
        matches!(self, Self::Dropped | Self::Looping)
    }
}

/// A device or a link that may account for a change of paths.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Element {
    pub name: Name,
    /// The other end, if it is a link. The two are in the order of their names.
    pub peer: Option<Name>,
    /// No path of the class goes through it on the other side.
    pub is_one_sided: bool,
}

/// All by which the events of different classes are told apart.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Event {
    pub kind: OutcomeKind,
    /// The places that it concerns, unless they are many.
    pub places: Sides<Vec<Name>>,
    /// What the spec asks for, where that tells more than the change does.
    pub demand: Option<Name>,
    /// The first of the paper's specs that the class breaks. The same move is another matter under another.
    pub spec: Option<Name>,
    /// What all the lost paths went through, and what all the new ones go through.
    pub suspects: Sides<Vec<Element>>,
    /// One side has no path at all.
    pub is_pathless: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Effects {
    /// Some ingress is delivered on one side only.
    pub is_total: bool,
    /// Of the ingresses that have fewer delivered paths than before, the numbers of the one left with fewest.
    pub fewest: Option<Sides<u64>>,
    /// The most hops by which an ingress's longest path grew.
    pub longer_by: u32,
}

impl Effects {
    pub fn add(&mut self, other: Self) {
        self.is_total |= other.is_total;
        self.longer_by = self.longer_by.max(other.longer_by);
        let both = self.fewest.into_iter().chain(other.fewest);
        self.fewest = both.min_by_key(|paths| (paths.after, u64::MAX - paths.before));
    }
}

/// An event of one class. Its lists are in no order, and may repeat a name.
#[derive(Default)]
pub struct Found {
    pub event: Event,
    pub ingresses: Vec<Name>,
    /// The last hops that the old and the new paths have in common.
    pub partings: Vec<Name>,
    /// By kind: where paths are dropped, loop or end; the next hops at the partings; or the marks.
    pub places: Sides<Vec<Name>>,
    pub effects: Effects,
}

/// Each list is in the order of its events.
#[derive(Default)]
pub struct ClassEvents {
    pub at_fault: Vec<Found>,
    /// Harm to ingresses that the spec lets pass.
    pub excused: Vec<Found>,
}
