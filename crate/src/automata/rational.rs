//! Union, concatenation, star and the product of two languages. Each is linear in its operands.

use super::arc::{Action, Arc, Label, StateId};
use super::limit::TooLarge;
use super::machine::{Builder, Machine};
use crate::util::id::narrow;

impl Machine {
    /// Accepts nothing.
    pub fn empty() -> Self {
        Self::lone_state(false)
    }

    /// Accepts the empty word.
    pub fn epsilon() -> Self {
        Self::lone_state(true)
    }

    fn lone_state(is_final: bool) -> Self {
        let mut built = Builder::with_room(1, 0);
        built.end_state(is_final);
        built.finish()
    }

    /// Accepts each symbol of `labels`, as a word of one.
    pub fn one_of(labels: impl IntoIterator<Item = Label>) -> Self {
        let mut built = Builder::with_room(2, 1);
        for label in labels {
            built.arc(Arc::copy(label, StateId(1)));
        }
        built.end_state(false);
        built.end_state(true);
        built.finish()
    }

    pub fn union(parts: &[&Self]) -> Result<Self, TooLarge> {
        let mut built = Builder::from_operands(parts);
        let mut start = 1;
        for part in parts {
            built.arc(Arc::skip(StateId::at(start)));
            start += part.len();
        }
        built.end_state(false);
        for part in parts {
            append(&mut built, part, None)?;
        }
        Ok(built.finish())
    }

    pub fn concat(parts: &[&Self]) -> Result<Self, TooLarge> {
        let mut built = Builder::from_operands(parts);
        for part in parts {
            let next = StateId::at(built.len() + part.len());
            append(&mut built, part, Some(next))?;
        }
        built.end_state(true);
        Ok(built.finish())
    }

    pub fn star(&self) -> Result<Self, TooLarge> {
        let mut built = Builder::like(self);
        built.arc(Arc::skip(StateId(1)));
        built.end_state(true);
        append(&mut built, self, Some(StateId(0)))?;
        Ok(built.finish())
    }

    /// Relates every word of this acceptor to every word of `target`.
    pub fn cross(&self, target: &Self) -> Result<Self, TooLarge> {
        let recast = |acceptor: &Self, to| acceptor.clone().map_actions(|a| if a == Action::Copy { to } else { a });
        Self::concat(&[&recast(self, Action::Read), &recast(target, Action::Write)])
    }

    pub fn inverse(self) -> Self {
        self.map_actions(|action| match action {
            Action::Read => Action::Write,
            Action::Write => Action::Read,
            other => other,
        })
    }

    /// The acceptor of all that this relation writes.
    pub fn outputs(self) -> Self {
        self.map_actions(|action| match action {
            Action::Read | Action::Skip => Action::Skip,
            Action::Write | Action::Copy => Action::Copy,
        })
    }
}

/// Copies `part` in. Its final states lead on to `next` if there is one, and else stay final.
fn append(built: &mut Builder, part: &Machine, next: Option<StateId>) -> Result<(), TooLarge> {
    let shift = narrow(built.len());
    for state in part.states() {
        for arc in part.arcs(state) {
            built.arc(Arc { to: StateId(arc.to.0 + shift), ..*arc });
        }
        if let Some(next) = next
            && part.is_final(state)
        {
            built.arc(Arc::skip(next));
        }
        built.end_state(next.is_none() && part.is_final(state));
    }
    built.check()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{listed, word, words};

    #[test]
    fn concatenation_and_star() {
        let joined = Machine::concat(&[&words(&["", "a"]), &word("bc").star().unwrap()]).unwrap();
        assert_eq!(listed(&joined.determinize().unwrap())[..5], ["", "a", "bc", "abc", "bcbc"]);
        assert!(Machine::concat(&[&word("a"), &Machine::empty()]).unwrap().determinize().unwrap().is_empty());
    }
}
