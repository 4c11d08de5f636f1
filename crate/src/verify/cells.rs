//! Cuts each traffic field at the values that the guards name. No guard tells apart two packets of one
//! *cell*, so keys and tests can be put as small numbers.

use std::ops::Range;

use ipnet::IpNet;

use crate::network::{Extent, FIELDS, Field, Kind, Point, TrafficKey, Value};
use crate::rir::{Program, TrafficTest};
use crate::util::id::narrow;
use crate::util::sort::Sort;

const FIELD_COUNT: usize = FIELDS.len();

/// The cells of one field that some traffic lies in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Stretch {
    /// Each packet is in one cell from `start` up to, and not including, `end`.
    Run { start: u32, end: u32 },
    /// Every packet is in both.
    Both { destination: u32, route: u32 },
    /// The key lacks the field.
    Unknown,
    /// The packets have no such field, or no guard tests it.
    #[default]
    Nowhere,
}

/// Some traffic: a stretch of each field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Region(pub [Stretch; FIELD_COUNT]);

impl Region {
    pub fn unknown_fields(&self) -> impl Iterator<Item = &'static Field> {
        FIELDS.iter().zip(self.0).filter(|(_, stretch)| *stretch == Stretch::Unknown).map(|(field, _)| field)
    }
}

/// A test, as the cells in which it holds.
pub struct CellTest {
    pub field: usize,
    /// In order, and no two touch.
    runs: Vec<Range<u32>>,
}

impl CellTest {
    /// Whether it holds in a region, if that is the same for all its packets.
    pub fn outcome(&self, region: &Region) -> Option<bool> {
        match region.0[self.field] {
            Stretch::Run { start, end } => match self.runs_within(start..end) {
                [] => Some(false),
                [run] if run.start <= start && end <= run.end => Some(true),
                _ => None,
            },
            Stretch::Both { destination, route } => {
                Some([destination, route].into_iter().any(|cell| !self.runs_within(cell..cell + 1).is_empty()))
            }
            Stretch::Unknown | Stretch::Nowhere => Some(false),
        }
    }

    /// A cell inside `cells`, near the middle of those at which the outcome changes. There must be one.
    pub fn middle_cut(&self, cells: Range<u32>) -> u32 {
        let runs = self.runs_within(cells.clone());
        let middle = &runs[runs.len() / 2];
        if middle.start > cells.start { middle.start } else { middle.end }
    }

    fn runs_within(&self, cells: Range<u32>) -> &[Range<u32>] {
        let first = self.runs.partition_point(|run| run.end <= cells.start);
        &self.runs[first..self.runs.partition_point(|run| run.start < cells.end)]
    }
}

/// How one field is cut. Only one list is used, by the field's kind.
#[derive(Default)]
struct Cuts {
    /// Cell `n` begins at the nth, counting from 1.
    points: Vec<Point>,
    /// Cell `n` is the nth, counting from 1, and cell 0 is every other prefix.
    prefixes: Vec<IpNet>,
}

impl Cuts {
    fn is_empty(&self) -> bool {
        self.points.is_empty() && self.prefixes.is_empty()
    }

    fn run(&self, first: Point, last: Point) -> Range<u32> {
        let cell = |point| narrow(self.points.partition_point(|&cut| cut <= point));
        let start = cell(first);
        start..if first == last { start + 1 } else { cell(last) + 1 }
    }

    fn exact(&self, prefix: IpNet) -> u32 {
        self.prefixes.binary_search(&prefix).map_or(0, |position| narrow(position) + 1)
    }
}

pub struct Cells {
    /// By field.
    cuts: [Cuts; FIELD_COUNT],
    /// By [`TrafficTest::number`]. Those of guards that are not checked are `None`.
    tests: Vec<Option<CellTest>>,
}

impl Cells {
    pub fn new(program: &Program) -> Self {
        let checked = program.guards.iter().filter(|guard| guard.checked);
        let tests: Vec<&TrafficTest> = checked.flat_map(|guard| guard.condition.tests()).collect();
        let mut cells = Self { cuts: Default::default(), tests: Vec::new() };
        for test in &tests {
            let cuts = &mut cells.cuts[test.field.index()];
            for value in &test.values {
                if test.field.kind == Kind::Prefix {
                    cuts.prefixes.extend(value.prefix());
                } else {
                    cuts.points.push(value.first());
                    cuts.points.extend(value.last().next());
                }
            }
        }
        for cuts in &mut cells.cuts {
            cuts.points.order();
            cuts.points.dedup();
            cuts.prefixes.order();
            cuts.prefixes.dedup();
        }
        cells.tests.resize_with(program.traffic_tests, || None);
        for test in tests {
            cells.tests[test.number] = Some(cells.compile(test));
        }
        cells
    }

    fn compile(&self, test: &TrafficTest) -> CellTest {
        let field = test.field.index();
        let cuts = &self.cuts[field];
        let run_of = |value: &Value| match value {
            Value::Prefix(prefix) if test.field.kind == Kind::Prefix => cuts.exact(*prefix)..cuts.exact(*prefix) + 1,
            _ => cuts.run(value.first(), value.last()),
        };
        let mut named: Vec<Range<u32>> = test.values.iter().map(run_of).collect();
        named.order_by_key(|run| run.start);
        let mut runs: Vec<Range<u32>> = Vec::new();
        for run in named {
            match runs.last_mut() {
                Some(last) if run.start <= last.end => last.end = last.end.max(run.end),
                _ => runs.push(run),
            }
        }
        CellTest { field, runs }
    }

    /// Whether no guard is checked.
    pub fn is_empty(&self) -> bool {
        self.cuts.iter().all(Cuts::is_empty)
    }

    /// The fields that some guard tests.
    pub fn fields(&self) -> impl Iterator<Item = &'static Field> {
        FIELDS.iter().zip(&self.cuts).filter(|(_, cuts)| !cuts.is_empty()).map(|(field, _)| field)
    }

    pub fn test(&self, test: &TrafficTest) -> Option<&CellTest> {
        self.tests[test.number].as_ref()
    }

    pub fn region(&self, key: &TrafficKey) -> Region {
        let mut region = Region::default();
        for (index, cuts) in self.cuts.iter().enumerate().filter(|(_, cuts)| !cuts.is_empty()) {
            region.0[index] = match FIELDS[index].extent(key) {
                Extent::Range { first, last } => {
                    let Range { start, end } = cuts.run(first, last);
                    Stretch::Run { start, end }
                }
                Extent::Exactly { destination, route } => {
                    Stretch::Both { destination: cuts.exact(destination), route: cuts.exact(route) }
                }
                Extent::Unknown => Stretch::Unknown,
                Extent::Absent => Stretch::Nowhere,
            };
        }
        region
    }
}
