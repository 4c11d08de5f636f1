//! A cache from bytes as a file spells them to what they were found to mean.
//!
//! A network's devices and bundles recur in class after class. A hit skips decoding and checking,
//! which is sound because only bytes that passed both are entered. A spelling is self-delimiting: it
//! runs through the first `END` byte, a name's closing quote or a list's closing bracket.
//!
//! A lookup first guesses from a spelling's first bytes, and checks the guess. That takes one pass over
//! the bytes, where finding the end, hashing and comparing take three.

use std::hash::BuildHasher;

use hashbrown::HashTable;

use crate::input::json::{find_byte, fingerprint, same_bytes};
use crate::util::id::narrow;
use crate::util::intern::Seeded;

/// When the cache holds this much it starts afresh.
const MAX_BYTES: usize = 16 << 20;
/// There are some four guesses for each spelling, within these bounds.
const MIN_GUESSES: usize = 1 << 10;
const MAX_GUESSES: usize = 1 << 18;

/// A meaning is the number of an id.
pub struct Spellings<const END: u8> {
    /// Entries end to end, each a meaning, a length and a spelling, so that a hit touches one place.
    entries: Vec<u8>,
    /// The offsets of all entries.
    table: HashTable<u32>,
    hasher: Seeded,
    /// By fingerprint, the offset of the entry last seen with it.
    guesses: Vec<u32>,
}

impl<const END: u8> Default for Spellings<END> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            table: HashTable::new(),
            hasher: Seeded::default(),
            guesses: vec![u32::MAX; MIN_GUESSES],
        }
    }
}

#[inline(always)]
fn entry(entries: &[u8], offset: u32) -> Option<(u32, &[u8])> {
    let (meaning, rest) = entries.get(offset as usize..)?.split_first_chunk()?;
    let (length, rest) = rest.split_first_chunk()?;
    Some((u32::from_ne_bytes(*meaning), rest.get(..u32::from_ne_bytes(*length) as usize)?))
}

fn spelling(entries: &[u8], offset: u32) -> &[u8] {
    entry(entries, offset).unwrap_or_default().1
}

impl<const END: u8> Spellings<END> {
    /// The meaning and the length of the spelling that `text` starts with, if it is known.
    #[inline(always)]
    pub fn get(&mut self, text: &[u8]) -> Option<(u32, usize)> {
        let (hash, short) = fingerprint(text, END);
        let slot = (hash >> (64 - MAX_GUESSES.ilog2())) as usize & (self.guesses.len() - 1);
        if let Some((meaning, guess)) = entry(&self.entries, self.guesses[slot]) {
            // A length that does not come from the table lets the processor read on while that loads.
            let length = if short < 32 { short + 1 } else { std::hint::black_box(guess.len()) };
            if let Some(start) = text.get(..length)
                && same_bytes(start, guess)
            {
                return Some((meaning, length));
            }
        }
        self.look_up(text, slot)
    }

    #[inline(never)]
    #[cfg_attr(small_build, optimize(speed))]
    fn look_up(&mut self, text: &[u8], slot: usize) -> Option<(u32, usize)> {
        let sought = text.get(..=find_byte(text, 0, END))?;
        let offset = *self
            .table
            .find(self.hasher.hash_one(sought), |&offset| same_bytes(spelling(&self.entries, offset), sought))?;
        self.guesses[slot] = offset;
        Some((entry(&self.entries, offset)?.0, sought.len()))
    }

    /// Does nothing if `END` also occurs within the spelling, which could then never be found.
    pub fn insert(&mut self, new: &[u8], meaning: u32) {
        if find_byte(new, 0, END) + 1 != new.len() {
            return;
        }
        if self.entries.len() + new.len() > MAX_BYTES {
            *self = Self::default();
        }
        if self.guesses.len() < MAX_GUESSES.min(4 * self.table.len()) {
            // Each old guess is right in one of the two places that take over from its own.
            self.guesses.extend_from_within(..);
        }
        let Self { entries, table, hasher, .. } = self;
        let offset = narrow(entries.len());
        entries.extend([meaning, narrow(new.len())].map(u32::to_ne_bytes).as_flattened());
        entries.extend(new);
        table.insert_unique(hasher.hash_one(new), offset, |&offset| hasher.hash_one(spelling(entries, offset)));
    }
}
