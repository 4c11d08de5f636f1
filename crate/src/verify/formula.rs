//! Decides a formula of the RIR for one class, and keeps the comparisons that settled it.

use std::borrow::Cow;

use super::equation::Solver;
use super::finding::{ComparisonResult, Difference, Finding};
use super::limit::LimitPassed;
use crate::automata::{Dfa, Symbol, TooLarge};
use crate::network::Sides;
use crate::rir::{Bool, Claim, Comparison, Formula, Paths, SubSpecId};
use crate::util::sort::Sort;

/// Of the ingresses that fail an `each`, this many are explained.
const EXPLAINED_INGRESSES: usize = 3;

/// A truth value, with the comparisons that made it so and the paths before and after to blame.
struct Truth {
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
        let Truth { holds: false, because, broken } = self.decide(formula)? else { return Ok(None) };
        let inputs = unions(because.iter().map(|(_, blamed)| blamed))?;
        let comparisons: Vec<ComparisonResult> = because.into_iter().map(|(result, _)| result).collect();
        let difference = match (formula, &comparisons[..]) {
            (Bool::Test(_), [first, ..]) => first.difference.clone().unwrap_or_default(),
            _ => Difference::default(),
        };
        Ok(Some((Finding { sub_spec, difference, inputs, comparisons, ..Finding::default() }, broken)))
    }

    /// Every part is decided, even once the answer is known, so that coverage counts them all.
    fn decide(&mut self, formula: &Formula) -> Result<Truth, LimitPassed> {
        let (parts, decisive) = match formula {
            Bool::Test(comparison) => return self.compare(comparison),
            Bool::Not(inner) => return self.decide(inner).map(|inner| Truth { holds: !inner.holds, ..inner }),
            Bool::And(parts) => (parts, false),
            Bool::Or(parts) => (parts, true),
        };
        let parts = parts.iter().map(|part| self.decide(part)).collect::<Result<Vec<_>, _>>()?;
        let holds = parts.iter().any(|part| part.holds == decisive) == decisive;
        let mut whole = Truth { holds, because: Vec::new(), broken: Vec::new() };
        for part in parts.into_iter().filter(|part| part.holds == holds) {
            // A name used twice is still one comparison.
            let new = part.because.into_iter().filter(|(result, _)| {
                whole.because.iter().all(|(known, _)| known.span != result.span || known.ingress != result.ingress)
            });
            whole.because.extend(new.collect::<Vec<_>>());
            whole.broken.extend(part.broken);
        }
        Ok(whole)
    }

    fn compare(&mut self, comparison: &Comparison) -> Result<Truth, LimitPassed> {
        let mut result = ComparisonResult { span: comparison.span.clone(), holds: true, ..Default::default() };
        let mut broken = Vec::new();
        let blamed = match &comparison.claim {
            Claim::Formula(inner) => return self.decide(inner),
            Claim::Each { formula, splits_by_ingress } => return self.each(formula, *splits_by_ingress, result),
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
            Claim::Measures { left, order, right, constant } => {
                let measured = self.compare_measures(left, order, right.as_ref(), constant)?;
                result.holds = measured.holds;
                result.value = Some(measured.value);
                result.bound = right.is_some().then_some(measured.bound);
                let Sides { before, after } = self.own_paths(&measured.blamed)?;
                // Unchanged paths are on both sides, and it is nearly always the after side that is measured.
                if after.is_empty() || matches!(*left.paths, Paths::PreState) {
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
        Ok(Truth { holds: result.holds, because: vec![(result, blamed)], broken })
    }

    /// Those of `paths` that the class has, before and after.
    fn own_paths(&self, paths: &Dfa) -> Result<Sides<Dfa>, TooLarge> {
        self.paths.try_map(|own| own.intersect(paths))
    }

    /// `result` is that of the `each` itself.
    fn each(
        &mut self,
        formula: &Formula,
        splits_by_ingress: bool,
        mut result: ComparisonResult,
    ) -> Result<Truth, LimitPassed> {
        let mut ingresses: Vec<Symbol> = self.paths.before.firsts().chain(self.paths.after.firsts()).collect();
        ingresses.order();
        ingresses.dedup();
        if splits_by_ingress && self.compiled.is_some() {
            self.leave_failing(formula, &mut ingresses);
        }
        if ingresses.is_empty() {
            return Ok(Truth { holds: true, because: vec![(result, Sides::default())], broken: Vec::new() });
        }
        let whole = std::mem::take(&mut self.paths);
        let name = |letter| self.alphabet.location(letter).map(|location| &self.locations.location(location).name);
        ingresses.order_by_key(|&letter| name(letter));
        let (mut explained, mut blamed, mut broken) = (Vec::new(), Vec::new(), Vec::new());
        for ingress in ingresses {
            self.set_paths(Cow::Owned(whole.try_map(|paths| paths.starting_with(&[ingress]))?));
            let own = self.decide(formula)?;
            if own.holds {
                continue;
            }
            let at_fault = unions(own.because.iter().map(|(_, paths)| paths))?;
            let has_paths = !at_fault.before.is_empty() || !at_fault.after.is_empty();
            blamed.push(if has_paths { at_fault } else { Sides::clone(&self.paths) });
            broken.extend(own.broken);
            if blamed.len() <= EXPLAINED_INGRESSES {
                let ingress = self.alphabet.location(ingress);
                explained.extend(
                    own.because.into_iter().map(|(inner, _)| (ComparisonResult { ingress, ..inner }, Sides::default())),
                );
            }
        }
        self.set_paths(whole);
        result.holds = blamed.is_empty();
        explained.insert(0, (result, unions(blamed.iter())?));
        Ok(Truth { holds: blamed.is_empty(), because: explained, broken })
    }
}
