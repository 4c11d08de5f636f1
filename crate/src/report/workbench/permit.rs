//! What a spec would have to say to allow exactly one class's violation.

use serde::{Deserialize, Serialize};

use super::expression::expression;
use crate::automata::{Dfa, Label, Machine, TooLarge};
use crate::network::{FIELDS, Field, FlowClass, Kind, Names, TrafficKey, prefix_text};
use crate::report::listing::Lister;
use crate::rir::ArmId;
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
                    traffic: traffic(&key.copied().unwrap_or_default()),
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
    let selection = decider.select(key).map_err(|limit| limit.to_string())?;
    if !selection.unknown_fields.is_empty() {
        return Err("its traffic lacks a field that the pspec tests, so no guard can single it out".to_owned());
    }
    let ways = &selection.ways;
    let checks: Vec<usize> = (0..decider.program.checks.len())
        .filter(|&check| ways.iter().any(|way| way.arms[check] == Some(arm)))
        .collect();
    if checks.iter().any(|&check| ways.iter().any(|way| way.arms[check] != Some(arm))) {
        return Err("one of its prefixes straddles several arms of the pspec; write the exception in the arm that it belongs to".to_owned());
    }
    Ok(checks)
}

fn traffic(key: &TrafficKey) -> (Option<String>, Vec<String>) {
    // The destination is exact, so the route that it is a piece of would add nothing.
    let others = FIELDS[1..].iter().filter(|field| field.kind != Kind::Prefix);
    let test = |field: &Field| Some(format!("{} == {}", field.name, field.telling_text(key)?));
    (key.destination.map(prefix_text), others.filter_map(test).collect())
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
