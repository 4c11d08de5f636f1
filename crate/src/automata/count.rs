//! Exact numbers of words and their greatest lengths, by dynamic programming. Linear in the arcs; no word is listed.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigUint;

use super::arc::{Label, StateId, Symbol};
use super::dfa::Dfa;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    Finite(BigUint),
    Infinite,
}

impl Count {
    pub fn zero() -> Self {
        Self::Finite(BigUint::ZERO)
    }

    pub fn plus(&self, more: &BigUint) -> Self {
        match self {
            Self::Finite(number) => Self::Finite(number + more),
            Self::Infinite => Self::Infinite,
        }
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
    fn counts(&self, starts: &[StateId], weight: impl Fn(Label) -> u64) -> Vec<Count> {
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
        // Along one long path the numbers together are quadratic in size, so each goes after its last use.
        let mut uses = vec![0u32; self.len()];
        for state in self.all_arcs().iter().map(|arc| &arc.to).chain(starts) {
            uses[state.index()] += 1;
        }
        let mut large = vec![None::<BigUint>; self.len()];
        for &state in order.iter() {
            let mut sum = BigUint::from(self.is_final(state));
            for arc in self.arcs(state) {
                let to = arc.to.index();
                if let Some(onward) = &large[to] {
                    sum += onward * weight(arc.label);
                }
                uses[to] -= 1;
                if uses[to] == 0 {
                    large[to] = None;
                }
            }
            large[state.index()] = Some(sum);
        }
        starts.iter().map(|state| count(large[state.index()].clone())).collect()
    }

    pub fn count(&self, weight: impl Fn(Label) -> u64) -> Count {
        self.counts(&[StateId(0)], weight).pop().unwrap_or_else(Count::zero)
    }

    /// For each first symbol, the number of ways to go on from it.
    pub fn counts_by_first(&self, weight: impl Fn(Label) -> u64) -> Vec<(Symbol, Count)> {
        let seconds: Vec<StateId> = self.arcs(StateId(0)).iter().map(|arc| arc.to).collect();
        self.by_first(self.counts(&seconds, weight))
    }

    /// For each first symbol, the length of the longest word that it starts.
    pub fn lengths_by_first(&self) -> Vec<(Symbol, Count)> {
        let mut onward = vec![None::<u32>; self.len()];
        for &state in self.finite_states().iter() {
            let longest = self.arcs(state).iter().filter_map(|arc| onward[arc.to.index()]).max();
            onward[state.index()] = Some(longest.map_or(0, |length| length + 1));
        }
        let length = |to: StateId| onward[to.index()].map_or(Count::Infinite, |rest| Count::Finite((rest + 1).into()));
        self.by_first(self.arcs(StateId(0)).iter().map(|arc| length(arc.to)).collect())
    }

    /// `numbers` has one for each arc of the start.
    fn by_first(&self, numbers: Vec<Count>) -> Vec<(Symbol, Count)> {
        let mut found = Vec::with_capacity(numbers.len());
        for (arc, number) in self.arcs(StateId(0)).iter().zip(numbers) {
            found.extend(arc.label.symbols().map(|symbol| (symbol, number.clone())));
        }
        found
    }

    /// The states that reach no cycle, each after all that it leads to.
    fn finite_states(&self) -> Cow<'_, [StateId]> {
        if !self.postorder().has_cycle {
            return Cow::Borrowed(&self.postorder().states);
        }
        let mut finite = vec![false; self.len()];
        let mut order = self.postorder().states.clone();
        // Around a cycle some state comes before one that it leads to, so none of them is ever marked.
        order.retain(|&state| {
            finite[state.index()] = self.arcs(state).iter().all(|arc| finite[arc.to.index()]);
            finite[state.index()]
        });
        Cow::Owned(order)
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
    fn each_first_symbol_has_its_count_and_its_length() {
        let language = words(&["a", "abc", "b", "cx", "cz"]);
        let shown = |(_, number): (Symbol, Count)| number.to_string();
        assert_eq!(language.counts_by_first(|_| 1).into_iter().map(shown).collect::<Vec<_>>(), ["2", "1", "2"]);
        assert_eq!(language.lengths_by_first().into_iter().map(shown).collect::<Vec<_>>(), ["3", "1", "2"]);
    }

    #[test]
    fn a_cycle_makes_infinitely_many() {
        assert_eq!(word("ab").star().unwrap().determinize().unwrap().count(|_| 1), Count::Infinite);
        assert_eq!(Dfa::empty().count(|_| 1), Count::zero());
    }
}
