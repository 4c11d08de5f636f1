//! What a broken sub-spec leaves behind to explain itself, still as automata.

use crate::automata::{Count, Dfa, Machine, TooLarge};
use crate::rir::{EquationId, SubSpecId};
use crate::syntax::Span;

/// Pairs are before and after; or, of differences, missing and unexpected.
pub struct Finding {
    pub sub_spec: SubSpecId,
    pub differences: [Dfa; 2],
    /// Whose markers the differences may hold.
    pub equation: Option<EquationId>,
    /// The class's paths that the sub-spec looked at.
    pub inputs: [Dfa; 2],
    /// For a branch that does more than preserve: its relations, and the inputs' images under them.
    pub rewriting: Option<([Machine; 2], [Dfa; 2])>,
    /// For a formula.
    pub comparisons: Vec<Outcome>,
}

/// How one comparison of a formula came out.
pub struct Outcome {
    pub span: Span,
    pub holds: bool,
    pub value: Option<Count>,
    pub differences: Option<[Dfa; 2]>,
    pub equation: Option<EquationId>,
}

impl Finding {
    /// What the branch expected, and what it observed.
    pub fn images(&self) -> Option<&[Dfa; 2]> {
        self.equation.map(|_| self.rewriting.as_ref().map_or(&self.inputs, |(_, images)| images))
    }

    /// The class's own paths that gave rise to the differences.
    pub fn culprits(&self) -> [Dfa; 2] {
        let traced = |side: usize| -> Result<Dfa, TooLarge> {
            match (&self.rewriting, self.equation) {
                (_, None) => Ok(self.inputs[side].clone()),
                (Some((relations, _)), _) if !self.differences[side].is_empty() => self.inputs[side]
                    .compose(&relations[side].compose(&self.differences[side])?)?
                    .inverse()
                    .outputs()
                    .determinize(),
                _ => Ok(self.differences[side].clone()),
            }
        };
        [0, 1].map(|side| traced(side).unwrap_or_else(|_| self.inputs[side].clone()))
    }
}
