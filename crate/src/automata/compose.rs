//! Composition of relations, and images. Costs at most the product of the two machines' arcs.

use super::arc::{Action, Label, StateId};
use super::dfa::Dfa;
use super::limit::TooLarge;
use super::machine::Machine;

impl Machine {
    /// This relation, then `second`. On two acceptors it is their intersection.
    pub fn compose(&self, second: &Self) -> Result<Self, TooLarge> {
        let (product, _) = Self::explore(&[self, second], StateId(0), |(left, right), out| {
            for a in self.arcs(left) {
                if matches!(a.action, Action::Skip | Action::Read) {
                    out.arc(a.action, a.label, (a.to, right));
                    continue;
                }
                for b in second.arcs(right) {
                    let label = a.label.meet(b.label);
                    if label.is_empty() {
                        continue;
                    }
                    let to = (a.to, b.to);
                    match (a.action, b.action) {
                        (Action::Copy, Action::Copy | Action::Read) => out.arc(b.action, label, to),
                        (Action::Write, Action::Copy) => out.arc(Action::Write, label, to),
                        (Action::Write, Action::Read) => out.arc(Action::Skip, Label::default(), to),
                        _ => {}
                    }
                }
            }
            for b in second.arcs(right) {
                if matches!(b.action, Action::Skip | Action::Write) {
                    out.arc(b.action, b.label, (left, b.to));
                }
            }
            self.is_final(left) && second.is_final(right)
        })?;
        Ok(product.trim())
    }

    /// What `relation` relates this acceptor's words to.
    pub fn image(&self, relation: &Self) -> Result<Dfa, TooLarge> {
        self.compose(relation)?.outputs().determinize_trimmed()
    }

    /// The words that `relation` relates to one of this acceptor's.
    pub fn preimage(&self, relation: &Self) -> Result<Dfa, TooLarge> {
        self.image(&relation.clone().inverse())
    }
}

#[cfg(test)]
mod tests {
    use crate::automata::testing::{listed, word, words};

    #[test]
    fn a_relation_maps_forwards_backwards_and_in_sequence() {
        let (first, second) =
            (words(&["a", "bb"]).cross(&word("cd")).unwrap(), word("cd").cross(&words(&["e", ""])).unwrap());
        assert_eq!(listed(&words(&["a", "z"]).image(&first).unwrap()), ["cd"]);
        assert_eq!(listed(&word("cd").preimage(&first).unwrap()), ["a", "bb"]);
        assert_eq!(listed(&word("bb").image(&first.compose(&second).unwrap()).unwrap()), ["", "e"]);
        assert!(word("bb").image(&second.compose(&first).unwrap()).unwrap().is_empty());
    }
}
