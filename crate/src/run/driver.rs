//! Takes a pool's workers through a run. What they have read stays with them for the next.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use futures_util::future::join_all;
use serde::Deserialize;

use super::digests::Digests;
use super::error::RunError;
use super::pool::Pool;
use super::progress::Meter;
use super::sealed::Packed;
use super::task::{Conclusion, Reply, Task, expect_reply};
use crate::input::{Input, PartId, Plan, Problem, Receipt};
use crate::network::Granularity;
use crate::report::Reading;
use crate::report::outcomes::Topic;
use crate::util::sort::Sort;

/// How long a worker decides stored classes before the driver asks whether the run is still wanted.
const TURN_MILLISECONDS: f64 = 40.0;
/// With so many, the workers finish at about the same time.
const PARTS_PER_WORKER: u64 = 4;
/// The same for the classes of snapshots and routing tables, whose cost is harder to foresee.
const SHARES_PER_WORKER: usize = 24;

/// How a shell wants the work divided. None of it changes a result.
#[derive(Clone, Copy)]
pub struct Options {
    pub max_workers: usize,
    /// A further worker is worth starting for each so many bytes.
    pub bytes_per_worker: u64,
    pub min_part_bytes: u64,
    pub max_part_bytes: u64,
    /// These two are for tests.
    pub slice_bytes: Option<usize>,
    pub takes_shortcuts: bool,
}

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct CheckRequest {
    pub spec: String,
    /// Paths are read again only if their inputs differ from the last run's.
    pub inputs: Vec<Input>,
    /// If absent: the spec's own statement, else `device`.
    pub granularity: Option<Granularity>,
    /// The column of the locations that defines groups. If absent: `group`.
    pub group_by: Option<String>,
    #[serde(default)]
    pub strict: bool,
}

/// The paths that the workers hold, or are part way through.
#[derive(Default)]
pub(super) struct Loaded {
    plan: Plan,
    /// 0 until a plan is loaded.
    pub workers: usize,
    /// By part, for those handed out so far: who has it, and what came of it.
    pub owners: Vec<usize>,
    receipts: Vec<Receipt>,
    is_settled: bool,
    /// Of the last check, in order.
    pub failing_parts: Vec<PartId>,
}

/// The locations that the workers hold.
#[derive(PartialEq)]
struct Located {
    inputs: Vec<Input>,
    group_by: Option<String>,
    workers: usize,
}

/// One run must end before the next begins. Questions about a finished run may overlap with each
/// other, and with the next run: then their answers are void.
pub struct Driver<P> {
    pub pool: P,
    options: Options,
    meter: Arc<Meter>,
    pub(super) loaded: RefCell<Loaded>,
    located: RefCell<Option<Located>>,
    digests: Digests,
    /// Of the last check. The verdict does not wait for the workers to be told.
    untold_topics: RefCell<Option<Packed<Vec<Topic>>>>,
}

impl<P: Pool> Driver<P> {
    pub fn new(pool: P, options: Options, meter: Arc<Meter>) -> Self {
        Self {
            pool,
            options,
            meter,
            loaded: RefCell::default(),
            located: RefCell::default(),
            digests: Digests::default(),
            untold_topics: RefCell::default(),
        }
    }

    pub async fn check(&self, request: &CheckRequest) -> Result<Conclusion, RunError> {
        self.load(request.inputs.iter().filter(|input| input.is_paths()).cloned().collect(), false).await?;
        self.check_loaded(request).await
    }

    /// Checks the paths that are loaded, whatever paths the request has.
    pub(super) async fn check_loaded(&self, request: &CheckRequest) -> Result<Conclusion, RunError> {
        let others = request.inputs.iter().filter(|input| !input.is_paths()).cloned().collect();
        self.locate(others, request.group_by.clone()).await?;
        let start = Task::Start {
            spec: request.spec.clone(),
            granularity: request.granularity,
            takes_shortcuts: self.options.takes_shortcuts,
        };
        loop {
            self.meter.start_check();
            self.untold_topics.take();
            self.ask_each(start.clone()).await?;
            self.on_each(|worker| self.catch_up(worker)).await?;
            if self.read().await? {
                return self.conclude(request.strict).await;
            }
        }
    }

    /// Plans the reading of these paths, unless the workers have that plan already.
    pub(super) async fn load(&self, inputs: Vec<Input>, is_lone: bool) -> Result<(), RunError> {
        if self.loaded.borrow().has(&inputs, is_lone) {
            return Ok(());
        }
        let Options { max_workers, bytes_per_worker, min_part_bytes, max_part_bytes, .. } = self.options;
        let bytes: u64 = inputs.iter().map(|input| input.size).sum();
        let workers = (max_workers as u64).min(1 + bytes / bytes_per_worker.max(1));
        let mut plan = Plan::new(inputs, (bytes / workers / PARTS_PER_WORKER).clamp(min_part_bytes, max_part_bytes));
        plan.is_lone = is_lone;
        let workers = plan.parts().len().max(plan.inputs_to_digest().len()).clamp(1, workers as usize);
        // Small inputs take no time, and each share costs a message.
        let shares = usize::try_from(1 + bytes / min_part_bytes.clamp(1, 1 << 20)).unwrap_or(usize::MAX);
        plan.share_classes(shares.min(workers * SHARES_PER_WORKER));
        self.load_plan(plan, workers).await
    }

    async fn load_plan(&self, plan: Plan, workers: usize) -> Result<(), RunError> {
        let digested = plan.inputs_to_digest().iter().map(|&input| plan.extent_of_input(input));
        let extents = plan.parts().filter_map(|part| plan.extent(part)).chain(digested);
        let shares = plan.parts().filter(|&part| plan.extent(part).is_none()).count();
        self.meter.start_reading(extents.map(|extent| extent.bytes).sum(), shares);
        self.digests.start(&plan, workers);
        self.untold_topics.take();
        self.loaded.replace(Loaded { plan: plan.clone(), workers, ..Loaded::default() });
        self.ask_each(Task::Load { plan, slice_bytes: self.options.slice_bytes }).await.map(drop)
    }

    async fn locate(&self, inputs: Vec<Input>, group_by: Option<String>) -> Result<(), RunError> {
        let wanted = Located { inputs, group_by, workers: self.loaded.borrow().workers };
        if self.located.take().as_ref() != Some(&wanted) {
            self.ask_each(Task::Locate { inputs: wanted.inputs.clone(), group_by: wanted.group_by.clone() }).await?;
        }
        self.located.replace(Some(wanted));
        Ok(())
    }

    /// Reads what is unread. False if the parts of some file did not meet: then a new plan has been
    /// loaded, and all must be read again.
    pub(super) async fn read(&self) -> Result<bool, RunError> {
        if self.loaded.borrow().is_settled {
            return Ok(true);
        }
        self.on_each(|worker| self.digest_files(worker)).await?;
        self.on_each(|worker| self.digests.deliver(&self.pool, worker)).await?;
        self.digests.forget_undelivered();
        let has_failed = Cell::new(false);
        self.on_each(async |worker| self.read_parts(worker, &has_failed).await.inspect_err(|_| has_failed.set(true)))
            .await?;
        let (receipts, workers) = (self.loaded.borrow().receipts.clone(), self.loaded.borrow().workers);
        let new_plan = self.loaded.borrow().plan.without_gaps(&receipts);
        if let Some(plan) = new_plan {
            return self.load_plan(plan, workers).await.map(|()| false);
        }
        self.ask_each(Task::Settle { receipts }).await?;
        self.loaded.borrow_mut().is_settled = true;
        self.meter.end_reading();
        Ok(true)
    }

    async fn digest_files(&self, worker: usize) -> Result<(), RunError> {
        while self.digests.read_next(&self.pool, worker, &self.meter).await? {
            self.require_wanted()?;
        }
        Ok(())
    }

    async fn read_parts(&self, worker: usize, has_failed: &Cell<bool>) -> Result<(), RunError> {
        while !has_failed.get() && self.digests.may_read_parts(worker) {
            self.require_wanted()?;
            let Some(part) = self.loaded.borrow_mut().hand_out(worker) else { break };
            let extent = self.loaded.borrow().plan.extent(part);
            let reply = self.pool.ask(worker, Task::Read { part, extent }).await?;
            expect_reply!(reply, Reply::Read { receipt, counts } => {
                self.loaded.borrow_mut().receipts[part.0] = receipt;
                match extent {
                    Some(extent) => self.meter.end_task(worker, extent.bytes, counts),
                    None => self.meter.end_share(worker, counts),
                }
            });
        }
        Ok(())
    }

    /// Has a worker decide all that it has read so far.
    async fn catch_up(&self, worker: usize) -> Result<(), RunError> {
        while self.loaded.borrow().owners.contains(&worker) {
            self.require_wanted()?;
            let reply = self.pool.ask(worker, Task::CatchUp { milliseconds: TURN_MILLISECONDS }).await?;
            let counts = expect_reply!(reply, Reply::CaughtUp { counts } => counts);
            self.meter.end_task(worker, 0, counts);
            if counts.decided == counts.read {
                break;
            }
        }
        Ok(())
    }

    async fn conclude(&self, strict: bool) -> Result<Conclusion, RunError> {
        let mut tallies = Vec::new();
        let mut all_failing_parts = Vec::new();
        for reply in self.ask_each(Task::Tally).await? {
            expect_reply!(reply, Reply::Tally { tallies: own, failing_parts } => {
                tallies.push(own);
                all_failing_parts.extend(failing_parts);
            });
        }
        all_failing_parts.order();
        self.loaded.borrow_mut().failing_parts = all_failing_parts;
        self.require_wanted()?;
        let wanted = expect_reply!(self.pool.ask(0, Task::Merge { tallies }).await?, Reply::Wanted(wanted) => wanted);
        let mut described = Vec::new();
        for reply in self.ask_each(Task::Describe { wanted }).await? {
            described.push(expect_reply!(reply, Reply::Described(some) => some));
        }
        let reply = self.pool.ask(0, Task::Summarize { described, strict }).await?;
        expect_reply!(reply, Reply::Conclusion { conclusion, topics } => {
            self.untold_topics.replace(Some(topics));
            Ok(conclusion)
        })
    }

    /// To be called before a question that may concern an outcome.
    pub(super) async fn tell_topics(&self) -> Result<(), RunError> {
        let Some(topics) = self.untold_topics.take() else { return Ok(()) };
        self.ask_each(Task::Topics { topics }).await.map(drop)
    }

    fn require_wanted(&self) -> Result<(), RunError> {
        if self.pool.is_run_wanted() { Ok(()) } else { Err(RunError::Interrupted) }
    }

    pub(super) async fn ask_each(&self, task: Task) -> Result<Vec<Reply>, RunError> {
        self.on_each(|worker| self.pool.ask(worker, task.clone())).await
    }

    /// Every worker's step ends before an error is passed on, so that none is left half done.
    async fn on_each<T>(&self, step: impl AsyncFn(usize) -> Result<T, RunError>) -> Result<Vec<T>, RunError> {
        let workers = self.loaded.borrow().workers;
        join_all((0..workers).map(|worker| step(worker))).await.into_iter().collect()
    }
}

impl Loaded {
    fn has(&self, inputs: &[Input], is_lone: bool) -> bool {
        self.workers > 0 && self.plan.inputs == inputs && self.plan.is_lone == is_lone
    }

    pub fn reading(&self) -> Reading {
        Reading::new(self.plan.clone(), self.receipts.clone())
    }

    fn hand_out(&mut self, worker: usize) -> Option<PartId> {
        let part = self.plan.parts().nth(self.owners.len())?;
        self.owners.push(worker);
        // The worker's reply takes its place.
        let unfinished = Problem::new(self.plan.file(part), "its reading did not finish");
        self.receipts.push(Receipt { errors: vec![unfinished], ..Receipt::default() });
        Some(part)
    }
}
