//! The one driver of a run: plan, read, decide, merge. The command, the page and the tests all use it.
//!
//! A [`Driver`] hands [`Task`]s to [`Worker`]s, which share nothing. A shell supplies the [`Pool`] that
//! carries tasks and replies, to threads or to web workers, and each worker's [`Host`], which has the
//! files and the clock. No result depends on the number of workers, or on which one read what.

mod browse;
mod checking;
mod digests;
mod draft;
mod driver;
mod error;
mod host;
mod kept;
mod look;
mod needs;
mod paths;
mod pool;
mod progress;
mod report_writer;
mod results;
mod sealed;
mod spec_writer;
mod streamed;
mod task;
mod ticker;
mod worker;

pub use browse::Query;
pub use driver::{CheckRequest, Driver, Options};
pub use error::RunError;
pub use host::{Host, Spool};
pub use look::{LookRequest, NO_CHANGE, Overview, PathsPiece};
pub use paths::{PathsCursor, PathsFormat, PathsRequest};
pub use pool::Pool;
pub use progress::{Meter, Progress, Tick};
pub use results::{ClassPage, ReportCursor, ReportPiece};
pub use sealed::Json;
pub use task::{Conclusion, Frame, Reply, Task};
pub use worker::Worker;
