//! The routes of many tables in one order, a prefix at a time.
//!
//! Tables mostly have the same prefixes, so those that wait for the same one are queued together. A route
//! then costs a constant, and at worst the logarithm of the number of tables.

use std::collections::BTreeMap;

use super::decided::DecidedTable;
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

/// How far the merge has got in one table.
struct Cursor<'a> {
    decided: &'a DecidedTable<'a>,
    /// The position after the route that waits, and that route's decision.
    next: usize,
    decision: DecisionId,
}

impl Cursor<'_> {
    /// Gives the prefix that it then waits for.
    #[inline(always)]
    fn advance(&mut self) -> Option<Prefix> {
        let entry = self.decided.table.entry(self.next)?;
        self.decision = self.decided.decision(self.next, entry.action);
        self.next += 1;
        Some(entry.prefix)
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
            let mut cursor = Cursor { decided, next: 0, decision: DecisionId::NONE };
            if let Some(prefix) = cursor.advance() {
                merge.waiting.entry(prefix).or_default().push(narrow(index));
            }
            merge.cursors.push(cursor);
        }
        merge
    }

    /// The next prefix. Its routes replace those in `routes`, in order of table.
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
                (start, awaited) = (position, next);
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
