//! Exact numbers of words, by dynamic programming. Linear in the arcs; no word is listed.

use std::fmt;

use num_bigint::BigUint;

use super::dfa::Dfa;
use super::machine::{Label, StateId};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    Finite(BigUint),
    Infinite,
}

impl Count {
    pub fn zero() -> Self {
        Self::Finite(BigUint::ZERO)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Finite(number) => number.fmt(f),
            Self::Infinite => f.write_str("infinite"),
        }
    }
}

impl Dfa {
    /// The number of words from each of `starts`, where a label stands for `weight(label)` choices.
    pub fn counts(&self, starts: &[StateId], weight: impl Fn(Label) -> u64) -> Vec<Count> {
        let order = self.finite_states();
        // Machine words are tried first: only a rare class needs more.
        let mut small = vec![None::<u64>; self.len()];
        let fits = order.iter().all(|&state| {
            let sum = self.arcs(state).iter().try_fold(u64::from(self.is_final(state)), |sum, arc| {
                sum.checked_add(small[arc.to.index()]?.checked_mul(weight(arc.label))?)
            });
            small[state.index()] = sum;
            sum.is_some()
        });
        let count = |number: Option<BigUint>| number.map_or(Count::Infinite, Count::Finite);
        if fits {
            return starts.iter().map(|state| count(small[state.index()].map(BigUint::from))).collect();
        }
        let mut large = vec![None::<BigUint>; self.len()];
        for &state in &order {
            let onward =
                self.arcs(state).iter().filter_map(|arc| Some(large[arc.to.index()].as_ref()? * weight(arc.label)));
            large[state.index()] = Some(onward.sum::<BigUint>() + u64::from(self.is_final(state)));
        }
        starts.iter().map(|state| count(large[state.index()].clone())).collect()
    }

    pub fn count(&self, weight: impl Fn(Label) -> u64) -> Count {
        self.counts(&[StateId(0)], weight).pop().unwrap_or_else(Count::zero)
    }

    /// The states that reach no cycle, each after all that it leads to.
    fn finite_states(&self) -> Vec<StateId> {
        let mut seen = vec![false; self.len()];
        let mut finite = vec![false; self.len()];
        let mut order = Vec::with_capacity(self.len());
        let mut stack = Vec::with_capacity(self.len());
        stack.push((StateId(0), 0));
        seen[0] = true;
        while let Some((state, done)) = stack.last_mut() {
            let (state, arcs) = (*state, self.arcs(*state));
            if let Some(arc) = arcs.get(*done) {
                *done += 1;
                if !std::mem::replace(&mut seen[arc.to.index()], true) {
                    stack.push((arc.to, 0));
                }
            } else {
                stack.pop();
                // A state still on the stack is not marked, so whatever reaches a cycle never is.
                if arcs.iter().all(|arc| finite[arc.to.index()]) {
                    finite[state.index()] = true;
                    order.push(state);
                }
            }
        }
        order
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{word, words};

    #[test]
    fn counts_are_exact_past_a_machine_word() {
        let long = word(&"a".repeat(30)).determinize().unwrap();
        assert_eq!(long.count(|_| 10).to_string(), format!("1{}", "0".repeat(30)));
        assert_eq!(words(&["", "a", "ab", "c"]).count(|label| label.symbols().count() as u64).to_string(), "4");
    }

    #[test]
    fn a_cycle_makes_infinitely_many() {
        assert_eq!(word("ab").star().unwrap().determinize().unwrap().count(|_| 1), Count::Infinite);
        assert_eq!(Dfa::empty().count(|_| 1), Count::zero());
    }
}
