//! A compiled spec: what is checked, for which traffic.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use super::conditions::{AttributeTest, Bool, TrafficTest};
use super::formula::{Claim, Comparison, Formula};
use super::ids::{ArmId, AtomId, EquationId, GuardId, SubSpecId};
use super::intent::{Intent, Item};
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
    /// Only those that are checked.
    pub intents: Vec<Intent>,
    /// The codes of the warnings that a strict check lets pass.
    pub allowed: Vec<String>,
    pub probes: Vec<Probe>,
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
    /// It is the `for` of an item, and is checked.
    pub is_of_item: bool,
    pub checked: bool,
}

/// What some traffic must meet.
pub struct Arm {
    /// The innermost name around the formula.
    pub name: Rc<str>,
    /// How a spec could refer to it: its name, or its text.
    pub reference: String,
    pub formula: Rc<Formula>,
    /// Its form shows that it holds of every class that did not change.
    pub holds_if_unchanged: bool,
    pub span: Span,
    /// Set if it is checked and is more than a spec, whose branches speak for themselves.
    pub sub_spec: Option<SubSpecId>,
    /// Positions in [`Program::probes`].
    pub probes: Range<usize>,
}

impl Arm {
    pub fn equation(&self) -> Option<EquationId> {
        match *self.formula {
            Bool::Test(Comparison { claim: Claim::Spec(equation), .. }) => Some(equation),
            _ => None,
        }
    }
}

/// A pattern that is held against whole paths, and asks nothing if it matches none.
pub struct Probe {
    pub pattern: Rc<Paths>,
    /// The whole paths in which the pattern has its effect.
    pub whole: Rc<Paths>,
    pub atoms: Vec<AtomId>,
    pub span: Span,
    pub kind: ProbeKind,
}

pub enum ProbeKind {
    /// What a branch is to `remove` or `replace`.
    Removal(SubSpecId),
    /// Of a formula, which may be right to match nothing. It is suspect only if it matches a part of a path.
    Filter { containing: Rc<Paths> },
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
    pub kind: SubSpecKind,
    /// What it demands, in words.
    pub sentence: String,
}

#[derive(PartialEq, Eq)]
pub enum SubSpecKind {
    /// `.* : preserve`
    NoChange,
    Concatenation,
    /// Any other branch, or a formula.
    Other,
    /// By its positions in [`Program::intents`] and in the intent, and with its action's text.
    Item {
        intent: usize,
        item: usize,
        label: String,
    },
}

impl SubSpec {
    /// Of an item of an intent: its action, as it is written.
    pub fn item_label(&self) -> Option<&str> {
        if let SubSpecKind::Item { label, .. } = &self.kind { Some(label) } else { None }
    }

    /// What tells its violations from those of others.
    pub fn title(&self) -> Cow<'_, str> {
        self.item_label().map_or(Cow::Borrowed(&self.name), |label| format!("{}: {label}", self.name).into())
    }
}

impl Program {
    pub fn checked_atoms(&self) -> impl Iterator<Item = (AtomId, &Atom)> {
        self.atoms.iter().enumerate().filter(|(_, atom)| atom.checked).map(|(i, atom)| (AtomId::at(i), atom))
    }

    pub fn checked_names(&self) -> impl Iterator<Item = &str> {
        self.checks.iter().map(|check| &*check.name).chain(self.intents.iter().map(|intent| &*intent.name))
    }

    /// A `check` statement for these names, which allows the same warnings.
    pub fn check_statement(&self, names: &[String]) -> String {
        let quoted = |code: &String| if code.contains('"') { format!("'{code}'") } else { format!("\"{code}\"") };
        let codes: Vec<String> = self.allowed.iter().map(quoted).collect();
        let allowance = if codes.is_empty() { String::new() } else { format!(" allowing ({})", codes.join(", ")) };
        format!("check {}{allowance}", names.join(", "))
    }

    /// The item of an intent that a sub-spec is, if it is one.
    pub fn item(&self, sub_spec: &SubSpec) -> Option<&Item> {
        let SubSpecKind::Item { intent, item, .. } = sub_spec.kind else { return None };
        Some(&self.intents[intent].items[item])
    }

    /// The text of a span, on one line.
    pub fn excerpt(&self, span: &Span) -> String {
        self.text[span.clone()].lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }
}
