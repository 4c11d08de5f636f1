//! A cache from bytes as a file spells them to what they were found to mean.
//!
//! A network's devices and bundles recur in class after class. A hit skips decoding and checking,
//! which is sound because only bytes that passed both are entered.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;

use super::json::same_bytes;
use crate::automata::id::narrow;
use crate::automata::intern::Seeded;

/// When the cache holds this much it starts afresh.
const MAX_BYTES: usize = 16 << 20;

#[derive(Default)]
pub struct Spellings<T> {
    bytes: Vec<u8>,
    /// Each spelling's start and end in `bytes`, and its meaning.
    table: HashTable<(u32, u32, T)>,
    hasher: Seeded,
}

#[inline(always)]
fn hash(hasher: &Seeded, spelling: &[u8]) -> u64 {
    let mut state = hasher.build_hasher();
    state.write(spelling);
    state.finish()
}

impl<T: Copy> Spellings<T> {
    #[inline(always)]
    pub fn get(&self, spelling: &[u8]) -> Option<T> {
        let matches = |entry: &(u32, u32, T)| same_bytes(&self.bytes[entry.0 as usize..entry.1 as usize], spelling);
        self.table.find(hash(&self.hasher, spelling), matches).map(|entry| entry.2)
    }

    pub fn insert(&mut self, spelling: &[u8], meaning: T) {
        let Self { bytes, table, hasher } = self;
        if bytes.len() + spelling.len() > MAX_BYTES {
            bytes.clear();
            table.clear();
        }
        let start = narrow(bytes.len());
        bytes.extend_from_slice(spelling);
        let rehash = |entry: &(u32, u32, T)| hash(hasher, &bytes[entry.0 as usize..entry.1 as usize]);
        table.insert_unique(hash(hasher, spelling), (start, narrow(bytes.len()), meaning), rehash);
    }
}
