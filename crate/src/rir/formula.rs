//! The formulas of the RIR.

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigUint;

use super::conditions::Bool;
use super::ids::EquationId;
use super::ir::Paths;
use crate::syntax::Span;

pub type Formula = Bool<Comparison>;

pub struct Comparison {
    pub claim: Claim,
    pub span: Span,
}

pub enum Claim {
    Spec(EquationId),
    Formula(Rc<Formula>),
    /// It holds of each ingress's paths.
    Each {
        formula: Box<Formula>,
        /// See `shortcuts::splits_by_ingress`.
        splits_by_ingress: bool,
    },
    Equal(Rc<Paths>, Rc<Paths>),
    Subset(Rc<Paths>, Rc<Paths>),
    /// `left order right + constant`.
    Measures {
        left: Measure,
        order: Order,
        right: Option<Measure>,
        constant: BigUint,
    },
}

pub struct Measure {
    pub kind: MeasureKind,
    pub paths: Rc<Paths>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MeasureKind {
    Count,
    /// The largest count among paths that share a first hop.
    Ecmp,
    /// The hops of the longest path.
    Length,
}

impl MeasureKind {
    pub fn word(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Ecmp => "ecmp",
            Self::Length => "length",
        }
    }
}

/// A comparison operator, as it is written.
pub struct Order(pub String);

impl Order {
    pub fn admits(&self, ordering: Ordering) -> bool {
        match ordering {
            Ordering::Less => self.0.starts_with(['<', '!']),
            Ordering::Equal => self.0.ends_with('=') && self.0 != "!=",
            Ordering::Greater => self.0.starts_with(['>', '!']),
        }
    }
}
