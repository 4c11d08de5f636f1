//! The one representation of acceptors and transducers. State 0 starts; an acceptor only copies.

use super::arc::{Action, Arc, Label, StateId};
use super::limit::{MAX_ARCS, MAX_STATES, TooLarge};
use crate::util::id::narrow;
use crate::util::intern::Map;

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

    #[inline]
    pub fn arcs(&self, state: StateId) -> &[Arc] {
        &self.arcs[self.bounds[state.index()] as usize..self.bounds[state.index() + 1] as usize]
    }

    pub fn all_arcs(&self) -> &[Arc] {
        &self.arcs
    }

    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state.index()]
    }

    pub fn with_finals(&self, is_final: impl FnMut(StateId) -> bool) -> Self {
        Self { finals: self.states().map(is_final).collect(), ..self.clone() }
    }

    /// The same states, with each arc changed. Arcs whose label becomes empty are left out.
    pub fn map_arcs(&self, change: impl Fn(Arc) -> Arc) -> Self {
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

    /// For each state, the fewest arcs to a final state, or `u32::MAX`. Linear.
    pub fn distances(&self) -> Vec<u32> {
        // The arcs into each state, as linked lists: (source, next entry).
        let mut last_into = vec![u32::MAX; self.len()];
        let mut entries = Vec::with_capacity(self.arcs.len());
        for state in self.states() {
            for arc in self.arcs(state) {
                let next = std::mem::replace(&mut last_into[arc.to.index()], narrow(entries.len()));
                entries.push((state, next));
            }
        }
        let mut distances: Vec<u32> = self.finals.iter().map(|&ends| if ends { 0 } else { u32::MAX }).collect();
        let mut queue = Vec::with_capacity(self.len());
        queue.extend(self.states().filter(|&state| self.is_final(state)));
        let mut done = 0;
        while let Some(&state) = queue.get(done) {
            done += 1;
            let mut entry = last_into[state.index()];
            while let Some(&(source, next)) = entries.get(entry as usize) {
                if distances[source.index()] == u32::MAX {
                    distances[source.index()] = distances[state.index()] + 1;
                    queue.push(source);
                }
                entry = next;
            }
        }
        distances
    }

    /// Keeps the states that lie between the start and a final state, numbered breadth first.
    pub fn trim(&self) -> Self {
        if !self.finals.contains(&true) {
            return Self::empty();
        }
        let distances = self.distances();
        let mut numbers = vec![None; self.len()];
        numbers[0] = Some(StateId(0));
        let mut order = Vec::with_capacity(self.len());
        order.push(StateId(0));
        let mut built = Builder::like(self);
        while let Some(&state) = order.get(built.len()) {
            for arc in self.arcs(state).iter().filter(|arc| distances[arc.to.index()] != u32::MAX) {
                let to = *numbers[arc.to.index()].get_or_insert_with(|| {
                    order.push(arc.to);
                    StateId::at(order.len() - 1)
                });
                built.arc(Arc { to, ..*arc });
            }
            built.end_state(self.is_final(state));
        }
        built.finish()
    }

    /// Builds the states reachable from `start`, and returns them beside the machine. `step` adds a
    /// state's arcs and says whether it is final. `operands` are the machines that it is made from.
    pub fn explore<K: Copy + Eq + std::hash::Hash>(
        operands: &[&Self],
        start: K,
        mut step: impl FnMut(K, &mut Explorer<K>) -> bool,
    ) -> Result<(Self, Vec<K>), TooLarge> {
        let numbers = Map::with_capacity_and_hasher(USUAL_STATES, Default::default());
        let mut explorer =
            Explorer { numbers, order: Vec::with_capacity(USUAL_STATES), built: Builder::from_operands(operands) };
        explorer.numbers.insert(start, StateId(0));
        explorer.order.push(start);
        while let Some(&key) = explorer.order.get(explorer.built.len()) {
            let ends = step(key, &mut explorer);
            explorer.built.end_state(ends);
            explorer.built.check()?;
        }
        Ok((explorer.built.finish(), explorer.order))
    }
}

/// Room for a flow class's machines, so that building one seldom reallocates.
const USUAL_STATES: usize = 56;

pub struct Explorer<K> {
    numbers: Map<K, StateId>,
    order: Vec<K>,
    built: Builder,
}

impl<K: Copy + Eq + std::hash::Hash> Explorer<K> {
    #[inline]
    pub fn arc(&mut self, action: Action, label: Label, key: K) {
        // Past the limit the machine is refused at the end of this state: it need not grow further.
        if (action == Action::Skip || !label.is_empty()) && self.built.check().is_ok() {
            let to = *self.numbers.entry(key).or_insert_with(|| {
                self.order.push(key);
                StateId::at(self.order.len() - 1)
            });
            self.built.arc(Arc { action, label, to });
        }
    }
}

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

    pub fn from_operands(operands: &[&Machine]) -> Self {
        let allowance = operands.iter().map(|operand| operand.allowance).max();
        Self::with_room(USUAL_STATES, USUAL_STATES * 2).allowing(allowance.unwrap_or(0))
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

    #[test]
    fn the_limits_hold_just_below_and_just_above() {
        let chain = |states: usize| {
            let step = |state: usize, out: &mut Explorer<usize>| {
                out.arc(Action::Skip, Label::default(), (state + 1).min(states - 1));
                true
            };
            Machine::explore(&[], 0, step).err()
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
