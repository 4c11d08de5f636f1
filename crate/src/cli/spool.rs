//! Holds a worker's output until the verdict that goes before it is known: in memory while it is
//! small, then in an unnamed temporary file.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use tempfile::SpooledTempFile;

use crate::run::Spool;

const IN_MEMORY_BYTES: usize = 8 << 20;
const BUFFER_BYTES: usize = 128 << 10;

pub struct TemporarySpool {
    /// The file is in one of these two: it is written first, and then read.
    writer: Option<BufWriter<SpooledTempFile>>,
    reader: Option<BufReader<SpooledTempFile>>,
    record: Vec<u8>,
}

impl TemporarySpool {
    /// The memory is divided among `workers`.
    pub fn new(workers: usize) -> Self {
        let file = SpooledTempFile::new(IN_MEMORY_BYTES / workers);
        Self { writer: Some(BufWriter::with_capacity(BUFFER_BYTES, file)), reader: None, record: Vec::new() }
    }
}

impl Spool for TemporarySpool {
    fn push(&mut self, number: u64, bytes: &[u8]) -> io::Result<()> {
        let writer = self.writer.as_mut().ok_or(io::ErrorKind::Unsupported)?;
        writer.write_all([number, bytes.len() as u64].map(u64::to_le_bytes).as_flattened())?;
        writer.write_all(bytes)
    }

    fn pop(&mut self) -> io::Result<(u64, &[u8])> {
        if let Some(writer) = self.writer.take() {
            let mut file = writer.into_inner()?;
            file.rewind()?;
            self.reader = Some(BufReader::with_capacity(BUFFER_BYTES, file));
        }
        let reader = self.reader.as_mut().ok_or(io::ErrorKind::Unsupported)?;
        let mut header = [[0; 8]; 2];
        reader.read_exact(header.as_flattened_mut())?;
        let [number, length] = header.map(u64::from_le_bytes);
        self.record.resize(length.try_into().map_err(io::Error::other)?, 0);
        reader.read_exact(&mut self.record)?;
        Ok((number, &self.record))
    }
}
