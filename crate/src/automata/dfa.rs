//! Deterministic acceptors and their Boolean operations, each a product of its operands.

use std::ops::Deref;

use super::arc::{Action, Arc, Label, StateId, Symbol};
use super::limit::TooLarge;
use super::machine::{Builder, Machine};
use crate::util::sort::Sort;

/// An acceptor whose arcs are sorted and disjoint, and in which every state but the start leads to a
/// final state. So its words and its walks are the same thing, and can be counted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa(Machine);

impl Deref for Dfa {
    type Target = Machine;

    fn deref(&self) -> &Machine {
        &self.0
    }
}

impl Default for Dfa {
    fn default() -> Self {
        Self::empty()
    }
}

impl Dfa {
    /// `machine` must be deterministic.
    pub(super) fn trimmed(machine: &Machine) -> Self {
        Self(machine.trim())
    }

    pub fn empty() -> Self {
        Self(Machine::empty())
    }

    /// Every word over `alphabet`.
    pub fn universal(alphabet: Label) -> Self {
        let mut built = Builder::with_room(1, 1);
        built.arc(Arc::copy(alphabet, StateId(0)));
        built.end_state(true);
        Self(built.finish())
    }

    pub fn into_machine(self) -> Machine {
        self.0
    }

    pub fn is_empty(&self) -> bool {
        self.all_arcs().is_empty() && !self.is_final(StateId(0))
    }

    pub fn next(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let arcs = self.arcs(state);
        let arc = arcs.get(arcs.partition_point(|arc| arc.label.end <= symbol.0))?;
        arc.label.contains(symbol).then_some(arc.to)
    }

    /// The symbols that words start with.
    pub fn firsts(&self) -> impl Iterator<Item = Symbol> {
        self.arcs(StateId(0)).iter().flat_map(|arc| arc.label.symbols())
    }

    /// The symbols that words end with, some more than once.
    pub fn lasts(&self) -> impl Iterator<Item = Symbol> {
        self.all_arcs().iter().filter(|arc| self.is_final(arc.to)).flat_map(|arc| arc.label.symbols())
    }

    /// The words whose first symbol is wanted.
    pub fn with_firsts(&self, is_wanted: impl Fn(Symbol) -> bool) -> Result<Self, TooLarge> {
        self.starting_with(&self.firsts().filter(|&first| is_wanted(first)).collect::<Vec<_>>())
    }

    /// The words that start with one of `firsts`, which must be in order. It costs only what it returns.
    pub fn starting_with(&self, firsts: &[Symbol]) -> Result<Self, TooLarge> {
        let (machine, _) = Machine::explore(&[self], None, |state, out| {
            let Some(state) = state else {
                for &first in firsts {
                    if let Some(second) = self.next(StateId(0), first) {
                        out.arc(Action::Copy, Label::single(first), Some(second));
                    }
                }
                return false;
            };
            for arc in self.arcs(state) {
                out.arc(Action::Copy, arc.label, Some(arc.to));
            }
            self.is_final(state)
        })?;
        Ok(Self(machine))
    }

    pub fn union<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Result<Self, TooLarge> {
        let parts: Vec<&Self> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        match parts[..] {
            [only] => Ok(only.clone()),
            _ => Machine::union(&parts.iter().map(|part| &part.0).collect::<Vec<_>>())?.determinize(),
        }
    }

    pub fn has_same_words(&self, other: &Self) -> Result<bool, TooLarge> {
        Ok(self.minus(other)?.is_empty() && other.minus(self)?.is_empty())
    }

    pub fn intersect(&self, other: &Self) -> Result<Self, TooLarge> {
        self.filter(other, true)
    }

    pub fn minus(&self, other: &Self) -> Result<Self, TooLarge> {
        if self == other {
            return Ok(Self::empty());
        }
        self.filter(other, false)
    }

    /// The words of `self` whose membership of `other` is `inside`.
    fn filter(&self, other: &Self, inside: bool) -> Result<Self, TooLarge> {
        if self.is_empty() || other.is_empty() {
            return Ok(if inside { Self::empty() } else { self.clone() });
        }
        let (product, _) = Machine::explore(&[self, other], (StateId(0), Some(StateId(0))), |(left, right), out| {
            let mut theirs = right.map_or(&[][..], |state| other.arcs(state));
            for arc in self.arcs(left) {
                let Label { mut start, end } = arc.label;
                while start < end {
                    while theirs.first().is_some_and(|their| their.label.end <= start) {
                        theirs = &theirs[1..];
                    }
                    let (stop, to) = match theirs.first() {
                        Some(their) if their.label.start <= start => (their.label.end, Some(their.to)),
                        Some(their) => (their.label.start, None),
                        None => (end, None),
                    };
                    let label = Label { start, end: stop.min(end) };
                    if to.is_some() || !inside {
                        out.arc(Action::Copy, label, (arc.to, to));
                    }
                    start = label.end;
                }
            }
            self.is_final(left) && right.is_some_and(|state| other.is_final(state)) == inside
        })?;
        Ok(Self::trimmed(&product))
    }

    /// Sorts the words by the tag of the state that another deterministic machine, given as `start`
    /// and `step`, reaches on them. Returns each tag that occurs with its words, in order.
    pub fn partition<K: Copy + Eq + std::hash::Hash, T: Copy + Ord + std::hash::Hash>(
        &self,
        start: K,
        mut step: impl FnMut(K, Symbol) -> (K, T),
        start_tag: T,
    ) -> Result<Vec<(T, Self)>, TooLarge> {
        let (product, keys) = Machine::explore(&[self], (StateId(0), start, start_tag), |(state, key, _), out| {
            for arc in self.arcs(state) {
                for symbol in arc.label.symbols() {
                    let (next, tag) = step(key, symbol);
                    out.arc(Action::Copy, Label::single(symbol), (arc.to, next, tag));
                }
            }
            self.is_final(state)
        })?;
        let tag_of = |state: StateId| product.is_final(state).then_some(keys[state.index()].2);
        let mut tags: Vec<T> = product.states().filter_map(tag_of).collect();
        tags.order();
        tags.dedup();
        if let [tag] = tags[..] {
            return Ok(vec![(tag, self.clone())]);
        }
        let words_of = |tag| Self::trimmed(&product.with_finals(|state| tag_of(state) == Some(tag)));
        Ok(tags.into_iter().map(|tag| (tag, words_of(tag))).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{ALPHABET, listed, words};

    #[test]
    fn boolean_operations() {
        let (left, right) = (words(&["", "a", "ab", "c"]), words(&["ab", "b", "c"]));
        assert_eq!(listed(&left.intersect(&right).unwrap()), ["c", "ab"]);
        assert_eq!(listed(&left.minus(&right).unwrap()), ["", "a"]);
        assert_eq!(listed(&Dfa::union([&left, &right]).unwrap()), ["", "a", "b", "c", "ab"]);
        assert!(left.minus(&Dfa::universal(ALPHABET)).unwrap().is_empty());
    }

    #[test]
    fn partition_sorts_words_by_their_tags() {
        let parts = words(&["a", "ab", "b", "bcd"]).partition(0, |length, _| (length + 1, length % 2), 9).unwrap();
        let lists: Vec<_> = parts.iter().map(|(tag, part)| (*tag, listed(part).join(" "))).collect();
        assert_eq!(lists, [(0, "a b bcd".to_owned()), (1, "ab".to_owned())]);
    }
}
