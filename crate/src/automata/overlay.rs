//! Two acceptors laid over each other, so that one pass tells which of them has each word. It costs
//! their product at worst, and about their sum where they mostly agree.

use std::hash::Hash;

use super::arc::{Action, Arc, Label, StateId, Symbol, merge_arcs};
use super::dfa::Dfa;
use super::limit::TooLarge;
use super::machine::Machine;

/// A deterministic acceptor of the words of either.
pub struct Overlay<K> {
    pub machine: Machine,
    /// By state.
    pub endings: Vec<Ending<K>>,
}

/// What holds of the words that lead to a state.
pub struct Ending<K> {
    pub in_first: bool,
    pub in_second: bool,
    pub key: K,
}

impl Dfa {
    /// Also runs a third deterministic machine, given as `start` and `step`.
    pub fn overlay<K: Copy + Eq + Hash>(
        &self,
        second: &Self,
        start: K,
        mut step: impl FnMut(K, Symbol) -> K,
    ) -> Result<Overlay<K>, TooLarge> {
        let ends = |dfa: &Self, state: Option<StateId>| state.is_some_and(|state| dfa.is_final(state));
        let start = (Some(StateId(0)), Some(StateId(0)), start);
        let (machine, keys) = Machine::explore(&[self, second], start, |(_, (left, right, key)), out| {
            merge_arcs(arcs(self, left), arcs(second, right), |label, left, right| {
                for symbol in label.symbols() {
                    let to = (left.or(right).unwrap_or_default(), (left, right, step(key, symbol)));
                    out.arc(Action::Copy, Label::single(symbol), to);
                }
            });
            ends(self, left) || ends(second, right)
        })?;
        let ending =
            |(_, (left, right, key))| Ending { in_first: ends(self, left), in_second: ends(second, right), key };
        Ok(Overlay { machine, endings: keys.into_iter().map(ending).collect() })
    }
}

#[inline]
fn arcs(dfa: &Dfa, state: Option<StateId>) -> &[Arc] {
    state.map_or(&[], |state| dfa.arcs(state))
}

impl<K> Overlay<K> {
    /// The words whose first symbol has a group, and whose last state `keeps` for that group.
    pub fn select(
        &self,
        group_of: impl Fn(Symbol) -> Option<u32>,
        keeps: impl Fn(u32, StateId) -> bool,
    ) -> Result<Dfa, TooLarge> {
        let (machine, _) = Machine::explore(&[&self.machine], None, |(state, group), out| {
            for arc in self.machine.arcs(state) {
                if group.is_some() {
                    out.arc(Action::Copy, arc.label, (arc.to, group));
                    continue;
                }
                for symbol in arc.label.symbols().filter(|&symbol| group_of(symbol).is_some()) {
                    out.arc(Action::Copy, Label::single(symbol), (arc.to, group_of(symbol)));
                }
            }
            self.machine.is_final(state) && group.is_some_and(|group| keeps(group, state))
        })?;
        Ok(Dfa::trimmed(machine))
    }
}

#[cfg(test)]
mod tests {
    use crate::automata::testing::{listed, words};

    #[test]
    fn words_are_picked_by_their_side_their_key_and_their_first_symbol() {
        let overlay =
            words(&["ax", "axy", "bx", "cx"]).overlay(&words(&["ax", "by", "c"]), 0, |hops, _| hops + 1).unwrap();
        let lost = |_, state: super::StateId| !overlay.endings[state.index()].in_second;
        assert_eq!(listed(&overlay.select(|_| Some(0), lost).unwrap()), ["bx", "cx", "axy"]);
        let as_long_as_group = |group, state: super::StateId| overlay.endings[state.index()].key == group;
        let picked = overlay.select(|symbol| [Some(3), None, Some(1)][symbol.index()], as_long_as_group);
        assert_eq!(listed(&picked.unwrap()), ["c", "axy"]);
    }
}
