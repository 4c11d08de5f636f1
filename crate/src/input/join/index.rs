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

pub struct KeyIndex {
    pub links: Vec<Link>,
    /// In order of first appearance.
    pub entries: Vec<Entry>,
    /// Each entry's hash and position.
    table: HashTable<(u32, u32)>,
    hasher: Seeded,
    /// The position after the entry that was found last.
    next: usize,
}

/// The table wants 64 bits, and takes some from either end.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl KeyIndex {
    /// Growing would touch several times the memory, which costs more than the hashing does.
    pub fn with_room(keys: usize) -> Self {
        let (entries, table) = (Vec::with_capacity(keys), HashTable::with_capacity(keys));
        Self { links: Vec::new(), entries, table, hasher: Seeded::default(), next: 0 }
    }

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
            let hash = self.hasher.hash_one(wanted) as u32;
            let is_wanted =
                |&(known, position): &(u32, u32)| known == hash && packets(entries[position as usize].key) == wanted;
            let slot = self.table.entry(widened(hash), is_wanted, |known| widened(known.0));
            self.next = slot.or_insert((hash, narrow(entries.len()))).get().1 as usize;
            if self.next == entries.len() {
                entries.push(Entry { key, records: Sides::default(), has_flaw: false });
            }
        }
        self.next += 1;
        self.next - 1
    }
}
