//! The events of ingresses whose paths changed while their fate did not: one for each set of suspects.

use super::elements::{Suspects, Usage, link};
use super::event::{Effects, Element, Event, Found, Name, OutcomeKind};
use super::fates::Fates;
use super::partings::{IngressStates, Parting, Partings, Step};
use crate::automata::StateId;
use crate::network::{Names, Side, Sides};
use crate::verify::alphabet::Alphabet;
use crate::verify::letters::Letter;
use crate::verify::links::OneSidedLink;
use crate::verify::locations::{LocationId, LocationTable};

/// A class with more has one event in their place, so that the outcomes of a run stay small.
const MAX_EVENTS: usize = 12;

pub struct Shifts<'a> {
    locations: &'a LocationTable,
    names: &'a Names,
    alphabet: &'a Alphabet,
    fates: &'a Sides<Fates<'a>>,
    usage: Sides<Usage>,
    pub suspects: Sides<Suspects>,
}

/// An ingress that some partings concern.
pub struct Shifted<'a> {
    pub ingress: &'a IngressStates,
    pub name: &'a Name,
    pub effects: Effects,
}

impl<'a> Shifts<'a> {
    pub fn new(
        locations: &'a LocationTable,
        names: &'a Names,
        links: &Sides<Vec<OneSidedLink>>,
        alphabet: &'a Alphabet,
        fates: &'a Sides<Fates<'a>>,
    ) -> Self {
        let usage = Sides::from_fn(|side| Usage::new(&fates[side], &links[side]));
        let suspects = Sides::from_fn(|side| Suspects::new(locations, &fates[side], &usage, side));
        Self { locations, names, alphabet, fates, usage, suspects }
    }

    pub fn events(&self, kind: OutcomeKind, partings: &Partings, ingresses: &[Shifted]) -> Vec<Found> {
        let mut found: Vec<Found> = Vec::new();
        let mut events_of: Vec<Option<Vec<usize>>> = vec![None; partings.all.len()];
        for &Shifted { ingress, name, effects } in ingresses {
            for parting in partings.of(ingress) {
                let events =
                    events_of[parting].get_or_insert_with(|| self.add(kind, &partings.all[parting], &mut found));
                for &event in events.iter() {
                    let event = &mut found[event];
                    if !event.ingresses.last().is_some_and(|last| Name::ptr_eq(last, name)) {
                        event.ingresses.push(name.clone());
                        event.effects.add(effects);
                    }
                }
            }
        }
        if found.len() > MAX_EVENTS { vec![united(found)] } else { found }
    }

    /// Returns the positions of the parting's events in `found`.
    fn add(&self, kind: OutcomeKind, parting: &Parting, found: &mut Vec<Found>) -> Vec<usize> {
        let here = self.fates.before.location(parting.at.before);
        let next_hops = Sides::from_fn(|side| {
            Vec::from_iter(
                parting.steps[side].iter().map(|step| self.locations.name(self.fates[side].location(step.to))),
            )
        });
        let mut positions = Vec::new();
        for suspects in self.suspects_at(here, parting) {
            // Past the limit all become one, so there is no need to look further for an equal.
            let known = found.iter().take(MAX_EVENTS + 1).position(|known| known.event.suspects == suspects);
            let position = known.unwrap_or_else(|| {
                found.push(Found { event: Event { kind, suspects, ..Event::default() }, ..Found::default() });
                found.len() - 1
            });
            found[position].partings.push(self.locations.name(here));
            if !positions.contains(&position) {
                positions.push(position);
            }
        }
        // Next hops are told where one took another's place.
        if !next_hops.before.is_empty() && !next_hops.after.is_empty() {
            for &position in positions.iter().take(MAX_EVENTS) {
                for side in Side::BOTH {
                    found[position].places[side].extend_from_slice(&next_hops[side]);
                }
            }
        }
        positions
    }

    /// One entry for each next hop that is lost; if none is, for each that is new.
    fn suspects_at(&self, here: LocationId, parting: &Parting) -> Vec<Sides<Vec<Element>>> {
        let Sides { before: lost, after: new } = &parting.steps;
        let mut all = Vec::new();
        if lost.is_empty() {
            // A next hop becomes as good as the others where all of those lost their paths further on.
            let arcs = self.fates.before.paths.arcs(parting.at.before).iter();
            let before = self.in_common(Side::Before, here, &mut arcs.map(|arc| arc.to));
            for &step in new {
                let own = self.of_step(Side::After, here, step).into_iter();
                all.extend(own.map(|after| Sides { before: before.clone(), after }));
            }
        } else {
            let after = self.in_common(Side::After, here, &mut new.iter().map(|step| step.to));
            for &step in lost {
                all.extend(
                    self.of_step(Side::Before, here, step)
                        .into_iter()
                        .map(|before| Sides { before, after: after.clone() }),
                );
            }
        }
        if all.is_empty() {
            all.push(Sides::default());
        }
        all
    }

    /// What every path goes through that goes on to one of some states.
    fn in_common(&self, side: Side, here: LocationId, next: &mut dyn Iterator<Item = StateId>) -> Vec<Element> {
        let masks = next.map(|to| self.suspects[side].of_step(&self.fates[side], here, to));
        self.suspects[side].elements(masks.reduce(|common, mask| common & mask).unwrap_or(0))
    }

    /// Where only some of the parallel links to a device differ, each is an event.
    fn of_step(&self, side: Side, here: LocationId, step: Step) -> Vec<Vec<Element>> {
        if let Letter::Interfaces(there, range) = self.alphabet.letter(step.letter)
            && !self.usage[side].has_alone(here, *there)
        {
            let hop =
                |&interface| format!("{}|{}", self.locations.name(*there), self.names.interface_name(interface)).into();
            let hops = self.alphabet.interfaces(range).iter().map(hop);
            return hops.map(|hop| vec![link(self.locations.name(here), hop)]).collect();
        }
        let suspects = &self.suspects[side];
        vec![suspects.elements(suspects.of_step(&self.fates[side], here, step.to))]
    }
}

/// One event, with the suspects that all have in common.
fn united(mut events: Vec<Found>) -> Found {
    let mut whole = Found { places: Sides::default(), ..events.pop().unwrap_or_default() };
    for other in events {
        for side in Side::BOTH {
            whole.event.suspects[side].retain(|element| other.event.suspects[side].contains(element));
        }
        whole.ingresses.extend(other.ingresses);
        whole.partings.extend(other.partings);
        whole.effects.add(other.effects);
    }
    whole
}
