//! Says in an engineer's words how an intent is broken.

use super::format::words::{grouped, in_words, mark_change};
use super::listing::Lister;
use super::traffic::Traffic;
use crate::automata::{Count, Dfa};
use crate::network::{FlowClass, TrafficKey};
use crate::rir::{Action, Item};
use crate::util::intern::Set;
use crate::util::sort::Sort;
use crate::verify::{Breach, Decision, Fault};

/// `ingresses` are the fault's, by name. `after` are the paths that show it after the change.
pub fn message(
    lister: &Lister,
    item: &Item,
    fault: &Fault,
    ingresses: &[String],
    traffic: &str,
    after: &Dfa,
) -> String {
    let who = in_words(ingresses);
    let verb = |one: &'static str, many: &'static str| if ingresses.len() == 1 { one } else { many };
    let (sends, has) = (verb("sends", "send"), verb("has", "have"));
    let flow =
        if traffic.is_empty() { format!("traffic from {who}") } else { format!("traffic from {who} to {traffic}") };
    let traffic = if traffic.is_empty() { "traffic" } else { traffic };
    let label = &item.label;
    let place = match &item.action {
        Action::Drain(target) => target.through.words.as_str(),
        Action::Via(part) => part.words.as_str(),
        _ => "",
    };
    match &fault.breach {
        Breach::NoPathLeft => format!("{who} no longer {has} a path for {traffic}"),
        Breach::NoLongerDelivered => format!("{flow} is now dropped"),
        Breach::NewLoop => format!("{flow} now loops"),
        Breach::NewDrop => format!("{who} now {sends} {traffic} on a path that ends in a drop"),
        Breach::EndsElsewhere => {
            format!("{flow} now ends at {}, where it did not end before", in_words(&ends(lister, after)))
        }
        Breach::NotDrained { was_through } => {
            format!("{who} {} {sends} {traffic} through {place}", if *was_through { "still" } else { "now" })
        }
        Breach::ViaHasNoPath => format!("{who} {has} no path for {traffic}, and {label} asks for one"),
        Breach::ViaLoops => format!("{flow} loops, and {label} asks that it is delivered"),
        Breach::ViaDropped => format!("{flow} is dropped, and {label} asks that it is delivered"),
        Breach::ViaBypassed => format!("{who} {sends} {traffic} on a path that does not pass {place}"),
        Breach::NotBlocked => format!("{flow} is delivered, and should be blocked"),
        Breach::TooFewPaths { left, asked } => {
            format!(
                "{who} {} left with {}, and {label} asks for {}",
                verb("is", "are each"),
                paths(left),
                grouped(asked)
            )
        }
        Breach::TooLong { before, after } => format!(
            "the longest path from {who} grows from {} to {} hops, more than {label} allows",
            grouped(before),
            if *after == Count::Infinite { "infinitely many".to_owned() } else { grouped(after) }
        ),
        Breach::Changed => format!("the paths from {who} for {traffic} changed, and no item allows that"),
        Breach::LostAnother => format!("{who} also lost a path for {traffic} that went through nothing drained"),
        Breach::GainedAnother => format!("{who} also gained a path for {traffic} that goes through nothing added"),
        Breach::MarksChanged => {
            format!("{flow} takes the same hops, but fares otherwise ({})", mark_change(fault.marks.iter()))
        }
    }
}

fn paths(count: &Count) -> String {
    match count.to_string().as_str() {
        "0" => "no path".to_owned(),
        "1" => "1 path".to_owned(),
        number => format!("{} paths", grouped(number)),
    }
}

fn ends(lister: &Lister, paths: &Dfa) -> Vec<String> {
    let locations = paths.lasts().filter_map(|letter| lister.alphabet.location(letter));
    let mut names: Vec<String> =
        locations.map(|location| lister.locations.location(location).name.to_string()).collect();
    names.order();
    names.dedup();
    names
}

/// The keys of a class for which a fault holds, in words, unless they have no destinations.
pub fn traffic_at_fault(lister: &Lister, class: &FlowClass, decision: &Decision, fault: &Fault) -> String {
    let is_for_all = fault.ways.len() == decision.selection.ways.len();
    let is_at_fault = |key: &&TrafficKey| {
        is_for_all
            || lister.decider.select(Some(key)).is_ok_and(|own| own.ways.iter().any(|way| fault.ways.contains(way)))
    };
    let mut words = Vec::new();
    let mut seen = Set::default();
    for key in class.keys.iter().filter(is_at_fault) {
        // The whole keys are shown elsewhere. Of a route that is cut into pieces, people know the route.
        let destination =
            if is_for_all && key.longer_routes > 0 { key.route.or(key.destination) } else { key.destination };
        let TrafficKey { protocol, destination_ports, .. } = *key;
        let short = TrafficKey { destination, protocol, destination_ports, ..TrafficKey::default() };
        if destination.is_some() && seen.insert(short) {
            words.push(Traffic { key: short, flow: None }.to_string());
        }
    }
    in_words(&words)
}
