//! Hash tables with a random seed, and interning of slices.
//!
//! Keys come from users' files, so the seed must not be predictable. No result may depend on the
//! order of a table, nor on the numbers that interning hands out.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash};
use std::sync::OnceLock;

use foldhash::fast::{FixedState, FoldHasher};
use hashbrown::HashTable;

use super::id::narrow;

/// A hasher seeded once per process. WebAssembly has no address randomness to draw on.
#[derive(Clone)]
pub struct Seeded(FixedState);

impl Default for Seeded {
    fn default() -> Self {
        static SEED: OnceLock<u64> = OnceLock::new();
        let seed = SEED.get_or_init(|| getrandom::u64().unwrap_or_default());
        // Each of the page's workers has its own seed, and they must agree. So in tests no two tables share one.
        Self(FixedState::with_seed(if cfg!(test) { next_seed() } else { *seed }))
    }
}

fn next_seed() -> u64 {
    thread_local!(static COUNT: Cell<u64> = const { Cell::new(0) });
    COUNT.replace(COUNT.get() + 1)
}

impl BuildHasher for Seeded {
    type Hasher = FoldHasher<'static>;

    #[inline]
    fn build_hasher(&self) -> Self::Hasher {
        self.0.build_hasher()
    }
}

pub type Map<K, V> = hashbrown::HashMap<K, V, Seeded>;
pub type Set<K> = hashbrown::HashSet<K, Seeded>;

/// Numbers distinct slices from 0, and keeps them end to end in one buffer.
pub struct Interner<T> {
    items: Vec<T>,
    bounds: Vec<usize>,
    table: HashTable<u32>,
    hasher: Seeded,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0], table: HashTable::new(), hasher: Seeded::default() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The total length of all slices.
    pub fn volume(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[T] {
        &self.items[self.bounds[number as usize]..self.bounds[number as usize + 1]]
    }

    #[cfg_attr(small_build, optimize(speed))]
    pub fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = self.hasher.hash_one(slice);
        if let Some(&number) = self.table.find(hash, |&number| self.get(number) == slice) {
            return number;
        }
        let number = narrow(self.len());
        self.items.extend_from_slice(slice);
        self.bounds.push(self.items.len());
        let Self { items, bounds, table, hasher } = self;
        table.insert_unique(hash, number, |&n| hasher.hash_one(&items[bounds[n as usize]..bounds[n as usize + 1]]));
        number
    }
}
