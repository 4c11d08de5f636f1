//! Finds, for each traffic key, the records of either side that have it.

use std::hash::BuildHasher;

use hashbrown::HashTable;

use super::cover::{Entry, List, packets};
use crate::network::{Side, Sides, TrafficKey};
use crate::util::id::narrow;
use crate::util::intern::{Map, Seeded};

/// A record, by the position of its file and its own there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RecordRef {
    pub file: usize,
    pub number: usize,
}

/// The last record of a list, and the list before it. Equal lists share their links.
#[derive(Clone, Copy)]
pub struct Link {
    pub record: RecordRef,
    pub earlier: List,
}

#[derive(Default)]
pub struct KeyIndex {
    pub links: Vec<Link>,
    /// In order of first appearance.
    pub entries: Vec<Entry>,
    /// Each entry's hash and position.
    table: HashTable<(u64, usize)>,
    hasher: Seeded,
    /// The position after the entry that was found last.
    next: usize,
}

impl KeyIndex {
    pub fn add(&mut self, side: Side, record: RecordRef, keys: &[TrafficKey], has_flaw: bool) {
        let mut first_list: List = None;
        let mut longer_lists: Map<u32, List> = Map::default();
        for &key in keys {
            let position = self.find_or_add(key);
            let Self { entries, links, .. } = self;
            entries[position].has_flaw |= has_flaw;
            let list = &mut entries[position].records[side];
            if list.is_some_and(|last| links[last as usize].record == record) {
                continue;
            }
            let extended = match *list {
                None => &mut first_list,
                Some(last) => longer_lists.entry(last).or_default(),
            };
            if extended.is_none() {
                *extended = Some(narrow(links.len()));
                links.push(Link { record, earlier: *list });
            }
            *list = *extended;
        }
    }

    fn find_or_add(&mut self, key: TrafficKey) -> usize {
        // The two sides mostly list their keys in one order, and spell them alike.
        if self.entries.get(self.next).is_none_or(|entry| entry.key != key) {
            let (wanted, entries) = (packets(key), &mut self.entries);
            let hash = self.hasher.hash_one(wanted);
            let is_wanted =
                |&(known, position): &(u64, usize)| known == hash && packets(entries[position].key) == wanted;
            self.next = self.table.entry(hash, is_wanted, |known| known.0).or_insert((hash, entries.len())).get().1;
            if self.next == entries.len() {
                entries.push(Entry { key, records: Sides::default(), has_flaw: false });
            }
        }
        self.next += 1;
        self.next - 1
    }
}
