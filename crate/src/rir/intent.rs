//! An intent: what a change is for. Each item's condition on paths is a set of the RIR.

use std::rc::Rc;

use num_bigint::BigUint;

use super::ids::{GuardId, SubSpecId};
use super::ir::Paths;
use crate::syntax::Span;

/// A position in [`Intent::patterns`].
pub type PatternId = u32;

#[derive(Clone)]
pub struct Intent {
    pub name: Rc<str>,
    /// One of them is a `nochange`, whether or not the text has it.
    pub items: Vec<Item>,
    pub patterns: Vec<Rc<Paths>>,
    /// It uses `image` or `preimage`, whose meaning can depend on which locations a class has.
    pub needs_class_alphabet: bool,
}

impl Intent {
    /// The paths that are not delivered.
    pub const DROPPED: PatternId = 0;

    /// Each old name of a device, with its new one and its item.
    pub fn renames(&self) -> impl Iterator<Item = (&str, &str, &Item)> {
        self.items.iter().filter_map(|item| match &item.action {
            Action::Rename { old, new } => Some((old.as_str(), new.as_str(), item)),
            _ => None,
        })
    }
}

#[derive(Clone)]
pub struct Item {
    pub action: Action,
    /// It applies to the ingresses that match this, as a path of one hop.
    pub from: Option<Part>,
    pub guard: Option<GuardId>,
    /// `None` for a `nochange` that the text does not have.
    pub span: Option<Span>,
    /// The action as it is written.
    pub label: String,
    /// Set once the intent turns out to be checked.
    pub sub_spec: SubSpecId,
}

/// A set of paths, and what to call it.
#[derive(Clone)]
pub struct Part {
    pub pattern: PatternId,
    pub words: String,
}

/// What is drained or added.
#[derive(Clone)]
pub struct Target {
    /// The paths that go through it.
    pub through: Part,
    /// Unless it is a link: the ingresses that it is itself.
    pub itself: Option<PatternId>,
}

#[derive(Clone)]
pub enum Action {
    Drain(Target),
    Add(Target),
    /// With the paths that contain its argument.
    Via(Part),
    Block,
    Ignore,
    NoChange,
    Rename {
        old: String,
        new: String,
    },
    Keep(BigUint),
    Stretch(BigUint),
}
