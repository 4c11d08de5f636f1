//! Reads and decides a plan's parts on several threads. As in the page, workers share no state.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::Failure;
use super::files::Files;
use super::progress::Counters;
use super::spool::Spool;
use crate::input::{PartId, Plan, Reader, Receipt};
use crate::network::{Database, FlowClass, Granularity, Names};
use crate::report::{Layout, describe};
use crate::verify::{ClassRef, Decider, Decision, Status, Tally};

/// Reading a spec recurses as deep as its limits allow.
const STACK_BYTES: usize = 8 << 20;

pub struct Job<'a> {
    pub spec: &'a str,
    pub database: &'a Arc<Database>,
    pub granularity: Option<Granularity>,
    pub plan: &'a Plan,
    pub files: &'a Files,
    pub layout: &'a dyn Layout,
    pub counters: &'a Counters,
    pub threads: usize,
}

/// What one worker leaves behind.
pub struct Harvest {
    pub tally: Tally,
    /// The parts that it read, each with the number of its violations.
    pub parts: Vec<(PartId, Receipt, u64)>,
    /// Each violation's offset in its part, and the body of its entry.
    pub violations: Spool,
    /// Each cause in the tally, and its change as JSON.
    pub changes: Spool,
}

#[derive(Default)]
struct Queue {
    next: AtomicUsize,
    stopped: AtomicBool,
}

struct Worker<'a> {
    job: &'a Job<'a>,
    decider: &'a mut Decider,
    decision: Decision,
    harvest: Harvest,
    entry: Vec<u8>,
}

impl Job<'_> {
    /// The calling thread is the first worker, with `decider`.
    pub fn run(&self, decider: &mut Decider) -> Result<Vec<Harvest>, Failure> {
        let queue = &Queue::default();
        let stop = |_: &Failure| queue.stopped.store(true, Relaxed);
        std::thread::scope(|scope| {
            let helper = move || {
                self.work(&mut Decider::new(self.spec, self.database.clone(), self.granularity)?, queue)
                    .inspect_err(stop)
            };
            // Fewer threads than were asked for still do all the work.
            let helpers: Vec<_> = (1..self.threads)
                .filter_map(|_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, helper).ok())
                .collect();
            let own = self.work(decider, queue).inspect_err(stop);
            let others = helpers
                .into_iter()
                .map(|helper| helper.join().unwrap_or_else(|_| Err(Failure::Other("a worker crashed".to_owned()))));
            std::iter::once(own).chain(others).collect::<Vec<_>>().into_iter().collect()
        })
    }

    fn work(&self, decider: &mut Decider, queue: &Queue) -> Result<Harvest, Failure> {
        let harvest = Harvest {
            tally: Tally::new(decider),
            parts: Vec::new(),
            violations: Spool::new(self.threads),
            changes: Spool::new(self.threads),
        };
        let (mut worker, mut reader) = (
            Worker { job: self, decider, decision: Decision::default(), harvest, entry: Vec::new() },
            Reader::default(),
        );
        while let Some(part) =
            self.plan.parts().nth(queue.next.fetch_add(1, Relaxed)).filter(|_| !queue.stopped.load(Relaxed))
        {
            let (start, mut outcome) = (worker.harvest.tally.counts, Ok(()));
            let receipt = reader.read(self.plan, part, self.files, &mut |names, class| {
                if outcome.is_ok() {
                    outcome = worker.take(
                        ClassRef { part, offset: worker.harvest.tally.counts.total - start.total },
                        names,
                        class,
                    );
                }
                outcome.is_ok() && !queue.stopped.load(Relaxed)
            });
            outcome?;
            worker.harvest.parts.push((part, receipt, worker.harvest.tally.counts.failed - start.failed));
        }
        worker.harvest.tally.close(worker.decider, &reader.names);
        Ok(worker.harvest)
    }
}

impl Worker<'_> {
    fn take(&mut self, at: ClassRef, names: &Names, class: &FlowClass) -> Result<(), Failure> {
        let Self { job, decider, decision, harvest, entry } = self;
        decider.decide(names, class, decision)?;
        for (i, &(cause, _)) in decision.causes.iter().enumerate() {
            if !harvest.tally.causes.contains_key(&cause)
                && decision.causes[..i].iter().all(|earlier| earlier.0 != cause)
            {
                harvest.changes.push(cause.0, &serde_json::to_vec(&decision.change).map_err(std::io::Error::other)?)?;
            }
        }
        harvest.tally.record(at, decision)?;
        job.counters.count(harvest.tally.counts.total, decision.status == Status::Failed);
        if let Some(violation) =
            (decision.status == Status::Failed).then(|| describe(decider, names, class, decision)).flatten()
        {
            entry.clear();
            job.layout.body(&violation, entry);
            harvest.violations.push(at.offset, entry)?;
        }
        Ok(())
    }
}
