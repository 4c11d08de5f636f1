//! Counts the bytes and classes of one part as it is read, and tells the host now and then.

use std::cell::Cell;
use std::io;

use super::host::Host;
use super::progress::{Counts, Tick};
use crate::input::{Source, Sources};

const TICK_MILLISECONDS: f64 = 100.0;
/// The clock is read once in this many classes.
pub const CLOCK_STRIDE: u64 = 32;

/// The host's sources, counted.
pub struct Ticker<'a> {
    host: &'a dyn Host,
    tick: Cell<Tick>,
    due: Cell<f64>,
}

impl<'a> Ticker<'a> {
    pub fn new(host: &'a dyn Host, counts: Counts) -> Self {
        let due = Cell::new(host.milliseconds() + TICK_MILLISECONDS);
        Self { host, tick: Cell::new(Tick { bytes: 0, counts }), due }
    }

    pub fn count(&self, counts: Counts) {
        if counts.read.is_multiple_of(CLOCK_STRIDE) {
            self.update(Tick { counts, ..self.tick.get() });
        }
    }

    fn update(&self, tick: Tick) {
        self.tick.set(tick);
        let now = self.host.milliseconds();
        if now >= self.due.get() {
            self.host.tick(tick);
            self.due.set(now + TICK_MILLISECONDS);
        }
    }
}

impl Sources for Ticker<'_> {
    fn open(&self, number: usize) -> io::Result<Box<dyn Source + '_>> {
        Ok(Box::new(Counted { source: self.host.sources().open(number)?, ticker: self }))
    }
}

struct Counted<'a> {
    source: Box<dyn Source + 'a>,
    ticker: &'a Ticker<'a>,
}

impl Source for Counted<'_> {
    fn size(&self) -> Option<u64> {
        self.source.size()
    }

    fn has_spare_thread(&self) -> bool {
        self.source.has_spare_thread()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let count = self.source.read_at(buffer, offset)?;
        let tick = self.ticker.tick.get();
        self.ticker.update(Tick { bytes: tick.bytes + count as u64, ..tick });
        Ok(count)
    }
}
