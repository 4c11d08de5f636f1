//! Shares out files that are needed together, such as routers' captures or two snapshots. Every worker digests some.
//!
//! While the digests are small, several workers get them all, and so can share the classes too. Otherwise only
//! the first worker does.

use std::cell::RefCell;
use std::collections::VecDeque;

use serde_bytes::ByteBuf;

use super::error::RunError;
use super::pool::Pool;
use super::progress::{Counts, Meter};
use super::task::{Reply, Task, expect_reply};
use crate::input::{Extent, Plan};

/// The worker that always gets them.
const COLLECTOR: usize = 0;
/// The digests of all workers together may take this much, where more than one has them.
const MAX_COPIED_BYTES: usize = 96 << 20;
/// Small files are digested several at a time, so that a shell can read them side by side.
const BATCH_BYTES: u64 = 4 << 20;
const BATCH_FILES: usize = 64;

struct Undelivered {
    /// A position in the plan.
    input: usize,
    worker: usize,
    bytes: ByteBuf,
}

#[derive(Default)]
struct State {
    workers: usize,
    unread: VecDeque<(usize, Extent)>,
    undelivered: Vec<Undelivered>,
    /// Of all that have come from the workers.
    bytes: usize,
    has_files: bool,
}

impl State {
    fn combiners(&self) -> usize {
        (MAX_COPIED_BYTES / self.bytes.max(1)).clamp(1, self.workers.max(1))
    }

    fn next_batch(&mut self) -> Vec<(usize, Extent)> {
        let most = self.unread.len().div_ceil(self.workers.max(1)).min(BATCH_FILES);
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while batch.len() < most
            && let Some(file) =
                self.unread.pop_front_if(|(_, next)| batch.is_empty() || bytes + next.bytes <= BATCH_BYTES)
        {
            bytes += file.1.bytes;
            batch.push(file);
        }
        batch
    }
}

#[derive(Default)]
pub struct Digests(RefCell<State>);

impl Digests {
    pub fn start(&self, plan: &Plan, workers: usize) {
        let unread: VecDeque<_> =
            plan.inputs_to_digest().iter().map(|&input| (input, plan.extent_of_input(input))).collect();
        self.0.replace(State { workers, has_files: !unread.is_empty(), unread, ..State::default() });
    }

    /// Whether a worker is to be handed parts, once all files are digested.
    pub fn may_read_parts(&self, worker: usize) -> bool {
        let state = self.0.borrow();
        !state.has_files || worker < state.combiners()
    }

    /// Has a worker digest some more files, and says whether there were any.
    pub async fn read_next(&self, pool: &impl Pool, worker: usize, meter: &Meter) -> Result<bool, RunError> {
        if worker == COLLECTOR && self.0.borrow().combiners() == 1 {
            // These may be large, so they are passed on as they come, and not copied.
            let mut digests = std::mem::take(&mut self.0.borrow_mut().undelivered);
            digests.retain(|digest| digest.worker != COLLECTOR);
            send(pool, COLLECTOR, digests.into_iter().map(|digest| (digest.input, digest.bytes)).collect()).await?;
        }
        let files = self.0.borrow_mut().next_batch();
        if files.is_empty() {
            return Ok(false);
        }
        let combiners = self.0.borrow().combiners();
        let task = Task::Digest {
            files: files.clone(),
            keeps: worker < combiners,
            sends: worker != COLLECTOR || combiners > 1,
        };
        let digests = expect_reply!(pool.ask(worker, task).await?, Reply::Digests(digests) => digests);
        let mut state = self.0.borrow_mut();
        for (&(input, _), bytes) in files.iter().zip(digests) {
            state.bytes += bytes.len();
            state.undelivered.push(Undelivered { input, worker, bytes });
        }
        meter.end_task(worker, files.iter().map(|(_, extent)| extent.bytes).sum(), Counts::default());
        Ok(true)
    }

    /// Once all files are digested, gives a worker those that it lacks, if it is to have them.
    pub async fn deliver(&self, pool: &impl Pool, worker: usize) -> Result<(), RunError> {
        if self.may_read_parts(worker) { send(pool, worker, self.lacked_by(worker)).await } else { Ok(()) }
    }

    pub fn forget_undelivered(&self) {
        self.0.borrow_mut().undelivered = Vec::new();
    }

    fn lacked_by(&self, worker: usize) -> Vec<(usize, ByteBuf)> {
        let state = self.0.borrow();
        let lacked = state.undelivered.iter().filter(|digest| digest.worker != worker);
        lacked.map(|digest| (digest.input, digest.bytes.clone())).collect()
    }
}

async fn send(pool: &impl Pool, worker: usize, digests: Vec<(usize, ByteBuf)>) -> Result<(), RunError> {
    if !digests.is_empty() {
        pool.ask(worker, Task::TakeDigests { digests }).await?;
    }
    Ok(())
}
