//! Which devices carry traffic, in all classes, whether they changed or not. Only so can it be said that a
//! device no longer does, and what the exceptions are. Traffic to the addresses of links is counted apart.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::pieces::TrafficSample;
use super::tally::Counted;
use crate::network::{FlowClass, Graph};
use crate::util::intern::Set;
use crate::util::sort::Sort;
use crate::verify::{ClassRef, LocationId, LocationTable, Name, Transit};

const SAMPLED_CLASSES: usize = 4;

/// One class that goes through a device after the change.
#[derive(Clone, Serialize, Deserialize)]
pub struct Passage {
    pub at: ClassRef,
    pub traffic: Rc<TrafficSample>,
    /// The hops that send it there.
    pub senders: Vec<Name>,
}

/// What goes through one device.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Carried {
    pub name: Name,
    pub was_used: bool,
    /// These three are of after the change.
    pub has_link_traffic: bool,
    pub classes: u64,
    pub firsts: Vec<Passage>,
}

impl Carried {
    pub fn merge(&mut self, other: &Self) {
        self.was_used |= other.was_used;
        self.has_link_traffic |= other.has_link_traffic;
        self.classes += other.classes;
        self.firsts.extend_from_slice(&other.firsts);
        self.firsts.order_by_key(|passage| passage.at);
        self.firsts.truncate(SAMPLED_CLASSES);
    }
}

#[derive(Default)]
struct Slot {
    /// The number of the last class that was counted.
    last_class: u64,
    carried: Carried,
}

#[derive(Default)]
pub struct Carriers {
    transit: Transit,
    classes: u64,
    /// By location.
    slots: Vec<Slot>,
}

fn slot(slots: &mut Vec<Slot>, location: LocationId) -> &mut Slot {
    if slots.len() <= location.index() {
        slots.resize_with(location.index() + 1, Slot::default);
    }
    &mut slots[location.index()]
}

impl Carriers {
    /// Classes must come in the order of their refs.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn record(&mut self, locations: &LocationTable, class: &FlowClass, counted: &Counted) {
        let Self { transit, classes, slots } = self;
        *classes += 1;
        let after = class.sides().after;
        if counted.is_link_traffic {
            return transit.visit(locations, after, |location| slot(slots, location).carried.has_link_traffic = true);
        }
        if !class.same {
            transit.visit(locations, &class.before, |location| slot(slots, location).carried.was_used = true);
        }
        let mut sampled: Vec<LocationId> = Vec::new();
        transit.visit(locations, after, |location| {
            let slot = slot(slots, location);
            if std::mem::replace(&mut slot.last_class, *classes) != *classes {
                slot.carried.was_used |= class.same;
                slot.carried.classes += 1;
                if slot.carried.firsts.len() < SAMPLED_CLASSES {
                    sampled.push(location);
                }
            }
        });
        if !sampled.is_empty() {
            self.sample(locations, after, counted, sampled);
        }
    }

    fn sample(&mut self, locations: &LocationTable, graph: &Graph, counted: &Counted, sampled: Vec<LocationId>) {
        let mut traffic = TrafficSample::default();
        traffic.add_keys(counted.keys, counted.names);
        let passage = Passage { at: counted.at, traffic: Rc::new(traffic), senders: Vec::new() };
        for location in sampled {
            self.slots[location.index()].carried.firsts.push(passage.clone());
        }
        for edge in &graph.edges {
            let from = locations.of_node(graph.vertex(edge.from).node).location;
            let to = locations.of_node(graph.vertex(edge.to).node).location;
            let last = slot(&mut self.slots, to).carried.firsts.last_mut();
            if let Some(passage) = last.filter(|passage| passage.at == counted.at && from != to) {
                passage.senders.push(locations.name(from));
            }
        }
    }

    pub fn of(&self, locations: &LocationTable, wanted: &[Name]) -> Vec<Carried> {
        let wanted: Set<&str> = wanted.iter().map(|name| &**name).collect();
        let mut found = Vec::new();
        for (location, slot) in self.slots.iter().enumerate() {
            let name = &locations.location(LocationId::at(location)).name;
            if wanted.contains(&**name) {
                found.push(Carried { name: name.clone(), ..slot.carried.clone() });
            }
        }
        found
    }
}
