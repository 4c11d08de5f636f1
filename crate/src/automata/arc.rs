//! States, symbols, and the arcs between states.

use crate::util::id::define_id;

define_id!(StateId);
define_id!(
    /// A member of an alphabet.
    Symbol
);

/// The symbols from `start` up to, and not including, `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub start: u32,
    pub end: u32,
}

impl Label {
    pub fn single(symbol: Symbol) -> Self {
        Self { start: symbol.0, end: symbol.0 + 1 }
    }

    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    pub fn contains(self, symbol: Symbol) -> bool {
        (self.start..self.end).contains(&symbol.0)
    }

    pub fn meet(self, other: Self) -> Self {
        Self { start: self.start.max(other.start), end: self.end.min(other.end) }
    }

    pub fn symbols(self) -> impl Iterator<Item = Symbol> {
        (self.start..self.end).map(Symbol)
    }

    /// The run that replaces this one when symbol `s` becomes `starts[s]..starts[s + 1]`.
    pub fn refine(self, starts: &[u32]) -> Self {
        Self { start: starts[self.start as usize], end: starts[self.end as usize] }
    }
}

/// What an arc does with one symbol of its label. These are closed under composition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Skip,
    Copy,
    Read,
    Write,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arc {
    pub action: Action,
    pub label: Label,
    pub to: StateId,
}

/// Gives each run of symbols that leaves either of two deterministic states, with where it leads from each.
#[inline(always)]
pub fn merge_arcs(mut left: &[Arc], mut right: &[Arc], mut take: impl FnMut(Label, Option<StateId>, Option<StateId>)) {
    const PAST_ALL: Label = Label { start: u32::MAX, end: u32::MAX };
    let mut done = 0;
    while !left.is_empty() || !right.is_empty() {
        let rest =
            |arcs: &[Arc]| arcs.first().map_or(PAST_ALL, |arc| Label { start: arc.label.start.max(done), ..arc.label });
        let (ours, theirs) = (rest(left), rest(right));
        let start = ours.start.min(theirs.start);
        let next_cut = |label: Label| if label.start == start { label.end } else { label.start };
        done = next_cut(ours).min(next_cut(theirs));
        let target =
            |arcs: &[Arc], label: Label| if label.start == start { arcs.first().map(|arc| arc.to) } else { None };
        take(Label { start, end: done }, target(left, ours), target(right, theirs));
        if ours.end == done {
            left = &left[1..];
        }
        if theirs.end == done {
            right = &right[1..];
        }
    }
}

impl Arc {
    pub fn copy(label: Label, to: StateId) -> Self {
        Self { action: Action::Copy, label, to }
    }

    pub fn skip(to: StateId) -> Self {
        Self { action: Action::Skip, label: Label::default(), to }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arcs_are_cut_wherever_either_side_starts_or_ends_one() {
        let arc = |start, end, to| Arc::copy(Label { start, end }, StateId(to));
        let mut found = Vec::new();
        merge_arcs(&[arc(0, 4, 1), arc(7, 8, 2)], &[arc(1, 2, 3), arc(3, 5, 4), arc(7, 8, 5)], |label, left, right| {
            found.push((label.start, label.end, left.map_or(0, |to| to.0), right.map_or(0, |to| to.0)));
        });
        assert_eq!(found, [(0, 1, 1, 0), (1, 2, 1, 3), (2, 3, 1, 0), (3, 4, 1, 4), (4, 5, 0, 4), (7, 8, 2, 5)]);
    }
}
