//! Moore's partition refinement: one pass over the arcs a round, and at most one round a state.

use super::arc::{Arc, StateId};
use super::dfa::Dfa;
use super::machine::Builder;
use crate::util::intern::Interner;

/// Minimizing only saves work later, so it is given up after looking at this many arcs and states.
const MAX_WORK: usize = 2_000_000;

impl Dfa {
    /// The same language, in the fewest states unless finding them would take long.
    pub fn minimize(self) -> Self {
        let mut blocks = vec![0; self.len()];
        let mut block_count = 1;
        let mut row: Vec<u32> = Vec::new();
        for _ in 0..MAX_WORK / (self.len() + self.all_arcs().len()) {
            let mut rows = Interner::default();
            let row_of = |state: StateId| {
                row.clear();
                row.push(self.is_final(state).into());
                for arc in self.arcs(state) {
                    let block = blocks[arc.to.index()];
                    match row[1..] {
                        [.., ref mut end, last] if (*end, last) == (arc.label.start, block) => *end = arc.label.end,
                        _ => row.extend([arc.label.start, arc.label.end, block]),
                    }
                }
                rows.intern(&row)
            };
            blocks = self.states().map(row_of).collect();
            if rows.len() == block_count {
                return self.quotient(&blocks);
            }
            block_count = rows.len();
        }
        self
    }

    /// `blocks` must be numbered in the order of their first states.
    fn quotient(&self, blocks: &[u32]) -> Self {
        let mut built = Builder::like(self);
        for state in self.states() {
            if blocks[state.index()] as usize == built.len() {
                for arc in self.arcs(state) {
                    built.arc(Arc::copy(arc.label, StateId(blocks[arc.to.index()])));
                }
                built.end_state(self.is_final(state));
            }
        }
        Self::new(built.finish())
    }
}

#[cfg(test)]
mod tests {
    use crate::automata::testing::{listed, words};

    #[test]
    fn equal_futures_become_one_state() {
        let language = words(&["axy", "bxy", "cx"]);
        let smallest = language.clone().minimize();
        assert_eq!((listed(&smallest), smallest.len()), (listed(&language), 5));
    }
}
