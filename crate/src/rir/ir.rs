//! Regular sets of paths, and regular relations between paths.

use std::rc::Rc;

use super::ids::{AtomId, MarkerId};

#[derive(Debug)]
pub enum Paths {
    Atom(AtomId),
    AnyHop,
    Drop,
    Marker(MarkerId),
    Empty,
    Epsilon,
    PreState,
    PostState,
    Union(Vec<Rc<Paths>>),
    Concat(Vec<Rc<Paths>>),
    Intersect(Vec<Rc<Paths>>),
    Star(Rc<Paths>),
    Plus(Rc<Paths>),
    Optional(Rc<Paths>),
    Complement(Rc<Paths>),
    Image(Rc<Paths>, Rc<Relation>),
    Preimage(Rc<Relation>, Rc<Paths>),
    /// A definition, which keeps its name for printing.
    Named(Rc<str>, Rc<Paths>),
}

#[derive(Debug)]
pub enum Relation {
    Identity(Rc<Paths>),
    Cross(Rc<Paths>, Rc<Paths>),
    Union(Vec<Rc<Relation>>),
    Concat(Vec<Rc<Relation>>),
    Star(Rc<Relation>),
    Compose(Rc<Relation>, Rc<Relation>),
    /// Each relation on the inputs that those before it relate to nothing.
    Else(Vec<Rc<Relation>>),
    Named(Rc<str>, Rc<Relation>),
}

/// `wrap(parts)`, or the only part itself.
pub fn joined<T>(parts: Vec<Rc<T>>, wrap: fn(Vec<Rc<T>>) -> T) -> Rc<T> {
    match &parts[..] {
        [only] => only.clone(),
        _ => Rc::new(wrap(parts)),
    }
}

impl Paths {
    /// `.* paths .*`
    pub fn containing(paths: Rc<Self>) -> Rc<Self> {
        let any = Rc::new(Self::Star(Rc::new(Self::AnyHop)));
        Rc::new(Self::Concat(vec![any.clone(), paths, any]))
    }

    /// Itself, or if it is a name, what that stands for.
    pub fn definition(&self) -> &Self {
        if let Self::Named(_, inner) = self { inner.definition() } else { self }
    }

    /// Whether it is `.*`.
    pub fn is_everything(&self) -> bool {
        matches!(self.definition(), Self::Star(inner) if matches!(inner.definition(), Self::AnyHop))
    }

    /// Whether it is `.*`, or a concatenation whose `end` part is so in turn.
    pub fn is_open_at(&self, end: fn(&[Rc<Self>]) -> Option<&Rc<Self>>) -> bool {
        match self {
            Self::Named(_, inner) => inner.is_open_at(end),
            Self::Concat(parts) => end(parts).is_some_and(|part| part.is_open_at(end)),
            Self::Star(inner) => matches!(**inner, Self::AnyHop),
            _ => false,
        }
    }
}
