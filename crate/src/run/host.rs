//! What a worker needs from the shell around it.

use std::io;

use super::progress::Tick;
use crate::input::{Inventory, Problem, Sources};

pub trait Host {
    fn sources(&self) -> &dyn Sources;

    /// Since any fixed moment.
    fn milliseconds(&self) -> f64;

    /// Told now and then while a part is read. It belongs in the driver's `Meter`.
    fn tick(&self, tick: Tick);

    /// Workers that share memory need read the locations only once.
    fn inventory(&self, read: &dyn Fn() -> Result<Inventory, Problem>) -> Result<Inventory, Problem> {
        read()
    }
}

/// Records, each a number and some bytes, that are all written and then read back once, in order.
pub trait Spool {
    fn push(&mut self, number: u64, bytes: &[u8]) -> io::Result<()>;

    /// The next record, which must exist.
    fn pop(&mut self) -> io::Result<(u64, &[u8])>;
}
