//! One worker's part in the check of one spec.

use std::cell::OnceCell;
use std::rc::Rc;

use super::error::RunError;
use crate::input::PartId;
use crate::network::{FlowClass, Names};
use crate::report::outcomes::{Decided, Recorder, Topic};
use crate::report::paths::{routes_at_partings, routes_of_same_nodes};
use crate::report::{Layout, Violation, describe, describe_traffic};
use crate::routing::Forwarding;
use crate::syntax::Diagnostic;
use crate::verify::{ClassRef, Decider, Decision, Status, Tally};

pub struct Checking {
    pub decider: Decider,
    pub tally: Tally,
    pub recorder: Recorder,
    /// Of the whole run's outcomes, once it is concluded.
    pub topics: Vec<Topic>,
    /// The routing tables that the classes come from, if they do.
    pub tables: Rc<OnceCell<Forwarding>>,
    /// On the class that was last looked at.
    pub decision: Decision,
    /// Set once the spec has passed a limit. Nothing more is decided then.
    pub refusal: Option<Diagnostic>,
    pub failing_parts: Vec<PartId>,
    /// Every class is decided and counted.
    pub is_tallied: bool,
    last_violation: LastViolation,
}

/// The last violation that was described, and the number of its decision.
#[derive(Default)]
struct LastViolation(Option<(u64, Violation)>);

impl LastViolation {
    fn describe(&mut self, Decided { decider, names, tables, class, decision, .. }: &Decided) -> Option<&Violation> {
        let mut violation = match self.0.take() {
            // An intent's messages speak of the traffic.
            Some((number, mut last))
                if number == decision.number && last.reasons.iter().all(|reason| reason.message.is_none()) =>
            {
                describe_traffic(&mut last, names, class);
                last
            }
            _ => describe(decider, names, class, decision)?,
        };
        violation.routes = match violation.routes.take() {
            Some(earlier) => routes_of_same_nodes(earlier, *tables, names, class),
            None => routes_at_partings(*tables, names, class, &violation.ingress),
        };
        Some(&self.0.insert((decision.number, violation)).1)
    }
}

impl Checking {
    pub fn new(decider: Decider, tables: Rc<OnceCell<Forwarding>>) -> Self {
        Self {
            tally: Tally::new(&decider),
            decider,
            recorder: Recorder::default(),
            topics: Vec::new(),
            tables,
            decision: Decision::default(),
            refusal: None,
            failing_parts: Vec::new(),
            is_tallied: false,
            last_violation: LastViolation::default(),
        }
    }

    /// Describes the class that was decided last, which failed.
    pub fn violation(&mut self, at: ClassRef, names: &Names, class: &FlowClass) -> Result<&Violation, RunError> {
        let Self { decider, decision, tables, last_violation, .. } = self;
        last_violation
            .describe(&Decided { at, decider, names, tables: tables.get(), class, decision })
            .ok_or(RunError::NotChecked)
    }

    /// Decides and counts the next class. Classes must come in the order of their refs. With a layout, the
    /// first violations of each outcome are written for it.
    pub fn advance(&mut self, at: ClassRef, names: &Names, class: &FlowClass, examples: Option<&dyn Layout>) {
        let Self { decider, decision, tables, last_violation, .. } = self;
        self.refusal = decider.decide(names, class, decision).and_then(|()| self.tally.record(at, decision)).err();
        if decision.status == Status::Failed && self.failing_parts.last() != Some(&at.part) {
            self.failing_parts.push(at.part);
        }
        let decided = Decided { at, decider, names, tables: tables.get(), class, decision };
        self.recorder.record(&decided, &mut || {
            let mut body = Vec::new();
            examples?.body(last_violation.describe(&decided)?, &mut body);
            Some(String::from_utf8_lossy(&body).into())
        });
    }
}
