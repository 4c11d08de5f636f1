//! How far a run has got. The driver and the workers' ticks feed a meter, which a shell reads when it likes.

use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

/// About this much of a run on snapshots or routing tables goes to reading them, and the rest to their classes.
const READING_BEFORE_SHARES: f64 = 0.7;

/// One worker's classes so far.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Counts {
    pub read: u64,
    pub decided: u64,
    pub violations: u64,
}

/// Word from within the reading of a part.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tick {
    /// Of this part.
    pub bytes: u64,
    pub counts: Counts,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    #[default]
    Reading,
    Checking,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "EngineProgress"))]
#[serde(rename_all = "camelCase")]
pub struct Progress {
    pub phase: Phase,
    pub bytes: u64,
    /// A pipe counts as 0.
    pub total_bytes: u64,
    pub classes: u64,
    pub violations: u64,
    /// Of the phase, from 0 to 1.
    pub fraction: f64,
}

#[derive(Default)]
pub struct Meter(Mutex<Readings>);

#[derive(Default)]
struct Readings {
    phase: Phase,
    total_bytes: u64,
    /// Of the parts that have been read.
    bytes: u64,
    /// Of the classes of snapshots and routing tables, which come when all bytes have been read.
    total_shares: usize,
    shares: usize,
    /// Each worker's last.
    ticks: Vec<Tick>,
}

impl Meter {
    fn readings(&self) -> MutexGuard<'_, Readings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn start_reading(&self, total_bytes: u64, total_shares: usize) {
        *self.readings() = Readings { total_bytes, total_shares, ..Readings::default() };
    }

    pub(super) fn end_reading(&self) {
        self.readings().phase = Phase::Checking;
    }

    pub(super) fn start_check(&self) {
        for tick in &mut self.readings().ticks {
            tick.counts = Counts { read: tick.counts.read, ..Counts::default() };
        }
    }

    pub(super) fn end_task(&self, worker: usize, bytes: u64, counts: Counts) {
        self.tick(worker, Tick { bytes: 0, counts });
        self.readings().bytes += bytes;
    }

    pub(super) fn end_share(&self, worker: usize, counts: Counts) {
        self.end_task(worker, 0, counts);
        self.readings().shares += 1;
    }

    pub fn tick(&self, worker: usize, tick: Tick) {
        let ticks = &mut self.readings().ticks;
        ticks.resize(ticks.len().max(worker + 1), Tick::default());
        ticks[worker] = tick;
    }

    pub fn progress(&self) -> Progress {
        let readings = self.readings();
        let sum = |field: fn(&Tick) -> u64| readings.ticks.iter().map(field).sum::<u64>();
        let bytes = readings.bytes + sum(|tick| tick.bytes);
        let classes = sum(|tick| tick.counts.decided);
        let part_of = |done: u64, whole: u64| done.min(whole) as f64 / whole.max(1) as f64;
        let fraction = match readings.phase {
            Phase::Reading if readings.total_shares == 0 => part_of(bytes, readings.total_bytes),
            Phase::Reading => {
                let shares = part_of(readings.shares as u64, readings.total_shares as u64);
                READING_BEFORE_SHARES * part_of(bytes, readings.total_bytes) + (1.0 - READING_BEFORE_SHARES) * shares
            }
            Phase::Checking => part_of(classes, sum(|tick| tick.counts.read)),
        };
        Progress {
            phase: readings.phase,
            // A part reads a little past its end.
            bytes: if readings.total_bytes == 0 { bytes } else { bytes.min(readings.total_bytes) },
            total_bytes: readings.total_bytes,
            classes,
            violations: sum(|tick| tick.counts.violations),
            fraction,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn progress_goes_on_through_the_classes_once_all_bytes_are_read() {
        let meter = Meter::default();
        meter.start_reading(100, 2);
        let mut percents = Vec::new();
        for step in 0..4 {
            if step < 2 {
                meter.end_task(step, 50, Counts::default())
            } else {
                meter.end_share(0, Counts::default())
            }
            percents.push((meter.progress().fraction * 100.0).round());
        }
        assert_eq!(percents, [35.0, 70.0, 85.0, 100.0]);
    }
}
