//! Decides a formula of the RIR for one class, and keeps the comparisons that settled it.

use std::rc::Rc;

use super::decider::LimitPassed;
use super::equation::Solver;
use super::finding::{Finding, Outcome};
use crate::automata::{Count, Dfa, Label, Machine, StateId, TooLarge};
use crate::rir::{Bool, Claim, Comparison, Formula, Order, Paths, SubSpecId};

/// A truth value, with the comparisons that made it so and the paths before and after to blame.
struct Decided {
    holds: bool,
    because: Vec<(Outcome, [Dfa; 2])>,
    /// The branches broken within the specs among those comparisons.
    broken: Vec<SubSpecId>,
}

fn union<'a>(parts: impl Iterator<Item = &'a Dfa>) -> Result<Dfa, TooLarge> {
    Machine::union(&parts.map(|part| &**part).collect::<Vec<_>>())?.determinize()
}

fn unions<'a>(pairs: impl Iterator<Item = &'a [Dfa; 2]> + Clone) -> Result<[Dfa; 2], TooLarge> {
    Ok([union(pairs.clone().map(|pair| &pair[0]))?, union(pairs.map(|pair| &pair[1]))?])
}

impl Solver<'_> {
    /// If the formula is false: its finding, and the branches of its specs that share the blame.
    pub fn formula(
        &mut self,
        formula: &Formula,
        sub_spec: SubSpecId,
    ) -> Result<Option<(Finding, Vec<SubSpecId>)>, LimitPassed> {
        self.entered.push(sub_spec);
        let Decided { holds: false, because, broken } = self.decide(formula)? else { return Ok(None) };
        let inputs = unions(because.iter().map(|(_, blamed)| blamed))?;
        let comparisons: Vec<Outcome> = because.into_iter().map(|(outcome, _)| outcome).collect();
        let lone = comparisons
            .first()
            .filter(|_| matches!(formula, Bool::Test(_)))
            .and_then(|outcome| outcome.differences.clone());
        let differences = lone.unwrap_or_else(|| [Dfa::empty(), Dfa::empty()]);
        Ok(Some((Finding { sub_spec, differences, equation: None, inputs, rewriting: None, comparisons }, broken)))
    }

    /// Every part is decided, even once the answer is known, so that coverage counts them all.
    fn decide(&mut self, formula: &Formula) -> Result<Decided, LimitPassed> {
        let (parts, decisive) = match formula {
            Bool::Test(comparison) => return self.compare(comparison),
            Bool::Not(inner) => return self.decide(inner).map(|inner| Decided { holds: !inner.holds, ..inner }),
            Bool::And(parts) => (parts, false),
            Bool::Or(parts) => (parts, true),
        };
        let parts = parts.iter().map(|part| self.decide(part)).collect::<Result<Vec<_>, _>>()?;
        let holds = parts.iter().any(|part| part.holds == decisive) == decisive;
        let mut whole = Decided { holds, because: Vec::new(), broken: Vec::new() };
        for part in parts.into_iter().filter(|part| part.holds == holds) {
            // A name used twice is still one comparison.
            let new = part
                .because
                .into_iter()
                .filter(|(outcome, _)| whole.because.iter().all(|(known, _)| known.span != outcome.span));
            whole.because.extend(new.collect::<Vec<_>>());
            whole.broken.extend(part.broken);
        }
        Ok(whole)
    }

    fn compare(&mut self, comparison: &Comparison) -> Result<Decided, LimitPassed> {
        let mut outcome =
            Outcome { span: comparison.span.clone(), holds: true, value: None, differences: None, equation: None };
        let mut broken = Vec::new();
        let blamed = match &comparison.claim {
            Claim::Formula(inner) => return self.decide(inner),
            Claim::Spec(id) => {
                let findings = self.equation(*id)?.findings;
                broken.extend(findings.iter().map(|finding| finding.sub_spec));
                (outcome.differences, outcome.equation) =
                    (Some(unions(findings.iter().map(|finding| &finding.differences))?), Some(*id));
                unions(findings.iter().map(Finding::culprits).collect::<Vec<_>>().iter())?
            }
            claim @ (Claim::Equal(left, right) | Claim::Subset(left, right)) => {
                let (left, right) = (self.evaluator().paths(left)?, self.evaluator().paths(right)?);
                let differences = [
                    left.minus(&right)?,
                    if matches!(claim, Claim::Equal(..)) { right.minus(&left)? } else { Dfa::empty() },
                ];
                let blamed = self.own_paths(&union(differences.iter())?)?;
                outcome.differences = Some(differences);
                blamed
            }
            Claim::Measure { paths, per_ingress, order, bound } => {
                let bound = Count::Finite(bound.clone());
                let (value, counted) = self.measure(paths, *per_ingress, order, &bound)?;
                outcome.holds = order.admits(value.cmp(&bound));
                outcome.value = Some(value);
                let [before, after] = self.own_paths(&if outcome.holds { Dfa::empty() } else { counted })?;
                // Unchanged paths are on both sides, and it is nearly always the after side that is measured.
                if after.is_empty() || matches!(**paths, Paths::PreState) {
                    [before, Dfa::empty()]
                } else {
                    [Dfa::empty(), after]
                }
            }
        };
        outcome.holds &= outcome.differences.iter().flatten().all(Dfa::is_empty);
        outcome.differences.take_if(|_| outcome.holds);
        Ok(Decided { holds: outcome.holds, because: vec![(outcome, blamed)], broken })
    }

    /// Those of `paths` that the class has, before and after.
    fn own_paths(&self, paths: &Dfa) -> Result<[Dfa; 2], TooLarge> {
        Ok([self.alphabet.sides[0].intersect(paths)?, self.alphabet.sides[1].intersect(paths)?])
    }

    /// The number, and the paths that are to blame if it is out of bounds.
    fn measure(
        &mut self,
        paths: &Rc<Paths>,
        per_ingress: bool,
        order: &Order,
        bound: &Count,
    ) -> Result<(Count, Dfa), TooLarge> {
        let (paths, alphabet) = (self.evaluator().paths(paths)?, self.alphabet);
        let weight = |label: Label| alphabet.weight(label);
        if !per_ingress {
            return Ok((paths.count(weight), Rc::unwrap_or_clone(paths)));
        }
        let firsts = paths.arcs(StateId(0));
        let counts = paths.counts(&firsts.iter().map(|arc| arc.to).collect::<Vec<_>>(), weight);
        let at_fault = firsts
            .iter()
            .zip(&counts)
            .filter(|(_, count)| !order.admits((*count).cmp(bound)))
            .map(|(arc, _)| arc.label);
        let blamed = paths.intersect(&Dfa::starting_with(at_fault, self.evaluator().locations()))?;
        Ok((counts.into_iter().max().unwrap_or_else(Count::zero), blamed))
    }
}
