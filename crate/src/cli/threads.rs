//! The command's pool: each worker on a thread of its own, started when it is first needed.
//! With one job, the worker runs on the driver's thread, since to wake another can take a millisecond.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::{Arc, OnceLock, mpsc};
use std::thread::Scope;
use std::time::Instant;

use futures_channel::oneshot;

use super::files::Disk;
use super::progress::show_during;
use crate::input::{Inventory, Problem, Sources};
use crate::run::{Driver, Host, Meter, Options, Pool, Reply, RunError, Task, Tick, Worker};

/// Reading a spec recurses as deep as its limits allow.
pub const STACK_BYTES: usize = 8 << 20;
/// Small enough that the threads finish together, and large enough that the cuts and messages cost nothing.
const MIN_PART_BYTES: u64 = 4 << 20;
const MAX_PART_BYTES: u64 = 12 << 20;

/// Runs `work` with a driver over `jobs` threads, which end with it. The caller's stack must be as large as theirs.
pub fn with_driver<'a, T>(
    disk: &'a Disk,
    jobs: usize,
    new_worker: &'a (dyn Fn() -> Worker<'a> + Sync),
    work: impl FnOnce(&Driver<Threads<'_, '_, 'a>>) -> T,
) -> T {
    let shared = Shared { disk, meter: Arc::default(), new_worker, inventory: OnceLock::new() };
    std::thread::scope(|scope| {
        let on_this_thread =
            (jobs == 1).then(|| (RefCell::new(UnfreedWorker::new(new_worker())), ThreadHost::new(&shared, 0)));
        let threads = Threads { scope, shared: &shared, queues: RefCell::default(), on_this_thread };
        work(&Driver::new(threads, options(jobs), shared.meter.clone()))
    })
}

fn options(jobs: usize) -> Options {
    let part_bytes = |bytes| if jobs == 1 { u64::MAX } else { bytes };
    Options {
        max_workers: jobs,
        bytes_per_worker: 1,
        min_part_bytes: part_bytes(MIN_PART_BYTES),
        max_part_bytes: part_bytes(MAX_PART_BYTES),
        slice_bytes: None,
        takes_shortcuts: true,
    }
}

/// What all the threads have in common.
struct Shared<'a> {
    disk: &'a Disk,
    meter: Arc<Meter>,
    new_worker: &'a (dyn Fn() -> Worker<'a> + Sync),
    /// A command has one set of locations.
    inventory: OnceLock<Result<Inventory, Problem>>,
}

/// The process ends with its workers, and need not wait for all that they hold to be freed.
type UnfreedWorker<'a> = ManuallyDrop<Worker<'a>>;

struct Job {
    task: Task,
    reply_to: oneshot::Sender<Result<Reply, RunError>>,
}

/// The threads end when it is dropped.
pub struct Threads<'scope, 'env, 'a> {
    scope: &'scope Scope<'scope, 'env>,
    shared: &'scope Shared<'a>,
    queues: RefCell<Vec<mpsc::Sender<Job>>>,
    on_this_thread: Option<(RefCell<UnfreedWorker<'a>>, ThreadHost<'scope, 'a>)>,
}

impl Threads<'_, '_, '_> {
    /// Waits for some long work of the driver's, and shows its progress.
    pub fn wait_for<T>(&self, work: impl Future<Output = T>) -> T {
        show_during(&self.shared.meter, || pollster::block_on(work))
    }

    fn send(&self, worker: usize, job: Job) -> Result<(), RunError> {
        let mut queues = self.queues.borrow_mut();
        while queues.len() <= worker {
            let (queue, jobs) = mpsc::channel();
            let host = ThreadHost::new(self.shared, queues.len());
            let spawned =
                std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(self.scope, move || host.work(jobs));
            spawned
                .map_err(|error| RunError::declined(format!("cannot start a thread ({error}); try fewer --jobs")))?;
            queues.push(queue);
        }
        queues[worker].send(job).map_err(|_| RunError::Interrupted)
    }
}

impl Pool for Threads<'_, '_, '_> {
    async fn ask(&self, worker: usize, task: Task) -> Result<Reply, RunError> {
        if let Some((worker, host)) = &self.on_this_thread {
            return worker.borrow_mut().handle(task, host);
        }
        let (reply_to, reply) = oneshot::channel();
        self.send(worker, Job { task, reply_to })?;
        reply.await.unwrap_or(Err(RunError::Interrupted))
    }
}

struct ThreadHost<'s, 'a> {
    shared: &'s Shared<'a>,
    number: usize,
    started: Instant,
}

impl<'s, 'a> ThreadHost<'s, 'a> {
    fn new(shared: &'s Shared<'a>, number: usize) -> Self {
        Self { shared, number, started: Instant::now() }
    }

    fn work(&self, jobs: mpsc::Receiver<Job>) {
        let mut worker = UnfreedWorker::new((self.shared.new_worker)());
        for Job { task, reply_to } in jobs {
            // The driver waits for every reply.
            let _ = reply_to.send(worker.handle(task, self));
        }
    }
}

impl Host for ThreadHost<'_, '_> {
    fn sources(&self) -> &dyn Sources {
        self.shared.disk
    }

    fn milliseconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64() * 1000.0
    }

    fn tick(&self, tick: Tick) {
        self.shared.meter.tick(self.number, tick);
    }

    fn inventory(&self, read: &dyn Fn() -> Result<Inventory, Problem>) -> Result<Inventory, Problem> {
        self.shared.inventory.get_or_init(read).clone()
    }
}
