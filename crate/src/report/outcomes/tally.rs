//! Counts classes by their events, in bounded memory. Tallies merge in any order to the same result.
//!
//! A class's events of one *family* have a signature, and the classes with one signature are a *bundle*.
//! Only the bundles with the lowest signatures are kept apart, worst family first; each of the others is
//! added to its family's rest. A bundle that is among the lowest of a whole run is so on every worker.

use std::ops::Range;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::pieces::TrafficSample;
use crate::network::{Names, Side, Sides, TrafficKey};
use crate::util::digest::Digest;
use crate::util::sort::Sort;
use crate::verify::{ClassRef, Effects, Event, Found, Name, OutcomeKind};

const MAX_BUNDLES: usize = 2000;
const MAX_NAMES: usize = 2000;
/// The first classes that are remembered of a bundle, and of an outcome.
const EXAMPLES: usize = 2;
/// Each by the kind that stands for it. The last has all other kinds.
pub const FAMILIES: [OutcomeKind; 4] =
    [OutcomeKind::Dropped, OutcomeKind::Looping, OutcomeKind::Delivered, OutcomeKind::Rerouted];
const FAMILY_SHIFT: u32 = 62;

/// A family, and then a digest of the events.
pub type Signature = u64;

pub fn family(kind: OutcomeKind) -> usize {
    FAMILIES.iter().position(|&known| known == kind).unwrap_or(FAMILIES.len() - 1)
}

pub fn family_of(signature: Signature) -> usize {
    (signature >> FAMILY_SHIFT) as usize
}

/// Parts a class's events, which are in order, by family.
pub fn signed(events: &[Found], is_link_traffic: bool) -> Vec<(Signature, Range<usize>)> {
    let mut all = Vec::new();
    let mut start = 0;
    for run in events.chunk_by(|a, b| family(a.event.kind) == family(b.event.kind)) {
        let mut digest = Digest::default();
        digest.feed(&[u8::from(is_link_traffic)]);
        for found in run {
            digest.feed(&postcard::to_allocvec(&found.event).unwrap_or_default());
        }
        let family = family(run[0].event.kind) as u64;
        all.push((family << FAMILY_SHIFT | digest.0 >> (u64::BITS - FAMILY_SHIFT), start..start + run.len()));
        start += run.len();
    }
    all
}

/// The first [`MAX_NAMES`] of some names, in order.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct NameSet(pub Vec<Name>);

impl NameSet {
    pub fn is_full(&self) -> bool {
        self.0.len() == MAX_NAMES
    }

    pub fn add(&mut self, names: &[Name]) {
        let mut next = 0;
        for name in names {
            // One class after another brings the same names, mostly in order.
            if !self.0.get(next).is_some_and(|known| Name::ptr_eq(known, name)) {
                next = self.0.binary_search(name).unwrap_or_else(|place| {
                    self.0.insert(place, name.clone());
                    self.0.truncate(MAX_NAMES);
                    place
                });
            }
            next += 1;
        }
    }
}

/// Where some events happened, and with what effect.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Reach {
    pub ingresses: NameSet,
    pub partings: NameSet,
    pub places: Sides<NameSet>,
    pub effects: Effects,
}

impl Reach {
    fn add(&mut self, found: &Found) {
        self.ingresses.add(&found.ingresses);
        self.partings.add(&found.partings);
        for side in Side::BOTH {
            self.places[side].add(&found.places[side]);
        }
        self.effects.add(found.effects);
    }

    pub fn merge(&mut self, other: &Self) {
        self.ingresses.add(&other.ingresses.0);
        self.partings.add(&other.partings.0);
        for side in Side::BOTH {
            self.places[side].add(&other.places[side].0);
        }
        self.effects.add(other.effects);
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Example {
    pub at: ClassRef,
    /// The violation as the report writes it, where it shows only a few.
    pub body: Option<Rc<str>>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Classes {
    pub count: u64,
    /// Not all their traffic is to the addresses of links.
    pub has_other_traffic: bool,
    pub traffic: TrafficSample,
    pub examples: Vec<Example>,
}

impl Classes {
    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.has_other_traffic |= other.has_other_traffic;
        self.traffic.merge(&other.traffic);
        self.examples.extend_from_slice(&other.examples);
        self.examples.order_by_key(|example| example.at);
        self.examples.truncate(EXAMPLES);
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Bundle {
    pub signature: Signature,
    pub classes: Classes,
    /// A rest has one, for all that happened.
    pub events: Vec<EventSum>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct EventSum {
    pub event: Event,
    pub reach: Reach,
}

/// The class that is being counted.
pub struct Counted<'a> {
    pub at: ClassRef,
    pub keys: &'a [TrafficKey],
    pub names: &'a Names,
    pub is_link_traffic: bool,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct EventTally {
    /// Those with any event.
    pub classes: u64,
    /// In the order of their signatures.
    pub bundles: Vec<Bundle>,
    pub rests: [Bundle; FAMILIES.len()],
}

impl EventTally {
    /// Classes must come in the order of their refs. `body` is asked only for an example.
    pub fn record(
        &mut self,
        class: &Counted,
        events: &[Found],
        signatures: &mut Vec<Signature>,
        body: &mut dyn FnMut() -> Option<Rc<str>>,
    ) {
        self.classes += u64::from(!events.is_empty());
        for (signature, range) in signed(events, class.is_link_traffic) {
            signatures.push(signature);
            let bundle = self.bundle(signature, &mut events[range.clone()].iter().map(|found| &found.event));
            let last = bundle.events.len() - 1;
            for (position, found) in events[range].iter().enumerate() {
                bundle.events[position.min(last)].reach.add(found);
            }
            let classes = &mut bundle.classes;
            classes.count += 1;
            classes.has_other_traffic |= !class.is_link_traffic;
            classes.traffic.add_keys(class.keys, class.names);
            if classes.examples.len() < EXAMPLES {
                classes.examples.push(Example { at: class.at, body: body() });
            }
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.classes += other.classes;
        for bundle in &other.bundles {
            add_bundle(self.bundle(bundle.signature, &mut bundle.events.iter().map(|sum| &sum.event)), bundle);
        }
        for (family, rest) in other.rests.iter().enumerate() {
            add_bundle(self.rest(family), rest);
        }
    }

    /// Where the classes with a signature are counted.
    fn bundle(&mut self, signature: Signature, events: &mut dyn Iterator<Item = &Event>) -> &mut Bundle {
        let position = match self.bundles.binary_search_by_key(&signature, |bundle| bundle.signature) {
            Ok(position) => position,
            Err(MAX_BUNDLES) => return self.rest(family_of(signature)),
            Err(position) => {
                let events = events.map(|event| EventSum { event: event.clone(), reach: Reach::default() }).collect();
                self.bundles.insert(position, Bundle { signature, classes: Classes::default(), events });
                if self.bundles.len() > MAX_BUNDLES
                    && let Some(last) = self.bundles.pop()
                {
                    add_bundle(self.rest(family_of(last.signature)), &last);
                }
                position
            }
        };
        &mut self.bundles[position]
    }

    fn rest(&mut self, family: usize) -> &mut Bundle {
        let event = Event { kind: FAMILIES[family], ..Event::default() };
        self.rests[family].events.resize(1, EventSum { event, reach: Reach::default() });
        &mut self.rests[family]
    }
}

fn add_bundle(sum: &mut Bundle, more: &Bundle) {
    sum.classes.merge(&more.classes);
    let last = sum.events.len() - 1;
    for (position, event) in more.events.iter().enumerate() {
        sum.events[position.min(last)].reach.merge(&event.reach);
    }
}
