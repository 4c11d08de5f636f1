//! Which kinds of word can still come from each state. One pass over the arcs, or with cycles a few.

use super::arc::StateId;
use super::limit::TooLarge;
use super::machine::Machine;
use super::search::Postorder;

/// How many machine words one search may look at.
const MAX_WORK: usize = 256_000_000;
const MAX_TABLE: usize = 16_000_000;

/// For each state, a set of small numbers.
pub struct TagSets {
    width: usize,
    bits: Vec<u64>,
}

impl TagSets {
    #[inline]
    fn words(&self, state: StateId) -> &[u64] {
        &self.bits[state.index() * self.width..][..self.width]
    }

    /// In order.
    #[inline]
    pub fn of(&self, state: StateId) -> impl Iterator<Item = usize> {
        let words = self.words(state);
        let (mut next_word, mut rest) = (0, 0_u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *words.get(next_word)?;
                next_word += 1;
            }
            let tag = (next_word - 1) * 64 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(tag)
        })
    }
}

impl Machine {
    /// For each state, its own tag and those of the states that it leads to. `tags` is by state.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn reachable_tags(&self, order: &Postorder, tags: &[Option<usize>]) -> Result<TagSets, TooLarge> {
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
        for _ in 0..MAX_WORK / (self.all_arcs().len() + self.len()).saturating_mul(width.max(1)) {
            let mut has_grown = false;
            for &state in &order.states {
                for word in 0..width {
                    let own = bits[state.index() * width + word];
                    let all = self.arcs(state).iter().fold(own, |all, arc| all | bits[arc.to.index() * width + word]);
                    bits[state.index() * width + word] = all;
                    has_grown |= all != own;
                }
            }
            if !has_grown || !order.has_cycle {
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
        let step = |(state, ()): (StateId, ()), out: &mut crate::automata::explore::Explorer<()>| {
            for &to in next[state.index()] {
                out.arc(Action::Skip, Label::default(), (StateId::at(to), ()));
            }
            false
        };
        let (machine, _) = Machine::explore(&[], (), step).unwrap();
        let sets = machine.reachable_tags(&machine.search(), &[Some(9), None, Some(0), None, Some(70)]).unwrap();
        let found: Vec<Vec<usize>> = machine.states().map(|state| sets.of(state).collect()).collect();
        assert_eq!(found, [vec![0, 9, 70], vec![0, 70], vec![0, 70], vec![70], vec![70]]);
    }
}
