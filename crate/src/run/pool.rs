//! How tasks reach workers.

use super::error::RunError;
use super::task::{Reply, Task};

pub trait Pool {
    /// Workers are numbered from 0, and each starts with its first task. It does its tasks in order.
    async fn ask(&self, worker: usize, task: Task) -> Result<Reply, RunError>;

    /// Once this is false the run ends between two tasks, and what was read is kept for the next.
    fn is_run_wanted(&self) -> bool {
        true
    }
}
