//! `count`, `ecmp` and `length`, and their comparison.

use num_bigint::BigUint;

use super::equation::Solver;
use crate::automata::{Count, Dfa, Symbol, TooLarge};
use crate::rir::{Measure, MeasureKind, Order};
use crate::util::intern::Set;

pub struct Measured {
    pub holds: bool,
    pub value: Count,
    pub bound: Count,
    /// The paths of the left measure that are to blame, if it does not hold.
    pub blamed: Dfa,
}

impl Solver<'_> {
    pub fn compare_measures(
        &mut self,
        left: &Measure,
        order: &Order,
        right: Option<&Measure>,
        constant: &BigUint,
    ) -> Result<Measured, TooLarge> {
        let bound = right.map_or(Ok(Count::zero()), |right| self.measure(right))?.plus(constant);
        let value = self.measure(left)?;
        if order.admits(value.cmp(&bound)) {
            return Ok(Measured { holds: true, value, bound, blamed: Dfa::empty() });
        }
        let paths = self.evaluator().paths(&left.paths)?;
        let is_out_of_bounds = |(_, number): &(_, Count)| !order.admits(number.cmp(&bound));
        if left.kind == MeasureKind::Count {
            return Ok(Measured { holds: false, value, bound, blamed: paths });
        }
        let by_first = self.by_first(left.kind, &paths).into_iter();
        let at_fault: Set<Symbol> = by_first.filter(is_out_of_bounds).map(|(first, _)| first).collect();
        Ok(Measured { holds: false, value, bound, blamed: paths.with_firsts(|first| at_fault.contains(&first))? })
    }

    fn measure(&mut self, measure: &Measure) -> Result<Count, TooLarge> {
        let paths = self.evaluator().paths(&measure.paths)?;
        if measure.kind == MeasureKind::Count {
            return Ok(paths.count(|label| self.alphabet.weight(label)));
        }
        let numbers = self.by_first(measure.kind, &paths).into_iter().map(|(_, number)| number);
        Ok(numbers.max().unwrap_or_else(Count::zero))
    }

    /// The measure of the paths from each first hop. Of those, `count` and `ecmp` are the same.
    pub fn by_first(&self, kind: MeasureKind, paths: &Dfa) -> Vec<(Symbol, Count)> {
        match kind {
            MeasureKind::Count | MeasureKind::Ecmp => paths.counts_by_first(|label| self.alphabet.weight(label)),
            MeasureKind::Length => paths.lengths_by_first(),
        }
    }
}
