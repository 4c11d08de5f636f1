//! What a spec would have to say to allow exactly one class's violation.

use serde::{Deserialize, Serialize};

use super::expression::expression;
use crate::automata::{Dfa, Label, Machine, TooLarge};
use crate::network::{FlowClass, Names, TrafficKey, prefix_text};
use crate::report::listing::Lister;
use crate::rir::{ArmId, Field};
use crate::verify::{CauseId, Decider, Decision, Finding};

const MAX_KEYS: usize = 20_000;

/// Sets of paths are expressions of the spec language.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Clause {
    /// Goes before the arm's branches. `add` needs a path that stays, so if nothing is lost and
    /// something is gained, `kept` is not `None`.
    Branch { lost: Option<String>, gained: Option<String>, kept: Option<String> },
    /// For what no branch can say: the whole of the paths before and after.
    Whole(String, String),
}

/// One key of one class.
#[derive(Debug, Serialize, Deserialize)]
pub struct Permit {
    pub check: usize,
    /// How a spec can refer to the arm that the key takes, and whether that is a plain spec.
    pub arm: (String, bool),
    /// The key's destination, and the guard's other conditions.
    pub traffic: (Option<String>, Vec<String>),
    pub clause: Clause,
}

pub fn permits(
    decider: &Decider,
    names: &Names,
    class: &FlowClass,
    decision: &Decision,
    cause: CauseId,
) -> Result<Vec<Permit>, String> {
    let Some(evidence) = &decision.evidence else { return Ok(Vec::new()) };
    let lister = Lister::new(decider, names, &evidence.alphabet);
    let mut permits = Vec::new();
    for ((arm, finding), _) in evidence.findings.iter().zip(&decision.causes).filter(|(_, (id, _))| *id == cause) {
        let clause = clause(&lister, finding)?;
        let reference = &decider.program.arms[arm.index()];
        let keys = class.keys.iter().map(Some).chain(class.keys.is_empty().then_some(None));
        for key in keys {
            for check in checks_taking(decider, key, *arm)? {
                let arm = (reference.reference.clone(), reference.equation().is_some());
                permits.push(Permit {
                    check,
                    arm,
                    traffic: traffic(decider, key.copied().unwrap_or_default())?,
                    clause: clause.clone(),
                });
            }
        }
    }
    Ok(permits)
}

/// Stops the gathering of permits that no spec could hold.
pub fn check_size(permits: &[Permit]) -> Result<(), String> {
    let too_many = || {
        format!(
            "the cause has over {MAX_KEYS} traffic keys, too many to list in a guard; write a clause for their prefixes"
        )
    };
    if permits.len() > MAX_KEYS { Err(too_many()) } else { Ok(()) }
}

/// A new guard for the key will bypass the old ones, so all of the key must take the same arm.
fn checks_taking(decider: &Decider, key: Option<&TrafficKey>, arm: ArmId) -> Result<Vec<usize>, String> {
    let routing = decider.route(key.map_or(&[], std::slice::from_ref));
    let checks: Vec<usize> =
        (0..decider.program.checks.len()).filter(|&check| routing.ways().any(|way| way[check] == Some(arm))).collect();
    if checks.iter().any(|&check| routing.ways().any(|way| way[check] != Some(arm))) {
        return Err("one of its prefixes straddles several arms of the pspec; write the exception in the arm that it belongs to".to_owned());
    }
    Ok(checks)
}

fn traffic(decider: &Decider, key: TrafficKey) -> Result<(Option<String>, Vec<String>), String> {
    let lacks = |field| match field {
        Field::Source => key.source.is_none(),
        Field::Destination => key.destination.is_none(),
        Field::Qos => key.qos.is_none(),
    };
    let guards = decider.program.guards.iter().filter(|guard| guard.checked);
    if guards.flat_map(|guard| guard.condition.tests()).any(|test| lacks(test.field)) {
        return Err("its traffic lacks a field that the pspec tests, so no guard can single it out".to_owned());
    }
    let source = key
        .sources()
        .filter(|source| source.prefix_len() > 0)
        .map(|source| format!("srcPrefix == {}", prefix_text(source)));
    Ok((
        key.destination.map(prefix_text),
        source.into_iter().chain(key.qos.map(|qos| format!("qos == {qos}"))).collect(),
    ))
}

fn clause(lister: &Lister, finding: &Finding) -> Result<Clause, String> {
    let alphabet = lister.alphabet;
    let Some(parts) = branch_parts(lister, finding).map_err(|limit| limit.to_string())? else {
        return Ok(Clause::Whole(expression(lister, &alphabet.sides[0])?, expression(lister, &alphabet.sides[1])?));
    };
    let [lost, gained, kept] = parts.map(|paths| (!paths.is_empty()).then(|| expression(lister, &paths)).transpose());
    Ok(Clause::Branch { lost: lost?, gained: gained?, kept: kept? })
}

/// The lost, gained and kept paths for a new branch to take over, if a branch can do the job.
fn branch_parts(lister: &Lister, finding: &Finding) -> Result<Option<[Dfa; 3]>, TooLarge> {
    if finding.equation.is_none() {
        return Ok(None);
    }
    // What `preserve` says of a path depends on no other. A rewriting branch is relieved of them all.
    let [before, after] = if finding.rewriting.is_some() { &finding.inputs } else { &finding.differences };
    let (lost, gained, mut kept) = (before.minus(after)?, after.minus(before)?, before.intersect(after)?);
    if lost.is_empty() && kept.is_empty() {
        let mut hops = Vec::new();
        finding.inputs[0].intersect(&finding.inputs[1])?.shortest(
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
    Ok(Some([lost, gained, kept]))
}
