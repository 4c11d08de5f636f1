//! What a worker counts while it rules. Tallies merge in any order to the same result.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::change::CauseId;
use super::concerns::Concern;
use super::decider::{Decider, Decision, Status};
use crate::automata::TooLarge;
use crate::input::PartId;
use crate::network::Names;
use crate::syntax::Diagnostic;

const LISTED_UNDECIDED: usize = 1000;
/// A class that passes a limit is undecided. Each takes long, so this many refuse the spec.
const MAX_OVER_LIMIT: u64 = 5;

/// A class by its part and its position there. Refs sort in the order of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ClassRef {
    pub part: PartId,
    pub offset: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassCounts {
    pub total: u64,
    pub passed: u64,
    pub failed: u64,
    pub unchecked: u64,
    pub undecided: u64,
}

/// Some classes: their number, and the first.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Sample {
    pub classes: u64,
    pub first: ClassRef,
}

impl Sample {
    fn merge(&mut self, other: Self) {
        (self.classes, self.first) = (self.classes + other.classes, self.first.min(other.first));
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Tally {
    pub counts: ClassCounts,
    /// By sub-spec: the classes that entered it, and those that broke it.
    pub coverage: Vec<[u64; 2]>,
    pub guards_met: Vec<bool>,
    pub atoms_matched: Vec<bool>,
    pub nodes: BTreeSet<String>,
    /// In the order of [`Concern::ALL`].
    pub concerns: [Option<Sample>; Concern::ALL.len()],
    /// Each with the number of one sub-spec that bears its name.
    pub causes: BTreeMap<CauseId, (Sample, u32)>,
    pub undecided: Vec<(ClassRef, String)>,
    over_limit: u64,
}

fn add(slot: &mut Option<Sample>, sample: Sample) {
    match slot {
        Some(known) => known.merge(sample),
        None => *slot = Some(sample),
    }
}

impl Tally {
    pub fn new(decider: &Decider) -> Self {
        let program = &decider.program;
        let (guards_met, atoms_matched) = (vec![false; program.guards.len()], vec![false; program.atoms.len()]);
        Self { coverage: vec![[0; 2]; program.sub_specs.len()], guards_met, atoms_matched, ..Self::default() }
    }

    /// Classes must come in the order of their refs. An error refuses the spec.
    pub fn record(&mut self, at: ClassRef, decision: &Decision) -> Result<(), Diagnostic> {
        let (counts, sample) = (&mut self.counts, Sample { classes: 1, first: at });
        counts.total += 1;
        *match decision.status {
            Status::Passed => &mut counts.passed,
            Status::Failed => &mut counts.failed,
            Status::Unchecked => &mut counts.unchecked,
            Status::Undecided => &mut counts.undecided,
        } += 1;
        decision.entered.iter().for_each(|sub_spec| self.coverage[sub_spec.index()][0] += 1);
        decision.broken.iter().for_each(|sub_spec| self.coverage[sub_spec.index()][1] += 1);
        decision.selection.guards.iter().for_each(|guard| self.guards_met[guard.index()] = true);
        decision.concerns.iter().for_each(|&concern| add(&mut self.concerns[concern as usize], sample));
        for (i, &(cause, sub_spec)) in decision.causes.iter().enumerate() {
            if decision.causes[..i].iter().all(|earlier| earlier.0 != cause) {
                self.add_cause(cause, (sample, sub_spec.0));
            }
        }
        if let Some(flaw) = decision.flaw.as_ref().filter(|_| self.undecided.len() < LISTED_UNDECIDED) {
            self.undecided.push((at, flaw.clone()));
        }
        self.over_limit += u64::from(decision.over_limit);
        self.check_limit()
    }

    fn add_cause(&mut self, id: CauseId, cause: (Sample, u32)) {
        self.causes.entry(id).and_modify(|known| known.0.merge(cause.0)).or_insert(cause);
    }

    fn check_limit(&self) -> Result<(), Diagnostic> {
        let error = || {
            Diagnostic::error("limit", format!("the check was given up: in {MAX_OVER_LIMIT} flow classes, {TooLarge}"))
        };
        if self.over_limit < MAX_OVER_LIMIT {
            Ok(())
        } else {
            Err(error().help("simplify the spec, or check at a coarser granularity"))
        }
    }

    /// Adds what the decider has seen of the network. To be called after the last class.
    pub fn close(&mut self, decider: &Decider, names: &Names) {
        decider.places.matched_atoms().for_each(|atom| self.atoms_matched[atom.index()] = true);
        self.nodes.extend(decider.places.seen_nodes().map(|node| names.node_name(node).to_string()));
    }

    /// Both must be of the same spec. An error refuses it.
    pub fn merge(&mut self, other: Self) -> Result<(), Diagnostic> {
        let (counts, more) = (&mut self.counts, other.counts);
        counts.total += more.total;
        counts.passed += more.passed;
        counts.failed += more.failed;
        counts.unchecked += more.unchecked;
        counts.undecided += more.undecided;
        self.coverage.iter_mut().flatten().zip(other.coverage.iter().flatten()).for_each(|(sum, more)| *sum += more);
        self.guards_met.iter_mut().zip(other.guards_met).for_each(|(met, also)| *met |= also);
        self.atoms_matched.iter_mut().zip(other.atoms_matched).for_each(|(met, also)| *met |= also);
        self.nodes.extend(other.nodes);
        for (slot, sample) in self.concerns.iter_mut().zip(other.concerns) {
            sample.into_iter().for_each(|sample| add(slot, sample));
        }
        other.causes.into_iter().for_each(|(id, cause)| self.add_cause(id, cause));
        self.undecided.extend(other.undecided);
        self.undecided.sort();
        self.undecided.truncate(LISTED_UNDECIDED);
        self.over_limit += other.over_limit;
        self.check_limit()
    }
}
