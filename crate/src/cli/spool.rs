//! Holds a worker's output until the verdict that goes before it is known: in memory while it is
//! small, then in an unnamed temporary file.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use tempfile::SpooledTempFile;

const IN_MEMORY_BYTES: usize = 8 << 20;
const BUFFER_BYTES: usize = 128 << 10;

/// A sequence of records, each a number and some bytes.
pub struct Spool(BufWriter<SpooledTempFile>);

impl Spool {
    /// `shares` is the number of workers, among which the memory is divided.
    pub fn new(shares: usize) -> Self {
        Self(BufWriter::with_capacity(BUFFER_BYTES, SpooledTempFile::new(IN_MEMORY_BYTES / shares)))
    }

    pub fn push(&mut self, number: u64, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all([number, bytes.len() as u64].map(u64::to_le_bytes).as_flattened())?;
        self.0.write_all(bytes)
    }

    pub fn replay(self) -> io::Result<Replay> {
        let mut file = self.0.into_inner()?;
        file.rewind()?;
        Ok(Replay(BufReader::with_capacity(BUFFER_BYTES, file), Vec::new()))
    }
}

pub struct Replay(BufReader<SpooledTempFile>, Vec<u8>);

impl Replay {
    /// The next record, which must exist.
    pub fn next(&mut self) -> io::Result<(u64, &[u8])> {
        let mut header = [[0; 8]; 2];
        self.0.read_exact(header.as_flattened_mut())?;
        let [number, length] = header.map(u64::from_le_bytes);
        self.1.resize(length.try_into().map_err(io::Error::other)?, 0);
        self.0.read_exact(&mut self.1)?;
        Ok((number, &self.1))
    }
}
