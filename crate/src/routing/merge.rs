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

pub struct Merge<'a> {
    tables: &'a [&'a DecidedTable<'a>],
    positions: Vec<usize>,
    waiting: BTreeMap<Prefix, Vec<u32>>,
    spare: Vec<Vec<u32>>,
}

impl<'a> Merge<'a> {
    /// Each of the `cuts` comes out too, even if no table lists it.
    pub fn new(tables: &'a [&'a DecidedTable<'a>], cuts: &[Prefix]) -> Self {
        let mut waiting: BTreeMap<Prefix, Vec<u32>> = cuts.iter().map(|&cut| (cut, Vec::new())).collect();
        for (index, decided) in tables.iter().enumerate() {
            if let Some(entry) = decided.table.entry(0) {
                waiting.entry(entry.prefix).or_default().push(narrow(index));
            }
        }
        Self { tables, positions: vec![0; tables.len()], waiting, spare: Vec::new() }
    }

    /// The next prefix. Its routes replace those in `routes`, in order of table.
    pub fn next(&mut self, routes: &mut Vec<Listed>) -> Option<Prefix> {
        let (prefix, mut due) = self.waiting.pop_first()?;
        due.order();
        routes.clear();
        let mut run = self.spare.pop().unwrap_or_default();
        let mut awaited = prefix;
        for &table in &due {
            let decided = self.tables[table as usize];
            let position = &mut self.positions[table as usize];
            if let Some(entry) = decided.table.entry(*position) {
                routes.push(Listed { table, decision: decided.decision(*position, entry.action) });
            }
            *position += 1;
            let Some(next) = decided.table.entry(*position) else { continue };
            if next.prefix != awaited {
                self.queue(awaited, &mut run);
                awaited = next.prefix;
            }
            run.push(table);
        }
        self.queue(awaited, &mut run);
        due.clear();
        self.spare.extend([run, due].into_iter().filter(|list| list.capacity() > 0));
        Some(prefix)
    }

    fn queue(&mut self, prefix: Prefix, run: &mut Vec<u32>) {
        if !run.is_empty() {
            self.waiting.entry(prefix).or_insert_with(|| self.spare.pop().unwrap_or_default()).append(run);
        }
    }
}
