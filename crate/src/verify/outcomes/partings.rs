//! Where the old and the new paths of a class part. The two sides are walked together for as long as they
//! agree, which costs their product at worst and about their size in a network.

use super::fates::START;
use crate::automata::{Action, Dfa, Label, Machine, StateId, Symbol, TagSets, TooLarge};
use crate::network::{Side, Sides};

#[derive(Clone, Copy)]
pub struct Step {
    pub letter: Symbol,
    pub to: StateId,
}

/// Some hops that both sides have, after which they go on differently.
pub struct Parting {
    pub at: Sides<StateId>,
    /// The next hops that only one side has. With none, the paths end here on one side only.
    pub steps: Sides<Vec<Step>>,
}

pub struct Ingress {
    pub letter: Symbol,
    pub states: Sides<Option<StateId>>,
    /// Its state in the walk, if both sides have it.
    shared: Option<StateId>,
}

pub struct Partings {
    pub all: Vec<Parting>,
    pub ingresses: Vec<Ingress>,
    reachable: TagSets,
}

fn steps(paths: &Dfa, state: StateId) -> impl Iterator<Item = Step> {
    paths.arcs(state).iter().flat_map(|arc| arc.label.symbols().map(|letter| Step { letter, to: arc.to }))
}

/// Gives each letter that leaves either state, with where it leads on each side.
fn merge_steps(paths: &Sides<Dfa>, at: Sides<StateId>, mut take: impl FnMut(Symbol, Sides<Option<StateId>>)) {
    let mut before = steps(&paths.before, at.before).peekable();
    let mut after = steps(&paths.after, at.after).peekable();
    while let Some(letter) = before.peek().into_iter().chain(after.peek()).map(|step| step.letter).min() {
        let before = before.next_if(|step| step.letter == letter).map(|step| step.to);
        let after = after.next_if(|step| step.letter == letter).map(|step| step.to);
        take(letter, Sides { before, after });
    }
}

impl Partings {
    pub fn new(paths: &Sides<Dfa>) -> Result<Self, TooLarge> {
        let start = Sides { before: START, after: START };
        let mut all = Vec::new();
        let mut tags = Vec::new();
        let (walk, _) = Machine::explore(&[&paths.before, &paths.after], start, |at, out| {
            let mut own = Sides::<Vec<Step>>::default();
            merge_steps(paths, at, |letter, to| {
                if let Sides { before: Some(before), after: Some(after) } = to {
                    return out.arc(Action::Copy, Label::single(letter), Sides { before, after });
                }
                for side in Side::BOTH {
                    own[side].extend(to[side].map(|to| Step { letter, to }));
                }
            });
            let ends_differ = paths.before.is_final(at.before) != paths.after.is_final(at.after);
            let is_parting = at != start && (ends_differ || !own.before.is_empty() || !own.after.is_empty());
            tags.push(is_parting.then_some(all.len()));
            if is_parting {
                all.push(Parting { at, steps: own });
            }
            false
        })?;
        let mut shared_states = walk.arcs(START).iter().flat_map(|arc| arc.label.symbols().map(|_| arc.to));
        let mut ingresses = Vec::new();
        merge_steps(paths, start, |letter, states| {
            let shared = if states.before.is_some() && states.after.is_some() { shared_states.next() } else { None };
            ingresses.push(Ingress { letter, states, shared });
        });
        Ok(Self { all, ingresses, reachable: walk.reachable_tags(&tags)? })
    }

    /// Positions in `all`.
    pub fn of(&self, ingress: &Ingress) -> impl Iterator<Item = usize> {
        ingress.shared.into_iter().flat_map(|state| self.reachable.of(state))
    }

    pub fn has_changed(&self, ingress: &Ingress) -> bool {
        ingress.shared.is_none() || self.of(ingress).next().is_some()
    }
}
