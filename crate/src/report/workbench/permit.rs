//! What a spec would have to say to allow exactly one class's violation.

use serde::{Deserialize, Serialize};

use super::accept_error::{AcceptError, MAX_KEYS};
use super::expression::expression;
use crate::automata::{Dfa, Label, Machine, TooLarge};
use crate::network::{FlowClass, Names, Sides, TrafficKey, prefix_text};
use crate::report::listing::Lister;
use crate::report::traffic::other_tests;
use crate::rir::ArmId;
use crate::verify::{Decider, Decision, Finding};

/// Sets of paths are expressions of the spec language.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Clause {
    /// Goes before the arm's branches. `add` needs a path that stays, so if nothing is lost and
    /// something is gained, `kept` is not `None`.
    Branch { lost: Option<String>, gained: Option<String>, kept: Option<String> },
    /// For what no branch can say: the whole of the paths before and after.
    Whole(Sides<String>),
}

/// One key of one class.
#[derive(Debug, Serialize, Deserialize)]
pub struct Permit {
    pub check: usize,
    pub arm: ArmReference,
    pub traffic: TrafficTests,
    pub clause: Clause,
}

/// How a spec can refer to the arm that a key takes.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ArmReference {
    pub text: String,
    pub is_plain_spec: bool,
}

/// What a guard must test to single out a key.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct TrafficTests {
    pub destination: Option<String>,
    pub others: Vec<String>,
}

/// The paths for a new branch to take over.
struct BranchParts {
    lost: Dfa,
    gained: Dfa,
    kept: Dfa,
}

pub fn permits(
    decider: &Decider,
    names: &Names,
    class: &FlowClass,
    decision: &Decision,
) -> Result<Vec<Permit>, AcceptError> {
    let Some(compared) = &decision.compared else { return Ok(Vec::new()) };
    let lister = Lister::new(decider, names, &compared.alphabet);
    let mut permits = Vec::new();
    for finding in &compared.findings {
        let Some(arm) = finding.arm else { continue };
        let clause = clause(&lister, finding)?;
        let reference = &decider.program.arms[arm.index()];
        let keys = class.keys.iter().map(Some).chain(class.keys.is_empty().then_some(None));
        for key in keys {
            for check in checks_taking(decider, key, arm)? {
                let arm =
                    ArmReference { text: reference.reference.clone(), is_plain_spec: reference.equation().is_some() };
                permits.push(Permit {
                    check,
                    arm,
                    traffic: traffic(&key.copied().unwrap_or_default()),
                    clause: clause.clone(),
                });
            }
        }
    }
    Ok(permits)
}

/// Stops the gathering of permits that no spec could hold.
pub fn check_size(permits: &[Permit]) -> Result<(), AcceptError> {
    if permits.len() > MAX_KEYS { Err(AcceptError::TooManyKeys) } else { Ok(()) }
}

/// A new guard for the key will bypass the old ones, so all of the key must take the same arm.
fn checks_taking(decider: &Decider, key: Option<&TrafficKey>, arm: ArmId) -> Result<Vec<usize>, AcceptError> {
    let selection = decider.select(key)?;
    if !selection.unknown_fields.is_empty() {
        return Err(AcceptError::UnknownField);
    }
    let ways = &selection.ways;
    let checks: Vec<usize> = (0..decider.program.checks.len())
        .filter(|&check| ways.iter().any(|way| way.arms[check] == Some(arm)))
        .collect();
    if checks.iter().any(|&check| ways.iter().any(|way| way.arms[check] != Some(arm))) {
        return Err(AcceptError::SeveralArms);
    }
    Ok(checks)
}

fn traffic(key: &TrafficKey) -> TrafficTests {
    TrafficTests { destination: key.destination.map(prefix_text), others: other_tests(key) }
}

fn clause(lister: &Lister, finding: &Finding) -> Result<Clause, AcceptError> {
    let alphabet = lister.alphabet;
    let Some(parts) = branch_parts(lister, finding)? else {
        return Ok(Clause::Whole(alphabet.paths.try_map(|paths| expression(lister, paths))?));
    };
    let written = |paths: &Dfa| (!paths.is_empty()).then(|| expression(lister, paths)).transpose();
    Ok(Clause::Branch { lost: written(&parts.lost)?, gained: written(&parts.gained)?, kept: written(&parts.kept)? })
}

/// `None` if no branch can do the job.
fn branch_parts(lister: &Lister, finding: &Finding) -> Result<Option<BranchParts>, TooLarge> {
    if finding.equation.is_none() {
        return Ok(None);
    }
    // What `preserve` says of a path depends on no other. A rewriting branch is relieved of them all.
    let Sides { before, after } = if finding.rewriting.is_some() { &finding.inputs } else { &finding.paths_at_fault() };
    let (lost, gained, mut kept) = (before.minus(after)?, after.minus(before)?, before.intersect(after)?);
    if lost.is_empty() && kept.is_empty() {
        let mut hops = Vec::new();
        finding.inputs.before.intersect(&finding.inputs.after)?.shortest(
            1,
            |letter| lister.rank(letter),
            |word| {
                hops.extend(word.iter().map(|&letter| Machine::one_of([Label::single(letter)])));
                false
            },
        );
        if hops.is_empty() {
            return Ok(None);
        }
        kept = Machine::concat(&hops.iter().collect::<Vec<_>>())?.determinize()?;
    }
    Ok(Some(BranchParts { lost, gained, kept }))
}
