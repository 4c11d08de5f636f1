//! Deterministic acceptors and their Boolean operations, each a product of its operands.

use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;

use super::arc::{Action, Arc, Label, StateId, Symbol, merge_arcs};
use super::limit::TooLarge;
use super::machine::{Builder, Machine};
use super::search::Postorder;
use crate::util::sort::Sort;

/// An acceptor whose arcs are sorted and disjoint, and in which every state but the start leads to a
/// final state. So its words and its walks are the same thing, and can be counted. Clones share it.
#[derive(Clone, Debug)]
pub struct Dfa(Rc<Shared>);

#[derive(Debug)]
struct Shared {
    machine: Machine,
    postorder: OnceCell<Postorder>,
}

impl Deref for Dfa {
    type Target = Machine;

    #[inline(always)]
    fn deref(&self) -> &Machine {
        &self.0.machine
    }
}

/// Two that differ may still have the same words.
impl PartialEq for Dfa {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || **self == **other
    }
}

impl Default for Dfa {
    fn default() -> Self {
        Self::empty()
    }
}

impl Dfa {
    /// `machine` must be deterministic, and trimmed.
    pub(super) fn new(machine: Machine) -> Self {
        Self(Rc::new(Shared { machine, postorder: OnceCell::new() }))
    }

    /// `machine` must be deterministic.
    pub(super) fn trimmed(machine: Machine) -> Self {
        Self::new(machine.trim())
    }

    pub fn empty() -> Self {
        thread_local!(static EMPTY: Dfa = Dfa::new(Machine::empty()));
        EMPTY.with(Self::clone)
    }

    /// Every word over `alphabet`.
    pub fn universal(alphabet: Label) -> Self {
        let mut built = Builder::with_room(1, 1);
        built.arc(Arc::copy(alphabet, StateId(0)));
        built.end_state(true);
        Self::new(built.finish())
    }

    pub fn postorder(&self) -> &Postorder {
        self.0.postorder.get_or_init(|| self.search())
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
        // Keyed by its own state, each would take a place in a table as long as the whole.
        let key = |state| (StateId(0), Some(state));
        let (machine, _) = Machine::explore(&[&Self::empty(), self], None, |(_, state), out| {
            let Some(state) = state else {
                for &first in firsts {
                    if let Some(second) = self.next(StateId(0), first) {
                        out.arc(Action::Copy, Label::single(first), key(second));
                    }
                }
                return false;
            };
            for arc in self.arcs(state) {
                out.arc(Action::Copy, arc.label, key(arc.to));
            }
            self.is_final(state)
        })?;
        Ok(Self::new(machine))
    }

    pub fn union<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Result<Self, TooLarge> {
        let parts: Vec<&Self> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        match parts[..] {
            [] => Ok(Self::empty()),
            [only] => Ok(only.clone()),
            _ => Machine::union(&parts.iter().map(|part| &***part).collect::<Vec<_>>())?.determinize(),
        }
    }

    pub fn has_same_words(&self, other: &Self) -> Result<bool, TooLarge> {
        Ok(self == other
            || (!self.differs_early(other) && self.minus(other)?.is_empty() && other.minus(self)?.is_empty()))
    }

    /// Looks for a word of only one, and builds nothing. It follows each state once, so it may miss one.
    #[cfg_attr(small_build, optimize(speed))]
    fn differs_early(&self, other: &Self) -> bool {
        let mut is_seen = vec![false; self.len()];
        let mut pending = vec![(StateId(0), StateId(0))];
        let mut differs = false;
        while !differs && let Some((left, right)) = pending.pop() {
            differs = self.is_final(left) != other.is_final(right);
            merge_arcs(self.arcs(left), other.arcs(right), |_, left, right| match left.zip(right) {
                Some(pair) if !std::mem::replace(&mut is_seen[pair.0.index()], true) => pending.push(pair),
                Some(_) => {}
                None => differs = true,
            });
        }
        differs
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
        let (product, _) = Machine::explore(&[self, other], Some(StateId(0)), |(left, right), out| {
            let theirs = right.map_or(&[][..], |state| other.arcs(state));
            merge_arcs(self.arcs(left), theirs, |label, left, right| {
                if let Some(left) = left
                    && (right.is_some() || !inside)
                {
                    out.arc(Action::Copy, label, (left, right));
                }
            });
            self.is_final(left) && right.is_some_and(|state| other.is_final(state)) == inside
        })?;
        Ok(Self::trimmed(product))
    }

    /// Sorts the words by the tag of the state that another deterministic machine, given as `start`
    /// and `step`, reaches on them. Returns each tag that occurs with its words, in order.
    pub fn partition<K: Copy + Eq + std::hash::Hash, T: Copy + Ord + std::hash::Hash>(
        &self,
        start: K,
        mut step: impl FnMut(K, Symbol) -> (K, T),
        start_tag: T,
    ) -> Result<Vec<(T, Self)>, TooLarge> {
        let (product, keys) = Machine::explore(&[self], (start, start_tag), |(state, (key, _)), out| {
            for arc in self.arcs(state) {
                for symbol in arc.label.symbols() {
                    out.arc(Action::Copy, Label::single(symbol), (arc.to, step(key, symbol)));
                }
            }
            self.is_final(state)
        })?;
        let tag_of = |state: StateId| product.is_final(state).then_some(keys[state.index()].1.1);
        let mut tags: Vec<T> = product.states().filter_map(tag_of).collect();
        tags.order();
        tags.dedup();
        if let [tag] = tags[..] {
            return Ok(vec![(tag, self.clone())]);
        }
        let words_of = |tag| Self::trimmed(product.with_finals(|state| tag_of(state) == Some(tag)));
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
