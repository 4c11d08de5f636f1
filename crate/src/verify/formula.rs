//! Decides a formula of the RIR for one class, and keeps the comparisons that settled it.

use std::rc::Rc;

use super::equation::Solver;
use super::finding::{ComparisonResult, Difference, Finding};
use super::limit::LimitPassed;
use crate::automata::{Count, Dfa, Label, StateId, TooLarge};
use crate::network::Sides;
use crate::rir::{Bool, Claim, Comparison, Formula, Order, Paths, SubSpecId};

/// A truth value, with the comparisons that made it so and the paths before and after to blame.
struct Decided {
    holds: bool,
    because: Vec<(ComparisonResult, Sides<Dfa>)>,
    /// The branches broken within the specs among those comparisons.
    broken: Vec<SubSpecId>,
}

fn unions<'a>(parts: impl Iterator<Item = &'a Sides<Dfa>> + Clone) -> Result<Sides<Dfa>, TooLarge> {
    let before = Dfa::union(parts.clone().map(|part| &part.before))?;
    Ok(Sides { before, after: Dfa::union(parts.map(|part| &part.after))? })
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
        let comparisons: Vec<ComparisonResult> = because.into_iter().map(|(result, _)| result).collect();
        let difference = match (formula, &comparisons[..]) {
            (Bool::Test(_), [first, ..]) => first.difference.clone().unwrap_or_default(),
            _ => Difference::default(),
        };
        Ok(Some((Finding { sub_spec, difference, inputs, comparisons, ..Finding::default() }, broken)))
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
                .filter(|(result, _)| whole.because.iter().all(|(known, _)| known.span != result.span));
            whole.because.extend(new.collect::<Vec<_>>());
            whole.broken.extend(part.broken);
        }
        Ok(whole)
    }

    fn compare(&mut self, comparison: &Comparison) -> Result<Decided, LimitPassed> {
        let mut result = ComparisonResult { span: comparison.span.clone(), holds: true, ..Default::default() };
        let mut broken = Vec::new();
        let blamed = match &comparison.claim {
            Claim::Formula(inner) => return self.decide(inner),
            Claim::Spec(id) => {
                let findings = self.equation(*id)?.findings;
                broken.extend(findings.iter().map(|finding| finding.sub_spec));
                let missing = Dfa::union(findings.iter().map(|finding| &finding.difference.missing))?;
                let unexpected = Dfa::union(findings.iter().map(|finding| &finding.difference.unexpected))?;
                result.difference = Some(Difference { missing, unexpected });
                result.equation = Some(*id);
                unions(findings.iter().map(Finding::paths_at_fault).collect::<Vec<_>>().iter())?
            }
            claim @ (Claim::Equal(left, right) | Claim::Subset(left, right)) => {
                let (left, right) = (self.evaluator().paths(left)?, self.evaluator().paths(right)?);
                let difference = match claim {
                    Claim::Equal(..) => Difference::between(&left, &right)?,
                    _ => Difference { missing: left.minus(&right)?, unexpected: Dfa::empty() },
                };
                let blamed = self.own_paths(&Dfa::union([&difference.missing, &difference.unexpected])?)?;
                result.difference = Some(difference);
                blamed
            }
            Claim::Measure { paths, per_ingress, order, bound } => {
                let bound = Count::Finite(bound.clone());
                let (value, counted) = self.measure(paths, *per_ingress, order, &bound)?;
                result.holds = order.admits(value.cmp(&bound));
                result.value = Some(value);
                let Sides { before, after } = self.own_paths(&if result.holds { Dfa::empty() } else { counted })?;
                // Unchanged paths are on both sides, and it is nearly always the after side that is measured.
                if after.is_empty() || matches!(**paths, Paths::PreState) {
                    Sides { before, after: Dfa::empty() }
                } else {
                    Sides { before: Dfa::empty(), after }
                }
            }
        };
        result.holds &= result.difference.iter().all(Difference::is_empty);
        if result.holds {
            result.difference = None;
        }
        Ok(Decided { holds: result.holds, because: vec![(result, blamed)], broken })
    }

    /// Those of `paths` that the class has, before and after.
    fn own_paths(&self, paths: &Dfa) -> Result<Sides<Dfa>, TooLarge> {
        self.paths.try_map(|own| own.intersect(paths))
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
        let blamed = paths.intersect(&Dfa::starting_with(at_fault, self.evaluator().any_location()))?;
        Ok((counts.into_iter().max().unwrap_or_else(Count::zero), blamed))
    }
}
