//! The budgets of the constructions.

pub const MAX_STATES: usize = 250_000;
pub const MAX_ARCS: usize = 4_000_000;

/// The limit that a construction passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error("an automaton passed the size limit of {MAX_STATES} states")]
    States,
    #[error("an automaton passed the size limit of {MAX_ARCS} arcs")]
    Arcs,
    #[error("building an automaton passed the work limit of {0} steps")]
    Work(usize),
    #[error("the automata together passed the size limit of {0} states and arcs")]
    Total(usize),
    #[error("a table of states passed the size limit of {0} entries")]
    Table(usize),
}
