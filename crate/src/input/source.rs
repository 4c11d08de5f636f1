//! From a source's bytes to its text: out of a zip, out of gzip, out of UTF-16, all streamed.

use std::cell::Cell;
use std::io::{self, Read};
use std::rc::Rc;

use flate2::read::{DeflateDecoder, MultiGzDecoder};
use serde::{Deserialize, Serialize};

use super::encoding::{self, Encoding};

/// Real exports shrink by 10 to 100 times. Past the allowance, more than this is a bomb.
const MAX_EXPANSION: u64 = 500;
const EXPANSION_ALLOWANCE: u64 = 64 << 20;

/// The bytes of one file.
pub trait Source {
    /// `None` for a pipe, which can be read to its end only once.
    fn size(&self) -> Option<u64>;
    /// Reads some bytes at `offset`. Only the end of the file gives 0.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;
}

/// Files by number.
pub trait Sources {
    fn open(&self, number: usize) -> io::Result<Box<dyn Source + '_>>;
}

impl Source for &[u8] {
    fn size(&self) -> Option<u64> {
        Some(self.len() as u64)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        usize::try_from(offset).ok().and_then(|offset| self.get(offset..)).unwrap_or_default().read(buffer)
    }
}

impl Sources for Vec<&[u8]> {
    fn open(&self, number: usize) -> io::Result<Box<dyn Source + '_>> {
        Ok(Box::new(*self.get(number).ok_or(io::ErrorKind::NotFound)?))
    }
}

/// Where a member's bytes lie in a zip.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Member {
    pub start: u64,
    pub end: u64,
    pub deflated: bool,
    pub crc: u32,
}

pub type Stream<'a> = Box<dyn Read + 'a>;

struct Slice<'a> {
    source: &'a dyn Source,
    offset: u64,
    end: u64,
    consumed: Rc<Cell<u64>>,
}

impl Read for Slice<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let room = buffer.len().min(usize::try_from(self.end.saturating_sub(self.offset)).unwrap_or(usize::MAX));
        let count = if room == 0 { 0 } else { self.source.read_at(&mut buffer[..room], self.offset)? };
        self.offset += count as u64;
        self.consumed.set(self.consumed.get() + count as u64);
        Ok(count)
    }
}

/// The bytes from `offset` on, as they are.
pub fn raw(source: &dyn Source, offset: u64) -> Stream<'_> {
    Box::new(Slice { source, offset, end: u64::MAX, consumed: Rc::default() })
}

/// Opens a file or a zip's member as text. Also says whether the text is the file's own bytes, in
/// which case reading may start at any offset. A UTF-8 byte-order mark is left in.
pub fn open<'a>(source: &'a dyn Source, member: Option<&Member>) -> io::Result<(Stream<'a>, bool)> {
    let consumed = Rc::new(Cell::new(0));
    let (offset, end) = member.map_or((0, u64::MAX), |member| (member.start, member.end));
    let mut stream: Stream = Box::new(Slice { source, offset, end, consumed: consumed.clone() });
    let guard = |inner| Box::new(Decompressed { inner, consumed: consumed.clone(), produced: 0 });
    if let Some(member) = member {
        if member.deflated {
            stream = guard(Box::new(DeflateDecoder::new(stream)));
        }
        stream = Box::new(Checked { inner: flate2::CrcReader::new(stream), crc: member.crc });
    }
    let (mut head, mut stream) = peek(stream)?;
    let gzipped = head.starts_with(&[0x1f, 0x8b]);
    if gzipped {
        (head, stream) = peek(guard(Box::new(MultiGzDecoder::new(stream))))?;
    }
    Ok(match Encoding::detect(&head) {
        Encoding::Bytes => (stream, member.is_none() && !gzipped),
        Encoding::Utf16 { big_endian } => (Box::new(encoding::Utf16::new(stream, big_endian)), false),
        Encoding::Utf32 => return Err(io::Error::other("it is in UTF-32; save it as UTF-8")),
    })
}

fn peek(mut stream: Stream<'_>) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut head = Vec::new();
    stream.by_ref().take(4).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(io::Cursor::new(head).chain(stream))))
}

struct Decompressed<'a> {
    inner: Stream<'a>,
    consumed: Rc<Cell<u64>>,
    produced: u64,
}

impl Read for Decompressed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => io::Error::other("the compressed data is cut off"),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                io::Error::other(format!("the compressed data is damaged ({error})"))
            }
            _ => error,
        })?;
        self.produced += count as u64;
        if self.produced > EXPANSION_ALLOWANCE.max(self.consumed.get() * MAX_EXPANSION) {
            return Err(io::Error::other(format!(
                "it passes the decompression limit of {MAX_EXPANSION} times its size; unpack it first if it is genuine"
            )));
        }
        Ok(count)
    }
}

struct Checked<'a> {
    inner: flate2::CrcReader<Stream<'a>>,
    crc: u32,
}

impl Read for Checked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.inner.crc().sum() != self.crc {
            return Err(io::Error::other("the zip is damaged: this member's checksum is wrong"));
        }
        Ok(count)
    }
}
