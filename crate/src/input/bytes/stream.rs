//! From a source's bytes to its text: out of a zip, out of gzip, out of UTF-16, all streamed.

use std::cell::Cell;
use std::io::{self, Read};
use std::rc::Rc;

use flate2::read::DeflateDecoder;

use super::encoding::{self, Encoding};
use super::gzip::{Gunzip, is_gzip};
use super::source::{Member, Packing, Source};
use crate::input::error::{EXPANSION_ALLOWANCE, Limit, MAX_EXPANSION};

pub type Stream<'a> = Box<dyn Read + 'a>;

struct Slice<'a> {
    source: Rc<dyn Source + 'a>,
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
pub fn raw<'a>(source: Rc<dyn Source + 'a>, offset: u64) -> Stream<'a> {
    Box::new(Slice { source, offset, end: u64::MAX, consumed: Rc::default() })
}

pub struct Text<'a> {
    pub stream: Stream<'a>,
    /// Its bytes in its source, or 0 for a pipe.
    pub stored_bytes: u64,
    /// The text is the file's own bytes, so reading may start at any offset.
    pub is_seekable: bool,
}

/// The bytes of a file, or of an archive's member as it would be extracted. `consumed` counts the source's.
pub fn stored<'a>(source: Rc<dyn Source + 'a>, member: Option<&Member>, consumed: &Rc<Cell<u64>>) -> Stream<'a> {
    let (offset, end) = member.map_or((0, u64::MAX), |member| (member.start, member.end));
    let mut stream: Stream = Box::new(Slice { source, offset, end, consumed: consumed.clone() });
    if let Some(&Member { packing: Packing::Zip { deflated, crc }, .. }) = member {
        if deflated {
            let inner = Box::new(DeflateDecoder::new(stream));
            stream = Box::new(Decompressed { inner, consumed: consumed.clone(), produced: 0 });
        }
        stream = Box::new(Checked { inner: flate2::CrcReader::new(stream), crc });
    }
    stream
}

/// Opens a file or an archive's member as text. A UTF-8 byte-order mark is left in.
pub fn text<'a>(source: Rc<dyn Source + 'a>, member: Option<&Member>) -> io::Result<Text<'a>> {
    let size = source.size();
    let has_spare_thread = source.has_spare_thread();
    let consumed = Rc::new(Cell::new(0));
    let stream = stored(source, member, &consumed);
    let guard = |inner| Box::new(Decompressed { inner, consumed: consumed.clone(), produced: 0 });
    let (mut head, mut stream) = peek(stream)?;
    let gzipped = is_gzip(&head);
    if gzipped {
        (head, stream) = peek(guard(gunzip(stream, has_spare_thread)?))?;
    }
    let mut is_seekable = size.is_some() && member.is_none() && !gzipped;
    match Encoding::detect(&head) {
        Encoding::Bytes => {}
        Encoding::Utf16 { big_endian } => {
            stream = Box::new(encoding::Utf16::new(stream, big_endian));
            is_seekable = false;
        }
        Encoding::Utf32 => return Err(io::Error::other("it is in UTF-32; save it as UTF-8")),
    }
    let stored_bytes = member.map_or(size.unwrap_or(0), |member| member.end - member.start);
    Ok(Text { stream, stored_bytes, is_seekable })
}

#[cfg_attr(target_family = "wasm", expect(unused_variables, reason = "a web worker starts no threads"))]
fn gunzip(compressed: Stream<'_>, has_spare_thread: bool) -> io::Result<Stream<'_>> {
    #[cfg(not(target_family = "wasm"))]
    if has_spare_thread {
        return Ok(Box::new(super::gzip_thread::ThreadedGunzip::new(compressed)?));
    }
    Ok(Box::new(Gunzip::new(compressed)))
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
        let count = self.inner.read(buffer).map_err(damaged)?;
        self.produced += count as u64;
        check_expansion(self.consumed.get(), self.produced)?;
        Ok(count)
    }
}

/// Words a decompressor's error for people.
pub fn damaged(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => io::Error::other("the compressed data is cut off"),
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            io::Error::other(format!("the compressed data is damaged ({error})"))
        }
        _ => error,
    }
}

pub fn check_expansion(consumed: u64, produced: u64) -> io::Result<()> {
    if produced > EXPANSION_ALLOWANCE.max(consumed * MAX_EXPANSION) {
        Err(io::Error::other(Limit::Expansion))
    } else {
        Ok(())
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
