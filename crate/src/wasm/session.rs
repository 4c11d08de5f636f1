//! One worker's state, and its answer to each request.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::protocol::{Answer, Inspected, Progress, Request};
use crate::input::{self, Files, Input, Inventory, PartId, Plan, Role, Sources};
use crate::network::{FlowClass, Granularity};
use crate::report::workbench::{self, Query};
use crate::report::{self, Layout, Note, Reading, Summary, phrases};
use crate::rir;
use crate::syntax::Diagnostic;
use crate::util::intern::Map;
use crate::verify::{CauseId, Change, Check, ClassRef, Decider, Shard, Status, Tally};

/// Larger path lists and locations are not offered for editing.
const MAX_EDITABLE_BYTES: usize = 256 << 10;
const ENTRIES_BYTES: usize = 4 << 20;
/// The clock is read once in this many classes.
const CLOCK_STRIDE: usize = 32;
const PROGRESS_MILLISECONDS: f64 = 100.0;

/// What a session needs from its surroundings.
pub trait Host {
    fn sources(&self) -> &dyn Sources;
    fn milliseconds(&self) -> f64;
    fn progress(&self, stored: usize, violations: u64);
}

#[derive(Default)]
pub struct Session {
    pub(crate) shard: Shard,
    reading: Reading,
    inventory: Inventory,
    /// Why the locations cannot be used.
    locations_error: Option<String>,
    /// On the worker that merges: the whole run's tally, and then its summary.
    merged: Tally,
    summary: Option<Summary>,
    /// The last query, and the positions that it selected.
    selection: Option<(Query, Vec<usize>)>,
}

fn pack(value: &impl Serialize) -> Result<Answer, String> {
    serde_json::to_string(value).map(Answer::Text).map_err(|error| error.to_string())
}

fn unpack<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_str(text).map_err(|error| error.to_string())
}

fn unpack_all<T: DeserializeOwned>(texts: &[String]) -> Result<Vec<T>, String> {
    Ok(texts.iter().map(|text| unpack::<Vec<T>>(text)).collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

impl Session {
    /// An error is a message for the user, and leaves the session usable.
    pub fn handle(&mut self, request: Request, host: &dyn Host) -> Result<Answer, String> {
        let mut class = FlowClass::default();
        Ok(match request {
            Request::Inspect { names } => Answer::Inspected(inspect(&names, host.sources())),
            Request::Analyze { spec } => analyze(&spec),
            Request::Load { inputs, part_bytes, slice_bytes } => {
                self.load(Plan::new(inputs.into_iter().filter(Input::is_paths).collect(), part_bytes), slice_bytes)
            }
            Request::Locate { inputs, group_by } => {
                self.locations_error = self.locate(&inputs, group_by.as_deref(), host.sources()).err();
                Answer::Nothing
            }
            Request::Start { spec, granularity } => self.start(&spec, granularity),
            Request::Read { part } => self.read(part, host),
            Request::Settle { receipts } => match self.reading.plan.without_gaps(&receipts) {
                Some(plan) => self.load(plan, Some(self.shard.reader.slice_bytes)),
                None => {
                    self.reading = Reading::new(std::mem::take(&mut self.reading.plan), receipts);
                    Answer::Nothing
                }
            },
            Request::CatchUp { milliseconds } => {
                let (deadline, mut turns) = (host.milliseconds() + milliseconds, 1..);
                let left = self.shard.catch_up(|| {
                    turns.next().is_some_and(|turn| turn % CLOCK_STRIDE != 0) || host.milliseconds() < deadline
                });
                Answer::CaughtUp { left, progress: self.progress() }
            }
            Request::Tally {} => self.tally()?,
            Request::Merge { tallies } => self.merge(&tallies)?,
            Request::Changes { causes } => self.changes(unpack(&causes)?)?,
            Request::Summarize { changes, strict } => {
                let changes: Map<CauseId, Change> = unpack_all(&changes)?.into_iter().collect();
                let decider = &mut self.shard.check.as_mut().ok_or(NO_CHECK)?.decider;
                let summary = report::summarize(decider, &self.merged, &self.reading, changes, &self.inventory, strict);
                Answer::Summary(Box::new(self.summary.insert(summary).clone()))
            }
            Request::Select { query } => {
                self.select(query);
                Answer::Selected(self.shard.parts.iter().map(|&(part, _)| (part, self.selected(part).len())).collect())
            }
            Request::Rows { query, part, skip, take } => {
                self.select(query);
                let positions = self.selected(part).iter().skip(skip).take(take);
                Answer::Rows(
                    positions.filter_map(|&position| workbench::row(&self.shard, &self.reading, position)).collect(),
                )
            }
            Request::Detail { at } => {
                let (decider, names, decision) = self.shard.reopen(at, &mut class)?;
                Answer::Detail(Box::new(workbench::detail(decider, names, &class, decision, &self.reading, at)))
            }
            Request::Extract { at } => {
                let (decider, names, decision) = self.shard.reopen(at, &mut class)?;
                Answer::Files(workbench::extract(decider, names, &class, decision)?)
            }
            Request::Vocabulary {} => {
                Answer::Vocabulary(workbench::vocabulary(&self.merged.nodes, &self.inventory.database))
            }
            Request::Permits { cause } => self.permits(cause)?,
            Request::Accept { permits } => {
                Answer::Text(workbench::accept(&self.check()?.decider.program, &unpack_all(&permits)?)?)
            }
            Request::Frame { format } => {
                let summary = self.summary.as_ref().ok_or(NO_CHECK)?;
                Answer::Frame(format.layout().head(summary), format.layout().tail(summary))
            }
            Request::Entries { format, at, is_first } => self.entries(format.layout(), at, is_first)?,
        })
    }

    fn check(&self) -> Result<&Check, &'static str> {
        self.shard.check.as_ref().ok_or(NO_CHECK)
    }

    fn progress(&self) -> Progress {
        let counts = self.check().map(|check| check.tally.counts).unwrap_or_default();
        Progress { stored: self.shard.store.len(), decided: counts.total, violations: counts.failed }
    }

    fn load(&mut self, plan: Plan, slice_bytes: Option<usize>) -> Answer {
        self.shard = Shard::default();
        self.shard.reader.slice_bytes = slice_bytes.unwrap_or(self.shard.reader.slice_bytes);
        let extents = plan.parts().map(|part| plan.extent(part)).collect();
        self.reading = Reading::new(plan, Vec::new());
        Answer::Parts(extents)
    }

    fn locate(&mut self, inputs: &[Input], group_by: Option<&str>, sources: &dyn Sources) -> Result<(), String> {
        self.inventory =
            Inventory::read(inputs, &Files::new(sources), group_by).map_err(|problem| phrases::problem(&problem))?;
        Ok(())
    }

    fn start(&mut self, spec: &str, granularity: Option<Granularity>) -> Answer {
        (self.summary, self.selection) = (None, None);
        self.shard.start(None);
        let decider = match &self.locations_error {
            Some(error) => Err(Diagnostic::error("locations", error)),
            None => Decider::new(spec, self.inventory.database.clone(), granularity),
        };
        decider
            .map(|decider| self.shard.start(Some(decider)))
            .map_or_else(|error| Answer::Refusal { refusal: Note::new(error, spec) }, |()| Answer::Nothing)
    }

    #[inline(never)]
    fn read(&mut self, part: PartId, host: &dyn Host) -> Answer {
        let mut due = host.milliseconds() + PROGRESS_MILLISECONDS;
        let receipt = self.shard.read(&self.reading.plan, part, host.sources(), &mut |stored, violations| {
            if stored % CLOCK_STRIDE == 0 && host.milliseconds() >= due {
                host.progress(stored, violations);
                due = host.milliseconds() + PROGRESS_MILLISECONDS;
            }
        });
        Answer::Read { receipt, progress: self.progress() }
    }

    fn tally(&mut self) -> Result<Answer, String> {
        let Check { decider, tally, refusal, .. } = self.shard.check.as_mut().ok_or(NO_CHECK)?;
        tally.close(decider, &self.shard.reader.names);
        refusal.clone().map_or_else(
            || pack(tally),
            |error| Ok(Answer::Refusal { refusal: Note::new(error, &decider.program.text) }),
        )
    }

    fn merge(&mut self, tallies: &[String]) -> Result<Answer, String> {
        self.merged = Tally::new(&self.check()?.decider);
        for tally in tallies {
            if let Err(error) = self.merged.merge(unpack(tally)?) {
                return Ok(Answer::Refusal { refusal: Note::new(error, "") });
            }
        }
        pack(&report::largest_causes(&self.merged))
    }

    fn changes(&self, causes: Vec<(CauseId, ClassRef)>) -> Result<Answer, String> {
        let (places, mut class) = (&self.check()?.decider.places, FlowClass::default());
        let change = |(cause, first)| {
            self.shard.store.load(self.shard.position(first)?, &mut class);
            Some((cause, Change::of(places, &self.shard.reader.names, &class)))
        };
        pack(&causes.into_iter().filter_map(change).collect::<Vec<_>>())
    }

    fn select(&mut self, query: Query) {
        if self.selection.as_ref().is_none_or(|(last, _)| *last != query) {
            let positions = workbench::matching(&self.shard, &self.reading, &query);
            self.selection = Some((query, positions));
        }
    }

    fn selected(&self, part: PartId) -> &[usize] {
        let (range, all) =
            (self.shard.positions(part), self.selection.as_ref().map_or(&[][..], |(_, positions)| positions));
        &all[all.partition_point(|&position| position < range.start)
            ..all.partition_point(|&position| position < range.end)]
    }

    fn permits(&mut self, cause: String) -> Result<Answer, String> {
        let id = CauseId(u64::from_str_radix(&cause, 16).map_err(|error| error.to_string())?);
        let (mut permits, mut class) = (Vec::new(), FlowClass::default());
        for position in
            workbench::matching(&self.shard, &self.reading, &Query { cause: Some(cause), ..Query::default() })
        {
            let at = self.shard.class_ref(position).ok_or(NO_CHECK)?;
            let (decider, names, decision) = self.shard.reopen(at, &mut class)?;
            permits.extend(workbench::permits(decider, names, &class, decision, id)?);
            workbench::check_size(&permits)?;
        }
        pack(&permits)
    }

    fn entries(&mut self, layout: &dyn Layout, mut at: ClassRef, is_first: bool) -> Result<Answer, String> {
        let (mut out, mut class) = (Vec::new(), FlowClass::default());
        while let Some(position) = self.shard.position(at).filter(|_| out.len() < ENTRIES_BYTES) {
            if self.check()?.status(position).0 == Status::Failed {
                let place = self.reading.place(at);
                out.extend(layout.lead(&place.file, place.index, is_first && out.is_empty()).bytes());
                let (decider, names, decision) = self.shard.reopen(at, &mut class)?;
                layout.body(&report::describe(decider, names, &class, decision).ok_or(NO_CHECK)?, &mut out);
            }
            at.offset += 1;
        }
        Ok(Answer::Entries(
            String::from_utf8(out).map_err(|error| error.to_string())?,
            self.shard.position(at).map(|_| at.offset),
        ))
    }
}

const NO_CHECK: &str = "no spec has been checked";

fn analyze(spec: &str) -> Answer {
    let (diagnostics, rir) = match rir::compile(spec) {
        Ok(program) => (program.warnings.clone(), Some(program.print())),
        Err(error) => (vec![error], None),
    };
    Answer::Analysis {
        diagnostics: diagnostics.into_iter().map(|diagnostic| Note::new(diagnostic, spec)).collect(),
        rir,
    }
}

fn inspect(names: &[String], sources: &dyn Sources) -> Vec<Inspected> {
    let files = Files::new(sources);
    let describe = |mut input: Input| {
        let is_whole = matches!(input.role, Role::Spec | Role::Workspace);
        let is_editable = (input.format == input::PATH_LIST.title || input.role == Role::Locations)
            && input.size <= MAX_EDITABLE_BYTES as u64;
        let text = match (is_whole || is_editable).then(|| files.text(&input.origin)).transpose() {
            Ok(text) => text.filter(|text| is_whole || text.len() <= MAX_EDITABLE_BYTES),
            Err(why) => {
                input = Input::unreadable(&input.name, input.origin.clone(), &why);
                None
            }
        };
        Inspected { kind: input.role, title: input.format.clone(), text, problem: input.problem.clone(), input }
    };
    let kept = names.iter().enumerate().filter(|(_, name)| !input::is_litter(name));
    kept.flat_map(|(number, name)| input::inspect(&files, number, name)).map(describe).collect()
}
