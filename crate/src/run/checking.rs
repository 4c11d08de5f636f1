//! One worker's part in the check of one spec.

use super::error::RunError;
use crate::input::PartId;
use crate::network::{FlowClass, Names};
use crate::report::paths::routes_at_partings;
use crate::report::{Violation, describe};
use crate::routing::Forwarding;
use crate::syntax::Diagnostic;
use crate::verify::{ClassRef, Decider, Decision, Status, Tally};

pub struct Checking {
    pub decider: Decider,
    pub tally: Tally,
    /// On the class that was last looked at.
    pub decision: Decision,
    /// Set once the spec has passed a limit. Nothing more is decided then.
    pub refusal: Option<Diagnostic>,
    pub failing_parts: Vec<PartId>,
}

impl Checking {
    /// Describes the class that was decided last, which failed.
    pub fn violation(
        &self,
        names: &Names,
        tables: Option<&Forwarding>,
        class: &FlowClass,
    ) -> Result<Violation, RunError> {
        let mut violation = describe(&self.decider, names, class, &self.decision).ok_or(RunError::NotChecked)?;
        violation.routes = routes_at_partings(tables, names, class, &violation.ingress);
        Ok(violation)
    }

    pub fn new(decider: Decider) -> Self {
        let tally = Tally::new(&decider);
        Self { decider, tally, decision: Decision::default(), refusal: None, failing_parts: Vec::new() }
    }

    /// Decides and counts the next class. Classes must come in the order of their refs.
    pub fn advance(&mut self, at: ClassRef, names: &Names, class: &FlowClass) {
        let decided = self.decider.decide(names, class, &mut self.decision);
        self.refusal = decided.and_then(|()| self.tally.record(at, &self.decision)).err();
        if self.decision.status == Status::Failed && self.failing_parts.last() != Some(&at.part) {
            self.failing_parts.push(at.part);
        }
    }
}
