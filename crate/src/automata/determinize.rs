//! The subset construction. Exponential at worst, so its work has a budget as well as its result;
//! near linear on forwarding graphs, where almost every subset is one state.

use super::arc::{Action, Arc, Label, StateId};
use super::dfa::Dfa;
use super::limit::{MAX_ARCS, TooLarge};
use super::machine::{Builder, Machine};
use crate::util::intern::Interner;
use crate::util::sort::Sort;

/// How many arcs one construction may look at.
const MAX_WORK: usize = 16 * MAX_ARCS;

impl Machine {
    /// The deterministic form of an acceptor.
    pub fn determinize(self) -> Result<Dfa, TooLarge> {
        Ok(Dfa::trimmed(self.deterministic()?))
    }

    /// The same, for one whose every state is known to lie between the start and a final state.
    pub fn determinize_trimmed(self) -> Result<Dfa, TooLarge> {
        debug_assert_eq!(self.clone().trim().len(), self.len());
        Ok(Dfa::new(self.deterministic()?))
    }

    /// The deterministic form, unless it takes more states than these.
    pub(super) fn determinize_within(&self, max_states: usize) -> Option<Dfa> {
        self.subsets(max_states).ok().map(Dfa::trimmed)
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn deterministic(self) -> Result<Self, TooLarge> {
        if self.states().all(|state| is_deterministic(self.arcs(state))) { Ok(self) } else { self.subsets(usize::MAX) }
    }

    fn subsets(&self, max_states: usize) -> Result<Self, TooLarge> {
        let mut subsets = Subsets::new(self);
        subsets.close([StateId(0)].into_iter())?;
        let mut built = Builder::like(self);
        let (mut arcs, mut active) = (Vec::new(), Vec::new());
        while built.len() < subsets.found.len() {
            let members = subsets.found.get(StateId::at(built.len()).0);
            let ends = members.iter().any(|&state| self.is_final(state));
            arcs.clear();
            arcs.extend(members.iter().flat_map(|&state| self.arcs(state)).filter(|arc| arc.action == Action::Copy));
            arcs.order_by_key(|arc: &Arc| std::cmp::Reverse(arc.label.start));
            // Sweeps the alphabet. `active` holds the arcs whose labels contain `start`.
            let mut start = 0;
            loop {
                active.retain(|arc: &Arc| arc.label.end > start);
                if active.is_empty() {
                    let Some(next) = arcs.last() else { break };
                    start = next.label.start;
                }
                while let Some(arc) = arcs.pop_if(|arc| arc.label.start == start) {
                    active.push(arc);
                }
                let next_start = arcs.last().map_or(u32::MAX, |arc| arc.label.start);
                let end = active.iter().map(|arc| arc.label.end).fold(next_start, u32::min);
                let to = subsets.close(active.iter().map(|arc| arc.to))?;
                built.arc(Arc::copy(Label { start, end }, to));
                start = end;
            }
            built.end_state(ends);
            built.check()?;
            if built.len() > max_states {
                return Err(TooLarge::States);
            }
        }
        Ok(built.finish())
    }
}

fn is_deterministic(arcs: &[Arc]) -> bool {
    let mut done = 0;
    for arc in arcs {
        if arc.action != Action::Copy || arc.label.start < done {
            return false;
        }
        done = arc.label.end;
    }
    true
}

struct Subsets<'a> {
    machine: &'a Machine,
    found: Interner<StateId>,
    /// The subset of each single state's closure, once known.
    of_single: Vec<Option<StateId>>,
    /// `visited[state] == round` if the closure being taken has reached it.
    visited: Vec<usize>,
    round: usize,
    pending: Vec<StateId>,
    members: Vec<StateId>,
    work: usize,
}

impl<'a> Subsets<'a> {
    fn new(machine: &'a Machine) -> Self {
        Self {
            machine,
            found: Interner::default(),
            of_single: vec![None; machine.len()],
            visited: vec![0; machine.len()],
            round: 0,
            pending: Vec::new(),
            members: Vec::new(),
            work: 0,
        }
    }

    /// Numbers the set that `seeds` reach by skips. States that can only skip on are left out of it.
    fn close(&mut self, seeds: impl Iterator<Item = StateId>) -> Result<StateId, TooLarge> {
        self.pending.clear();
        self.pending.extend(seeds);
        let single = (self.pending.len() == 1).then(|| self.pending[0]);
        if let Some(known) = single.and_then(|state| self.of_single[state.index()]) {
            return Ok(known);
        }
        self.round += 1;
        self.members.clear();
        while let Some(state) = self.pending.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.visited[state.index()], self.round) == self.round {
                continue;
            }
            let arcs = self.machine.arcs(state);
            let waiting = self.pending.len();
            self.pending.extend(arcs.iter().filter(|arc| arc.action == Action::Skip).map(|arc| arc.to));
            if self.machine.is_final(state) || self.pending.len() - waiting < arcs.len() {
                self.members.push(state);
            }
            self.work += arcs.len();
        }
        if self.work > MAX_WORK.max(self.machine.allowance().saturating_mul(4)) {
            return Err(TooLarge::Work(MAX_WORK));
        }
        self.members.order();
        let subset = StateId(self.found.intern(&self.members));
        if let Some(state) = single {
            self.of_single[state.index()] = Some(subset);
        }
        Ok(subset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{listed, word};

    /// The words over `a` and `b` with an `a` at this distance from their end.
    fn with_a_before(distance: usize) -> Machine {
        let either = Machine::one_of([Label { start: 0, end: 2 }]);
        let (any, a) = (either.star().unwrap(), word("a"));
        Machine::concat(&[vec![&any, &a], vec![&either; distance]].concat()).unwrap()
    }

    #[test]
    fn overlapping_labels_are_parted() {
        assert_eq!(listed(&with_a_before(1).determinize().unwrap())[..6], ["aa", "ab", "aaa", "aab", "baa", "bab"]);
    }

    #[test]
    fn a_blow_up_names_its_limit() {
        assert_eq!(with_a_before(16).determinize().map(|built| built.len()), Ok(1 << 17));
        assert_eq!(with_a_before(17).determinize().err(), Some(TooLarge::States));
    }
}
