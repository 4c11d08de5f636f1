//! Writes what the classes of an outcome need as items, one for each action and set of ingresses.

use serde::{Deserialize, Serialize};

use super::error::{ExpectError, MAX_GATHERED, MAX_PIECES};
use super::needs::{Ingresses, Need, NeededAction, Purpose};
use crate::input::quote;
use crate::network::{DROP, Side, prefix_text, split_node};
use crate::report::format::words::is_active;
use crate::report::outcomes::{Groups, Subject, Tallies, Topic, TrafficPiece, summarized};
use crate::util::sort::Sort;
use crate::verify::Name;

const PREFIXES_IN_A_LINE: usize = 4;
/// In bytes. It stays on one line.
const SHORT_GUARD: usize = 60;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DraftItem {
    pub comment: String,
    pub text: String,
    /// The outcome that it is for, and how many classes that had.
    pub topic: String,
    pub classes: u64,
    /// It turned out to leave the outcome as it was, and is left out.
    pub is_useless: bool,
}

impl DraftItem {
    fn new(topic: &Topic, text: String) -> Self {
        Self { comment: topic.text.clone(), text, topic: topic.id.clone(), classes: topic.classes, is_useless: false }
    }

    /// Notes that a topic has been tried.
    pub fn useless(topic: &Topic) -> Self {
        Self { is_useless: true, ..Self::new(topic, String::new()) }
    }
}

pub struct ItemWriter<'a> {
    pub tallies: &'a Tallies,
    pub groups: Groups<'a>,
    pub purpose: Purpose,
    pub has_vrfs: bool,
    /// Then an item needs no `for`.
    pub is_only_class: bool,
}

impl ItemWriter<'_> {
    /// `needs` are the topic's own. `is_general`: no traffic but the topic's is concerned with its subject.
    pub fn items(&self, topic: &Topic, mut needs: Vec<&Need>, is_general: bool) -> Result<Vec<DraftItem>, ExpectError> {
        let item = |text| DraftItem::new(topic, text);
        if is_general && let Some(subject) = &topic.subject {
            return Ok(vec![item(self.of_subject(subject)?)]);
        }
        if needs.iter().map(|need| need.size()).sum::<usize>() > MAX_GATHERED {
            return Err(ExpectError::TooManyPieces);
        }
        needs.order_by(|a, b| (&a.action, &a.ingresses).cmp(&(&b.action, &b.ingresses)));
        let mut items = Vec::new();
        for alike in needs.chunk_by(|a, b| a.action == b.action && a.ingresses == b.ingresses) {
            let mut text = match (&alike[0].action, &topic.subject) {
                (NeededAction::OfSubject, Some(subject)) => self.of_subject(subject)?,
                (NeededAction::Via(ends), _) => format!("via({})", self.union(ends, " | ")?),
                (NeededAction::Block, _) => "block".to_owned(),
                _ => "ignore".to_owned(),
            };
            text += &self.from(&alike[0].ingresses)?;
            match guard(alike)? {
                Some(guard) => text += &format!(" for ({guard})"),
                None if self.is_only_class || alike[0].action == NeededAction::OfSubject => {}
                None => return Err(ExpectError::NoTraffic),
            }
            items.push(item(text));
        }
        Ok(items)
    }

    /// One item for all the addresses of links that a draft leaves out, if there are any.
    pub fn ignored_links(needs: &[&Need]) -> Option<DraftItem> {
        if needs.is_empty() {
            return None;
        }
        let guard = guard(needs).ok().flatten()?;
        let comment = "The addresses of links between the routers, whose paths follow the links".to_owned();
        Some(DraftItem {
            comment,
            text: format!("ignore for ({guard})"),
            topic: String::new(),
            classes: 0,
            is_useless: false,
        })
    }

    fn of_subject(&self, subject: &Subject) -> Result<String, ExpectError> {
        let verb = if subject.side == Side::Before { "drain" } else { "add" };
        if subject.is_link {
            let ends: Vec<String> = subject.names.iter().map(|name| hop(name)).collect::<Result<_, _>>()?;
            return Ok(format!("{verb}({})", ends.join(", ")));
        }
        let mut text = format!("{verb}({})", self.union(&subject.names, " | ")?);
        // Nothing is asked of an ingress that is itself drained or added, so harm to it would pass.
        let is_subject = |node: &str| subject.names.iter().any(|name| split_node(name).0 == split_node(node).0);
        if self.purpose == Purpose::CautiousDraft || self.tallies.may_harm(is_subject) {
            text += &self.from(&Ingresses::AllBut(subject.names.clone()))?;
        }
        Ok(text)
    }

    fn from(&self, ingresses: &Ingresses) -> Result<String, ExpectError> {
        Ok(match ingresses {
            Ingresses::All => String::new(),
            Ingresses::AllBut(names) => format!(" from ([^{}])", self.union(names, " ")?),
            Ingresses::Only(names) if self.has_vrfs && names.iter().all(|name| split_node(name).1.is_none()) => {
                format!(" from (({}) & where(not vrf =~ \"\"))", self.union(names, " | ")?)
            }
            Ingresses::Only(names) => format!(" from ({})", self.union(names, " | ")?),
        })
    }

    fn union(&self, names: &[Name], separator: &str) -> Result<String, ExpectError> {
        // A group's name would take in its devices' other VRFs too.
        let has_vrf = names.iter().any(|name| split_node(name).1.is_some());
        let names =
            if has_vrf { names.iter().map(Name::to_string).collect() } else { self.groups.named(names, str::to_owned) };
        Ok(names.iter().map(|name| hop(name)).collect::<Result<Vec<_>, _>>()?.join(separator))
    }
}

/// A draft goes to a terminal and into a ticket, so it holds nothing that those would obey.
fn hop(name: &str) -> Result<String, ExpectError> {
    if name == DROP {
        return Ok(DROP.to_owned());
    }
    match quote(name) {
        Some(quoted) if !name.contains(is_active) => Ok(quoted),
        _ => Err(ExpectError::Unquotable(name.to_owned())),
    }
}

/// Holds of the needs' traffic. `None` if some of that cannot be singled out.
fn guard(needs: &[&Need]) -> Result<Option<String>, ExpectError> {
    let mut pieces: Vec<TrafficPiece> = needs.iter().flat_map(|need| need.pieces.iter().cloned()).collect();
    let is_unnamed = |piece: &TrafficPiece| piece.prefix.is_none() && piece.rest.is_empty();
    if needs.iter().any(|need| need.pieces.is_empty()) || pieces.iter().any(is_unnamed) {
        return Ok(None);
    }
    pieces.order();
    pieces.dedup();
    let pieces = summarized(&pieces);
    if pieces.len() > MAX_PIECES {
        return Err(ExpectError::TooManyPieces);
    }
    let mut cases = Vec::new();
    for alike in pieces.chunk_by(|a, b| a.rest == b.rest) {
        let rest = &alike[0].rest;
        if alike[0].prefix.is_none() {
            cases.push(rest.clone());
            continue;
        }
        for (field, is_part_of_route) in [("dstPrefix", false), ("route", true)] {
            let own = alike.iter().filter(|piece| (piece.longer_routes > 0) == is_part_of_route);
            let prefixes: Vec<String> = own.filter_map(|piece| piece.prefix.map(prefix_text)).collect();
            let lines: Vec<String> = prefixes.chunks(PREFIXES_IN_A_LINE).map(|line| line.join(", ")).collect();
            let test = match &prefixes[..] {
                [] => continue,
                [only] => format!("{field} == {only}"),
                _ => format!("{field} in ({})", lines.join(",\n        ")),
            };
            cases.push(if rest.is_empty() { test } else { format!("{test} and {rest}") });
        }
    }
    let is_short = cases.iter().map(String::len).sum::<usize>() <= SHORT_GUARD;
    Ok(Some(cases.join(if is_short { " or " } else { "\n        or " })))
}
