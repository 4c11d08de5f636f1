//! The state of one compilation. The files beside it each lower one part of the grammar.

use std::rc::Rc;

use num_bigint::BigUint;

use super::ids::{ArmId, AtomId, SubSpecId};
use super::program::Program;
use super::scope::Scope;
use super::translate::Spec;
use crate::syntax::{Diagnostic, Node, Span};
use crate::util::intern::{Map, Set};

pub struct Lowering<'a> {
    pub scope: Scope<'a>,
    pub program: Program,
    /// By whether it is a name, and its spelling.
    pub atoms: Map<(bool, &'a str), AtomId>,
    /// By equation: what it is made from, should it turn out to be checked.
    pub specs: Vec<NamedSpec>,
    /// The definitions that `check` statements name.
    pub checked: Vec<usize>,
    pub reached_arms: Set<ArmId>,
    pub sub_specs: Map<Span, SubSpecId>,
}

#[derive(Clone)]
pub struct NamedSpec {
    pub spec: Rc<Spec>,
    pub name: Rc<str>,
    pub span: Span,
}

/// The grammar allows no such tree. Were it to, refusing is the safe answer.
pub fn misplaced(node: &Node) -> Diagnostic {
    Diagnostic::error("syntax", "this cannot stand here").at(&node.span)
}

pub fn whole_number(digits: &str) -> BigUint {
    BigUint::parse_bytes(digits.as_bytes(), 10).unwrap_or_default()
}
