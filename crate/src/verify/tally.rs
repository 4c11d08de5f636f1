//! What a worker counts while it decides. Tallies merge in any order to the same result.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::change::CauseId;
use super::concerns::Concern;
use super::decider::Decider;
use super::decision::{Decision, Status};
use super::marks::Mark;
use super::probes::Matched;
use crate::input::PartId;
use crate::network::Names;
use crate::syntax::Diagnostic;
use crate::util::sort::Sort;

const LISTED_UNDECIDED: usize = 1000;
/// A class that passes a limit is undecided. Each takes long, so this many refuse the spec.
const MAX_OVER_LIMIT: u64 = 5;

/// A class by its part and its position there. Refs sort in the order of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClassRef {
    pub part: PartId,
    pub offset: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ClassCounts {
    pub total: u64,
    pub passed: u64,
    pub failed: u64,
    /// No check applies to their traffic.
    pub unchecked: u64,
    /// They could not be read, or deciding them passed a limit.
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
        self.classes += other.classes;
        self.first = self.first.min(other.first);
    }
}

/// The classes that raise one concern.
#[derive(Clone, Serialize, Deserialize)]
pub struct ConcernSample {
    pub sample: Sample,
    /// The changed marks of the first, if the concern is about marks.
    pub marks: Vec<Mark>,
}

/// Numbers of classes, for one sub-spec.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct SubSpecCounts {
    pub entered: u64,
    pub failed: u64,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Tally {
    pub counts: ClassCounts,
    pub coverage: Vec<SubSpecCounts>,
    pub guards_met: Vec<bool>,
    pub atoms_matched: Vec<bool>,
    /// By probe.
    pub probes: Vec<Matched>,
    /// The fields that a guard tests and some key lacks.
    pub unknown_fields: BTreeSet<String>,
    pub nodes: BTreeSet<String>,
    /// In the order of [`Concern::ALL`].
    pub concerns: [Option<ConcernSample>; Concern::ALL.len()],
    /// Each with the number of one sub-spec that bears its name.
    pub causes: BTreeMap<CauseId, (Sample, u32)>,
    pub undecided: Vec<(ClassRef, String)>,
    over_limit: u64,
    /// The first class that passed a limit, and the limit in words.
    first_limit: Option<(ClassRef, String)>,
}

fn add(slot: &mut Option<ConcernSample>, more: ConcernSample) {
    let Some(known) = slot else {
        *slot = Some(more);
        return;
    };
    if more.sample.first < known.sample.first {
        known.marks = more.marks;
    }
    known.sample.merge(more.sample);
}

fn unite(flags: &mut [bool], others: &[bool]) {
    for (flag, other) in flags.iter_mut().zip(others) {
        *flag |= other;
    }
}

impl Tally {
    pub fn new(decider: &Decider) -> Self {
        let program = &decider.program;
        let (guards_met, atoms_matched) = (vec![false; program.guards.len()], vec![false; program.atoms.len()]);
        Self {
            coverage: vec![SubSpecCounts::default(); program.sub_specs.len()],
            guards_met,
            atoms_matched,
            probes: vec![Matched::Nothing; program.probes.len()],
            ..Self::default()
        }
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
        for sub_spec in &decision.entered {
            self.coverage[sub_spec.index()].entered += 1;
        }
        for sub_spec in &decision.broken {
            self.coverage[sub_spec.index()].failed += 1;
        }
        for guard in &decision.selection.guards {
            self.guards_met[guard.index()] = true;
        }
        for &concern in &decision.concerns {
            let marks = decision.changed_marks.iter().filter(|mark| concern.is_about(mark)).cloned().collect();
            add(&mut self.concerns[concern as usize], ConcernSample { sample, marks });
        }
        for field in &decision.selection.unknown_fields {
            if !self.unknown_fields.contains(field.name) {
                self.unknown_fields.insert(field.name.to_owned());
            }
        }
        for (i, &(cause, sub_spec)) in decision.causes.iter().enumerate() {
            if decision.causes[..i].iter().all(|earlier| earlier.0 != cause) {
                self.add_cause(cause, (sample, sub_spec.0));
            }
        }
        if let Some(flaw) = &decision.flaw
            && self.undecided.len() < LISTED_UNDECIDED
        {
            self.undecided.push((at, flaw.clone()));
        }
        if let Some(limit) = decision.over_limit {
            self.over_limit += 1;
            self.first_limit.get_or_insert_with(|| (at, limit.to_string()));
        }
        self.check_limit()
    }

    fn add_cause(&mut self, id: CauseId, cause: (Sample, u32)) {
        self.causes.entry(id).and_modify(|known| known.0.merge(cause.0)).or_insert(cause);
    }

    fn check_limit(&self) -> Result<(), Diagnostic> {
        match &self.first_limit {
            Some((_, limit)) if self.over_limit >= MAX_OVER_LIMIT => {
                let message = format!("the check was given up: in {MAX_OVER_LIMIT} flow classes, {limit}");
                Err(Diagnostic::error("limit", message).help("simplify the spec, or check at a coarser granularity"))
            }
            _ => Ok(()),
        }
    }

    /// Adds what the decider has seen of the network. To be called after the last class.
    pub fn close(&mut self, decider: &Decider, names: &Names) {
        for atom in decider.locations.matched_atoms() {
            self.atoms_matched[atom.index()] = true;
        }
        self.probes.clone_from(&decider.prober.matched);
        self.nodes.extend(decider.locations.seen_nodes().map(|node| names.node_name(node).to_string()));
    }

    /// Both must be of the same spec. An error refuses it.
    pub fn merge(&mut self, other: Self) -> Result<(), Diagnostic> {
        let (counts, more) = (&mut self.counts, other.counts);
        counts.total += more.total;
        counts.passed += more.passed;
        counts.failed += more.failed;
        counts.unchecked += more.unchecked;
        counts.undecided += more.undecided;
        for (sum, more) in self.coverage.iter_mut().zip(other.coverage) {
            sum.entered += more.entered;
            sum.failed += more.failed;
        }
        unite(&mut self.guards_met, &other.guards_met);
        unite(&mut self.atoms_matched, &other.atoms_matched);
        for (known, more) in self.probes.iter_mut().zip(other.probes) {
            *known = more.max(*known);
        }
        self.unknown_fields.extend(other.unknown_fields);
        self.nodes.extend(other.nodes);
        for (slot, sample) in self.concerns.iter_mut().zip(other.concerns) {
            if let Some(sample) = sample {
                add(slot, sample);
            }
        }
        for (id, cause) in other.causes {
            self.add_cause(id, cause);
        }
        self.undecided.extend(other.undecided);
        self.undecided.order();
        self.undecided.truncate(LISTED_UNDECIDED);
        self.over_limit += other.over_limit;
        self.first_limit = self.first_limit.take().into_iter().chain(other.first_limit).min();
        self.check_limit()
    }
}
