//! A progress bar for long work, if standard error is a terminal.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::report::phrases::counted;

const INTERVAL: Duration = Duration::from_millis(200);
/// Workers add their classes in batches, so as not to contend for the counter.
const BATCH: u64 = 64;

#[derive(Default)]
pub struct Counters {
    classes: AtomicU64,
    violations: AtomicU64,
}

impl Counters {
    /// Counts a worker's nth class.
    pub fn count(&self, nth: u64, failed: bool) {
        if nth.is_multiple_of(BATCH) {
            self.classes.fetch_add(BATCH, Relaxed);
        }
        if failed {
            self.violations.fetch_add(1, Relaxed);
        }
    }

    /// Runs `work`. `total` is the number of bytes to read, or 0 if that is unknown.
    pub fn show_during<T>(&self, bytes: &AtomicU64, total: u64, work: impl FnOnce() -> T) -> T {
        if !std::io::stderr().is_terminal() {
            return work();
        }
        let (running, finished) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            // Dropped when the work ends, which ends the display.
            let _running = running;
            scope.spawn(move || {
                let template = if total == 0 {
                    "{spinner} {decimal_bytes}, {msg}"
                } else {
                    "{bar:20} {decimal_bytes} of {decimal_total_bytes}, {msg}, {eta} left"
                };
                let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
                let bar = ProgressBar::new(total).with_style(style);
                while finished.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    let [classes, violations] = [&self.classes, &self.violations].map(|counter| counter.load(Relaxed));
                    bar.set_position(bytes.load(Relaxed).min(if total == 0 { u64::MAX } else { total }));
                    bar.set_message(format!(
                        "{}, {}",
                        counted(classes, "class", "classes"),
                        counted(violations, "violation", "violations")
                    ));
                }
                bar.finish_and_clear();
            });
            work()
        })
    }
}
