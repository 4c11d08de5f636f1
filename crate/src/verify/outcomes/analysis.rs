//! Sorts the ingresses of a class by the worst that happened to each, and makes events of them.
//!
//! A class that fails has at least one event at fault.

use super::blame::{Blame, is_named_by_rename};
use super::event::{ClassEvents, Effects, Event, Found, Name, OutcomeKind};
use super::fates::{Fate, Fates, START};
use super::partings::{IngressStates, Partings};
use super::shifts::{Shifted, Shifts};
use crate::automata::{StateId, TooLarge};
use crate::network::disposition::LOOP;
use crate::network::{FlowClass, Names, NodeId, Side, Sides};
use crate::rir::Program;
use crate::util::intern::Set;
use crate::util::sort::Sort;
use crate::verify::decider::Decider;
use crate::verify::decision::{Compared, Decision, Status};
use crate::verify::locations::{LocationId, LocationTable};

/// Events at more places than this are not told apart by them.
const MAX_TELLING_PLACES: usize = 3;

/// `None` for a class that has none, as most that pass.
pub fn class_events<'a>(
    decider: &Decider,
    names: &Names,
    class: &FlowClass,
    decision: &'a Decision,
) -> Option<&'a ClassEvents> {
    let has_failed = decision.status == Status::Failed;
    let compared = decision.compared.as_ref()?;
    let has_events = has_failed || (decision.changed && may_be_harmed(class));
    if !has_events {
        return None;
    }
    Some(compared.events.get_or_init(|| find_events(decider, names, class, decision, compared)))
}

fn find_events(
    decider: &Decider,
    names: &Names,
    class: &FlowClass,
    decision: &Decision,
    compared: &Compared,
) -> ClassEvents {
    let has_failed = decision.status == Status::Failed;
    let mut events = match Analysis::new(decider, names, class, compared) {
        Ok(analysis) => analysis.events(&decider.program, decision),
        // A class that was decided is hardly too large to describe. If it is, it still counts, as failed or as harmed.
        Err(_) if has_failed => ClassEvents { at_fault: vec![Found::default()], excused: Vec::new() },
        Err(_) => ClassEvents { at_fault: Vec::new(), excused: vec![Found::default()] },
    };
    for list in [&mut events.at_fault, &mut events.excused] {
        for places in list.iter_mut().map(|found| &mut found.event.places) {
            for side in Side::BOTH {
                places[side].order();
                places[side].dedup();
                if places[side].len() > MAX_TELLING_PLACES {
                    places[side].clear();
                }
            }
        }
        list.order_by(|a, b| a.event.cmp(&b.event));
    }
    events
}

/// False for most classes that pass, which spares them the analysis.
fn may_be_harmed(class: &FlowClass) -> bool {
    let Sides { before, after } = class.sides();
    after.has_cycle
        || after.vertices.iter().any(|vertex| vertex.node == NodeId::DROP)
        || !before.sources().map(|id| before.vertex(id).node).eq(after.sources().map(|id| after.vertex(id).node))
}

struct Analysis<'a> {
    locations: &'a LocationTable,
    names: &'a Names,
    class: &'a FlowClass,
    compared: &'a Compared,
    fates: Sides<Fates<'a>>,
    partings: Partings,
}

impl<'a> Analysis<'a> {
    fn new(
        decider: &'a Decider,
        names: &'a Names,
        class: &'a FlowClass,
        compared: &'a Compared,
    ) -> Result<Self, TooLarge> {
        let alphabet = &compared.alphabet;
        let fates = Sides { before: Fates::new(alphabet, Side::Before)?, after: Fates::new(alphabet, Side::After)? };
        let partings = Partings::new(&alphabet.paths)?;
        Ok(Self { locations: &decider.locations, names, class, compared, fates, partings })
    }

    fn events(&self, program: &Program, decision: &Decision) -> ClassEvents {
        let mut blame = Blame::new(program, self.locations, self.compared);
        let is_paired = |ingress: &&IngressStates| ingress.states.before.is_some() && ingress.states.after.is_some();
        let mut others: Vec<&IngressStates> = self.partings.ingresses.iter().collect();
        others.retain(|ingress| {
            is_paired(ingress) || !is_named_by_rename(program, &self.locations.name(self.location(ingress)))
        });
        let mut at_fault = take(&mut others, |ingress| blame.is_at_fault(self.location(ingress)));
        let blamed = at_fault.clone();
        let mut events = ClassEvents { at_fault: self.harm(&mut at_fault), excused: self.harm(&mut others) };
        let mut is_told: Set<LocationId> = Set::default();
        for demand in &blame.demands {
            let mut own = at_fault.clone();
            own.retain(|ingress| demand.ingresses.binary_search(&self.location(ingress)).is_ok());
            is_told.extend(demand.ingresses);
            if !own.is_empty() {
                let event = Event { kind: demand.kind, demand: Some(demand.words.clone()), ..Event::default() };
                events.at_fault.push(self.found(event, &own, Sides::default()));
            }
        }
        at_fault.retain(|ingress| self.partings.has_changed(ingress) && !is_told.contains(&self.location(ingress)));
        events.at_fault.extend(self.deliveries(&mut at_fault));
        if !at_fault.is_empty() {
            let broken = decision.findings().find(|finding| finding.arm.is_some());
            let spec = broken.map(|finding| &program.sub_specs[finding.sub_spec.index()].name);
            for mut found in self.moves(at_fault, decision) {
                found.event.spec = spec.cloned();
                events.at_fault.push(found);
            }
        }
        events.at_fault.append(&mut blame.of_marks);
        if events.at_fault.is_empty() {
            for finding in decision.findings() {
                let demand = Some(program.sub_specs[finding.sub_spec.index()].title().into());
                let event = Event { kind: OutcomeKind::Unmet, demand, ..Event::default() };
                events.at_fault.push(self.found(event, &blamed, Sides::default()));
            }
        }
        events
    }

    /// Takes the harmed ingresses out of the list.
    fn harm(&self, ingresses: &mut Vec<&IngressStates>) -> Vec<Found> {
        let looping = take(ingresses, |ingress| self.fate(ingress).after.loops && !self.fate(ingress).before.loops);
        let pathless = take(ingresses, |ingress| ingress.states.after.is_none() && self.fate(ingress).before.delivers);
        let dropped = take(ingresses, |ingress| {
            let Sides { before, after } = self.fate(ingress);
            (before.delivers && !after.delivers) || (after.drops && !before.drops)
        });
        let mut events = Vec::new();
        if !looping.is_empty() {
            let after = self.named(self.fates.after.loopers(states(&looping, Side::After)));
            events.push(self.at_places(OutcomeKind::Looping, &looping, Sides { before: Vec::new(), after }));
        }
        if !pathless.is_empty() {
            let event = Event { kind: OutcomeKind::Dropped, is_pathless: true, ..Event::default() };
            events.push(self.found(event, &pathless, Sides::default()));
        }
        if !dropped.is_empty() {
            // A trace that loops is given as one that ends in `drop`, with a mark.
            let has_loop = self.class.sides().map(|graph| {
                graph.vertices.iter().any(|vertex| vertex.mark_texts(self.names).any(|mark| mark == LOOP))
            });
            let kind = if has_loop.after && !has_loop.before { OutcomeKind::Looping } else { OutcomeKind::Dropped };
            events.push(self.at_places(
                kind,
                &dropped,
                Sides { before: Vec::new(), after: self.droppers(&dropped, Side::After) },
            ));
        }
        events
    }

    /// Takes out the ingresses whose traffic now arrives.
    fn deliveries(&self, ingresses: &mut Vec<&IngressStates>) -> Vec<Found> {
        let new = take(ingresses, |ingress| ingress.states.before.is_none());
        let mended = take(ingresses, |ingress| {
            let Sides { before, after } = self.fate(ingress);
            after.delivers && (!before.delivers || (before.drops && !after.drops))
        });
        let mut events = Vec::new();
        if !new.is_empty() {
            let event = Event { kind: OutcomeKind::Delivered, is_pathless: true, ..Event::default() };
            events.push(self.found(event, &new, Sides::default()));
        }
        if !mended.is_empty() {
            let places = Sides { before: self.droppers(&mended, Side::Before), after: Vec::new() };
            events.push(self.at_places(OutcomeKind::Delivered, &mended, places));
        }
        events
    }

    /// For ingresses that are delivered on both sides, or on neither.
    fn moves(&self, mut ingresses: Vec<&IngressStates>, decision: &Decision) -> Vec<Found> {
        let shifts = Shifts::new(self.locations, self.names, &decision.links, &self.compared.alphabet, &self.fates);
        let mut events = Vec::new();
        let gone = take(&mut ingresses, |ingress| ingress.states.after.is_none());
        if !gone.is_empty() {
            let event = Event { kind: OutcomeKind::StillDropped, is_pathless: true, ..Event::default() };
            events.push(self.found(event, &gone, Sides::default()));
        }
        let dropped = take(&mut ingresses, |ingress| !self.fate(ingress).after.delivers);
        events.extend(self.new_ends(&mut ingresses, &shifts));
        for (kind, list) in [(OutcomeKind::Rerouted, ingresses), (OutcomeKind::StillDropped, dropped)] {
            let shifted = list.iter().map(|ingress| Shifted {
                ingress,
                name: &self.locations.location(self.location(ingress)).name,
                effects: self.effects(ingress),
            });
            events.extend(shifts.events(kind, &self.partings, &shifted.collect::<Vec<_>>()));
        }
        events
    }

    /// Takes out the ingresses that have a new end, or lost one that the whole class lost.
    fn new_ends(&self, ingresses: &mut Vec<&IngressStates>, shifts: &Shifts) -> Option<Found> {
        let of_class: Sides<Set<LocationId>> = Sides::from_fn(|side| self.fates[side].ends(Some(START)).collect());
        if of_class.before.len() == 1 && of_class.before == of_class.after {
            return None;
        }
        let mut differing = Sides::<Set<LocationId>>::default();
        let moved = take(ingresses, |ingress| {
            let ends: Sides<Set<LocationId>> =
                Sides::from_fn(|side| self.fates[side].ends(ingress.states[side]).collect());
            let has_moved = !ends.after.is_subset(&ends.before) || !ends.before.is_subset(&of_class.after);
            if has_moved {
                for side in Side::BOTH {
                    differing[side].extend(ends[side].difference(&ends[side.other()]));
                }
            }
            has_moved
        });
        if moved.is_empty() {
            return None;
        }
        let mut found = self.at_places(OutcomeKind::EndsElsewhere, &moved, differing.map(|ends| self.named(ends)));
        // Traffic that shifts to an end which it had already may be the mere result of a drain.
        if of_class.after.is_subset(&of_class.before) {
            found.event.suspects.before = shifts.suspects.before.one_sided_devices();
        }
        Some(found)
    }

    /// The nodes that drop the ingresses' traffic on one side: if there are any, those that do so on it alone.
    fn droppers(&self, ingresses: &[&IngressStates], side: Side) -> Vec<Name> {
        let of = |side: Side| Set::<LocationId>::from_iter(self.fates[side].droppers(states(ingresses, side)));
        let (mut own, others) = (of(side), of(side.other()));
        if !own.is_subset(&others) {
            own.retain(|location| !others.contains(location));
        }
        let graph = self.class.sides()[side];
        let last_edges = graph.edges.iter().filter(|edge| graph.vertex(edge.to).node == NodeId::DROP);
        let nodes = last_edges.map(|edge| graph.vertex(edge.from).node);
        let nodes = nodes.filter(|&node| own.contains(&self.locations.of_node(node).location));
        nodes.map(|node| self.names.node_name(node).clone()).collect()
    }

    fn at_places(&self, kind: OutcomeKind, ingresses: &[&IngressStates], places: Sides<Vec<Name>>) -> Found {
        self.found(Event { kind, places: places.clone(), ..Event::default() }, ingresses, places)
    }

    fn found(&self, event: Event, ingresses: &[&IngressStates], places: Sides<Vec<Name>>) -> Found {
        let mut found = Found { event, places, ..Found::default() };
        let mut partings: Set<LocationId> = Set::default();
        for ingress in ingresses {
            found.ingresses.push(self.locations.name(self.location(ingress)));
            found.effects.add(self.effects(ingress));
            let states = self.partings.of(ingress).map(|parting| self.partings.all[parting].at.before);
            partings.extend(states.map(|state| self.fates.before.location(state)));
        }
        found.partings = self.named(partings);
        found
    }

    fn effects(&self, ingress: &IngressStates) -> Effects {
        let Sides { before, after } = self.fate(ingress);
        let mut effects = Effects { is_total: before.delivers != after.delivers, ..Effects::default() };
        if before.delivers && after.delivers && !before.loops && !after.loops {
            effects.fewest = (after.paths < before.paths).then_some(Sides { before: before.paths, after: after.paths });
            effects.longer_by = after.longest.saturating_sub(before.longest);
        }
        effects
    }

    fn fate(&self, ingress: &IngressStates) -> Sides<Fate> {
        Sides::from_fn(|side| self.fates[side].of(ingress.states[side]))
    }

    fn location(&self, ingress: &IngressStates) -> LocationId {
        self.compared.alphabet.location(ingress.letter).unwrap_or_default()
    }

    fn named(&self, locations: impl IntoIterator<Item = LocationId>) -> Vec<Name> {
        locations.into_iter().map(|location| self.locations.name(location)).collect()
    }
}

fn take<'a>(
    ingresses: &mut Vec<&'a IngressStates>,
    mut is_such: impl FnMut(&IngressStates) -> bool,
) -> Vec<&'a IngressStates> {
    ingresses.extract_if(.., |ingress| is_such(ingress)).collect()
}

fn states(ingresses: &[&IngressStates], side: Side) -> Vec<StateId> {
    ingresses.iter().filter_map(|ingress| ingress.states[side]).collect()
}
