//! Writes what all workers' classes need into a spec: one outcome that is expected, or a round of a draft.

use serde::{Deserialize, Serialize};

use super::checking::Checking;
use super::error::RunError;
use super::needs::{Needs, Wish, has_vrfs};
use crate::report::draft::{
    DraftItem, ExpectError, ItemWriter, Need, Purpose, comment_lines, draft_text, expected_comment, with_items,
};
use crate::report::outcomes::{Groups, Tallies, Topic};
use crate::report::workbench::{self, Permit};
use crate::report::{Reading, Summary};
use crate::rir;

/// One round of drafting.
#[derive(Serialize, Deserialize)]
pub struct Redraft {
    /// Of the items that were checked, with what they leave.
    pub text: String,
    pub excuses_harm: bool,
    /// The items to check next and their spec, unless there is nothing to add.
    pub next: Option<(Vec<DraftItem>, String)>,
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

    fn items(&self, at: usize, purpose: Purpose, is_last_resort: bool) -> Result<Vec<DraftItem>, ExpectError> {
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
        let own: Vec<&Need> =
            self.all_needs().filter(is_own).filter(|need| need.is_last_resort == is_last_resort).collect();
        if own.is_empty() && !(topic.is_whole() && purpose != Purpose::Expect) {
            return Ok(Vec::new());
        }
        let is_link = topic.subject.as_ref().is_some_and(|subject| subject.is_link);
        let is_own_link = is_link && self.needs.iter().all(|needs| !needs.shared_links.contains(&at));
        writer.items(topic, own, !is_last_resort && (topic.is_whole() || is_own_link))
    }

    /// The whole spec, extended to pass one outcome.
    pub fn expect(mut self, wish: &Wish) -> Result<String, RunError> {
        let Checking { decider, topics, .. } = self.checking;
        let (Wish::Expect { reason, .. }, &[at]) = (wish, wish.topics(topics).as_slice()) else {
            return Err(RunError::declined(ExpectError::Gone));
        };
        let comment = expected_comment(&topics[at], reason.as_deref()).map_err(RunError::declined)?;
        let mut items = self.items(at, Purpose::Expect, false).map_err(RunError::declined)?;
        let program = &decider.program;
        let spans = program.intents.iter().flat_map(|intent| &intent.items).filter_map(|item| item.span.clone());
        let written: Vec<&str> = spans.map(|span| program.text[span].trim()).collect();
        if items.iter().all(|item| written.contains(&&*item.text)) {
            items = self.items(at, Purpose::Expect, true).map_err(RunError::declined)?;
        }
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
        let compiled = decider.program.intents.iter().flat_map(|intent| &intent.items);
        for (item, compiled) in items.iter_mut().filter(|item| !item.is_useless).zip(compiled) {
            item.is_useless = self.summary.coverage[compiled.sub_spec.index()].entered == 0;
            let is_as_it_was =
                |topic: &Topic| topic.id == item.topic && topic.subject.is_none() && topic.classes >= item.classes;
            item.is_useless |= topics.iter().any(is_as_it_was);
        }
        // What cannot be written stays a violation, and is listed as such.
        let of_topic =
            |at| self.items(at, wish.purpose(), false).unwrap_or_else(|_| vec![DraftItem::useless(&topics[at])]);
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
