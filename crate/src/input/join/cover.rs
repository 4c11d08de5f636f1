//! Compares prefixes by address. A key that one side lacks takes that side's records from the longest
//! prefix that covers it, and is cut out of that prefix. Sorting is the only cost beyond linear.

use ipnet::IpNet;

use crate::network::{Side, Sides, TrafficKey};
use crate::util::intern::Map;
use crate::util::sort::Sort;

/// A list of records, by number.
pub type List = Option<u32>;

/// A key, and the records that have it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    pub key: TrafficKey,
    pub records: Sides<List>,
    /// One of them could not be read, which must show whatever covers it.
    pub has_flaw: bool,
}

impl Entry {
    fn is_one_sided(&self) -> bool {
        self.records.before.is_none() || self.records.after.is_none()
    }
}

#[derive(Clone, Copy)]
enum Address {
    Destination,
    Source,
}

impl Address {
    fn of(self, key: &TrafficKey) -> Option<IpNet> {
        match self {
            Self::Destination => key.destination,
            Self::Source => key.sources(),
        }
    }

    fn set(self, key: TrafficKey, prefix: Option<IpNet>) -> TrafficKey {
        match self {
            Self::Destination => TrafficKey { destination: prefix, ..key },
            Self::Source => TrafficKey { source: prefix, ..key },
        }
    }
}

/// What a key is joined by: its packets, however they are spelt.
pub fn packets(key: TrafficKey) -> TrafficKey {
    TrafficKey { source: key.sources(), route: None, longer_routes: 0, ..key }
}

/// Nothing is taken from a side that is not `whole`, since the longer prefix may be in what was not read.
pub fn by_address(mut entries: Vec<Entry>, whole: Sides<bool>) -> Vec<Entry> {
    for address in [Address::Destination, Address::Source] {
        if entries.iter().any(Entry::is_one_sided) {
            entries = cover(entries, address, whole);
        }
    }
    entries
}

fn cover(given: Vec<Entry>, address: Address, whole: Sides<bool>) -> Vec<Entry> {
    let mut alike: Map<TrafficKey, Vec<(IpNet, usize)>> = Map::default();
    for (number, entry) in given.iter().enumerate() {
        if let Some(prefix) = address.of(&entry.key) {
            alike.entry(address.set(packets(entry.key), None)).or_default().push((prefix, number));
        }
    }
    let mut entries = given.clone();
    let mut holes: Map<usize, Vec<IpNet>> = Map::default();
    for mut prefixes in alike.into_values() {
        prefixes.order();
        let mut around: Vec<(IpNet, usize)> = Vec::new();
        for (prefix, number) in prefixes {
            while around.pop_if(|(outer, _)| !outer.contains(&prefix)).is_some() {}
            if let Some(&(_, outer)) = around.last()
                && (given[number].is_one_sided() || given[outer].is_one_sided())
            {
                for side in Side::BOTH.into_iter().filter(|&side| whole[side]) {
                    entries[number].records[side] = entries[number].records[side].or(entries[outer].records[side]);
                }
                holes.entry(outer).or_default().push(prefix);
            }
            around.push((prefix, number));
        }
    }
    let mut pieces = Vec::new();
    for (number, entry) in entries.into_iter().enumerate() {
        let (Some(prefix), Some(holes)) = (address.of(&entry.key), holes.get(&number)) else {
            pieces.push(entry);
            continue;
        };
        let mut rest = Vec::new();
        subtract(prefix, holes, &mut rest);
        if rest.is_empty() && (entry.has_flaw || !given[number].is_one_sided()) {
            pieces.push(entry);
        }
        pieces.extend(rest.into_iter().map(|piece| Entry { key: address.set(entry.key, Some(piece)), ..entry }));
    }
    pieces
}

/// `holes` are sorted, disjoint and within `prefix`. The recursion is no deeper than an address is long.
fn subtract(prefix: IpNet, holes: &[IpNet], rest: &mut Vec<IpNet>) {
    if holes.is_empty() {
        rest.push(prefix);
    } else if holes[0] != prefix {
        for half in prefix.subnets(prefix.prefix_len() + 1).into_iter().flatten() {
            let first = holes.partition_point(|hole| hole.network() < half.network());
            let end = holes.partition_point(|hole| hole.network() <= half.broadcast());
            subtract(half, &holes[first..end], rest);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::parse_prefix;

    /// Rows of a prefix and its lists before and after, where 0 is none.
    fn covered(rows: &[(&str, u32, u32)]) -> Vec<String> {
        let entry = |&(prefix, before, after): &(&str, u32, u32)| Entry {
            key: TrafficKey { destination: parse_prefix(prefix), ..TrafficKey::default() },
            records: Sides { before, after }.map(|list| (list > 0).then_some(list)),
            has_flaw: false,
        };
        let text = |Entry { key, records, .. }| {
            format!("{} {} {}", key.destination.unwrap(), records.before.unwrap_or(0), records.after.unwrap_or(0))
        };
        by_address(rows.iter().map(entry).collect(), Sides { before: true, after: true })
            .into_iter()
            .map(text)
            .collect()
    }

    #[test]
    fn a_prefix_and_its_halves() {
        let halves = [("10.0.0.0/23", 1, 0), ("10.0.0.0/24", 0, 2), ("10.0.1.0/24", 0, 3)];
        assert_eq!(covered(&halves), ["10.0.0.0/24 1 2", "10.0.1.0/24 1 3"]);
        assert_eq!(covered(&halves[..2]), ["10.0.1.0/24 1 0", "10.0.0.0/24 1 2"]);
    }

    #[test]
    fn the_longest_prefix_covers() {
        let rows = [("10.0.0.0/8", 1, 2), ("10.0.0.0/23", 3, 4), ("10.0.1.0/24", 5, 0), ("::/0", 0, 6)];
        assert_eq!(covered(&rows), ["10.0.0.0/8 1 2", "10.0.0.0/24 3 4", "10.0.1.0/24 5 4", "::/0 0 6"]);
    }
}
