//! Gathers what a spec would have to say for one worker's classes of some outcomes to pass.

use serde::{Deserialize, Serialize};

use super::checking::Checking;
use super::error::RunError;
use super::kept::Kept;
use crate::network::{FlowClass, Names};
use crate::report::Reading;
use crate::report::draft::{ClassNeeds, DraftItem, MAX_GATHERED, Need, Purpose, uses_link};
use crate::report::outcomes::{Topic, is_link_traffic, signed};
use crate::report::workbench::{self, Permit};
use crate::verify::{class_events, fates_after};

/// What is to be written.
#[derive(Clone, Serialize, Deserialize)]
pub enum Wish {
    Expect {
        outcome: String,
        reason: Option<String>,
    },
    /// The items so far, which have just been checked.
    Draft {
        items: Vec<DraftItem>,
        purpose: Purpose,
    },
}

/// What one worker's classes need.
#[derive(Default, Serialize, Deserialize)]
pub struct Needs {
    /// Of intents, and of the paper's specs.
    pub items: Vec<Need>,
    pub permits: Vec<Permit>,
    /// The topics of links that other traffic uses too.
    pub shared_links: Vec<usize>,
    /// A class was left out, since a clause for it would also excuse harm.
    pub is_withheld: bool,
}

impl Wish {
    pub fn purpose(&self) -> Purpose {
        if let Self::Draft { purpose, .. } = self { *purpose } else { Purpose::Expect }
    }

    /// The positions of the topics that it concerns. Whole devices come first, as they may explain all else.
    pub fn topics(&self, topics: &[Topic]) -> Vec<usize> {
        let is_wanted = |topic: &Topic| match self {
            Self::Expect { outcome, .. } => topic.id == *outcome,
            Self::Draft { items, .. } => !topic.kind.is_harm() && items.iter().all(|item| item.topic != topic.id),
        };
        let mut wanted: Vec<usize> =
            (0..topics.len()).filter(|&at| !topics[at].is_excused && is_wanted(&topics[at])).collect();
        if wanted.iter().any(|&at| topics[at].is_whole()) {
            wanted.retain(|&at| topics[at].is_whole());
        }
        wanted
    }
}

pub fn has_vrfs(reading: &Reading) -> bool {
    reading.tables().is_some_and(|tables| {
        tables.links.iter().any(|link| link.from.node.contains('|') || link.to.node.contains('|'))
    })
}

impl Needs {
    pub fn gather(
        wish: &Wish,
        kept: &Kept,
        names: &Names,
        checking: &mut Checking,
        reading: &Reading,
    ) -> Result<Self, RunError> {
        let mut needs = Self::default();
        let mut wanted = wish.topics(&checking.topics);
        if matches!(wish, Wish::Draft { .. }) {
            wanted.retain(|&at| !checking.topics[at].is_whole());
        }
        needs.find_shared_links(&wanted, kept, checking);
        let has_vrfs = has_vrfs(reading);
        let mut pieces = vec![0; checking.topics.len()];
        for position in 0..kept.store.len() {
            let is_open = |&at: &usize| pieces[at] <= MAX_GATHERED && kept.has_topic(position, &checking.topics[at]);
            let own: Vec<usize> = wanted.iter().copied().filter(is_open).collect();
            if own.is_empty() {
                continue;
            }
            let class = kept.reopen(kept.class_ref(position).ok_or(RunError::NoSuchClass)?, names, checking)?;
            let known = needs.items.len();
            needs.add_class(wish.purpose(), &own, names, &class, checking, has_vrfs)?;
            for need in needs.items[known..].iter().filter(|need| !need.is_last_resort) {
                pieces[need.topic] += need.size();
            }
        }
        Ok(needs)
    }

    fn find_shared_links(&mut self, wanted: &[usize], kept: &Kept, checking: &Checking) {
        let link = |at: usize| checking.topics[at].subject.as_ref().filter(|subject| subject.is_link);
        let mut open: Vec<usize> = wanted.iter().copied().filter(|&at| link(at).is_some()).collect();
        let mut class = FlowClass::default();
        for position in 0..kept.store.len() {
            if open.is_empty() {
                break;
            }
            kept.store.load(position, &mut class);
            if !is_link_traffic(checking.tables.get(), &class) {
                let is_used =
                    |at: &mut usize| link(*at).is_some_and(|link| uses_link(link, &checking.decider.locations, &class));
                self.shared_links.extend(open.extract_if(.., is_used));
            }
        }
    }

    /// The class has just been decided, and has events of the topics `own`.
    fn add_class(
        &mut self,
        purpose: Purpose,
        own: &[usize],
        names: &Names,
        class: &FlowClass,
        checking: &Checking,
        has_vrfs: bool,
    ) -> Result<(), RunError> {
        let Checking { decider, decision, topics, .. } = checking;
        let events = class_events(decider, names, class, decision);
        let (Some(compared), Some(events)) = (&decision.compared, events) else { return Ok(()) };
        let is_harmed = events.at_fault.iter().any(|found| found.event.kind.is_harm());
        if decision.findings().any(|finding| finding.arm.is_some()) {
            if is_harmed && !own.iter().any(|&at| topics[at].kind.is_harm()) {
                self.is_withheld = true;
                return Ok(());
            }
            self.permits.extend(workbench::permits(decider, names, class, decision).map_err(RunError::declined)?);
            workbench::check_size(&self.permits).map_err(RunError::declined)?;
        }
        if decision.findings().all(|finding| finding.fault.is_none()) {
            return Ok(());
        }
        let fates = fates_after(&decider.locations, &compared.alphabet).map_err(RunError::declined)?;
        let is_link_traffic = is_link_traffic(checking.tables.get(), class);
        let of_class =
            ClassNeeds { class, fates: &fates, purpose, is_ignorable: is_link_traffic && !is_harmed, has_vrfs };
        for (signature, range) in signed(&events.at_fault, is_link_traffic) {
            for (position, found) in events.at_fault[range].iter().enumerate() {
                let Some(&at) = own.iter().find(|&&at| topics[at].has_event(signature, position)) else { continue };
                self.items.extend(of_class.need(at, &topics[at], found));
                self.items.extend(of_class.last_resort(at, found));
            }
        }
        Ok(())
    }
}
