//! Shares out the files of a format that needs them all. Every worker digests some, and the first worker
//! gets the digests. One that does not arrive costs only time: that worker then reads the file itself.

use std::cell::RefCell;
use std::collections::VecDeque;

use serde_bytes::ByteBuf;

use super::error::RunError;
use super::pool::Pool;
use super::progress::{Counts, Meter};
use super::task::{Reply, Task, expect_reply};
use crate::input::{Extent, Plan};

/// The worker that is handed the first part, which such a plan's only part is.
const COLLECTOR: usize = 0;

/// Inputs go by their position in the plan.
#[derive(Default)]
pub struct Digests {
    unread: RefCell<VecDeque<(usize, Extent)>>,
    undelivered: RefCell<Vec<(usize, ByteBuf)>>,
}

impl Digests {
    pub fn start(&self, plan: &Plan, workers: usize) {
        let shared = if workers > 1 { plan.inputs_to_digest() } else { &[] };
        self.unread.replace(shared.iter().map(|&input| (input, plan.extent_of_input(input))).collect());
        self.undelivered.take();
    }

    /// Has a worker digest one more file, and says whether there was any.
    pub async fn read_next(&self, pool: &impl Pool, worker: usize, meter: &Meter) -> Result<bool, RunError> {
        if worker == COLLECTOR {
            self.deliver(pool).await?;
        }
        let Some((input, extent)) = self.unread.borrow_mut().pop_front() else { return Ok(false) };
        let reply = pool.ask(worker, Task::Digest { input, extent, keeps: worker == COLLECTOR }).await?;
        if let Some(digest) = expect_reply!(reply, Reply::Digest(digest) => digest) {
            self.undelivered.borrow_mut().push((input, digest));
        }
        meter.end_task(worker, extent.bytes, Counts::default());
        Ok(true)
    }

    pub async fn deliver(&self, pool: &impl Pool) -> Result<(), RunError> {
        let digests = self.undelivered.take();
        if !digests.is_empty() {
            pool.ask(COLLECTOR, Task::TakeDigests { digests }).await?;
        }
        Ok(())
    }
}
