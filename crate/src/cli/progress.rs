//! A progress bar for long work, if standard error is a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use indicatif::{DecimalBytes, ProgressBar, ProgressStyle};

use crate::report::phrases::counted;
use crate::run::{Meter, Progress};

const INTERVAL: Duration = Duration::from_millis(200);
const STEPS: u64 = 10_000;
const WITH_TOTAL: &str = "{bar:20} {msg}, {eta} left";
const WITHOUT_TOTAL: &str = "{spinner} {msg}";

pub fn show_during<T>(meter: &Meter, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        // Dropped when the work ends, which ends the display.
        let _running = running;
        scope.spawn(move || show(meter, &finished));
        work()
    })
}

fn show(meter: &Meter, finished: &Receiver<()>) {
    let bar = ProgressBar::new(STEPS);
    while finished.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let Progress { bytes, total_bytes, classes, violations, fraction, .. } = meter.progress();
        let template = if total_bytes == 0 { WITHOUT_TOTAL } else { WITH_TOTAL };
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
        bar.set_position((fraction * STEPS as f64) as u64);
        let read = match total_bytes {
            0 => DecimalBytes(bytes).to_string(),
            _ => format!("{} of {}", DecimalBytes(bytes), DecimalBytes(total_bytes)),
        };
        let classes = counted(classes, "class", "classes");
        bar.set_message(format!("{read}, {classes}, {}", counted(violations, "violation", "violations")));
    }
    bar.finish_and_clear();
}
