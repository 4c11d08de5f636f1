//! A run whose result nobody wants. A browser first runs WebAssembly unoptimized, and optimizes what has run
//! for a while, for all workers at once. So the page has that done before the user's files come.

use crate::input::{Input, Plan};
use crate::run::{Host, RunError, Task, Worker};

/// Reads the inputs under the first spec, and decides their classes again under each other.
pub fn warm_up(inputs: Vec<Input>, specs: Vec<String>, host: &dyn Host) -> Result<(), RunError> {
    let (paths, locations) = inputs.into_iter().partition(Input::is_paths);
    let plan = Plan::new(paths, u64::MAX);
    let mut unread = plan.parts();
    let mut worker = Worker::default();
    worker.handle(Task::Load { plan, slice_bytes: None }, host)?;
    worker.handle(Task::Locate { inputs: locations, group_by: None }, host)?;
    for spec in specs {
        worker.handle(Task::Start { spec, granularity: None, takes_shortcuts: true }, host)?;
        worker.handle(Task::CatchUp { milliseconds: f64::INFINITY }, host)?;
        for part in &mut unread {
            worker.handle(Task::Read { part, extent: None }, host)?;
        }
    }
    Ok(())
}
