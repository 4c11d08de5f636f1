//! Why a class could not be decided.

use crate::automata::TooLarge;
use crate::rir::{EquationId, Program};
use crate::syntax::Span;

pub enum LimitPassed {
    /// Its own machines grew too large.
    Class(TooLarge),
    /// The spec's did, so no class can be decided.
    Spec(Option<Span>, TooLarge),
}

impl LimitPassed {
    pub fn by_equation(program: &Program, id: EquationId, limit: TooLarge) -> Self {
        Self::Spec(program.arms.iter().find(|arm| arm.equation() == Some(id)).map(|arm| arm.span.clone()), limit)
    }
}

impl From<TooLarge> for LimitPassed {
    fn from(limit: TooLarge) -> Self {
        Self::Class(limit)
    }
}
