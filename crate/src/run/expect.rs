//! A worker's part in turning outcomes into a spec: in a draft, or in expecting one.

use serde::{Deserialize, Serialize};

use super::checking::Checking;
use super::error::RunError;
use super::kept::Kept;
use crate::network::{FlowClass, Names};
use crate::report::draft::{
    ClassNeeds, DraftItem, ExpectError, ItemWriter, MAX_GATHERED, Need, Purpose, comment_lines, draft_text,
    expected_comment, uses_link, with_items,
};
use crate::report::outcomes::{Groups, Tallies, Topic, is_link_traffic, signed};
use crate::report::workbench::{self, Permit};
use crate::report::{Reading, Summary};
use crate::rir;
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
    items: Vec<Need>,
    permits: Vec<Permit>,
    /// The topics of links that other traffic uses too.
    shared_links: Vec<usize>,
    /// A class was left out, since a clause for it would also excuse harm.
    is_withheld: bool,
}

/// One round of drafting.
#[derive(Serialize, Deserialize)]
pub struct Redraft {
    /// Of the items that were checked, with what they leave.
    pub text: String,
    pub excuses_harm: bool,
    /// The items to check next and their spec, unless there is nothing to add.
    pub next: Option<(Vec<DraftItem>, String)>,
}

impl Wish {
    fn purpose(&self) -> Purpose {
        if let Self::Draft { purpose, .. } = self { *purpose } else { Purpose::Expect }
    }

    /// The positions of the topics that it concerns. Whole devices come first, as they may explain all else.
    fn topics(&self, topics: &[Topic]) -> Vec<usize> {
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

fn has_vrfs(reading: &Reading) -> bool {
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
        if checking.decider.program.checks.is_empty() {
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
            for need in &needs.items[known..] {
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
        let Some(compared) = &decision.compared else { return Ok(()) };
        let events = class_events(decider, names, class, decision);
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
                let topic = own.iter().find(|&&at| topics[at].has_event(signature, position));
                self.items.extend(topic.and_then(|&at| of_class.need(at, &topics[at], found)));
            }
        }
        Ok(())
    }
}

/// On the first worker, with every worker's needs.
pub struct SpecWriter<'a> {
    pub needs: Vec<Needs>,
    pub checking: &'a Checking,
    pub tallies: &'a Tallies,
    pub summary: &'a Summary,
    pub reading: &'a Reading,
}

impl SpecWriter<'_> {
    fn all_needs(&self) -> impl Iterator<Item = &Need> {
        self.needs.iter().flat_map(|needs| &needs.items)
    }

    fn items(&self, at: usize, purpose: Purpose) -> Result<Vec<DraftItem>, ExpectError> {
        let Checking { decider, topics, .. } = self.checking;
        let writer = ItemWriter {
            tallies: self.tallies,
            groups: Groups::new(&decider.locations.database),
            purpose,
            has_vrfs: has_vrfs(self.reading),
            is_only_class: self.summary.classes.total == 1,
        };
        let topic = &topics[at];
        let is_own = |need: &&Need| need.topic == at && (purpose == Purpose::Expect || !need.is_ignoring());
        let own: Vec<&Need> = self.all_needs().filter(is_own).collect();
        if own.is_empty() && !(topic.is_whole() && decider.program.checks.is_empty()) {
            return Ok(Vec::new());
        }
        let is_link = topic.subject.as_ref().is_some_and(|subject| subject.is_link);
        let is_own_link = is_link && self.needs.iter().all(|needs| !needs.shared_links.contains(&at));
        writer.items(topic, own, topic.is_whole() || is_own_link)
    }

    /// The whole spec, extended to pass one outcome.
    pub fn expect(mut self, wish: &Wish) -> Result<String, RunError> {
        let Checking { decider, topics, .. } = self.checking;
        let (Wish::Expect { reason, .. }, &[at]) = (wish, wish.topics(topics).as_slice()) else {
            return Err(RunError::declined(ExpectError::Gone));
        };
        let comment = expected_comment(&topics[at], reason.as_deref()).map_err(RunError::declined)?;
        let mut items = self.items(at, Purpose::Expect).map_err(RunError::declined)?;
        for item in &mut items {
            item.comment.clone_from(&comment);
        }
        let permits: Vec<Permit> = self.needs.iter_mut().flat_map(|needs| std::mem::take(&mut needs.permits)).collect();
        if items.is_empty() && permits.is_empty() {
            let is_withheld = self.needs.iter().any(|needs| needs.is_withheld);
            return Err(RunError::declined(if is_withheld { ExpectError::AlsoHarmed } else { ExpectError::Gone }));
        }
        let extended = (!items.is_empty())
            .then(|| with_items(&decider.program, &items))
            .transpose()
            .map_err(RunError::declined)?;
        let program = extended.as_ref().unwrap_or(&decider.program);
        if permits.is_empty() {
            return Ok(program.text.clone());
        }
        workbench::accept(program, &permits, &comment_lines(&comment)).map_err(RunError::declined)
    }

    pub fn redraft(&self, wish: &Wish) -> Redraft {
        let Checking { decider, topics, .. } = self.checking;
        let granularity = decider.locations.granularity;
        let checked: &[DraftItem] = if let Wish::Draft { items, .. } = wish { items } else { &[] };
        let mut items = checked.to_vec();
        for item in &mut items {
            let is_as_it_was =
                |topic: &Topic| topic.id == item.topic && topic.subject.is_none() && topic.classes >= item.classes;
            item.is_useless |= topics.iter().any(is_as_it_was);
        }
        // What cannot be written stays a violation, and is listed as such.
        let of_topic = |at| self.items(at, wish.purpose()).unwrap_or_else(|_| vec![DraftItem::useless(&topics[at])]);
        let links = ItemWriter::ignored_links(&Vec::from_iter(self.all_needs().filter(|need| need.is_ignoring())));
        for mut item in wish.topics(topics).into_iter().flat_map(of_topic).chain(links) {
            item.is_useless |= items.iter().any(|earlier| earlier.text == item.text);
            let position = items.len();
            items.push(item);
            items[position].is_useless |= rir::compile(&draft_text(&items, granularity, &[])).is_err();
        }
        let text = draft_text(&items, granularity, &[]);
        let has_changed = text != draft_text(checked, granularity, &[]);
        Redraft {
            text: draft_text(checked, granularity, topics),
            excuses_harm: !self.summary.excused.is_empty(),
            next: has_changed.then_some((items, text)),
        }
    }
}
