//! What a broken sub-spec leaves behind to explain itself, still as automata.

use super::fault::Fault;
use super::locations::LocationId;
use crate::automata::{Count, Dfa, Machine, TooLarge};
use crate::network::Sides;
use crate::rir::{ArmId, EquationId, SubSpecId};
use crate::syntax::Span;

/// How two sets of paths differ, where the first is what was expected.
#[derive(Clone, Default)]
pub struct Difference {
    pub missing: Dfa,
    pub unexpected: Dfa,
}

impl Difference {
    pub fn between(expected: &Dfa, observed: &Dfa) -> Result<Self, TooLarge> {
        Ok(Self { missing: expected.minus(observed)?, unexpected: observed.minus(expected)? })
    }

    pub fn is_empty(&self) -> bool {
        self.missing.is_empty() && self.unexpected.is_empty()
    }
}

/// Of a branch that does more than preserve.
pub struct Rewriting {
    /// The paper's `Rpre` and `Rpost`.
    pub relations: Sides<Machine>,
    /// Of the branch's inputs.
    pub images: Sides<Dfa>,
}

#[derive(Default)]
pub struct Finding {
    pub sub_spec: SubSpecId,
    /// The arm that it comes from, or else how an intent is broken.
    pub arm: Option<ArmId>,
    pub fault: Option<Fault>,
    pub difference: Difference,
    /// Whose markers the difference may hold.
    pub equation: Option<EquationId>,
    /// The class's paths that the sub-spec looked at.
    pub inputs: Sides<Dfa>,
    pub rewriting: Option<Rewriting>,
    /// For a formula.
    pub comparisons: Vec<ComparisonResult>,
}

/// How one comparison of a formula came out.
#[derive(Default)]
pub struct ComparisonResult {
    pub span: Span,
    pub holds: bool,
    /// Within `each`: the ingress that it is of.
    pub ingress: Option<LocationId>,
    pub value: Option<Count>,
    /// What the value was held against, if that is another measure.
    pub bound: Option<Count>,
    pub difference: Option<Difference>,
    pub equation: Option<EquationId>,
}

impl Finding {
    /// What the branch expected, and what it observed.
    pub fn images(&self) -> Option<&Sides<Dfa>> {
        self.equation.map(|_| self.rewriting.as_ref().map_or(&self.inputs, |rewriting| &rewriting.images))
    }

    /// The class's own paths that gave rise to the difference.
    pub fn paths_at_fault(&self) -> Sides<Dfa> {
        let Difference { missing, unexpected } = &self.difference;
        match &self.rewriting {
            _ if self.equation.is_none() => self.inputs.clone(),
            None => Sides { before: missing.clone(), after: unexpected.clone() },
            Some(Rewriting { relations, .. }) => Sides {
                before: origins(&self.inputs.before, &relations.before, missing),
                after: origins(&self.inputs.after, &relations.after, unexpected),
            },
        }
    }
}

/// Those of `inputs` that `relation` relates to one of `outputs`; or all, if finding out passes a limit.
fn origins(inputs: &Dfa, relation: &Machine, outputs: &Dfa) -> Dfa {
    if outputs.is_empty() {
        return Dfa::empty();
    }
    let trace = || inputs.compose(&relation.compose(outputs)?)?.inverse().outputs().determinize();
    trace().unwrap_or_else(|_| inputs.clone())
}
