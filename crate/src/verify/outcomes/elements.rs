//! The devices and links that one side of a class uses more than the other, and which of them every path
//! from a state goes through. A drain far downstream thereby accounts for a change of next hop.

use super::event::{Element, Name};
use super::fates::{Fates, START};
use crate::automata::StateId;
use crate::network::{Side, Sides};
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;
use crate::verify::links::OneSidedLink;
use crate::verify::locations::{LocationId, LocationTable};

/// A set of positions in [`Suspects::elements`].
pub type Mask = u128;
/// Of devices, and again of links. Beyond that the first by name are taken.
const MAX_SUSPECTS: usize = 64;
/// Where more links than this into one device differ, the device is the only suspect.
const MAX_LINKS_INTO_ONE: usize = 4;

/// The links that only one side has, and the devices that its paths go through.
pub struct Usage {
    /// Sorted, each as its target and then its source.
    own_links: Vec<u64>,
    transit: Set<LocationId>,
}

fn packed(from: LocationId, to: LocationId) -> u64 {
    u64::from(to.0) << 32 | u64::from(from.0)
}

fn low_half(bits: u64) -> LocationId {
    LocationId((bits & u64::from(u32::MAX)) as u32)
}

impl Usage {
    pub fn new(fates: &Fates, links: &[OneSidedLink]) -> Self {
        let apart = links.iter().filter(|link| !link.has_parallel);
        let mut own_links: Vec<u64> = apart.filter_map(|link| Some(packed(link.ends.from?, link.ends.to?))).collect();
        own_links.order();
        own_links.dedup();
        let paths = fates.paths;
        let mut is_entered = vec![false; paths.len()];
        for arc in &paths.all_arcs()[paths.arcs(START).len()..] {
            is_entered[arc.to.index()] = true;
        }
        let passed = paths.states().filter(|&state| is_entered[state.index()] && !paths.arcs(state).is_empty());
        Self { own_links, transit: passed.map(|state| fates.location(state)).collect() }
    }

    /// Whether a link of this side is one that the other lacks.
    pub fn has_alone(&self, from: LocationId, to: LocationId) -> bool {
        self.own_links.binary_search(&packed(from, to)).is_ok()
    }
}

pub fn link(one: Name, other: Name) -> Element {
    let (name, peer) = if one <= other { (one, other) } else { (other, one) };
    Element { name, peer: Some(peer), is_one_sided: true }
}

/// Of one side.
pub struct Suspects {
    elements: Vec<Element>,
    devices: Map<LocationId, Mask>,
    links: Map<u64, Mask>,
    /// By state: what every path that enters it goes through, there or later.
    passed: Vec<Mask>,
}

impl Suspects {
    pub fn new(locations: &LocationTable, fates: &Fates, usage: &Sides<Usage>, side: Side) -> Self {
        let (own, other) = (&usage[side], &usage[side.other()]);
        let name = |location| locations.name(location);
        let device = |id| Element { name: name(id), peer: None, is_one_sided: !other.transit.contains(&id) };
        let mut devices: Vec<(Element, u64)> = Vec::new();
        let mut links: Vec<(Element, u64)> = Vec::new();
        devices.extend(own.transit.difference(&other.transit).map(|&id| (device(id), u64::from(id.0))));
        for into_one in own.own_links.chunk_by(|a, b| a >> 32 == b >> 32) {
            let to = low_half(into_one[0] >> 32);
            let is_left = own.transit.contains(&to) && !other.transit.contains(&to);
            if own.transit.contains(&to) && !is_left {
                devices.push((device(to), u64::from(to.0)));
            }
            if into_one.len() <= if is_left { 1 } else { MAX_LINKS_INTO_ONE } {
                links.extend(into_one.iter().map(|&ends| (link(name(low_half(ends)), name(to)), ends)));
            }
        }
        let mut suspects =
            Self { elements: Vec::new(), devices: Map::default(), links: Map::default(), passed: Vec::new() };
        for (id, bit) in suspects.number(devices) {
            suspects.devices.insert(low_half(id), bit);
        }
        suspects.links = suspects.number(links);
        suspects.follow(fates);
        suspects
    }

    /// Gives each id its element's bit. The two directions of a link share one.
    fn number(&mut self, mut found: Vec<(Element, u64)>) -> Map<u64, Mask> {
        found.order();
        let mut bits = Map::default();
        for alike in found.chunk_by(|a, b| a.0 == b.0).take(MAX_SUSPECTS) {
            bits.extend(alike.iter().map(|(_, id)| (*id, 1 << self.elements.len())));
            self.elements.push(alike[0].0.clone());
        }
        bits
    }

    fn follow(&mut self, fates: &Fates) {
        self.passed = vec![0; fates.paths.len()];
        if self.elements.is_empty() {
            return;
        }
        for &state in fates.order.iter().filter(|&&state| state != START && !fates.paths.is_final(state)) {
            let here = fates.location(state);
            let mut later = Mask::MAX;
            for arc in fates.paths.arcs(state) {
                later &= self.of_step(fates, here, arc.to);
                if later == 0 {
                    break;
                }
            }
            self.passed[state.index()] = later | self.devices.get(&here).unwrap_or(&0);
        }
    }

    /// What every path goes through that takes one step.
    pub fn of_step(&self, fates: &Fates, from: LocationId, to: StateId) -> Mask {
        self.passed[to.index()] | self.links.get(&packed(from, fates.location(to))).unwrap_or(&0)
    }

    pub fn elements(&self, mask: Mask) -> Vec<Element> {
        let chosen = self.elements.iter().enumerate().filter(|(position, _)| mask >> position & 1 == 1);
        chosen.map(|(_, element)| element.clone()).collect()
    }

    /// The devices that only this side goes through.
    pub fn one_sided_devices(&self) -> Vec<Element> {
        self.elements.iter().filter(|element| element.peer.is_none() && element.is_one_sided).cloned().collect()
    }
}
