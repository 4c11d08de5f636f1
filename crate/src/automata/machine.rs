//! The one representation of acceptors and transducers. State 0 starts; an acceptor only copies.

use super::arc::{Action, Arc, Label, StateId};
use super::limit::{MAX_ARCS, MAX_STATES, TooLarge};
use crate::util::id::narrow;
use crate::util::sort::Sort;

#[derive(Clone, Debug, Eq)]
pub struct Machine {
    bounds: Vec<u32>,
    arcs: Vec<Arc>,
    finals: Vec<bool>,
    /// It, and all that is built from it, may have this many states and arcs even past the limits. They
    /// are there to stop a blow-up, and an input that is merely large is none.
    allowance: usize,
}

impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.arcs == other.arcs && self.bounds == other.bounds && self.finals == other.finals
    }
}

impl Machine {
    pub fn len(&self) -> usize {
        self.finals.len()
    }

    pub fn allowance(&self) -> usize {
        self.allowance
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (0..narrow(self.len())).map(StateId)
    }

    #[inline(always)]
    pub fn arcs(&self, state: StateId) -> &[Arc] {
        &self.arcs[self.bounds[state.index()] as usize..self.bounds[state.index() + 1] as usize]
    }

    pub fn all_arcs(&self) -> &[Arc] {
        &self.arcs
    }

    #[inline(always)]
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state.index()]
    }

    pub fn with_finals(&self, is_final: impl FnMut(StateId) -> bool) -> Self {
        Self { finals: self.states().map(is_final).collect(), ..self.clone() }
    }

    /// The same states, with each arc changed. Arcs whose label becomes empty are left out.
    pub(super) fn map_arcs(&self, change: impl Fn(Arc) -> Arc) -> Self {
        let mut built = Builder::like(self);
        for state in self.states() {
            for &arc in self.arcs(state) {
                built.arc(change(arc));
            }
            built.end_state(self.is_final(state));
        }
        built.finish()
    }

    /// The same machine over a finer alphabet: see [`Label::refine`].
    pub fn refine(&self, starts: &[u32]) -> Self {
        self.map_arcs(|arc| Arc { label: arc.label.refine(starts), ..arc })
    }

    /// The same states and labels, with each action changed.
    pub(super) fn map_actions(mut self, change: impl Fn(Action) -> Action) -> Self {
        for arc in &mut self.arcs {
            arc.action = change(arc.action);
            if arc.action == Action::Skip {
                arc.label = Label::default();
            }
        }
        self
    }

    /// Gives back the room that a construction reserved and hardly used.
    pub(super) fn compact(&mut self) {
        if self.arcs.capacity() > 4 * self.arcs.len() + 8 * USUAL_STATES {
            *self = self.clone();
        }
    }
}

/// Room for a flow class's machines, so that building one seldom reallocates.
const USUAL_STATES: usize = 56;

/// Writes a machine one state after another.
pub struct Builder(Machine);

impl Builder {
    pub fn with_room(states: usize, arcs: usize) -> Self {
        let mut bounds = Vec::with_capacity(states + 1);
        bounds.push(0);
        Self(Machine { bounds, arcs: Vec::with_capacity(arcs), finals: Vec::with_capacity(states), allowance: 0 })
    }

    pub fn like(machine: &Machine) -> Self {
        Self::with_room(machine.len(), machine.arcs.len()).allowing(machine.allowance)
    }

    /// With room for about as much as the first operand has.
    pub fn from_operands(operands: &[&Machine]) -> Self {
        let allowance = operands.iter().map(|operand| operand.allowance).max();
        let (states, arcs) = operands.first().map_or((0, 0), |first| (first.len(), first.arcs.len()));
        let room = |size: usize| size + size / 4 + USUAL_STATES;
        Self::with_room(room(states), room(arcs)).allowing(allowance.unwrap_or(0))
    }

    /// Lets it have this many states and arcs, even past the limits.
    pub fn allowing(mut self, allowance: usize) -> Self {
        self.0.allowance = allowance;
        self
    }

    /// The number of states ended so far.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The number of states that it has room for.
    pub(super) fn room(&self) -> usize {
        self.0.finals.capacity()
    }

    /// Adds an arc to the current state, joining it to the previous one where their labels touch.
    #[inline]
    pub fn arc(&mut self, arc: Arc) {
        if arc.action != Action::Skip {
            if arc.label.is_empty() {
                return;
            }
            let first = self.0.bounds[self.0.finals.len()] as usize;
            if let Some(last) = self.0.arcs[first..].last_mut()
                && (last.to, last.action, last.label.end) == (arc.to, arc.action, arc.label.start)
            {
                last.label.end = arc.label.end;
                return;
            }
        }
        self.0.arcs.push(arc);
    }

    /// Adds an arc in any order, to a state that [`Builder::end_loose_state`] will end.
    #[inline]
    pub fn loose_arc(&mut self, arc: Arc) {
        if arc.action == Action::Skip || !arc.label.is_empty() {
            self.0.arcs.push(arc);
        }
    }

    /// Sorts the state's arcs, and ends it.
    #[inline]
    pub fn end_loose_state(&mut self, is_final: bool) {
        let first = self.0.bounds[self.0.finals.len()] as usize;
        self.0.arcs[first..].order_by_key(|arc| arc.label.start);
        self.end_state(is_final);
    }

    #[inline]
    pub fn end_state(&mut self, is_final: bool) {
        self.0.bounds.push(narrow(self.0.arcs.len()));
        self.0.finals.push(is_final);
    }

    #[inline]
    pub fn check(&self) -> Result<(), TooLarge> {
        if self.len() > MAX_STATES.max(self.0.allowance) {
            Err(TooLarge::States)
        } else if self.0.arcs.len() > MAX_ARCS.max(self.0.allowance) {
            Err(TooLarge::Arcs)
        } else {
            Ok(())
        }
    }

    pub fn finish(self) -> Machine {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::explore::Explorer;

    #[test]
    fn the_limits_hold_just_below_and_just_above() {
        let chain = |states: usize| {
            let step = |(state, ()): (StateId, ()), out: &mut Explorer<()>| {
                out.arc(Action::Skip, Label::default(), (StateId::at((state.index() + 1).min(states - 1)), ()));
                true
            };
            Machine::explore(&[], (), step).err()
        };
        let fan = |arcs: usize| {
            let mut built = Builder::with_room(1, arcs);
            for _ in 0..arcs {
                built.arc(Arc::skip(StateId(0)));
            }
            built.check().err()
        };
        assert_eq!([chain(MAX_STATES), chain(MAX_STATES + 1)], [None, Some(TooLarge::States)]);
        assert_eq!([fan(MAX_ARCS), fan(MAX_ARCS + 1)], [None, Some(TooLarge::Arcs)]);
    }

    #[test]
    fn what_is_built_from_a_large_input_may_be_as_large() {
        let mut built = Builder::with_room(1, 0).allowing(2 * MAX_STATES);
        for _ in 0..MAX_STATES {
            built.end_state(true);
        }
        let large = built.finish();
        assert_eq!(Machine::union(&[&Machine::epsilon(), &large]).err(), None);
        assert_eq!(Machine::union(&[&large, &large]).err(), Some(TooLarge::States));
    }
}
