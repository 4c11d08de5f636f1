//! Which kinds of word can still come from each state. One pass over the arcs, or with cycles a few.

use super::arc::StateId;
use super::limit::TooLarge;
use super::machine::Machine;

/// How many machine words one search may look at.
const MAX_WORK: usize = 256_000_000;
const MAX_TABLE: usize = 16_000_000;

/// For each state, a set of small numbers.
pub struct TagSets {
    width: usize,
    bits: Vec<u64>,
}

impl TagSets {
    /// In order.
    pub fn of(&self, state: StateId) -> impl Iterator<Item = usize> {
        let words = &self.bits[state.index() * self.width..][..self.width];
        words.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| at * 64 + rest.trailing_zeros() as usize)
        })
    }
}

impl Machine {
    /// The states that the start reaches, each after all that it leads to, except around a cycle.
    pub fn postorder(&self) -> Vec<StateId> {
        let mut seen = vec![false; self.len()];
        let mut order = Vec::with_capacity(self.len());
        let mut stack = vec![(StateId(0), self.arcs(StateId(0)))];
        seen[0] = true;
        while let Some((state, arcs)) = stack.last_mut() {
            let Some(arc) = arcs.split_off_first() else {
                order.push(*state);
                stack.pop();
                continue;
            };
            if !std::mem::replace(&mut seen[arc.to.index()], true) {
                stack.push((arc.to, self.arcs(arc.to)));
            }
        }
        order
    }

    /// For each state, its own tag and those of the states that it leads to. `tags` is by state.
    pub fn reachable_tags(&self, tags: &[Option<usize>]) -> Result<TagSets, TooLarge> {
        let width = tags.iter().flatten().max().map_or(0, |last| last / 64 + 1);
        if self.len() * width > MAX_TABLE {
            return Err(TooLarge::Table(MAX_TABLE));
        }
        let mut bits = vec![0; self.len() * width];
        for (state, tag) in tags.iter().enumerate() {
            if let Some(tag) = tag {
                bits[state * width + tag / 64] = 1 << (tag % 64);
            }
        }
        let order = self.postorder();
        for _ in 0..MAX_WORK / (self.all_arcs().len() + self.len()).saturating_mul(width.max(1)) {
            let mut has_grown = false;
            for &state in &order {
                for word in 0..width {
                    let own = bits[state.index() * width + word];
                    let all = self.arcs(state).iter().fold(own, |all, arc| all | bits[arc.to.index() * width + word]);
                    bits[state.index() * width + word] = all;
                    has_grown |= all != own;
                }
            }
            if !has_grown {
                return Ok(TagSets { width, bits });
            }
        }
        Err(TooLarge::Work(MAX_WORK))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::arc::{Action, Label};

    #[test]
    fn tags_travel_back_around_cycles() {
        let next: [&[usize]; 5] = [&[1], &[2, 3], &[1], &[4], &[]];
        let step = |state: usize, out: &mut crate::automata::machine::Explorer<usize>| {
            for &to in next[state] {
                out.arc(Action::Skip, Label::default(), to);
            }
            false
        };
        let (machine, _) = Machine::explore(&[], 0, step).unwrap();
        let sets = machine.reachable_tags(&[Some(9), None, Some(0), None, Some(70)]).unwrap();
        let found: Vec<Vec<usize>> = machine.states().map(|state| sets.of(state).collect()).collect();
        assert_eq!(found, [vec![0, 9, 70], vec![0, 70], vec![0, 70], vec![70], vec![70]]);
    }
}
