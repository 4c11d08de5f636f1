//! A gzipped source as the source of its decompressed bytes, for the members of a tar.gz.
//!
//! Gzip can be read only from its start. So the reading is kept from one member to the next, and members
//! that are read in their order cost one pass in all.

use std::cell::RefCell;
use std::io::{self, Read};
use std::rc::Rc;

use super::gzip::Inflater;
use super::source::Source;
use super::stream::{check_expansion, damaged, raw};

/// So much of what was last decompressed is kept, since a file's start is read again after it is told apart.
const KEPT_BYTES: usize = 2 << 20;
const STEP_BYTES: usize = 256 << 10;

/// How far one source has been decompressed.
#[derive(Default)]
pub struct InflatedSoFar {
    source: Option<usize>,
    inflater: Inflater,
    compressed_bytes: u64,
    /// The last decompressed bytes, and their offset.
    kept: Vec<u8>,
    kept_from: u64,
}

pub struct Inflated<'a> {
    pub number: usize,
    pub compressed: Rc<dyn Source + 'a>,
    pub so_far: Rc<RefCell<InflatedSoFar>>,
}

impl Source for Inflated<'_> {
    fn size(&self) -> Option<u64> {
        self.compressed.size()
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let so_far = &mut *self.so_far.borrow_mut();
        if so_far.source != Some(self.number) || offset < so_far.kept_from {
            *so_far = InflatedSoFar { source: Some(self.number), ..InflatedSoFar::default() };
        }
        while offset >= so_far.kept_from + so_far.kept.len() as u64 {
            // After an error the decoder cannot be trusted to go on.
            if self.step(so_far).inspect_err(|_| so_far.source = None)? == 0 {
                return Ok(0);
            }
        }
        so_far.kept.as_slice().read_at(buffer, offset - so_far.kept_from)
    }
}

impl Inflated<'_> {
    fn step(&self, so_far: &mut InflatedSoFar) -> io::Result<usize> {
        if so_far.kept.len() > 2 * KEPT_BYTES {
            let dropped = so_far.kept.len() - KEPT_BYTES;
            so_far.kept.drain(..dropped);
            so_far.kept_from += dropped as u64;
        }
        let start = so_far.kept.len();
        so_far.kept.resize(start + STEP_BYTES, 0);
        let mut compressed = raw(self.compressed.clone(), so_far.compressed_bytes).take(u64::MAX);
        let count = so_far.inflater.read(&mut compressed, &mut so_far.kept[start..]).map_err(damaged)?;
        so_far.kept.truncate(start + count);
        so_far.compressed_bytes += u64::MAX - compressed.limit();
        check_expansion(so_far.compressed_bytes, so_far.kept_from + so_far.kept.len() as u64)?;
        Ok(count)
    }
}
