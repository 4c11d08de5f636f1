//! Gives each event of a tally to exactly one topic, and adds up what each topic has.

use std::cmp::Reverse;

use super::carriers::Carried;
use super::groups::Groups;
use super::suspects::{Choice, EventRef, choose};
use super::tally::{Bundle, Classes, EventTally, FAMILIES, Reach, family};
use super::topic::{Member, Topic};
use crate::network::{Side, Sides};
use crate::util::digest::Digest;
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;
use crate::verify::{Event, Name, OutcomeKind};

/// Of each family. The smaller ones join its rest.
const LISTED: usize = 30;

#[derive(Default)]
pub struct Gathered {
    pub topic: Topic,
    /// What its events have in common, besides a subject.
    pub event: Event,
    pub classes: Classes,
    pub reach: Reach,
    /// What its subject carries after the change, if nearly all has left that.
    pub left: Carried,
    events: Vec<EventRef>,
}

/// Worst first.
pub fn gather(tally: &EventTally, carried: &Map<Name, Carried>, groups: &Groups) -> Vec<Gathered> {
    let bundles = &tally.bundles;
    let mut all: Vec<Gathered> =
        choose(bundles, carried, groups).into_iter().map(|choice| chosen(choice, carried)).collect();
    all.extend(alike(bundles, &all.iter().flat_map(|gathered| gathered.events.iter().copied()).collect()));
    for gathered in &mut all {
        gathered.add_up(bundles);
    }
    all.order_by(|a, b| a.rank().cmp(&b.rank()));
    let mut rests = FAMILIES
        .map(|kind| Gathered { topic: Topic { kind, is_rest: true, ..Topic::default() }, ..Gathered::default() });
    let mut listed = [0; FAMILIES.len()];
    all.retain(|gathered| {
        let family = family(gathered.topic.kind);
        listed[family] += 1;
        if listed[family] > LISTED {
            rests[family].events.extend(&gathered.events);
        }
        listed[family] <= LISTED
    });
    for (mut rest, unsorted) in rests.into_iter().zip(&tally.rests) {
        rest.add_up(bundles);
        if unsorted.classes.count > 0 {
            rest.topic.beyond = bundles.last().map(|bundle| bundle.signature);
            rest.classes.merge(&unsorted.classes);
            unsorted.events.iter().for_each(|sum| rest.reach.merge(&sum.reach));
        }
        all.extend((rest.classes.count > 0).then_some(rest));
    }
    all.order_by(|a, b| a.rank().cmp(&b.rank()));
    all
}

fn chosen(Choice { subject, is_dropped, spec, events }: Choice, carried: &Map<Name, Carried>) -> Gathered {
    let mut left = Carried::default();
    if subject.is_whole && subject.side == Side::Before {
        subject.names.iter().filter_map(|name| carried.get(name)).for_each(|carried| left.merge(carried));
    }
    let kind = match subject.side {
        _ if is_dropped => OutcomeKind::StillDropped,
        Side::Before => OutcomeKind::NoLongerUsed,
        Side::After => OutcomeKind::NewlyUsed,
    };
    let topic = Topic { kind, subject: Some(subject), ..Topic::default() };
    Gathered { topic, event: Event { spec, ..Event::default() }, left, events, ..Gathered::default() }
}

/// Gathers the events that no subject has taken by what else they have in common.
fn alike(bundles: &[Bundle], taken: &Set<EventRef>) -> Vec<Gathered> {
    let mut all: Vec<Gathered> = Vec::new();
    let mut positions = Map::<String, usize>::default();
    for (bundle, Bundle { events, classes, .. }) in bundles.iter().enumerate() {
        for (position, sum) in events.iter().enumerate() {
            if taken.contains(&EventRef { bundle, position }) {
                continue;
            }
            let mut event = Event { suspects: Sides::default(), ..sum.event.clone() };
            // The addresses of links change with any drain, and must not hide what else does.
            let is_apart = !classes.has_other_traffic && !event.kind.is_harm();
            if is_apart && matches!(event.kind, OutcomeKind::Rerouted | OutcomeKind::EndsElsewhere) {
                event = Event::default();
            } else if event.kind == OutcomeKind::Rerouted {
                event.kind = by_effect(&sum.reach).unwrap_or(event.kind);
            }
            let id = id(&(&event, is_apart));
            let known = *positions.entry(id.clone()).or_insert(all.len());
            if known == all.len() {
                all.push(Gathered {
                    topic: Topic { id, kind: event.kind, ..Topic::default() },
                    event,
                    ..Gathered::default()
                });
            }
            all[known].events.push(EventRef { bundle, position });
        }
    }
    all
}

fn by_effect(reach: &Reach) -> Option<OutcomeKind> {
    if reach.effects.longer_by > 0 {
        return Some(OutcomeKind::LongerPaths);
    }
    (reach.effects.fewest.is_some() && reach.places.after.0.is_empty()).then_some(OutcomeKind::FewerPaths)
}

fn id(key: &impl serde::Serialize) -> String {
    let mut digest = Digest::default();
    digest.feed(&postcard::to_allocvec(key).unwrap_or_default());
    format!("{:016x}", digest.0)
}

impl Gathered {
    fn add_up(&mut self, bundles: &[Bundle]) {
        self.events.order();
        for run in self.events.chunk_by(|a, b| a.bundle == b.bundle) {
            let bundle = &bundles[run[0].bundle];
            self.classes.merge(&bundle.classes);
            for &EventRef { position, .. } in run {
                self.reach.merge(&bundle.events[position].reach);
                self.topic.members.push(Member { signature: bundle.signature, position });
            }
        }
        let topic = &mut self.topic;
        if topic.id.is_empty() {
            topic.id = id(&(topic.kind, &topic.subject, &self.event.spec));
        }
        // Where a device stays in use, what matters is what its loss did to this traffic.
        let is_partial = topic.subject.as_ref().is_some_and(|subject| !subject.is_whole && !subject.is_link);
        if is_partial && topic.kind == OutcomeKind::NoLongerUsed {
            topic.kind = by_effect(&self.reach).unwrap_or(topic.kind);
        }
    }

    fn rank(&self) -> impl Ord {
        let is_lesser =
            (self.topic.is_rest, !self.classes.has_other_traffic, self.left.classes == 0, !self.topic.is_whole());
        let first = self.classes.examples.first().map(|example| example.at);
        (self.topic.kind, is_lesser, Reverse(self.classes.count), first, &self.topic.id)
    }
}
