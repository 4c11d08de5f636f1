//! Why a class could not be decided.

use crate::automata::TooLarge;
use crate::rir::EquationId;

pub enum LimitPassed {
    /// Its own machines grew too large.
    Class(TooLarge),
    /// The spec's did, so no class can be decided.
    Spec(EquationId, TooLarge),
}

impl From<TooLarge> for LimitPassed {
    fn from(limit: TooLarge) -> Self {
        Self::Class(limit)
    }
}
