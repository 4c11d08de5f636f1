//! All that one worker notes of each class for the outcomes.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::carriers::{Carried, Carriers};
use super::tally::{Counted, EventTally, Signature};
use crate::network::{FlowClass, Names, Side};
use crate::routing::Forwarding;
use crate::util::sort::sorted_set;
use crate::verify::{ClassRef, Decider, Decision, LocationTable, Name, class_events};

#[derive(Default, Serialize, Deserialize)]
pub struct Tallies {
    pub at_fault: EventTally,
    pub excused: EventTally,
}

impl Tallies {
    pub fn merge(&mut self, other: &Self) {
        self.at_fault.merge(&other.at_fault);
        self.excused.merge(&other.excused);
    }

    /// The devices of which it matters what else they carry.
    pub fn suspects(&self) -> Vec<Name> {
        let events = self.at_fault.bundles.iter().flat_map(|bundle| &bundle.events);
        let elements = events.flat_map(|sum| Side::BOTH.into_iter().flat_map(|side| &sum.event.suspects[side]));
        let devices = elements.filter(|element| element.peer.is_none() && element.is_one_sided);
        sorted_set(devices.map(|device| device.name.clone())).into_iter().collect()
    }

    /// Whether traffic from a node is newly dropped or loops, or too many are to tell.
    pub fn may_harm(&self, is_node: impl Fn(&str) -> bool) -> bool {
        let tallies = [&self.at_fault, &self.excused];
        let mut bundles = tallies.into_iter().flat_map(|tally| tally.bundles.iter().chain(&tally.rests));
        bundles.any(|bundle| {
            let mut harmed = bundle.events.iter().filter(|sum| sum.event.kind.is_harm());
            harmed.any(|sum| sum.reach.ingresses.is_full() || sum.reach.ingresses.0.iter().any(|name| is_node(name)))
        })
    }
}

/// Whether all of a class's traffic is to the addresses of links between captured routers.
pub fn is_link_traffic(tables: Option<&Forwarding>, class: &FlowClass) -> bool {
    let Some(tables) = tables else { return false };
    !class.keys.is_empty() && class.keys.iter().all(|key| key.destination.is_some_and(|to| tables.is_on_a_link(to)))
}

#[derive(Default)]
pub struct Recorder {
    pub tallies: Tallies,
    carriers: Carriers,
    /// Of the class that was recorded last.
    pub at_fault: Vec<Signature>,
    pub excused: Vec<Signature>,
}

/// A class that has just been decided.
pub struct Decided<'a> {
    pub at: ClassRef,
    pub decider: &'a Decider,
    pub names: &'a Names,
    pub tables: Option<&'a Forwarding>,
    pub class: &'a FlowClass,
    pub decision: &'a Decision,
}

impl Recorder {
    /// Classes must come in the order of their refs. `body` writes the violation, if that is wanted.
    pub fn record(&mut self, decided: &Decided, body: &mut dyn FnMut() -> Option<Rc<str>>) {
        let Decided { at, decider, names, tables, class, decision } = *decided;
        let counted = Counted { at, keys: &class.keys, names, is_link_traffic: is_link_traffic(tables, class) };
        self.carriers.record(&decider.locations, class, &counted);
        self.at_fault.clear();
        self.excused.clear();
        let Some(events) = class_events(decider, names, class, decision) else { return };
        self.tallies.at_fault.record(&counted, &events.at_fault, &mut self.at_fault, body);
        self.tallies.excused.record(&counted, &events.excused, &mut self.excused, &mut || None);
    }

    pub fn carried(&self, locations: &LocationTable, wanted: &[Name]) -> Vec<Carried> {
        self.carriers.of(locations, wanted)
    }
}
