//! What an intent would have to say for one class to pass an event.

use serde::{Deserialize, Serialize};

use crate::network::{FlowClass, Granularity, Side, split_node};
use crate::report::outcomes::{Subject, Topic, TrafficPiece};
use crate::report::traffic::other_tests;
use crate::util::intern::Set;
use crate::util::sort::Sort;
use crate::verify::{Found, IngressFate, LocationTable, Name, OutcomeKind};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Purpose {
    /// Nothing is excused but a change of path, and the addresses of links.
    Draft,
    /// Nor are those addresses, and a device that is drained or added is still checked as an ingress.
    CautiousDraft,
    /// The user has asked for it.
    Expect,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum NeededAction {
    /// `drain` or `add` of the topic's subject.
    OfSubject,
    Via(Vec<Name>),
    Block,
    Ignore,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Ingresses {
    All,
    Only(Vec<Name>),
    AllBut(Vec<Name>),
}

#[derive(Serialize, Deserialize)]
pub struct Need {
    /// A position among the run's topics.
    pub topic: usize,
    pub action: NeededAction,
    pub ingresses: Ingresses,
    /// None, if the input does not say what the traffic is.
    pub pieces: Vec<TrafficPiece>,
    /// It serves only if the spec has the better item already, and the outcome is still there.
    pub is_last_resort: bool,
}

impl Need {
    pub fn is_ignoring(&self) -> bool {
        self.action == NeededAction::Ignore
    }

    pub fn size(&self) -> usize {
        self.pieces.len().max(1)
    }
}

pub struct ClassNeeds<'a> {
    pub class: &'a FlowClass,
    pub fates: &'a [IngressFate],
    pub purpose: Purpose,
    /// All of it is to the addresses of links, and none of it comes to harm.
    pub is_ignorable: bool,
    /// Other classes may have the same traffic in other VRFs.
    pub has_vrfs: bool,
}

impl ClassNeeds<'_> {
    pub fn need(&self, position: usize, topic: &Topic, found: &Found) -> Option<Need> {
        let (action, ingresses) = match (&topic.subject, self.purpose) {
            (_, Purpose::Draft) if topic.is_link_traffic && self.is_ignorable => (NeededAction::Ignore, Ingresses::All),
            (Some(_), _) => (NeededAction::OfSubject, Ingresses::All),
            (None, Purpose::Expect) => {
                self.via(found).or_else(|| self.block(found)).unwrap_or_else(|| self.ignore(found))
            }
            (None, _) => self.via(found)?,
        };
        Some(self.of_traffic(position, action, ingresses))
    }

    pub fn last_resort(&self, position: usize, found: &Found) -> Option<Need> {
        let (action, ingresses) = (self.purpose == Purpose::Expect).then(|| self.ignore(found))?;
        Some(Need { is_last_resort: true, ..self.of_traffic(position, action, ingresses) })
    }

    fn of_traffic(&self, topic: usize, action: NeededAction, ingresses: Ingresses) -> Need {
        let pieces = TrafficPiece::all(&self.class.keys, |key| other_tests(key).join(" and ")).collect();
        Need { topic, action, ingresses, pieces, is_last_resort: false }
    }

    fn fates_of(&self, found: &Found) -> Vec<&IngressFate> {
        let own: Set<&str> = found.ingresses.iter().map(|name| &**name).collect();
        self.fates.iter().filter(|fate| own.contains(&*fate.ingress)).collect()
    }

    fn via(&self, found: &Found) -> Option<(NeededAction, Ingresses)> {
        let has_moved = match found.event.kind {
            OutcomeKind::Delivered => true,
            // Paths that keep all their ends would have met the `via` before, which then allows nothing.
            OutcomeKind::EndsElsewhere => !found.places.before.is_empty(),
            _ => false,
        };
        let own = self.fates_of(found);
        if !has_moved || !own.iter().all(|fate| fate.is_sound) {
            return None;
        }
        let ends = distinct(own.iter().flat_map(|fate| &fate.ends));
        let ingresses =
            self.ingresses(found, |fate| fate.is_sound && fate.ends.iter().all(|end| ends.binary_search(end).is_ok()));
        Some((NeededAction::Via(ends), ingresses))
    }

    fn block(&self, found: &Found) -> Option<(NeededAction, Ingresses)> {
        let is_blocked = |fate: &IngressFate| fate.ends.is_empty();
        // A `block` that was met before allows nothing.
        let is_newly_blocked = |fate: &&IngressFate| fate.was_delivered && is_blocked(fate);
        let applies = found.event.kind.is_harm() && self.fates_of(found).iter().all(is_newly_blocked);
        applies.then(|| (NeededAction::Block, self.ingresses(found, is_blocked)))
    }

    fn ignore(&self, found: &Found) -> (NeededAction, Ingresses) {
        match self.ingresses(found, |_| false) {
            Ingresses::AllBut(_) => (NeededAction::Ignore, Ingresses::Only(distinct(&found.ingresses))),
            ingresses => (NeededAction::Ignore, ingresses),
        }
    }

    /// The shortest way to name the event's ingresses and no other, but for those that `may_join`.
    fn ingresses(&self, found: &Found, may_join: impl Fn(&IngressFate) -> bool) -> Ingresses {
        let own = distinct(&found.ingresses);
        let others = self.fates.iter().filter(|fate| own.binary_search(&fate.ingress).is_err() && !may_join(fate));
        let others = distinct(others.map(|fate| &fate.ingress));
        // A device's name also matches its VRFs.
        let hides_one = || own.iter().any(|name| others.iter().any(|other| **other == *split_node(name).0));
        match others.len() {
            _ if self.has_vrfs => Ingresses::Only(own),
            0 => Ingresses::All,
            fewer if fewer < own.len() && !hides_one() => Ingresses::AllBut(others),
            _ => Ingresses::Only(own),
        }
    }
}

fn distinct<'a>(names: impl IntoIterator<Item = &'a Name>) -> Vec<Name> {
    let mut names: Vec<Name> = names.into_iter().cloned().collect();
    names.order();
    names.dedup();
    names
}

/// Whether a class uses a link on the side on which the subject's own traffic does not, or that cannot be told.
pub fn uses_link(subject: &Subject, locations: &LocationTable, class: &FlowClass) -> bool {
    let graph = class.sides()[Side::other(subject.side)];
    let name = |vertex| &locations.location(locations.of_node(graph.vertex(vertex).node).location).name;
    let is_the_link =
        |one: &Name, other: &Name| subject.names.first() == Some(one) && subject.names.last() == Some(other);
    locations.granularity == Granularity::Interface
        || graph
            .edges
            .iter()
            .any(|edge| is_the_link(name(edge.from), name(edge.to)) || is_the_link(name(edge.to), name(edge.from)))
}
