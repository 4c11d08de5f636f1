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

use super::json::{find_byte, fingerprint, same_bytes};
use crate::automata::id::narrow;
use crate::automata::intern::Seeded;

/// When the cache holds this much it starts afresh.
const MAX_BYTES: usize = 16 << 20;
const GUESS_BITS: u32 = 15;

#[derive(Clone, Copy, Default)]
struct Entry<T> {
    start: u32,
    length: u32,
    meaning: T,
}

#[derive(Default)]
pub struct Spellings<T, const END: u8> {
    bytes: Vec<u8>,
    table: HashTable<Entry<T>>,
    hasher: Seeded,
    /// By fingerprint, the entry last seen with it. Empty until the first entry.
    guesses: Vec<Entry<T>>,
}

impl<T> Entry<T> {
    #[inline(always)]
    fn spelling<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.start as usize..][..self.length as usize]
    }
}

impl<T: Copy + Default, const END: u8> Spellings<T, END> {
    /// The meaning and the length of the spelling that `text` starts with, if it is known.
    #[inline(always)]
    pub fn get(&mut self, text: &[u8]) -> Option<(T, usize)> {
        let slot = (fingerprint(text, END) >> (64 - GUESS_BITS)) as usize;
        let guess = self.guesses.get(slot)?;
        if guess.length > 0 && text.get(..guess.length as usize).is_some_and(|start| same_bytes(start, guess.spelling(&self.bytes))) {
            return Some((guess.meaning, guess.length as usize));
        }
        self.look_up(text, slot)
    }

    #[inline(never)]
    fn look_up(&mut self, text: &[u8], slot: usize) -> Option<(T, usize)> {
        let spelling = text.get(..=find_byte(text, 0, END))?;
        let entry = *self.table.find(self.hasher.hash_one(spelling), |entry| same_bytes(entry.spelling(&self.bytes), spelling))?;
        self.guesses[slot] = entry;
        Some((entry.meaning, spelling.len()))
    }

    /// Does nothing if `END` also occurs within the spelling, which could then never be found.
    pub fn insert(&mut self, spelling: &[u8], meaning: T) {
        let Self { bytes, table, hasher, guesses } = self;
        if find_byte(spelling, 0, END) + 1 != spelling.len() {
            return;
        }
        if bytes.len() + spelling.len() > MAX_BYTES {
            bytes.clear();
            table.clear();
            guesses.clear();
        }
        guesses.resize(1 << GUESS_BITS, Entry::default());
        let entry = Entry { start: narrow(bytes.len()), length: narrow(spelling.len()), meaning };
        bytes.extend_from_slice(spelling);
        table.insert_unique(hasher.hash_one(spelling), entry, |entry| hasher.hash_one(entry.spelling(bytes)));
    }
}
