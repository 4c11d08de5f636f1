//! A compiled spec: what is checked, for which traffic.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use num_bigint::BigUint;

use super::conditions::{AttributeTest, Bool, TrafficTest};
use super::ids::{ArmId, AtomId, EquationId, GuardId, SubSpecId};
use super::ir::{Paths, Relation};
use super::translate::Equation;
use crate::network::Granularity;
use crate::syntax::{Diagnostic, Span};

/// The tables hold all that the text defines. Entries that no check reaches have `checked` unset,
/// and take no part in a verdict.
#[derive(Default)]
pub struct Program {
    pub text: String,
    pub granularity: Option<Granularity>,
    pub checks: Vec<Check>,
    /// Where the `check` statements are.
    pub check_statements: Vec<Span>,
    /// Every defined name.
    pub names: Vec<Rc<str>>,
    pub atoms: Vec<Atom>,
    pub guards: Vec<Guard>,
    /// How many tests the guards have.
    pub traffic_tests: usize,
    pub arms: Vec<Arm>,
    pub equations: Vec<Equation>,
    /// Only those that are checked.
    pub sub_specs: Vec<SubSpec>,
    /// The checked `regex` and `rel` definitions, for printing.
    pub(super) patterns: Vec<(Rc<str>, Pattern)>,
    pub warnings: Vec<Diagnostic>,
}

pub(super) enum Pattern {
    Regex(Rc<Paths>),
    Rel(Rc<Relation>),
}

pub struct Check {
    pub name: Rc<str>,
    pub dispatch: Rc<Dispatch>,
}

/// How a packet finds its arm.
pub enum Dispatch {
    Arm(ArmId),
    /// It goes on to the body of the first guard that it satisfies.
    Cases {
        guards: Range<GuardId>,
        bodies: Vec<Rc<Dispatch>>,
        otherwise: Option<Rc<Dispatch>>,
    },
}

pub struct Guard {
    pub condition: Bool<TrafficTest>,
    pub span: Span,
    /// A packet that satisfies it is not tried against the guards from here up to this one.
    pub shadows_until: GuardId,
    pub checked: bool,
}

/// What some traffic must meet.
pub struct Arm {
    /// The innermost name around the formula.
    pub name: Rc<str>,
    /// How a spec could refer to it: its name, or its text.
    pub reference: String,
    pub formula: Rc<Formula>,
    pub span: Span,
    /// Set if it is checked and is more than a spec, whose branches speak for themselves.
    pub sub_spec: Option<SubSpecId>,
}

impl Arm {
    pub fn equation(&self) -> Option<EquationId> {
        match *self.formula {
            Bool::Test(Comparison { claim: Claim::Spec(equation), .. }) => Some(equation),
            _ => None,
        }
    }
}

pub type Formula = Bool<Comparison>;

pub struct Comparison {
    pub claim: Claim,
    pub span: Span,
}

pub enum Claim {
    Spec(EquationId),
    Formula(Rc<Formula>),
    Equal(Rc<Paths>, Rc<Paths>),
    Subset(Rc<Paths>, Rc<Paths>),
    /// `count`, or with `per_ingress`, `ecmp`.
    Measure {
        paths: Rc<Paths>,
        per_ingress: bool,
        order: Order,
        bound: BigUint,
    },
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

pub struct Atom {
    pub test: AtomTest,
    /// Its first use in what is checked.
    pub span: Span,
    pub checked: bool,
}

pub enum AtomTest {
    Name(String),
    Where(Bool<AttributeTest>),
}

pub struct SubSpec {
    pub name: Rc<str>,
    pub span: Span,
    /// It is a concatenation.
    pub has_parts: bool,
}

impl Program {
    pub fn checked_atoms(&self) -> impl Iterator<Item = (AtomId, &Atom)> {
        self.atoms.iter().enumerate().filter(|(_, atom)| atom.checked).map(|(i, atom)| (AtomId::at(i), atom))
    }

    /// The text of a span, on one line.
    pub fn excerpt(&self, span: &Span) -> String {
        self.text[span.clone()].lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }
}
