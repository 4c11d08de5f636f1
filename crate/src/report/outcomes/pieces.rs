//! Traffic as few prefixes, for a sentence or a guard.

use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use crate::network::{Names, TrafficKey, prefix_text};
use crate::report::format::words::counted;
use crate::report::traffic::Traffic;

/// A sample keeps this many, the first in order.
const SAMPLED: usize = 64;

/// A prefix, or a route less some longer ones. Pieces sort as a routing table does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct TrafficPiece {
    /// What else tells the traffic apart: words, or the tests of a guard.
    pub rest: String,
    pub prefix: Option<IpNet>,
    pub longer_routes: u32,
    /// The number of addresses in those routes.
    cut_out: u128,
}

/// The number of its addresses, which for `::/0` wraps to 0.
fn size(prefix: Option<IpNet>) -> u128 {
    prefix.and_then(|prefix| 1_u128.checked_shl((prefix.max_prefix_len() - prefix.prefix_len()).into())).unwrap_or(0)
}

fn rest_in_words(key: &TrafficKey, names: &Names) -> String {
    let TrafficKey { protocol, destination_ports, .. } = *key;
    let service = TrafficKey { protocol, destination_ports, ..TrafficKey::default() };
    match key.destination {
        None => Traffic::new(key, names).to_string(),
        Some(_) if service == TrafficKey::default() => String::new(),
        Some(_) => Traffic::new(&service, names).to_string(),
    }
}

impl TrafficPiece {
    /// The pieces of a class, whose keys of one route are adjacent.
    pub fn all(keys: &[TrafficKey], rest: impl Fn(&TrafficKey) -> String) -> impl Iterator<Item = Self> {
        keys.chunk_by(|a, b| a.longer_routes > 0 && a.route == b.route).map(move |run| {
            let key = &run[0];
            let prefix = if key.longer_routes > 0 { key.route } else { key.destination };
            let cut_out = run.iter().fold(size(prefix), |left, key| left.wrapping_sub(size(key.destination)));
            Self { rest: rest(key), prefix, longer_routes: key.longer_routes, cut_out }
        })
    }

    pub fn words(&self) -> String {
        let mut words = Vec::from_iter(self.prefix.map(prefix_text));
        if self.longer_routes > 0 {
            words.push(format!("(less {})", counted(self.longer_routes.into(), "longer route", "longer routes")));
        }
        words.extend((!self.rest.is_empty()).then(|| self.rest.clone()));
        words.join(" ")
    }

    fn contains(&self, other: &Self) -> bool {
        self.rest == other.rest && self.prefix.zip(other.prefix).is_some_and(|(own, other)| own.contains(&other))
    }
}

/// The same traffic in fewer pieces: a route takes in its longer routes if all are there, and two halves
/// become one prefix. `pieces` must be sorted and distinct.
pub fn summarized(pieces: &[TrafficPiece]) -> Vec<TrafficPiece> {
    let mut reversed: Vec<TrafficPiece> = Vec::new();
    for piece in pieces.iter().rev() {
        let within = reversed.iter().rev().take_while(|later| piece.contains(later)).count();
        let first = reversed.len() - within;
        let mut given = 0_u128;
        for later in &reversed[first..] {
            given = given.wrapping_add(size(later.prefix)).wrapping_sub(later.cut_out);
        }
        if piece.longer_routes == 0 || given == piece.cut_out {
            reversed.truncate(first);
            reversed.push(TrafficPiece { longer_routes: 0, cut_out: 0, ..piece.clone() });
        } else {
            reversed.push(piece.clone());
        }
    }
    let mut joined: Vec<TrafficPiece> = Vec::new();
    for mut piece in reversed.into_iter().rev() {
        while let Some(lower) = joined.pop_if(|lower| are_halves(lower, &piece)) {
            piece.prefix = lower.prefix.and_then(|prefix| prefix.supernet());
        }
        joined.push(piece);
    }
    joined
}

fn are_halves(lower: &TrafficPiece, upper: &TrafficPiece) -> bool {
    let prefixes = lower.prefix.zip(upper.prefix);
    lower.rest == upper.rest
        && lower.longer_routes + upper.longer_routes == 0
        && prefixes.is_some_and(|(lower, upper)| lower != upper && lower.is_sibling(&upper))
}

/// The first pieces of some traffic. Samples merge in any order to the same result.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct TrafficSample {
    pieces: Vec<TrafficPiece>,
    pub has_more: bool,
}

impl TrafficSample {
    pub fn add_keys(&mut self, keys: &[TrafficKey], names: &Names) {
        for piece in TrafficPiece::all(keys, |key| rest_in_words(key, names)) {
            self.add(piece);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.has_more |= other.has_more;
        for piece in &other.pieces {
            self.add(piece.clone());
        }
    }

    fn add(&mut self, piece: TrafficPiece) {
        if let Err(position) = self.pieces.binary_search(&piece) {
            self.pieces.insert(position, piece);
            self.has_more |= self.pieces.len() > SAMPLED;
            self.pieces.truncate(SAMPLED);
        }
    }

    pub fn words(&self) -> Vec<String> {
        summarized(&self.pieces).iter().map(TrafficPiece::words).filter(|words| !words.is_empty()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::parse_prefix;
    use crate::util::sort::Sort;

    /// Each prefix comes with the longer routes that are cut out of it.
    fn summary(pieces: &[(&str, &[&str])]) -> Vec<String> {
        let piece = |&(prefix, longer): &(&str, &[&str])| TrafficPiece {
            rest: String::new(),
            prefix: parse_prefix(prefix),
            longer_routes: longer.len() as u32,
            cut_out: longer.iter().map(|route| size(parse_prefix(route))).sum(),
        };
        let mut pieces: Vec<TrafficPiece> = pieces.iter().map(piece).collect();
        pieces.order();
        summarized(&pieces).iter().map(TrafficPiece::words).collect()
    }

    #[test]
    fn a_route_takes_in_its_longer_routes_only_if_all_are_there() {
        let outer = ("10.0.0.0/8", &["10.1.0.0/16", "10.2.0.0/16"][..]);
        let inner = ("10.1.0.0/16", &["10.1.0.1"][..]);
        assert_eq!(summary(&[outer, inner, ("10.1.0.1", &[]), ("10.2.0.0/16", &[])]), ["10.0.0.0/8"]);
        assert_eq!(
            summary(&[outer, inner, ("10.2.0.0/16", &[])]),
            ["10.0.0.0/8 (less 2 longer routes)", "10.1.0.0/16 (less 1 longer route)", "10.2.0.0/16"]
        );
        assert_eq!(summary(&[outer, ("10.1.0.1", &[]), ("10.1.0.5", &[])]).len(), 3, "two, but not those two");
        assert_eq!(summary(&[("::/0", &["::/1"]), ("::/1", &[])]), ["::/0"]);
    }

    #[test]
    fn halves_are_joined_and_mere_neighbours_are_not() {
        let plain = |prefixes: &[&str]| summary(&Vec::from_iter(prefixes.iter().map(|&prefix| (prefix, &[][..]))));
        assert_eq!(plain(&["10.0.0.0", "10.0.0.1", "10.0.0.2/31", "10.0.0.4"]), ["10.0.0.0/30", "10.0.0.4"]);
        assert_eq!(plain(&["10.0.0.1", "10.0.0.2", "::"]), ["10.0.0.1", "10.0.0.2", "::"]);
    }
}
