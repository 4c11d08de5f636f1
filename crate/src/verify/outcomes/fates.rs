//! What becomes of the paths from each state of one side. Linear in the arcs, for each 64 ends.

use super::event::Name;
use crate::automata::{Dfa, StateId, Symbol, TagSets, TooLarge};
use crate::network::Side;
use crate::util::intern::Map;
use crate::verify::alphabet::Alphabet;
use crate::verify::locations::{LocationId, LocationTable};

pub const START: StateId = StateId(0);
/// The tag of `drop`. Any other is a position in `ends`.
const DROPPED: usize = 0;
/// The location of the start.
const NOWHERE: LocationId = LocationId(u32::MAX);

/// The sizes mean nothing where there is a loop.
#[derive(Clone, Copy, Default)]
pub struct Fate {
    pub delivers: bool,
    pub drops: bool,
    pub loops: bool,
    /// Of the delivered paths. Counts stop at the largest number.
    pub paths: u64,
    pub longest: u32,
}

pub struct Fates<'a> {
    pub paths: &'a Dfa,
    /// By state. Determinizing merges only vertices of one location, so each state but the start has one.
    locations: Vec<LocationId>,
    /// Each state after all that it leads to, except around a cycle.
    pub order: &'a [StateId],
    fates: Vec<Fate>,
    ends: Vec<LocationId>,
    tags: TagSets,
    /// The targets of the arcs that close cycles.
    cycle_entries: Vec<StateId>,
}

impl<'a> Fates<'a> {
    #[cfg_attr(small_build, optimize(speed))]
    pub fn new(alphabet: &'a Alphabet, side: Side) -> Result<Self, TooLarge> {
        let paths = &alphabet.paths[side];
        let mut locations = vec![NOWHERE; paths.len()];
        for arc in paths.all_arcs() {
            if locations[arc.to.index()] == NOWHERE {
                locations[arc.to.index()] = alphabet.location(Symbol(arc.label.start)).unwrap_or(NOWHERE);
            }
        }
        let mut ends = vec![LocationId::DROP];
        let mut numbers = Map::<LocationId, usize>::default();
        numbers.insert(LocationId::DROP, DROPPED);
        let mut own_tags = vec![None; paths.len()];
        for state in paths.states().filter(|&state| paths.is_final(state)) {
            let location = locations[state.index()];
            own_tags[state.index()] = Some(*numbers.entry(location).or_insert_with(|| {
                ends.push(location);
                ends.len() - 1
            }));
        }
        let tags = paths.reachable_tags(paths.postorder(), &own_tags)?;
        let order = &paths.postorder().states;
        let mut fates = Self { paths, locations, order, fates: Vec::new(), ends, tags, cycle_entries: Vec::new() };
        fates.measure(alphabet);
        Ok(fates)
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn measure(&mut self, alphabet: &Alphabet) {
        let mut fates: Vec<Option<Fate>> = vec![None; self.paths.len()];
        for &state in self.order {
            let mut fate = Fate {
                delivers: self.tags.of(state).any(|tag| tag != DROPPED),
                drops: self.tags.of(state).next() == Some(DROPPED),
                paths: u64::from(self.paths.is_final(state) && self.location(state) != LocationId::DROP),
                ..Fate::default()
            };
            for arc in self.paths.arcs(state) {
                let Some(next) = fates[arc.to.index()] else {
                    fate.loops = true;
                    self.cycle_entries.push(arc.to);
                    continue;
                };
                fate.loops |= next.loops;
                if next.delivers {
                    fate.paths = fate.paths.saturating_add(next.paths.saturating_mul(alphabet.weight(arc.label)));
                    fate.longest = fate.longest.max(next.longest + 1);
                }
            }
            fates[state.index()] = Some(fate);
        }
        self.fates = fates.into_iter().map(Option::unwrap_or_default).collect();
    }

    #[inline]
    pub fn location(&self, state: StateId) -> LocationId {
        self.locations[state.index()]
    }

    /// With no state, there are no paths.
    pub fn of(&self, state: Option<StateId>) -> Fate {
        state.map_or(Fate::default(), |state| self.fates[state.index()])
    }

    /// Where the paths from a state are delivered.
    pub fn ends(&self, state: Option<StateId>) -> impl Iterator<Item = LocationId> {
        let tags = state.into_iter().flat_map(|state| self.tags.of(state));
        tags.filter(|&tag| tag != DROPPED).map(|tag| self.ends[tag])
    }

    /// By state, whether one of `starts` is it or leads to it.
    fn reached(&self, mut starts: Vec<StateId>) -> Vec<bool> {
        let mut is_reached = vec![false; self.paths.len()];
        while let Some(state) = starts.pop() {
            if !std::mem::replace(&mut is_reached[state.index()], true) {
                starts.extend(self.paths.arcs(state).iter().map(|arc| arc.to));
            }
        }
        is_reached
    }

    /// The last hops before `drop` on the paths from `starts`.
    pub fn droppers(&self, starts: Vec<StateId>) -> Vec<LocationId> {
        let is_reached = self.reached(starts);
        let drops = |state| self.paths.arcs(state).iter().any(|arc| self.location(arc.to) == LocationId::DROP);
        let states = self.paths.states().filter(|&state| state != START && is_reached[state.index()] && drops(state));
        states.map(|state| self.location(state)).collect()
    }

    /// The hops of the loops on the paths from `starts`, and those between two loops.
    pub fn loopers(&self, starts: Vec<StateId>) -> Vec<LocationId> {
        let is_reached = self.reached(starts);
        let entries = self.cycle_entries.iter().copied().filter(|entry| is_reached[entry.index()]);
        let is_past_entry = self.reached(entries.collect());
        let states =
            self.paths.states().filter(|state| is_past_entry[state.index()] && self.fates[state.index()].loops);
        states.map(|state| self.location(state)).collect()
    }
}

pub struct IngressFate {
    pub ingress: Name,
    /// Where its paths are delivered.
    pub ends: Vec<Name>,
    /// It has paths, and each is delivered.
    pub is_sound: bool,
    pub was_delivered: bool,
}

/// For each ingress of either side, what becomes of it after the change.
pub fn fates_after(locations: &LocationTable, alphabet: &Alphabet) -> Result<Vec<IngressFate>, TooLarge> {
    let fates = Fates::new(alphabet, Side::After)?;
    let before = Fates::new(alphabet, Side::Before)?;
    let name = |location| locations.name(location);
    let only_before = alphabet.paths.before.firsts().filter(|&letter| fates.paths.next(START, letter).is_none());
    let mut found = Vec::new();
    for letter in fates.paths.firsts().chain(only_before) {
        let Some(location) = alphabet.location(letter) else { continue };
        let state = fates.paths.next(START, letter);
        let fate = fates.of(state);
        let is_sound = fate.delivers && !fate.drops && !fate.loops;
        let was_delivered = before.of(before.paths.next(START, letter)).delivers;
        found.push(IngressFate {
            ingress: name(location),
            ends: fates.ends(state).map(name).collect(),
            is_sound,
            was_delivered,
        });
    }
    Ok(found)
}
