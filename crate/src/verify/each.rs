//! Decides the formula of an `each` for all ingresses at once, in a few passes over the class. One at a
//! time, that would cost the class's size for each ingress.

use super::equation::Solver;
use crate::automata::{Count, Dfa, StateId, Symbol, TooLarge};
use crate::rir::{Bool, Claim, Formula, Measure};

impl Solver<'_> {
    /// Takes out of `ingresses`, which are in order, those of which the formula holds. It must split by
    /// ingress. If the whole class passes a limit, they all stay, to be decided one at a time.
    pub fn leave_failing(&mut self, formula: &Formula, ingresses: &mut Vec<Symbol>) {
        if let Ok(holds) = self.holds_at(formula, ingresses) {
            let mut holds = holds.into_iter();
            ingresses.retain(|_| holds.next() != Some(true));
        }
    }

    fn holds_at(&mut self, formula: &Formula, ingresses: &[Symbol]) -> Result<Vec<bool>, TooLarge> {
        let (parts, decisive) = match formula {
            Bool::Test(comparison) => return self.claim_at(&comparison.claim, ingresses),
            Bool::Not(inner) => return Ok(self.holds_at(inner, ingresses)?.into_iter().map(|holds| !holds).collect()),
            Bool::And(parts) => (parts, false),
            Bool::Or(parts) => (parts, true),
        };
        let mut whole = vec![!decisive; ingresses.len()];
        for part in parts {
            for (whole, holds) in whole.iter_mut().zip(self.holds_at(part, ingresses)?) {
                if holds == decisive {
                    *whole = decisive;
                }
            }
        }
        Ok(whole)
    }

    fn claim_at(&mut self, claim: &Claim, ingresses: &[Symbol]) -> Result<Vec<bool>, TooLarge> {
        match claim {
            Claim::Formula(inner) => self.holds_at(inner, ingresses),
            Claim::Equal(left, right) | Claim::Subset(left, right) => {
                let (left, right) = (self.evaluator().paths(left)?, self.evaluator().paths(right)?);
                let missing = left.minus(&right)?;
                let unexpected = if matches!(claim, Claim::Equal(..)) { right.minus(&left)? } else { Dfa::empty() };
                let holds =
                    |&ingress| missing.next(StateId(0), ingress).or(unexpected.next(StateId(0), ingress)).is_none();
                Ok(ingresses.iter().map(holds).collect())
            }
            Claim::Measures { left, order, right, constant } => {
                let values = self.measure_at(left, ingresses)?;
                let bounds = match right {
                    Some(right) => self.measure_at(right, ingresses)?,
                    None => vec![Count::zero(); ingresses.len()],
                };
                let holds = |(value, bound): (&Count, &Count)| order.admits(value.cmp(&bound.plus(constant)));
                Ok(values.iter().zip(&bounds).map(holds).collect())
            }
            Claim::Spec(_) | Claim::Each { .. } => unreachable!("such a formula does not split by ingress"),
        }
    }

    fn measure_at(&mut self, measure: &Measure, ingresses: &[Symbol]) -> Result<Vec<Count>, TooLarge> {
        let paths = self.evaluator().paths(&measure.paths)?;
        let mut values = vec![Count::zero(); ingresses.len()];
        for (first, value) in self.by_first(measure.kind, &paths) {
            if let Ok(position) = ingresses.binary_search(&first) {
                values[position] = value;
            }
        }
        Ok(values)
    }
}
