//! All that is known of one class once it is decided.

use std::cell::OnceCell;

use serde::{Deserialize, Serialize};

use super::alphabet::Alphabet;
use super::change::{CauseId, Change};
use super::concerns::Concern;
use super::expectations::Expectations;
use super::finding::Finding;
use super::links::OneSidedLink;
use super::marks::Mark;
use super::outcomes::ClassEvents;
use super::repeats::Basis;
use super::selector::Selection;
use crate::automata::TooLarge;
use crate::network::Sides;
use crate::rir::SubSpecId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ClassStatus"))]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Passed,
    Failed,
    Unchecked,
    #[default]
    Undecided,
}

/// The languages of a class that was compared in full.
pub struct Compared {
    pub alphabet: Alphabet,
    pub findings: Vec<Finding>,
    /// Worked out when first asked for.
    pub events: OnceCell<ClassEvents>,
}

/// One value is filled again and again.
#[derive(Default)]
pub struct Decision {
    pub status: Status,
    /// Why it is undecided.
    pub flaw: Option<String>,
    pub over_limit: Option<TooLarge>,
    /// Whether its paths differ, at the granularity of the check.
    pub changed: bool,
    pub selection: Selection,
    pub entered: Vec<SubSpecId>,
    pub broken: Vec<SubSpecId>,
    pub concerns: Vec<Concern>,
    /// Unless it failed: the marks that differ between its sides.
    pub changed_marks: Vec<Mark>,
    pub expectations: Expectations,
    /// Always present if it failed.
    pub compared: Option<Compared>,
    /// If it failed: the links that differ, by location and by name, and the cause of each finding.
    pub links: Sides<Vec<OneSidedLink>>,
    pub change: Change,
    pub causes: Vec<(CauseId, SubSpecId)>,
    /// Rises with each class, unless the decision on the last one stands for it too.
    pub number: u64,
    /// Set if it may stand for the next class.
    pub(super) basis: Option<Basis>,
}

impl Decision {
    pub(super) fn clear(&mut self) {
        self.status = Status::Undecided;
        self.flaw = None;
        self.over_limit = None;
        self.changed = false;
        self.number += 1;
        self.basis = None;
        self.causes.clear();
        self.clear_results();
    }

    /// Forgets what checking has found so far.
    pub(super) fn clear_results(&mut self) {
        self.entered.clear();
        self.broken.clear();
        self.concerns.clear();
        self.changed_marks.clear();
        self.expectations = Expectations::default();
        self.compared = None;
    }

    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.compared.iter().flat_map(|compared| &compared.findings)
    }
}
