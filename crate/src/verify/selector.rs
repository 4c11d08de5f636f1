//! Finds the arms that a class's traffic takes through the guards.
//!
//! Keys that lie in the same cells take the same arms, so the answer is kept for each such place.

use std::ops::Range;
use std::rc::Rc;

use super::cells::{Cells, Region};
use super::guard_search::{TooManyCases, satisfiable_sets};
use crate::network::{Field, TrafficKey};
use crate::rir::{ArmId, Dispatch, GuardId, Program};
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;

/// Past this many locations and ways, what is kept is forgotten.
const MAX_KEPT: usize = 200_000;

/// One way that packets go.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Way {
    /// By check: its arm, if any.
    pub arms: Vec<Option<ArmId>>,
    /// The `for`s of intents that hold, in order.
    pub conditions: Vec<GuardId>,
}

/// What the guards make of some traffic.
#[derive(Clone, Default)]
pub struct Selection {
    /// Distinct, and in order.
    pub ways: Vec<Rc<Way>>,
    /// Every arm taken, once, in the order of the checks.
    pub arms: Vec<ArmId>,
    /// The guards that some packet satisfied, and no earlier guard took.
    pub guards: Vec<GuardId>,
    /// The fields that a guard tests and a key lacks.
    pub unknown_fields: Vec<&'static Field>,
}

impl Selection {
    pub fn clear(&mut self) {
        self.ways.clear();
        self.arms.clear();
        self.guards.clear();
        self.unknown_fields.clear();
    }

    fn add(&mut self, other: &Self) {
        self.ways.extend_from_slice(&other.ways);
        self.arms.extend(&other.arms);
        self.guards.extend(&other.guards);
        self.unknown_fields.extend(&other.unknown_fields);
    }

    /// Removes what is repeated, and works out the arms from the ways.
    fn settle(&mut self) {
        self.ways.order();
        self.ways.dedup();
        self.guards.order();
        self.guards.dedup();
        self.unknown_fields.order_by_key(|field| field.index());
        self.unknown_fields.dedup_by_key(|field| field.name);
        let mut taken = Vec::new();
        for way in &self.ways {
            taken.extend(way.arms.iter().enumerate().filter_map(|(check, arm)| Some((check, (*arm)?))));
        }
        taken.order();
        let mut seen = Set::default();
        self.arms.clear();
        self.arms.extend(taken.into_iter().map(|(_, arm)| arm).filter(|&arm| seen.insert(arm)));
    }
}

pub struct Selector {
    program: Rc<Program>,
    cells: Cells,
    /// For traffic with no keys, which satisfies no guard; and for all traffic, if there is no guard.
    unguarded: Selection,
    numbers: Map<Region, usize>,
    known: Vec<Selection>,
    volume: usize,
    /// Scratch: the positions in `known` of one class's keys.
    found: Vec<usize>,
}

impl Selector {
    pub fn new(program: &Rc<Program>) -> Self {
        let cells = Cells::new(program);
        let mut unguarded = select_by(program, &[Vec::new()]);
        unguarded.unknown_fields = cells.fields().collect();
        let (numbers, known, found) = Default::default();
        Self { program: program.clone(), cells, unguarded, numbers, known, volume: 0, found }
    }

    pub fn select(&mut self, keys: &[TrafficKey], selection: &mut Selection) -> Result<(), TooManyCases> {
        selection.clear();
        if keys.is_empty() || self.cells.is_empty() {
            selection.add(&self.unguarded);
            return Ok(());
        }
        if self.volume > MAX_KEPT {
            self.numbers.clear();
            self.known.clear();
            self.volume = 0;
        }
        self.found.clear();
        for key in keys {
            let number = self.look_up(key)?;
            self.found.push(number);
        }
        self.found.order();
        self.found.dedup();
        for &number in &self.found {
            selection.add(&self.known[number]);
        }
        if self.found.len() > 1 {
            selection.settle();
        }
        Ok(())
    }

    /// What the guards make of one key, or of none. Nothing is kept.
    pub fn select_once(&self, key: Option<&TrafficKey>) -> Result<Selection, TooManyCases> {
        let Some(key) = key else { return Ok(self.unguarded.clone()) };
        let region = self.cells.region(key);
        let mut selection = select_by(&self.program, &satisfiable_sets(&self.program, &self.cells, region)?);
        selection.unknown_fields = region.unknown_fields().collect();
        Ok(selection)
    }

    fn look_up(&mut self, key: &TrafficKey) -> Result<usize, TooManyCases> {
        let region = self.cells.region(key);
        if let Some(&number) = self.numbers.get(&region) {
            return Ok(number);
        }
        let selection = self.select_once(Some(key))?;
        self.volume += 1 + selection.ways.len() + selection.guards.len();
        self.numbers.insert(region, self.known.len());
        self.known.push(selection);
        Ok(self.known.len() - 1)
    }
}

/// `sets` has, for each kind of packet, the guards that it satisfies, in order.
fn select_by(program: &Program, sets: &[Vec<GuardId>]) -> Selection {
    let mut selection = Selection::default();
    for satisfied in sets {
        let follow = |dispatch| follow(dispatch, satisfied, &mut selection.guards);
        let arms = program.checks.iter().map(|check| &*check.dispatch).map(follow).collect();
        let conditions: Vec<GuardId> =
            satisfied.iter().copied().filter(|guard| program.guards[guard.index()].is_of_item).collect();
        selection.guards.extend(&conditions);
        selection.ways.push(Rc::new(Way { arms, conditions }));
    }
    selection.settle();
    selection
}

fn follow(mut dispatch: &Dispatch, satisfied: &[GuardId], taken: &mut Vec<GuardId>) -> Option<ArmId> {
    loop {
        let (Range { start, end }, bodies, otherwise) = match dispatch {
            Dispatch::Arm(arm) => return Some(*arm),
            Dispatch::Cases { guards, bodies, otherwise } => (guards, bodies, otherwise),
        };
        dispatch = match satisfied.get(satisfied.partition_point(|guard| guard < start)) {
            Some(guard) if guard < end => {
                taken.push(*guard);
                &bodies[guard.index() - start.index()]
            }
            _ => otherwise.as_ref()?,
        };
    }
}
