//! One worker's state, and what it does for each task.

use super::browse::{Browser, row};
use super::checking::Checking;
use super::error::RunError;
use super::host::{Host, Spool};
use super::kept::Kept;
use super::needs::{Needs, Wish};
use super::paths::{PathWriter, parse_destination};
use super::progress::Counts;
use super::sealed::{Json, Packed, open_all};
use super::spec_writer::SpecWriter;
use super::streamed::Streamed;
use super::task::{Conclusion, Described, Reply, Task, Wanted};
use super::ticker::{CLOCK_STRIDE, Ticker};
use crate::input::{Files, Inventory, PartId, Plan, Reader};
use crate::report::outcomes::{Tallies, outcomes};
use crate::report::paths::routes_of_hops;
use crate::report::{self, Layout, Reading, Summary, workbench};
use crate::util::intern::Map;
use crate::verify::{CauseId, Change, ClassRef, Decider, Tally};

/// By default it keeps its classes, for the next spec and for questions about them.
#[derive(Default)]
pub struct Worker<'a> {
    pub(super) reader: Reader,
    pub(super) reading: Reading,
    classes_read: u64,
    inventory: Inventory,
    pub(super) checking: Option<Checking>,
    pub(super) kept: Kept,
    /// Takes the classes in place of `kept`.
    pub(super) streamed: Option<Streamed<'a>>,
    browser: Browser,
    /// On the first worker: the whole run's tallies, and then its summary.
    merged: Tally,
    events: Tallies,
    pub(super) summary: Option<Summary>,
}

impl<'a> Worker<'a> {
    /// A worker for one check and one report, which keeps no classes.
    pub fn streaming(layout: &'a dyn Layout, new_spool: &'a dyn Fn() -> Box<dyn Spool>) -> Self {
        Self { streamed: Some(Streamed::new(layout, new_spool)), ..Self::default() }
    }

    /// An error leaves the worker usable.
    pub fn handle(&mut self, task: Task, host: &dyn Host) -> Result<Reply, RunError> {
        match task {
            Task::Load { plan, slice_bytes } => self.load(plan, slice_bytes),
            Task::Locate { inputs, group_by } => {
                let read = || Inventory::read(&inputs, &Files::new(host.sources()), group_by.as_deref());
                self.inventory = host.inventory(&read).map_err(RunError::Locations)?;
            }
            Task::Start { spec, granularity, takes_shortcuts } => {
                self.forget_check();
                let mut decider = Decider::new(&spec, self.inventory.database.clone(), granularity)?;
                decider.takes_shortcuts = takes_shortcuts;
                self.checking = Some(Checking::new(decider, self.reader.tables.clone()));
            }
            Task::Digest { files, keeps, sends } => {
                let ticker = Ticker::new(host, Counts::default());
                let mut digests = Vec::new();
                for (input, _) in files {
                    self.reader.digest(&self.reading.plan, input, &ticker);
                    if sends {
                        digests.push(self.reader.pack_digest(input)?.into());
                    }
                }
                if !keeps {
                    self.reader.forget_digests();
                }
                return Ok(Reply::Digests(digests));
            }
            Task::TakeDigests { digests } => {
                for (input, digest) in digests {
                    self.reader.unpack_digest(&self.reading.plan, input, &digest)?;
                }
            }
            Task::Read { part, .. } => return self.read(part, host),
            Task::Settle { receipts } => {
                self.reader.forget_digests();
                self.reading = Reading::new(std::mem::take(&mut self.reading.plan), receipts);
            }
            Task::CatchUp { milliseconds } => return self.catch_up(milliseconds, host),
            Task::Tally => return self.tally(),
            Task::Paths { request, mut cursor } => {
                let Self { kept, reader, reading, .. } = self;
                let writer = PathWriter { kept, names: &reader.names, tables: reader.tables.get(), reading };
                return Ok(Reply::Paths { text: writer.write(&request, &mut cursor)?, next: cursor });
            }
            Task::Frame { format, figures } => return self.frame(format, figures, host),
            question => return self.answer(question),
        }
        Ok(Reply::Done)
    }

    fn load(&mut self, plan: Plan, slice_bytes: Option<usize>) {
        self.forget_check();
        self.reader = Reader::default();
        self.reader.slice_bytes = slice_bytes.unwrap_or(self.reader.slice_bytes);
        self.reading = Reading::new(plan, Vec::new());
        self.classes_read = 0;
        self.kept = Kept::default();
        if let Some(streamed) = &mut self.streamed {
            streamed.clear();
        }
    }

    fn forget_check(&mut self) {
        self.checking = None;
        self.summary = None;
        self.browser = Browser::default();
        self.kept.forget_decisions();
    }

    fn read(&mut self, part: PartId, host: &dyn Host) -> Result<Reply, RunError> {
        let Self { reader, reading, classes_read, checking, kept, streamed, .. } = self;
        let ticker = Ticker::new(host, counts(*classes_read, checking.as_ref()));
        let mut at = ClassRef { part, offset: 0 };
        let mut outcome = Ok(());
        let receipt = reader.read(&reading.plan, part, &ticker, &mut |names, class| {
            match (streamed.as_mut(), checking.as_mut()) {
                _ if outcome.is_err() => {}
                (Some(streamed), Some(checking)) => outcome = streamed.add(at, names, class, checking),
                (_, checking) => kept.add(at, names, class, checking),
            }
            at.offset += 1;
            *classes_read += 1;
            ticker.count(counts(*classes_read, checking.as_ref()));
            outcome.is_ok()
        });
        outcome?;
        Ok(Reply::Read { receipt, counts: counts(*classes_read, checking.as_ref()) })
    }

    fn catch_up(&mut self, milliseconds: f64, host: &dyn Host) -> Result<Reply, RunError> {
        let checking = self.checking.as_mut().ok_or(RunError::NotChecked)?;
        let deadline = host.milliseconds() + milliseconds;
        let go_on = |done: u64| !(done + 1).is_multiple_of(CLOCK_STRIDE) || host.milliseconds() < deadline;
        self.kept.catch_up(&self.reader.names, checking, &go_on);
        match &checking.refusal {
            Some(refusal) => Err(refusal.clone().into()),
            None => Ok(Reply::CaughtUp { counts: counts(self.classes_read, Some(checking)) }),
        }
    }

    fn tally(&mut self) -> Result<Reply, RunError> {
        let checking = self.checking.as_mut().ok_or(RunError::NotChecked)?;
        if let Some(refusal) = &checking.refusal {
            return Err(refusal.clone().into());
        }
        checking.tally.close(&checking.decider, &self.reader.names);
        checking.is_tallied = true;
        let tallies = (Packed::new(&checking.tally)?, Packed::new(&checking.recorder.tallies)?);
        Ok(Reply::Tally { tallies, failing_parts: checking.failing_parts.clone() })
    }

    /// The tasks that come once every class is decided. One that is left over from the last check may come sooner.
    fn answer(&mut self, task: Task) -> Result<Reply, RunError> {
        let Self { kept, reading, browser, .. } = self;
        let checking = self.checking.as_mut().filter(|checking| checking.is_tallied).ok_or(RunError::NotChecked)?;
        let names = &self.reader.names;
        Ok(match task {
            Task::Merge { tallies } => {
                self.merged = Tally::new(&checking.decider);
                self.events = Tallies::default();
                for (tally, events) in tallies {
                    self.merged.merge(tally.open()?)?;
                    self.events.merge(&events.open()?);
                }
                let wanted = Wanted { causes: report::largest_causes(&self.merged), devices: self.events.suspects() };
                Reply::Wanted(Packed::new(&wanted)?)
            }
            Task::Describe { wanted } => {
                let Wanted { causes, devices } = wanted.open()?;
                let carried = checking.recorder.carried(&checking.decider.locations, &devices);
                Reply::Described(Packed::new(&Described { changes: self.changes(causes)?, carried })?)
            }
            Task::Summarize { described, strict } => {
                let (mut changes, mut carried) = (Map::default(), Vec::new());
                for described in open_all(&described)? {
                    changes.extend(described.changes);
                    carried.extend(described.carried);
                }
                let (outcomes, topics) = outcomes(&self.events, &carried, &self.inventory.database, reading);
                let decider = &mut checking.decider;
                let summary =
                    report::summarize(decider, &self.merged, reading, changes, outcomes, &self.inventory, strict);
                Reply::Conclusion {
                    conclusion: Conclusion::of(self.summary.insert(summary))?,
                    topics: Packed::new(&topics)?,
                }
            }
            Task::Topics { topics } => {
                checking.topics = topics.open()?;
                *browser = Browser::default();
                Reply::Done
            }
            Task::Entries { format, from, is_first } => self.entries(self.layout(format)?, from, is_first)?,
            Task::Select { query } => {
                browser.select(query, kept, names, checking, reading);
                Reply::Selected(kept.parts().map(|part| (part, browser.selected(kept, part).len())).collect())
            }
            Task::Rows { query, part, skip, take } => {
                browser.select(query, kept, names, checking, reading);
                let mut rows = Vec::new();
                for &position in browser.selected(kept, part).iter().skip(skip).take(take) {
                    rows.push(Json::new(&row(position, kept, names, checking, reading)?)?);
                }
                Reply::Rows(rows)
            }
            Task::Detail { at, to } => {
                let class = kept.reopen(at, names, checking)?;
                let Checking { decider, decision, .. } = checking;
                let mut detail = workbench::detail(decider, names, &class, decision, reading, at);
                let to = parse_destination(to.as_deref())?;
                detail.violation.routes = routes_of_hops(self.reader.tables.get(), names, &class, to);
                Reply::Detail(Json::new(&detail)?)
            }
            Task::Extract { at } => {
                let class = kept.reopen(at, names, checking)?;
                let files = workbench::extract(&checking.decider, names, &class, &checking.decision);
                Reply::Files(Json::new(&files.map_err(RunError::declined)?)?)
            }
            Task::Vocabulary => {
                Reply::Vocabulary(Json::new(&workbench::vocabulary(&self.merged.nodes, &self.inventory.database))?)
            }
            Task::Needs { wish } => Reply::Needs(Packed::new(&Needs::gather(&wish, kept, names, checking, reading)?)?),
            Task::Write { wish, needs } => {
                let summary = self.summary.as_ref().ok_or(RunError::NotChecked)?;
                let writer = SpecWriter { needs: open_all(&needs)?, checking, tallies: &self.events, summary, reading };
                match wish {
                    Wish::Expect { .. } => Reply::Spec(writer.expect(&wish)?),
                    Wish::Draft { .. } => Reply::Redraft(writer.redraft(&wish)),
                }
            }
            _ => return Err(RunError::Message("it is no question about a check".to_owned())),
        })
    }

    fn changes(&mut self, causes: Vec<(CauseId, ClassRef)>) -> Result<Vec<(CauseId, Change)>, RunError> {
        if let Some(streamed) = &mut self.streamed {
            return streamed.changes(&causes.into_iter().map(|(cause, _)| cause).collect());
        }
        let places = &self.checking.as_ref().ok_or(RunError::NotChecked)?.decider.locations;
        let mut changes = Vec::new();
        for (cause, first) in causes {
            if let Ok(class) = self.kept.load(first) {
                changes.push((cause, Change::of(places, &self.reader.names, &class)));
            }
        }
        Ok(changes)
    }
}

fn counts(read: u64, checking: Option<&Checking>) -> Counts {
    let classes = checking.map(|checking| checking.tally.counts).unwrap_or_default();
    Counts { read, decided: classes.total, violations: classes.failed }
}
