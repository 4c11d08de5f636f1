//! Finds the parts of a spec that ask less than they seem to. Some show in the text alone; for the
//! others it sets up probes, which the paths of a run then answer.

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigUint;

use super::conditions::Bool;
use super::formula::{Claim, Formula, Measure, MeasureKind, Order};
use super::ids::AtomId;
use super::ir::Paths;
use super::program::{Probe, ProbeKind};
use crate::syntax::{Diagnostic, Span};
use crate::util::sort::Sort;

/// What an expression is made of.
#[derive(Default)]
pub struct Contents {
    pub atoms: Vec<AtomId>,
    pub has_relations: bool,
    has_pre_state: bool,
    has_post_state: bool,
    /// The parts with no state that it intersects with a state.
    filters: Vec<Rc<Paths>>,
}

impl Contents {
    pub fn of(paths: &Paths) -> Self {
        let mut contents = Self::default();
        let parts = match paths {
            Paths::Union(parts) | Paths::Concat(parts) | Paths::Intersect(parts) => &parts[..],
            Paths::Star(inner)
            | Paths::Plus(inner)
            | Paths::Optional(inner)
            | Paths::Complement(inner)
            | Paths::Named(_, inner)
            | Paths::Image(inner, _)
            | Paths::Preimage(_, inner) => std::slice::from_ref(inner),
            _ => &[],
        };
        match paths {
            Paths::Atom(atom) => contents.atoms.push(*atom),
            Paths::PreState => contents.has_pre_state = true,
            Paths::PostState => contents.has_post_state = true,
            Paths::Image(..) | Paths::Preimage(..) => contents.has_relations = true,
            _ => {}
        }
        let mut stateless = Vec::new();
        for part in parts {
            let inner = Self::of(part);
            if !inner.has_state() {
                stateless.push(part.clone());
            }
            contents.atoms.extend(inner.atoms);
            contents.filters.extend(inner.filters);
            contents.has_relations |= inner.has_relations;
            contents.has_pre_state |= inner.has_pre_state;
            contents.has_post_state |= inner.has_post_state;
        }
        if matches!(paths, Paths::Intersect(_)) && contents.has_state() {
            contents.filters.extend(stateless);
        }
        contents.atoms.order();
        contents.atoms.dedup();
        contents
    }

    fn has_state(&self) -> bool {
        self.has_pre_state || self.has_post_state
    }
}

/// Adds a probe for each pattern that a comparison holds whole paths against.
pub fn probe_claim(claim: &Claim, span: &Span, probes: &mut Vec<Probe>) {
    let operands: Vec<&Rc<Paths>> = match claim {
        Claim::Equal(left, right) | Claim::Subset(left, right) => vec![left, right],
        Claim::Measures { left, right, .. } => [left].into_iter().chain(right).map(|measure| &measure.paths).collect(),
        Claim::Spec(_) | Claim::Formula(_) | Claim::Each { .. } => return,
    };
    let contents: Vec<Contents> = operands.iter().map(|paths| Contents::of(paths)).collect();
    if !contents.iter().any(Contents::has_state) {
        return;
    }
    for (operand, contents) in operands.into_iter().zip(&contents) {
        let filters = if contents.has_state() { &contents.filters[..] } else { std::slice::from_ref(operand) };
        for pattern in filters.iter().map(without_complement) {
            let kind = ProbeKind::Filter { containing: Paths::containing(pattern.clone()) };
            probes.extend(probe(pattern, pattern, span, kind));
        }
    }
}

fn without_complement(paths: &Rc<Paths>) -> &Rc<Paths> {
    match paths.definition() {
        Paths::Complement(inner) => without_complement(inner),
        _ => paths,
    }
}

/// A probe, if the pattern names some hop.
pub fn probe(pattern: &Rc<Paths>, whole: &Rc<Paths>, span: &Span, kind: ProbeKind) -> Option<Probe> {
    let atoms = Contents::of(pattern).atoms;
    if atoms.is_empty() || Contents::of(whole).has_relations {
        return None;
    }
    Some(Probe { pattern: pattern.clone(), whole: whole.clone(), atoms, span: span.clone(), kind })
}

/// Warns where `ecmp` has a lower bound, which one ingress can meet for all. Within `each` it is sound.
pub fn ecmp_lower_bounds(formula: &Formula, is_negated: bool, warnings: &mut Vec<Diagnostic>) {
    let comparison = match formula {
        Bool::Test(comparison) => comparison,
        Bool::Not(inner) => return ecmp_lower_bounds(inner, !is_negated, warnings),
        Bool::And(parts) | Bool::Or(parts) => {
            for part in parts {
                ecmp_lower_bounds(part, is_negated, warnings);
            }
            return;
        }
    };
    match &comparison.claim {
        Claim::Formula(inner) => ecmp_lower_bounds(inner, is_negated, warnings),
        Claim::Measures { left, order, right, constant }
            if bounds_ecmp_below(left, order, right, constant, is_negated) =>
        {
            let message = "`ecmp` speaks of the ingress with the most paths, so one ingress can meet this for all";
            let help = match right {
                None => format!("to ask it of every ingress, write `each(count(PostState) >= {constant})`"),
                Some(_) => "to ask it of every ingress, write `each(count(PostState) >= count(PreState))`".to_owned(),
            };
            warnings.push(Diagnostic::warning("ecmp-lower-bound", message).at(&comparison.span).help(help));
        }
        _ => {}
    }
}

fn bounds_ecmp_below(
    left: &Measure,
    order: &Order,
    right: &Option<Measure>,
    constant: &BigUint,
    is_negated: bool,
) -> bool {
    let forbids = |ordering| order.admits(ordering) == is_negated;
    let Some(right) = right else {
        // `== 0` and `== 1` are ways to say that there is no ECMP.
        let is_upper_bound = forbids(Ordering::Greater) && *constant <= BigUint::from(1u8);
        return left.kind == MeasureKind::Ecmp && forbids(Ordering::Less) && !is_upper_bound;
    };
    let is_ecmp_after =
        |measure: &Measure| measure.kind == MeasureKind::Ecmp && Contents::of(&measure.paths).has_post_state;
    (is_ecmp_after(left) && forbids(Ordering::Less)) || (is_ecmp_after(right) && forbids(Ordering::Greater))
}

/// The hop, if this is `!hop`: that is every path but one, and seldom what is meant in a longer pattern.
pub fn negated_hop(paths: &Paths) -> Option<&Rc<Paths>> {
    match paths.definition() {
        Paths::Complement(inner) if is_one_hop(inner) => Some(inner),
        _ => None,
    }
}

fn is_one_hop(paths: &Paths) -> bool {
    match paths.definition() {
        Paths::Atom(_) | Paths::Drop => true,
        Paths::Union(parts) => parts.iter().all(|part| is_one_hop(part)),
        Paths::Intersect(parts) => parts.iter().any(|part| is_one_hop(part)),
        _ => false,
    }
}
