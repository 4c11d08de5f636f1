//! Builds a machine from its start outwards, as the products of machines are built. Linear in what it builds.
//!
//! A new state is known by a key: a state of some operand, and the rest. In a network nearly every state of
//! the operand comes with one rest only, so the first is found by position, and only further ones are hashed.

use std::hash::Hash;

use super::arc::{Action, Arc, Label, StateId};
use super::limit::TooLarge;
use super::machine::{Builder, Machine};
use crate::util::intern::Map;

pub type Key<R> = (StateId, R);

const UNSEEN: StateId = StateId(u32::MAX);

pub struct Explorer<R> {
    /// By state of the operand, the first new state that has it.
    firsts: Vec<StateId>,
    others: Map<Key<R>, StateId>,
    /// By new state.
    keys: Vec<Key<R>>,
    built: Builder,
}

impl Machine {
    /// Builds the states reachable from the operand's start with `rest`, and returns their keys beside the
    /// machine. `step` adds a state's arcs and says whether it is final. `operands` are the machines that
    /// it is made from.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn explore<R: Copy + Eq + Hash>(
        operands: &[&Self],
        rest: R,
        mut step: impl FnMut(Key<R>, &mut Explorer<R>) -> bool,
    ) -> Result<(Self, Vec<Key<R>>), TooLarge> {
        let built = Builder::from_operands(operands);
        let (firsts, keys) = (Vec::with_capacity(built.room()), Vec::with_capacity(built.room()));
        let mut explorer = Explorer { firsts, others: Map::default(), keys, built };
        explorer.add((StateId(0), rest));
        while let Some(&key) = explorer.keys.get(explorer.built.len()) {
            let ends = step(key, &mut explorer);
            explorer.built.end_state(ends);
            explorer.built.check()?;
        }
        Ok((explorer.built.finish(), explorer.keys))
    }
}

impl<R: Copy + Eq + Hash> Explorer<R> {
    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    pub fn arc(&mut self, action: Action, label: Label, key: Key<R>) {
        // Past the limit the machine is refused at the end of this state: it need not grow further.
        if (action == Action::Skip || !label.is_empty()) && self.built.check().is_ok() {
            let to = match self.firsts.get(key.0.index()) {
                Some(&first) if first != UNSEEN && self.keys[first.index()].1 == key.1 => first,
                _ => self.add(key),
            };
            self.built.arc(Arc { action, label, to });
        }
    }

    /// The state of a key that is not the first of its kind, or is new.
    #[cfg_attr(small_build, optimize(speed))]
    fn add(&mut self, key: Key<R>) -> StateId {
        let new = StateId::at(self.keys.len());
        if self.firsts.len() <= key.0.index() {
            self.firsts.resize(key.0.index() + 32, UNSEEN);
        }
        let first = &mut self.firsts[key.0.index()];
        let state = if *first == UNSEEN { first } else { self.others.entry(key).or_insert(UNSEEN) };
        if *state == UNSEEN {
            *state = new;
            self.keys.push(key);
        }
        *state
    }
}
