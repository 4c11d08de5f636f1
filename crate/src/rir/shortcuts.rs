//! What can be told of a formula from its form alone, so that deciding it takes less work.

use std::cmp::Ordering;
use std::rc::Rc;

use super::conditions::Bool;
use super::formula::{Claim, Formula};
use super::ir::{Paths, Relation};

/// Whether it holds of every class that did not change, as `image(PreState, r) <= image(PostState, r)` does.
pub fn holds_if_unchanged(formula: &Formula) -> bool {
    // A spec counts towards coverage, so it must be decided.
    every_claim(formula, &|claim| !matches!(claim, Claim::Spec(_))) && truth_if_unchanged(formula) == Some(true)
}

fn every_claim(formula: &Formula, is_such: &dyn Fn(&Claim) -> bool) -> bool {
    formula.tests().iter().all(|comparison| match &comparison.claim {
        Claim::Formula(inner) => every_claim(inner, is_such),
        claim @ Claim::Each { formula: inner, .. } => is_such(claim) && every_claim(inner, is_such),
        claim => is_such(claim),
    })
}

/// `None` if that depends on the paths.
fn truth_if_unchanged(formula: &Formula) -> Option<bool> {
    let (parts, decisive) = match formula {
        Bool::Test(comparison) => return claim_if_unchanged(&comparison.claim),
        Bool::Not(inner) => return truth_if_unchanged(inner).map(|holds| !holds),
        Bool::And(parts) => (parts, false),
        Bool::Or(parts) => (parts, true),
    };
    let mut whole = Some(!decisive);
    for part in parts {
        match truth_if_unchanged(part) {
            Some(holds) if holds == decisive => return Some(decisive),
            Some(_) => {}
            None => whole = None,
        }
    }
    whole
}

fn claim_if_unchanged(claim: &Claim) -> Option<bool> {
    let holds = match claim {
        Claim::Formula(inner) => return truth_if_unchanged(inner),
        Claim::Each { formula: inner, .. } => truth_if_unchanged(inner) == Some(true),
        Claim::Equal(left, right) | Claim::Subset(left, right) => are_alike(left, right),
        // With a constant, a finite measure is less, and an infinite one equal.
        Claim::Measures { left, order, right: Some(right), constant } => {
            let admits = order.admits(Ordering::Equal) && (constant.bits() == 0 || order.admits(Ordering::Less));
            admits && left.kind == right.kind && are_alike(&left.paths, &right.paths)
        }
        Claim::Measures { .. } | Claim::Spec(_) => false,
    };
    holds.then_some(true)
}

/// Whether the two are written alike, but for which state they speak of.
fn are_alike(left: &Rc<Paths>, right: &Rc<Paths>) -> bool {
    use Paths::*;
    Rc::ptr_eq(left, right)
        || match (left.definition(), right.definition()) {
            (PreState | PostState, PreState | PostState) | (AnyHop, AnyHop) | (Drop, Drop) => true,
            (Empty, Empty) | (Epsilon, Epsilon) => true,
            (Atom(a), Atom(b)) => a == b,
            (Union(a), Union(b)) | (Concat(a), Concat(b)) | (Intersect(a), Intersect(b)) => all_pairs(a, b, are_alike),
            (Star(a), Star(b)) | (Plus(a), Plus(b)) | (Optional(a), Optional(b)) => are_alike(a, b),
            (Complement(a), Complement(b)) => are_alike(a, b),
            (Image(a, r), Image(b, s)) | (Preimage(r, a), Preimage(s, b)) => are_alike(a, b) && relate_alike(r, s),
            _ => false,
        }
}

fn relate_alike(left: &Rc<Relation>, right: &Rc<Relation>) -> bool {
    use Relation::*;
    Rc::ptr_eq(left, right)
        || match (&**left, &**right) {
            (Named(_, inner), _) => relate_alike(inner, right),
            (_, Named(_, inner)) => relate_alike(left, inner),
            (Identity(a), Identity(b)) => are_alike(a, b),
            (Cross(a, c), Cross(b, d)) => are_alike(a, b) && are_alike(c, d),
            (Union(r), Union(s)) | (Concat(r), Concat(s)) | (Else(r), Else(s)) => all_pairs(r, s, relate_alike),
            (Star(r), Star(s)) => relate_alike(r, s),
            (Compose(r, t), Compose(s, u)) => relate_alike(r, s) && relate_alike(t, u),
            _ => false,
        }
}

fn all_pairs<T>(left: &[T], right: &[T], test: fn(&T, &T) -> bool) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| test(left, right))
}

/// Whether each set that it compares is, for one ingress, just the paths from there of that set for the
/// whole class. Within `each`, it can then be decided for all ingresses at once.
pub fn splits_by_ingress(formula: &Formula) -> bool {
    every_claim(formula, &|claim| match claim {
        Claim::Equal(left, right) => splits(left) && splits(right),
        Claim::Subset(left, right) => splits(left) && (splits(right) || is_fixed(right)),
        Claim::Measures { left, right, .. } => splits(&left.paths) && right.iter().all(|right| splits(&right.paths)),
        Claim::Spec(_) | Claim::Formula(_) | Claim::Each { .. } => false,
    })
}

fn splits(paths: &Paths) -> bool {
    match paths.definition() {
        Paths::PreState | Paths::PostState => true,
        Paths::Union(parts) => parts.iter().all(|part| splits(part)),
        Paths::Intersect(parts) => {
            let mut has_state = false;
            for part in parts.iter().filter(|part| !is_fixed(part)) {
                match part.definition() {
                    Paths::Complement(excluded) if splits(excluded) => {}
                    included if splits(included) => has_state = true,
                    _ => return false,
                }
            }
            has_state
        }
        _ => false,
    }
}

/// Whether it is evidently the same for every ingress.
fn is_fixed(paths: &Paths) -> bool {
    match paths {
        Paths::PreState | Paths::PostState | Paths::Image(..) | Paths::Preimage(..) => false,
        Paths::Union(parts) | Paths::Concat(parts) | Paths::Intersect(parts) => parts.iter().all(|part| is_fixed(part)),
        Paths::Star(inner) | Paths::Plus(inner) | Paths::Optional(inner) => is_fixed(inner),
        Paths::Complement(inner) | Paths::Named(_, inner) => is_fixed(inner),
        Paths::Atom(_) | Paths::AnyHop | Paths::Drop | Paths::Marker(_) | Paths::Empty | Paths::Epsilon => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rir::compile;

    #[test]
    fn shortcuts_apply_only_where_they_are_sound() {
        // The formula, whether it holds if unchanged, and whether it splits by ingress.
        let rows = [
            ("image(PreState, id(.) cross(.*, epsilon)) <= image(PostState, id(.) cross(.*, epsilon))", true, false),
            ("image(PreState, id(.*)) <= image(PostState, id(. .))", false, false),
            ("PreState & .* drop == PostState & .* drop", true, true),
            ("not PreState == PostState", false, true),
            ("count(PostState) <= count(PreState) + 1 or length(PostState) < 3", true, true),
            ("count(PostState) >= count(PreState) + 1", false, true),
            ("count(PostState) < count(PreState) + 1", false, true),
            ("ecmp(PostState) == count(PreState)", false, true),
            ("PostState <= .* drop", false, true),
            (".* drop <= PostState", false, false),
            ("count(PostState | drop) <= 2", false, false),
            ("count(PostState PreState) <= 2", false, false),
            ("s or PreState == PostState", false, false),
            ("each(PreState <= PostState)", true, false),
        ];
        for (text, holds, splits) in rows {
            let program = compile(&format!("spec s := .* : preserve\nrir r := {text}\ncheck r")).unwrap();
            let formula = &program.arms.iter().find(|arm| &*arm.name == "r").unwrap().formula;
            assert_eq!((holds_if_unchanged(formula), splits_by_ingress(formula)), (holds, splits), "{text}");
        }
    }
}
