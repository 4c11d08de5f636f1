//! A progress bar for long work, if standard error is a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::report::phrases::counted;
use crate::run::{Meter, Progress};

const INTERVAL: Duration = Duration::from_millis(200);
const WITH_TOTAL: &str = "{bar:20} {decimal_bytes} of {decimal_total_bytes}, {msg}, {eta} left";
const WITHOUT_TOTAL: &str = "{spinner} {decimal_bytes}, {msg}";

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
    let bar = ProgressBar::no_length();
    while finished.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let Progress { bytes, total_bytes, classes, violations, .. } = meter.progress();
        let template = if total_bytes == 0 { WITHOUT_TOTAL } else { WITH_TOTAL };
        bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
        bar.set_length(total_bytes);
        bar.set_position(bytes);
        let classes = counted(classes, "class", "classes");
        bar.set_message(format!("{classes}, {}", counted(violations, "violation", "violations")));
    }
    bar.finish_and_clear();
}
