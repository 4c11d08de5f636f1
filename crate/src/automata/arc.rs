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

impl Arc {
    pub fn copy(label: Label, to: StateId) -> Self {
        Self { action: Action::Copy, label, to }
    }

    pub fn skip(to: StateId) -> Self {
        Self { action: Action::Skip, label: Label::default(), to }
    }
}
