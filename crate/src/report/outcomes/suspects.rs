//! Finds the few devices and links that account for the most changes of path. It is a greedy cover: again
//! and again, the suspect of the most classes takes all the events that name it.

use std::cmp::Reverse;

use super::carriers::Carried;
use super::groups::Groups;
use super::tally::Bundle;
use super::topic::Subject;
use crate::network::{Side, Sides, split_node};
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;
use crate::verify::{Element, Event, Name, OutcomeKind};

const MAX_CHOICES: usize = 100;
/// A device still counts as out of use if it kept one class of about this many.
const EXCEPTION_RATIO: u64 = 5;

/// An event, by its position among the bundles and in its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EventRef {
    pub bundle: usize,
    pub position: usize,
}

pub struct Choice {
    pub subject: Subject,
    /// Its traffic is dropped on both sides.
    pub is_dropped: bool,
    pub spec: Option<Name>,
    pub events: Vec<EventRef>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Suspect {
    side: Side,
    /// `None` for a device, which thus comes before a link.
    peer: Option<Name>,
    /// Of a whole device with several VRFs, or of a whole group: the name that they share.
    name: Name,
    is_whole: bool,
    is_dropped: bool,
    spec: Option<Name>,
}

struct Candidate {
    suspect: Suspect,
    /// Those that nothing accounts for yet, in order.
    events: Vec<EventRef>,
}

/// The devices that only one side uses at all, each with the name that it shares with its like.
type Wholes = Map<Name, Name>;

/// `carried` has an entry for each device that is one-sided in some class.
pub fn choose(bundles: &[Bundle], carried: &Map<Name, Carried>, groups: &Groups) -> Vec<Choice> {
    let wholes = Sides::from_fn(|side| wholes(bundles, carried, groups, side));
    let mut candidates = candidates(bundles, &wholes);
    let nodes = |suspect: &Suspect| {
        let mut names = vec![suspect.name.clone()];
        if suspect.is_whole {
            let own = wholes[suspect.side].iter().filter(|(_, shared)| **shared == suspect.name);
            names = own.map(|(node, _)| node.clone()).collect();
        }
        names.extend(suspect.peer.clone());
        names
    };
    let has_exception = |suspect: &Suspect| {
        let is_carrying = |node: &Name| carried.get(node).is_some_and(|carried| carried.classes > 0);
        suspect.is_whole && suspect.side == Side::Before && nodes(suspect).iter().any(is_carrying)
    };
    candidates.order_by_key(|candidate| (candidate.suspect.side, has_exception(&candidate.suspect)));
    let mut choices = Vec::new();
    while choices.len() < MAX_CHOICES {
        let weight = |candidate: &Candidate| {
            let counted = bundles_of(&candidate.events).map(|bundle| &bundles[bundle].classes);
            let classes: u64 = counted.filter(|classes| classes.has_other_traffic).map(|classes| classes.count).sum();
            // Traffic to the addresses of links joins an outcome, but makes none of its own.
            (classes > 0).then_some(Reverse((candidate.suspect.is_whole, classes, candidate.events.len())))
        };
        let weighed = candidates.iter().filter_map(|candidate| Some((weight(candidate)?, candidate)));
        let Some((_, best)) = weighed.min_by_key(|(weight, _)| *weight) else { break };
        let Suspect { side, is_whole, is_dropped, .. } = best.suspect;
        let mut subject = Subject { side, names: nodes(&best.suspect), is_link: best.suspect.peer.is_some(), is_whole };
        let spec = best.suspect.spec.clone();
        let mut events = best.events.clone();
        // Devices that just the same classes left, in a row or side by side, are one event.
        let others = if subject.is_link { &[] } else { &candidates[..] };
        for other in others {
            let is_alike = Suspect { name: best.suspect.name.clone(), ..other.suspect.clone() } == best.suspect;
            if is_alike && bundles_of(&other.events).eq(bundles_of(&best.events)) && !has_exception(&other.suspect) {
                let is_in_a_row = other.events == best.events;
                if is_in_a_row || !has_exception(&best.suspect) {
                    subject.names.extend(nodes(&other.suspect));
                    events.extend(&other.events);
                }
            }
        }
        subject.names.order();
        subject.names.dedup();
        events.order();
        events.dedup();
        let taken: Set<EventRef> = events.iter().copied().collect();
        candidates.retain_mut(|candidate| {
            candidate.events.retain(|event| !taken.contains(event));
            !candidate.events.is_empty()
        });
        choices.push(Choice { subject, is_dropped, spec, events });
    }
    choices
}

fn bundles_of(events: &[EventRef]) -> impl Iterator<Item = usize> {
    events.chunk_by(|a, b| a.bundle == b.bundle).map(|run| run[0].bundle)
}

fn wholes(bundles: &[Bundle], carried: &Map<Name, Carried>, groups: &Groups, side: Side) -> Wholes {
    let mut classes = Map::<Name, u64>::default();
    for bundle in bundles.iter().filter(|bundle| bundle.classes.has_other_traffic) {
        let delivered = bundle.events.iter().filter(|sum| sum.event.kind != OutcomeKind::StillDropped);
        let elements = delivered.flat_map(|sum| &sum.event.suspects[side]);
        let devices = elements.filter(|element| element.peer.is_none() && element.is_one_sided);
        for name in devices.map(|device| &*device.name).collect::<Set<&str>>() {
            *classes.entry(name.into()).or_default() += bundle.classes.count;
        }
    }
    let is_whole = |name: &Name, moved: u64| match (carried.get(name), side) {
        (Some(carried), Side::Before) => carried.classes * EXCEPTION_RATIO <= moved + carried.classes + 2,
        (Some(carried), Side::After) => !carried.was_used,
        (None, _) => true,
    };
    let nodes: Vec<Name> =
        classes.into_iter().filter(|(name, moved)| is_whole(name, *moved)).map(|(name, _)| name).collect();
    let shared = |(node, group): (&Name, Option<&str>)| (node.clone(), group.unwrap_or(split_node(node).0).into());
    nodes.iter().zip(groups.whole(&nodes)).map(shared).collect()
}

/// In the order of their suspects.
fn candidates(bundles: &[Bundle], wholes: &Sides<Wholes>) -> Vec<Candidate> {
    let mut events = Map::<Suspect, Vec<EventRef>>::default();
    for (bundle, Bundle { events: sums, classes, .. }) in bundles.iter().enumerate() {
        for (position, sum) in sums.iter().enumerate() {
            for (side, elements) in sum.event.suspects.iter() {
                let mut suspects: Vec<Suspect> = Vec::new();
                for element in elements {
                    suspects.extend(suspect(element, side, &sum.event, &wholes[side]));
                    // Paths to a drained device's links end there, and change with the drain.
                    if !classes.has_other_traffic {
                        let ends = element.peer.iter().chain([&element.name]);
                        suspects.extend(ends.filter_map(|end| whole(end, side, &wholes[side])));
                    }
                }
                for suspect in suspects {
                    let own = events.entry(suspect).or_default();
                    own.push(EventRef { bundle, position });
                    own.dedup();
                }
            }
        }
    }
    let mut all: Vec<Candidate> = events.into_iter().map(|(suspect, events)| Candidate { suspect, events }).collect();
    all.order_by(|a, b| a.suspect.cmp(&b.suspect));
    all
}

fn whole(node: &Name, side: Side, wholes: &Wholes) -> Option<Suspect> {
    Some(Suspect { side, peer: None, name: wholes.get(node)?.clone(), is_whole: true, is_dropped: false, spec: None })
}

fn suspect(element: &Element, side: Side, event: &Event, wholes: &Wholes) -> Option<Suspect> {
    if element.peer.is_none() && wholes.contains_key(&element.name) {
        return whole(&element.name, side, wholes);
    }
    (element.is_one_sided && event.kind != OutcomeKind::EndsElsewhere).then(|| Suspect {
        side,
        peer: element.peer.clone(),
        name: element.name.clone(),
        is_whole: false,
        is_dropped: event.kind == OutcomeKind::StillDropped,
        spec: event.spec.clone(),
    })
}
