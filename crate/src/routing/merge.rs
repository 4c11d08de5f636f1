//! The routes of many tables in one order, a prefix at a time.
//!
//! Tables mostly have the same prefixes, so those that wait for the same one are queued together. A route
//! then costs a constant, and at worst the logarithm of the number of tables.

use std::collections::BTreeMap;

use super::decided::DecidedTable;
use super::lookup::Entry;
use super::prefix::Prefix;
use super::steps::DecisionId;
use crate::util::id::narrow;
use crate::util::sort::Sort;

/// One table's route for a prefix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Listed {
    /// A position among the merged tables.
    pub table: u32,
    pub decision: DecisionId,
}

/// Routes are fetched this many at a time. Many tables read in step would crowd each other out of the cache.
const BURST: usize = 16;

/// A prefix and its decision, in half a line of the cache.
#[derive(Clone, Copy, Default)]
struct Fetched {
    first: u128,
    length: u8,
    decision: DecisionId,
}

/// How far the merge has got in one table.
struct Cursor<'a> {
    decided: &'a DecidedTable<'a>,
    len: usize,
    /// The position after the route that waits, and that route's decision.
    next: usize,
    decision: DecisionId,
    burst: [Fetched; BURST],
}

impl Cursor<'_> {
    /// Gives the prefix that it then waits for.
    #[inline(always)]
    fn advance(&mut self) -> Option<Prefix> {
        if self.next == self.len {
            return None;
        }
        if self.next.is_multiple_of(BURST) {
            self.fetch();
        }
        let Fetched { first, length, decision } = self.burst[self.next % BURST];
        self.decision = decision;
        self.next += 1;
        Some(Prefix { first, length })
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn fetch(&mut self) {
        for (position, slot) in (self.next..).zip(&mut self.burst) {
            let Some(Entry { prefix, action }) = self.decided.table.entry(position) else { return };
            *slot = Fetched {
                first: prefix.first,
                length: prefix.length,
                decision: self.decided.decision(position, action),
            };
        }
    }
}

pub struct Merge<'a> {
    cursors: Vec<Cursor<'a>>,
    waiting: BTreeMap<Prefix, Vec<u32>>,
    spare: Vec<Vec<u32>>,
}

impl<'a> Merge<'a> {
    /// Each of the `cuts` comes out too, even if no table lists it.
    pub fn new(tables: &[&'a DecidedTable<'a>], cuts: &[Prefix]) -> Self {
        let mut merge = Self { cursors: Vec::new(), waiting: BTreeMap::new(), spare: Vec::new() };
        for &cut in cuts {
            merge.waiting.entry(cut).or_default();
        }
        for (index, decided) in tables.iter().enumerate() {
            let mut cursor = Cursor {
                decided,
                len: decided.table.len(),
                next: 0,
                decision: DecisionId::NONE,
                burst: Default::default(),
            };
            if let Some(prefix) = cursor.advance() {
                merge.waiting.entry(prefix).or_default().push(narrow(index));
            }
            merge.cursors.push(cursor);
        }
        merge
    }

    /// The next prefix. Its routes replace those in `routes`, in order of table.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn next(&mut self, routes: &mut Vec<Listed>) -> Option<Prefix> {
        let (prefix, mut due) = self.waiting.pop_first()?;
        due.order();
        routes.clear();
        routes.extend(due.iter().map(|&table| Listed { table, decision: self.cursors[table as usize].decision }));
        // The tables from `start` on all wait for `awaited`.
        let (mut start, mut awaited) = (0, None);
        for (position, &table) in due.iter().enumerate() {
            let next = self.cursors[table as usize].advance();
            if next != awaited {
                self.queue(awaited, &due[start..position]);
                start = position;
                awaited = next;
            }
        }
        self.queue(awaited, &due[start..]);
        due.clear();
        self.spare.push(due);
        Some(prefix)
    }

    fn queue(&mut self, prefix: Option<Prefix>, tables: &[u32]) {
        if let Some(prefix) = prefix {
            self.waiting
                .entry(prefix)
                .or_insert_with(|| self.spare.pop().unwrap_or_default())
                .extend_from_slice(tables);
        }
    }
}
