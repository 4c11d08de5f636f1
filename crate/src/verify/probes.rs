//! Learns which of a spec's patterns for whole paths match some path of the run.
//!
//! An arm's classes are walked only until all its patterns have matched. A pattern that is too large
//! to try counts as matched: all that hangs on it is a warning.

use super::evaluate::{Evaluator, Memo};
use super::locations::LocationTable;
use super::product::Product;
use super::walk::Walker;
use crate::automata::TooLarge;
use crate::network::{FlowClass, Names};
use crate::rir::{ArmId, Probe, ProbeKind, Program};
use crate::util::intern::Map;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Matched {
    #[default]
    Nothing,
    /// Only a part of some path.
    Part,
    Whole,
}

pub struct Prober {
    /// By probe.
    pub matched: Vec<Matched>,
    /// By arm: whether it has a probe that has yet to match.
    is_open: Vec<bool>,
    /// Each has two machines a probe, for the whole and for a part. They are of so many symbols.
    products: Map<ArmId, Product>,
    symbols: u32,
    walker: Walker,
}

impl Prober {
    pub fn new(program: &Program) -> Self {
        Self {
            matched: vec![Matched::Nothing; program.probes.len()],
            is_open: program.arms.iter().map(|arm| !arm.probes.is_empty()).collect(),
            products: Map::default(),
            symbols: 0,
            walker: Walker::default(),
        }
    }

    pub fn probe(
        &mut self,
        program: &Program,
        arm: ArmId,
        locations: &LocationTable,
        names: &Names,
        class: &FlowClass,
    ) {
        if !self.is_open[arm.index()] {
            return;
        }
        if self.symbols != locations.matcher.classes().end {
            self.symbols = locations.matcher.classes().end;
            self.products.clear();
        }
        let range = program.arms[arm.index()].probes.clone();
        if !self.products.contains_key(&arm)
            && let Ok(built) = product(&program.probes[range.clone()], locations)
        {
            self.products.insert(arm, built);
        }
        let matched = &mut self.matched[range];
        let mut record = |accepting: &[u32]| {
            for &machine in accepting {
                let known = &mut matched[machine as usize / 2];
                *known = (*known).max(if machine % 2 == 0 { Matched::Whole } else { Matched::Part });
            }
            true
        };
        let is_complete = self.products.get_mut(&arm).is_some_and(|product| {
            class.distinct_graphs().all(|graph| self.walker.all_paths(product, locations, names, graph, &mut record))
        });
        if !is_complete {
            matched.fill(Matched::Whole);
        }
        self.is_open[arm.index()] = matched.iter().any(|&known| known != Matched::Whole);
    }
}

fn product(probes: &[Probe], locations: &LocationTable) -> Result<Product, TooLarge> {
    let mut memo = Memo::default();
    let mut evaluator = Evaluator::over_symbols(locations, &mut memo);
    let mut machines = Vec::new();
    for probe in probes {
        machines.push(evaluator.paths(&probe.whole)?);
        machines.push(match &probe.kind {
            ProbeKind::Filter { containing } => evaluator.paths(containing)?,
            ProbeKind::Removal(_) => Default::default(),
        });
    }
    Ok(Product::new(machines, evaluator.any_location()))
}
