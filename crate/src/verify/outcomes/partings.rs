//! Where the old and the new paths of a class part. The two sides are walked together for as long as they
//! agree, which costs their product at worst and about their size in a network.

use super::fates::START;
use crate::automata::{Action, Dfa, Machine, StateId, Symbol, TagSets, TooLarge, merge_arcs};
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

pub struct IngressStates {
    pub letter: Symbol,
    pub states: Sides<Option<StateId>>,
    /// Its state in the walk, if both sides have it.
    shared: Option<StateId>,
}

pub struct Partings {
    pub all: Vec<Parting>,
    pub ingresses: Vec<IngressStates>,
    reachable: TagSets,
}

impl Partings {
    pub fn new(paths: &Sides<Dfa>) -> Result<Self, TooLarge> {
        let mut all = Vec::new();
        let mut tags = Vec::with_capacity(paths.before.len());
        let (walk, _) = Machine::explore(&[&paths.before, &paths.after], START, |(before, after), out| {
            let at = Sides { before, after };
            let mut own = Sides::<Vec<Step>>::default();
            merge_arcs(paths.before.arcs(before), paths.after.arcs(after), |label, before, after| {
                let (side, to) = match (before, after) {
                    (Some(before), Some(after)) => return out.arc(Action::Copy, label, (before, after)),
                    (Some(to), None) => (Side::Before, to),
                    (None, to) => (Side::After, to.unwrap_or(START)),
                };
                own[side].extend(label.symbols().map(|letter| Step { letter, to }));
            });
            let ends_differ = paths.before.is_final(at.before) != paths.after.is_final(at.after);
            let is_parting = before != START && (ends_differ || !own.before.is_empty() || !own.after.is_empty());
            tags.push(is_parting.then_some(all.len()));
            if is_parting {
                all.push(Parting { at, steps: own });
            }
            false
        })?;
        let mut shared_states = walk.arcs(START).iter().flat_map(|arc| arc.label.symbols().map(|_| arc.to));
        let mut ingresses = Vec::new();
        merge_arcs(paths.before.arcs(START), paths.after.arcs(START), |label, before, after| {
            for letter in label.symbols() {
                let shared = if before.is_some() && after.is_some() { shared_states.next() } else { None };
                ingresses.push(IngressStates { letter, states: Sides { before, after }, shared });
            }
        });
        Ok(Self { all, ingresses, reachable: walk.reachable_tags(&walk.search(), &tags)? })
    }

    /// Positions in `all`.
    pub fn of(&self, ingress: &IngressStates) -> impl Iterator<Item = usize> {
        ingress.shared.into_iter().flat_map(|state| self.reachable.of(state))
    }

    pub fn has_changed(&self, ingress: &IngressStates) -> bool {
        ingress.shared.is_none() || self.of(ingress).next().is_some()
    }
}
