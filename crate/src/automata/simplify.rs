//! Rids a relation of its skips and doubled states, so that its products are small.
//!
//! A relation is an acceptor of sequences of steps, each an action with a symbol. As that, it is made
//! deterministic and minimal. The work is bounded by giving up once it has more states than it started with.

use super::arc::{Action, Arc, Label};
use super::machine::Machine;

/// Each has its own range of steps.
const ACTIONS: [Action; 3] = [Action::Copy, Action::Read, Action::Write];

impl Machine {
    /// The same relation, in no more states.
    pub fn simplify(&self) -> Self {
        // One more than the symbols, so that no run of steps spans two actions.
        let width = self.all_arcs().iter().map(|arc| arc.label.end).max().unwrap_or(0) + 1;
        let steps = self.map_arcs(|arc| as_steps(arc, width));
        match steps.determinize_within(self.len()) {
            Some(steps) => steps.minimize().map_arcs(|arc| as_action(arc, width)),
            None => self.clone(),
        }
    }
}

fn as_steps(arc: Arc, width: u32) -> Arc {
    for (number, action) in (0..).zip(ACTIONS) {
        if action == arc.action {
            let shift = number * width;
            return Arc::copy(Label { start: arc.label.start + shift, end: arc.label.end + shift }, arc.to);
        }
    }
    arc
}

fn as_action(steps: Arc, width: u32) -> Arc {
    let label = Label { start: steps.label.start % width, end: steps.label.end % width };
    Arc { action: ACTIONS[(steps.label.start / width) as usize], label, to: steps.to }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{ALPHABET, listed, word, words};

    #[test]
    fn the_relation_stays_and_its_skips_go() {
        // The last symbol is copied and the first is read, both into a final state.
        let (copied, replaced) = (word("z"), word("a").cross(&word("")).unwrap());
        let widened = words(&["b", "bc"]).cross(&words(&["a", "zz"])).unwrap();
        let relation = Machine::union(&[&copied, &replaced, &widened]).unwrap();
        let simple = relation.simplify();
        assert!(simple.len() < relation.len() && simple.all_arcs().iter().all(|arc| arc.action != Action::Skip));
        for (from, to) in [("z", &["z"][..]), ("a", &[""]), ("b", &["a", "zz"]), ("bc", &["a", "zz"]), ("c", &[])] {
            assert_eq!(listed(&word(from).image(&simple).unwrap()), to, "{from}");
        }
    }

    #[test]
    fn one_that_would_grow_is_left_as_it_is() {
        let any = Machine::one_of([ALPHABET]);
        let (many, a) = (any.star().unwrap(), word("a"));
        let relation = Machine::concat(&[vec![&many, &a], vec![&any; 30]].concat()).unwrap();
        assert_eq!(relation.simplify(), relation);
    }
}
