//! Words each topic: one sentence, and a line with what that leaves out.

use super::carriers::Carried;
use super::gather::{Gathered, gather};
use super::groups::Groups;
use super::model::{Exception, Outcome, Outcomes, Shown};
use super::pieces::TrafficSample;
use super::recorder::Tallies;
use super::tally::{EventTally, NameSet};
use super::topic::{Subject, Topic};
use crate::network::{DROP, Database, Side};
use crate::report::format::words::{counted, flow_classes, grouped, in_words};
use crate::report::reading::Reading;
use crate::util::intern::Map;
use crate::verify::{Name, OutcomeKind};

const IN_JSON: usize = 10;
/// [`in_words`] names this many in full.
const IN_WORDS: usize = 4;

/// With the topics of all of them. `carried` is every worker's answer for the tallies' suspects.
pub fn outcomes(
    tallies: &Tallies,
    carried: &[Carried],
    database: &Database,
    reading: &Reading,
) -> (Outcomes, Vec<Topic>) {
    let mut topics = Vec::new();
    if tallies.at_fault.classes + tallies.excused.classes == 0 {
        return (Outcomes::default(), topics);
    }
    let mut by_name = Map::<Name, Carried>::default();
    for one in carried {
        by_name.entry(one.name.clone()).or_default().merge(one);
    }
    let wording = Wording { groups: Groups::new(database), reading };
    let mut worded = |tally: &EventTally, is_excused: bool| {
        let mut outcomes = Vec::new();
        for mut gathered in gather(tally, &by_name, &wording.groups) {
            gathered.topic.is_excused = is_excused;
            gathered.topic.id.insert_str(0, if is_excused { "excused-" } else { "" });
            let (outcome, topic) = wording.outcome(gathered);
            outcomes.push(outcome);
            topics.push(topic);
        }
        outcomes
    };
    let at_fault = worded(&tallies.at_fault, false);
    let excused = worded(&tallies.excused, true);
    (Outcomes { at_fault, excused, excused_classes: tallies.excused.classes }, topics)
}

struct Wording<'a> {
    groups: Groups<'a>,
    reading: &'a Reading,
}

/// Nothing, if the input does not say what the traffic is.
fn destinations(sample: &TrafficSample, has_more: bool) -> String {
    let words = sample.words();
    if sample.has_more || has_more {
        return format!("{} and more", words[..words.len().min(IN_WORDS - 1)].join(", "));
    }
    in_words(&words)
}

/// `lead` and then the words, or nothing without any.
fn led(lead: &str, words: String) -> String {
    if words.is_empty() { words } else { format!("{lead}{words}") }
}

fn hops(count: u32) -> String {
    counted(count.into(), "hop", "hops")
}

impl Wording<'_> {
    fn outcome(&self, gathered: Gathered) -> (Outcome, Topic) {
        let mut traffic = gathered.classes.traffic.words();
        let text = self.sentence(&gathered);
        let exception = self.exception(&gathered.left);
        let detail = self.detail(&gathered);
        let Gathered { mut topic, classes, reach, .. } = gathered;
        if traffic.len() > IN_WORDS || classes.traffic.has_more || topic.is_whole() {
            topic.more_traffic = Some(traffic.join(", ") + if classes.traffic.has_more { " and more" } else { "" });
        }
        traffic.truncate(IN_JSON);
        let firsts = |names: &NameSet| names.0.iter().take(IN_JSON).cloned().collect();
        let mut shown = Vec::new();
        for example in &classes.examples {
            shown.extend(example.body.clone().map(|body| Shown { place: self.reading.place(example.at), body }));
        }
        let outcome = Outcome {
            id: topic.id.clone(),
            kind: topic.kind,
            is_harm: topic.kind.is_harm(),
            text: text.clone()
                + &led(", ", exception.as_ref().map_or(String::new(), |exception| exception.text.clone())),
            detail,
            classes: classes.count,
            traffic,
            ingress: firsts(&reach.ingresses),
            partings: firsts(&reach.partings),
            exception,
            example: self.reading.place(classes.examples.first().map(|example| example.at).unwrap_or_default()),
            shown,
        };
        topic.classes = classes.count;
        topic.is_link_traffic = !classes.has_other_traffic;
        topic.text = text;
        (outcome, topic)
    }

    fn devices(&self, names: &[Name]) -> Vec<String> {
        self.groups.named(names, |group| format!("group {group}"))
    }

    fn listed(&self, names: &NameSet) -> String {
        let words = self.devices(&names.0);
        if names.is_full() {
            format!("{} and many more", words[..words.len().min(IN_WORDS - 1)].join(", "))
        } else {
            in_words(&words)
        }
    }

    /// A next hop outside the captured network is easier to know by the router that has it.
    fn ends(&self, names: &NameSet) -> String {
        if names.is_full() {
            return self.listed(names);
        }
        let mut words = self.devices(&names.0);
        for end in words.iter_mut().take(IN_WORDS) {
            let mut exits = self.reading.tables().into_iter().flat_map(|tables| &tables.unknown_next_hops);
            if let Some(exit) = exits.find(|exit| exit.hop == *end && exit.address.is_some())
                && exits.all(|other| other.hop != exit.hop || other.node == exit.node)
            {
                *end = format!("{end} (behind {})", exit.node);
            }
        }
        in_words(&words)
    }

    fn sentence(&self, gathered: &Gathered) -> String {
        let Gathered { topic, classes, .. } = gathered;
        let mut traffic = format!("Traffic{}", led(" to ", destinations(&classes.traffic, false)));
        if !classes.has_other_traffic {
            traffic += " (addresses of links)";
        }
        match &topic.subject {
            Some(subject) if subject.is_whole => {
                let devices = self.devices(&subject.names);
                let when = if subject.side == Side::Before { "no longer" } else { "now" };
                format!(
                    "{} {when} {} traffic",
                    in_words(&devices),
                    if devices.len() == 1 { "carries" } else { "carry" }
                )
            }
            Some(subject) => format!("{traffic} {}", self.way(topic.kind, subject)),
            None => format!("{traffic} {}", self.fate(gathered)),
        }
    }

    fn way(&self, kind: OutcomeKind, subject: &Subject) -> String {
        let when = if subject.side == Side::Before { "no longer" } else { "now" };
        let change = match &subject.names[..] {
            [end, at] | [at, end] if subject.is_link && **end == *DROP => format!("is {when} dropped at {at}"),
            [one, other] if subject.is_link => format!("{when} uses the link between {one} and {other}"),
            devices => format!("{when} goes through {}", in_words(&self.devices(devices))),
        };
        match kind {
            OutcomeKind::FewerPaths => format!("has fewer paths: it {change}"),
            OutcomeKind::LongerPaths => format!("takes longer paths: it {change}"),
            OutcomeKind::StillDropped => format!("is dropped before and after, but {change}"),
            _ => change,
        }
    }

    fn fate(&self, Gathered { topic, event, reach, .. }: &Gathered) -> String {
        let (before, after) = (self.listed(&reach.places.before), self.listed(&reach.places.after));
        let in_part = if reach.effects.is_total { "" } else { " on some of its paths" };
        let demand = event.demand.as_deref();
        match topic.kind {
            OutcomeKind::Dropped if event.is_pathless => {
                format!("has no path any more from {}", self.listed(&reach.ingresses))
            }
            OutcomeKind::Dropped => format!("is now dropped{}{in_part}", led(" at ", after)),
            OutcomeKind::Looping if reach.places.after.0.len() > 1 => format!("now loops between {after}"),
            OutcomeKind::Looping => format!("now loops{}", led(" at ", after)),
            OutcomeKind::Delivered if event.is_pathless => {
                format!("is now delivered from {}, where it had no path", self.listed(&reach.ingresses))
            }
            OutcomeKind::Delivered if reach.effects.is_total => {
                format!("is now delivered{}", led("; it was dropped at ", before))
            }
            OutcomeKind::Delivered => format!("is no longer dropped{}{in_part}", led(" at ", before)),
            OutcomeKind::EndsElsewhere => match (self.ends(&reach.places.before), self.ends(&reach.places.after)) {
                (before, after) if after.is_empty() => format!("no longer ends at {before}"),
                (before, after) if before.is_empty() => format!("now also ends at {after}"),
                (before, after) => format!("now ends at {after} instead of {before}"),
            },
            OutcomeKind::StillUsed => format!("still goes through {}", demand.unwrap_or_default()),
            OutcomeKind::Unmet if reach.partings.0.is_empty() => {
                format!("did not change, and does not meet {}", demand.unwrap_or_default())
            }
            OutcomeKind::Unmet => format!("does not meet {}", demand.unwrap_or_default()),
            OutcomeKind::FewerPaths => {
                demand.map_or("has fewer paths".to_owned(), |item| format!("has too few paths for {item}"))
            }
            OutcomeKind::LongerPaths => {
                demand.map_or("takes longer paths".to_owned(), |item| format!("takes paths too long for {item}"))
            }
            OutcomeKind::MarksChanged if before == after => {
                format!("keeps its paths, but these marks are on others: {after}")
            }
            OutcomeKind::MarksChanged => {
                format!("keeps its paths, but not its marks{}{}", led("; before: ", before), led("; after: ", after))
            }
            OutcomeKind::StillDropped if event.is_pathless => "was dropped, and now has no path".to_owned(),
            OutcomeKind::StillDropped => "is dropped before and after, but by other paths".to_owned(),
            _ if topic.is_rest => "changed in other ways".to_owned(),
            _ => "takes other paths".to_owned(),
        }
    }

    fn exception(&self, left: &Carried) -> Option<Exception> {
        let example = self.reading.place(left.firsts.first()?.at);
        let mut traffic = TrafficSample::default();
        let mut senders = NameSet::default();
        for passage in &left.firsts {
            traffic.merge(&passage.traffic);
            senders.add(&passage.senders);
        }
        let what = match traffic.words().is_empty() {
            true => flow_classes(left.classes),
            false => destinations(&traffic, left.classes > left.firsts.len() as u64),
        };
        Some(Exception {
            text: format!("except {what} from {}", self.listed(&senders)),
            classes: left.classes,
            example,
        })
    }

    fn detail(&self, Gathered { topic, event, classes, reach, left, .. }: &Gathered) -> String {
        let mut parts = Vec::new();
        if topic.is_whole() {
            parts.push(led("to ", destinations(&classes.traffic, false)));
        }
        let parts_at_once = !reach.partings.0.is_empty() && reach.partings.0 == reach.ingresses.0;
        if !event.is_pathless || topic.kind == OutcomeKind::StillDropped {
            let parting = if parts_at_once { ", where the paths part" } else { "" };
            parts.push(led("from ", self.listed(&reach.ingresses)) + parting);
        }
        if !parts_at_once {
            parts.push(led("paths part at ", self.listed(&reach.partings)));
        }
        match &topic.subject {
            Some(subject) if subject.side == Side::Before => {
                parts.push(led("now by way of ", self.listed(&reach.places.after)))
            }
            Some(_) => parts.push(led("instead of ", self.listed(&reach.places.before))),
            None => {}
        }
        if let Some(paths) = reach.effects.fewest.filter(|paths| paths.before < u64::MAX) {
            parts.push(format!("fewer paths (as few as {} of {})", grouped(paths.after), grouped(paths.before)));
        }
        if reach.effects.longer_by > 0 {
            parts.push(format!("up to {} longer", hops(reach.effects.longer_by)));
        }
        parts.extend(event.spec.iter().map(|spec| format!("breaks {spec}")));
        if left.has_link_traffic {
            parts.push("addresses of links aside".to_owned());
        }
        if topic.is_rest {
            parts.push("this sums up events too many to list".to_owned());
        }
        parts.retain(|part| !part.is_empty());
        parts.join("; ")
    }
}
