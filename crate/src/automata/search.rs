//! The order of a machine's states, their distance from the end, and trimming. Each is linear.

use super::arc::{Arc, StateId};
use super::machine::{Builder, Machine};
use crate::util::id::narrow;

pub const UNREACHABLE: u32 = u32::MAX;

#[derive(Debug)]
pub struct Postorder {
    /// The states that the start reaches, each after all that it leads to, except around a cycle.
    pub states: Vec<StateId>,
    pub has_cycle: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Never,
    Open,
    Done,
}

impl Machine {
    /// Depth first, from the start.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn search(&self) -> Postorder {
        let mut visits = vec![Visit::Never; self.len()];
        let mut order = Postorder { states: Vec::with_capacity(self.len()), has_cycle: false };
        let mut stack = Vec::with_capacity(32);
        let (mut state, mut arcs) = (StateId(0), self.arcs(StateId(0)));
        visits[0] = Visit::Open;
        loop {
            while let [arc, rest @ ..] = arcs {
                arcs = rest;
                let visit = &mut visits[arc.to.index()];
                order.has_cycle |= *visit == Visit::Open;
                if *visit == Visit::Never {
                    *visit = Visit::Open;
                    stack.push((state, arcs));
                    state = arc.to;
                    arcs = self.arcs(arc.to);
                }
            }
            visits[state.index()] = Visit::Done;
            order.states.push(state);
            let Some((parent, rest)) = stack.pop() else { return order };
            state = parent;
            arcs = rest;
        }
    }

    /// For each state in `order`, the fewest arcs to a final state. Any other is [`UNREACHABLE`].
    #[cfg_attr(small_build, optimize(speed))]
    pub fn distances(&self, order: &Postorder) -> Vec<u32> {
        let mut distances = vec![UNREACHABLE; self.len()];
        if order.has_cycle {
            self.search_backwards(&order.states, &mut distances);
            return distances;
        }
        for &state in &order.states {
            let mut nearest = UNREACHABLE;
            for arc in self.arcs(state) {
                nearest = nearest.min(distances[arc.to.index()]);
            }
            distances[state.index()] = if self.is_final(state) { 0 } else { nearest.saturating_add(1) };
        }
        distances
    }

    /// Breadth first, from the final states.
    fn search_backwards(&self, states: &[StateId], distances: &mut [u32]) {
        // The arcs into each state, as linked lists: (source, next entry).
        let mut last_into = vec![u32::MAX; self.len()];
        let mut entries = Vec::with_capacity(self.all_arcs().len());
        let mut queue = Vec::with_capacity(self.len());
        for &state in states {
            for arc in self.arcs(state) {
                let next = std::mem::replace(&mut last_into[arc.to.index()], narrow(entries.len()));
                entries.push((state, next));
            }
            if self.is_final(state) {
                distances[state.index()] = 0;
                queue.push(state);
            }
        }
        let mut done = 0;
        while let Some(&state) = queue.get(done) {
            done += 1;
            let mut entry = last_into[state.index()];
            while let Some(&(source, next)) = entries.get(entry as usize) {
                if distances[source.index()] == UNREACHABLE {
                    distances[source.index()] = distances[state.index()] + 1;
                    queue.push(source);
                }
                entry = next;
            }
        }
    }

    /// Keeps the states that lie between the start and a final state.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn trim(mut self) -> Self {
        if !self.states().any(|state| self.is_final(state)) {
            return Self::empty();
        }
        let distances = self.distances(&self.search());
        if distances[0] == UNREACHABLE {
            return Self::empty();
        }
        let mut numbers = vec![None; self.len()];
        let (mut states, mut arcs) = (0, 0);
        for state in self.states().filter(|state| distances[state.index()] != UNREACHABLE) {
            numbers[state.index()] = Some(StateId::at(states));
            states += 1;
            arcs += self.arcs(state).len();
        }
        if states == self.len() {
            self.compact();
            return self;
        }
        let mut built = Builder::with_room(states, arcs).allowing(self.allowance());
        for state in self.states().filter(|state| numbers[state.index()].is_some()) {
            for arc in self.arcs(state) {
                if let Some(to) = numbers[arc.to.index()] {
                    built.arc(Arc { to, ..*arc });
                }
            }
            built.end_state(self.is_final(state));
        }
        built.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// State 3 is the only final one.
    fn machine(next: &[&[u32]]) -> Machine {
        let mut built = Builder::with_room(0, 0);
        for (state, targets) in next.iter().enumerate() {
            targets.iter().for_each(|&to| built.arc(Arc::skip(StateId(to))));
            built.end_state(state == 3);
        }
        built.finish()
    }

    #[test]
    fn distances_are_the_same_with_and_without_a_cycle() {
        for (last, has_cycle) in [(&[][..], false), (&[0], true)] {
            let machine = machine(&[&[1, 2, 4], &[2], &[3], last, &[], &[3]]);
            let order = machine.search();
            assert_eq!((order.has_cycle, &order.states[..]), (has_cycle, &[3, 2, 1, 4, 0].map(StateId)[..]));
            assert_eq!(machine.distances(&order), [2, 2, 1, 0, UNREACHABLE, UNREACHABLE]);
            assert_eq!(machine.trim().len(), 4);
        }
    }

    #[test]
    fn a_final_state_that_the_start_does_not_reach_leaves_nothing() {
        assert_eq!(machine(&[&[1], &[0], &[3], &[]]).trim(), Machine::empty());
    }
}
