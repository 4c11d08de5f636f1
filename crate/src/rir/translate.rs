//! The paper's figure "Rela to RIR translation". A spec holds when
//! `PreState ▷ pre = PostState ▷ post`.

use std::rc::Rc;

use super::ids::{MarkerId, SubSpecId};
use super::ir::{Paths, Relation, joined};
use crate::syntax::Span;

type P = Rc<Paths>;
type R = Rc<Relation>;

pub enum Modifier {
    Preserve,
    Add(P),
    Remove(P),
    Replace(P, P),
    Drop,
    Any(P),
}

/// A spec of the surface language.
pub enum Spec {
    /// With the spans of the modifier's arguments.
    Atomic(P, Modifier, Vec<Span>),
    Concat(Vec<Rc<Spec>>),
    Else(Vec<Rc<Spec>>),
    /// A definition's name, or else a branch's place in the text.
    Labelled(Option<Rc<str>>, Span, Rc<Spec>),
}

/// What the figure makes of a spec.
pub struct Translation {
    pub pre: R,
    pub post: R,
    pub zone: P,
    /// Not in the paper: holds each path of the zone that `pre` and `post` may treat differently, and
    /// is `None` if there is none. A class that did not change and has no such path passes.
    pub unstable: Option<P>,
    /// Not in the paper either.
    pub removals: Vec<Removal>,
}

impl Translation {
    /// Whether both relations are the identity on the zone.
    pub fn preserves(&self) -> bool {
        self.unstable.is_none()
    }
}

/// What one `remove` or `replace` is to take away.
#[derive(Clone)]
pub struct Removal {
    pub pattern: P,
    pub span: Span,
    /// The paths of the zone in which it finds that.
    pub whole: P,
}

/// One branch of the top-level `else` chain. It applies to the paths of its zone that lie in no earlier one.
pub struct Branch {
    pub sub_spec: SubSpecId,
    pub translation: Translation,
}

/// A spec as a whole. It has no branches unless it is checked.
#[derive(Default)]
pub struct Equation {
    pub branches: Vec<Branch>,
    /// The target of each `any`, by marker.
    pub markers: Vec<Span>,
    /// The target of each `add` and `replace`, all of whose paths are demanded.
    pub demands: Vec<(P, Span)>,
    /// It uses `image` or `preimage`, whose meaning can depend on which locations a class has.
    pub needs_class_alphabet: bool,
}

fn or(a: &P, b: &P) -> P {
    Rc::new(Paths::Union(vec![a.clone(), b.clone()]))
}

fn and(a: &P, b: &P) -> P {
    Rc::new(Paths::Intersect(vec![a.clone(), b.clone()]))
}

fn not(a: &P) -> P {
    Rc::new(Paths::Complement(a.clone()))
}

fn minus(a: &P, b: &P) -> P {
    and(a, &not(b))
}

fn id(a: &P) -> R {
    Rc::new(Relation::Identity(a.clone()))
}

fn cross(a: &P, b: &P) -> R {
    Rc::new(Relation::Cross(a.clone(), b.clone()))
}

fn plus(a: R, b: R) -> R {
    Rc::new(Relation::Union(vec![a, b]))
}

impl Equation {
    pub(super) fn translate(&mut self, spec: &Spec) -> Translation {
        let mut all = |parts: &[Rc<Spec>]| parts.iter().map(|part| self.translate(part)).collect::<Vec<_>>();
        match spec {
            Spec::Labelled(_, _, inner) => self.translate(inner),
            Spec::Concat(parts) => concat(&all(parts)),
            Spec::Else(parts) => prioritize(&all(parts)),
            Spec::Atomic(zone, modifier, arguments) => self.atomic(zone, modifier, arguments),
        }
    }

    #[rustfmt::skip]
    fn atomic(&mut self, d: &P, modifier: &Modifier, arguments: &[Span]) -> Translation {
        let drop = &Rc::new(Paths::Drop);
        let hash = &Rc::new(Paths::Marker(MarkerId::at(self.markers.len())));
        let zone = match modifier {
            Modifier::Preserve | Modifier::Remove(_)                       => d.clone(),
            Modifier::Add(p) | Modifier::Replace(_, p) | Modifier::Any(p) => or(d, p),
            Modifier::Drop                                                 => or(d, drop),
        };
        let z = &zone;
        let (pre, post, unstable) = match modifier {
            Modifier::Preserve        => (id(d),                                           id(d), None),
            Modifier::Add(p)          => (plus(id(z), cross(d, p)),                        id(z), Some(d.clone())),
            Modifier::Remove(p)       => (id(&minus(d, p)),                                id(d), Some(and(d, p))),
            Modifier::Replace(p1, p2) => (plus(id(&minus(z, p1)), cross(&and(d, p1), p2)), id(z), Some(and(z, p1))),
            Modifier::Drop            => (cross(z, drop),                                  id(z), Some(minus(d, drop))),
            Modifier::Any(p)          => (cross(z, hash), plus(cross(p, hash), id(&minus(d, p))), Some(minus(d, p))),
        };
        match (modifier, arguments) {
            (Modifier::Any(_), [target]) => self.markers.push(target.clone()),
            (Modifier::Add(p) | Modifier::Replace(_, p), [.., target]) => self.demands.push((p.clone(), target.clone())),
            _ => {}
        }
        let removals = match modifier {
            Modifier::Remove(p) | Modifier::Replace(p, _) => {
                vec![Removal { pattern: p.clone(), span: arguments[0].clone(), whole: and(d, p) }]
            }
            _ => Vec::new(),
        };
        Translation { pre, post, zone, unstable, removals }
    }
}

fn concat(parts: &[Translation]) -> Translation {
    let zones: Vec<P> = parts.iter().map(|part| part.zone.clone()).collect();
    let zone = joined(zones.clone(), Paths::Concat);
    let in_context = |at: usize, part: &P| {
        let mut zones = zones.clone();
        zones[at] = part.clone();
        joined(zones, Paths::Concat)
    };
    // The exact sets are quadratic in the parts. For a long sequence the whole zone will do, and its removals
    // go without the warning `unmatched-pattern`.
    const MAX_EXACT_PARTS: usize = 16;
    let (mut unstable, mut removals) = (Vec::new(), Vec::new());
    if parts.len() > MAX_EXACT_PARTS {
        unstable.push(zone.clone());
    } else {
        for (at, part) in parts.iter().enumerate() {
            unstable.extend(part.unstable.iter().map(|paths| in_context(at, paths)));
            removals.extend(
                part.removals.iter().map(|inner| Removal { whole: in_context(at, &inner.whole), ..inner.clone() }),
            );
        }
    }
    let side = |side: fn(&Translation) -> &R| joined(parts.iter().map(side).cloned().collect(), Relation::Concat);
    Translation { removals, ..combined(parts, side, zone, unstable) }
}

/// `s1 else s2 else …`. Splitting in halves gives the paper's relation, at a depth that stays small.
fn prioritize(parts: &[Translation]) -> Translation {
    if let [only] = parts {
        return concat(std::slice::from_ref(only));
    }
    let (first, second) = parts.split_at(parts.len() / 2);
    let halves = [prioritize(first), prioritize(second)];
    let [s1, s2] = &halves;
    let outside = id(&not(&s1.zone));
    let side = |side: fn(&Translation) -> &R| {
        plus(side(s1).clone(), Rc::new(Relation::Compose(outside.clone(), side(s2).clone())))
    };
    let unstable = s1.unstable.iter().cloned().chain(s2.unstable.iter().map(|later| minus(later, &s1.zone)));
    let removals = [&s1.removals[..], &s2.removals[..]].concat();
    Translation { removals, ..combined(&halves, side, or(&s1.zone, &s2.zone), unstable.collect()) }
}

fn combined(
    parts: &[Translation],
    side: impl Fn(fn(&Translation) -> &R) -> R,
    zone: P,
    unstable: Vec<P>,
) -> Translation {
    let preserves = parts.iter().all(Translation::preserves);
    let unstable = (!preserves).then(|| joined(unstable, Paths::Union));
    Translation { pre: side(|part| &part.pre), post: side(|part| &part.post), zone, unstable, removals: Vec::new() }
}

impl Spec {
    /// The branches of the top-level `else` chain, each with the innermost name and span around it.
    pub(super) fn branches<'a>(
        &'a self,
        name: &'a Rc<str>,
        span: &'a Span,
        found: &mut Vec<(&'a Rc<str>, &'a Span, &'a Self)>,
    ) {
        match self {
            Self::Labelled(label, span, inner) => inner.branches(label.as_ref().unwrap_or(name), span, found),
            Self::Else(parts) => {
                for part in parts {
                    part.branches(name, span, found);
                }
            }
            _ => found.push((name, span, self)),
        }
    }

    /// Whether its zone has `.*` at its start, or else at its end.
    pub(super) fn is_open_at(&self, at_start: bool) -> bool {
        match self {
            Self::Atomic(zone, ..) => zone.is_open_at(if at_start { <[P]>::first } else { <[P]>::last }),
            Self::Labelled(_, _, inner) => inner.is_open_at(at_start),
            Self::Concat(parts) => {
                if at_start { parts.first() } else { parts.last() }.is_some_and(|part| part.is_open_at(at_start))
            }
            Self::Else(parts) => parts.iter().all(|part| part.is_open_at(at_start)),
        }
    }
}
