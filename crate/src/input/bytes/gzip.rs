//! Gzip: any number of members, and then maybe the zeros that tapes and block devices add.
//!
//! The state owns no stream, so that it can outlive the file's handle and go on later.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

const FEED_BYTES: usize = 64 << 10;

pub fn is_gzip(head: &[u8]) -> bool {
    head.starts_with(&[0x1f, 0x8b])
}

/// Compressed bytes that wait for the decoder. When they run out it says `WouldBlock`.
#[derive(Default)]
struct Feed {
    bytes: Vec<u8>,
    used: usize,
    is_last: bool,
}

impl BufRead for Feed {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.used == self.bytes.len() && !self.is_last {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        Ok(&self.bytes[self.used..])
    }

    fn consume(&mut self, count: usize) {
        self.used += count;
    }
}

impl Read for Feed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl Feed {
    fn refill(&mut self, compressed: &mut dyn Read) -> io::Result<()> {
        self.bytes.resize(FEED_BYTES, 0);
        let count = compressed.read(&mut self.bytes).inspect_err(|_| self.used = FEED_BYTES)?;
        self.bytes.truncate(count);
        self.used = 0;
        self.is_last = count == 0;
        Ok(())
    }

    /// Passes over zeros, and says whether anything follows them.
    fn has_more(&mut self) -> io::Result<bool> {
        loop {
            let bytes = self.fill_buf()?;
            let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
            if zeros == 0 {
                return Ok(!bytes.is_empty());
            }
            self.consume(zeros);
        }
    }
}

pub struct Inflater(GzDecoder<Feed>);

impl Default for Inflater {
    fn default() -> Self {
        Self(GzDecoder::new(Feed::default()))
    }
}

impl Inflater {
    /// `compressed` must go on where it stopped in the last call.
    pub fn read(&mut self, compressed: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.read_fed(buffer) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => self.0.get_mut().refill(compressed)?,
                outcome => return outcome,
            }
        }
    }

    fn read_fed(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            if count > 0 || buffer.is_empty() || !self.0.get_mut().has_more()? {
                return Ok(count);
            }
            self.0 = GzDecoder::new(std::mem::take(self.0.get_mut()));
        }
    }
}

/// The decompressed bytes of a stream.
pub struct Gunzip<R> {
    compressed: R,
    inflater: Inflater,
}

impl<R> Gunzip<R> {
    pub fn new(compressed: R) -> Self {
        Self { compressed, inflater: Inflater::default() }
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inflater.read(&mut self.compressed, buffer)
    }
}
