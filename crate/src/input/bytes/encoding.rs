//! Text encodings. UTF-16 is transcoded as it streams. Windows-1252 cannot be told from UTF-8 by a
//! file's start, so that is settled for each piece of text: what is not UTF-8 is Windows-1252.

use std::borrow::Cow;
use std::io::{self, Read};

pub const BOM: &[u8] = b"\xef\xbb\xbf";

/// The characters of the bytes 0x80 to 0x9f. The other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let character = |&byte: &u8| {
        let special = byte.checked_sub(0x80).and_then(|i| WINDOWS_1252.chars().nth(i.into()));
        special.unwrap_or(byte.into())
    };
    std::str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(character).collect(), Cow::Borrowed)
}

pub fn without_bom(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(BOM).unwrap_or(bytes)
}

pub enum Encoding {
    Bytes,
    Utf16 { big_endian: bool },
    Utf32,
}

impl Encoding {
    /// By the first four bytes: a byte-order mark, or the zeros that pad ASCII.
    pub fn detect(head: &[u8]) -> Self {
        match *head {
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] | [1..=255, 0, 0, 0] | [0, 0, 0, 1..=255] => Self::Utf32,
            [0xff, 0xfe, ..] | [1..=255, 0, _, 0] => Self::Utf16 { big_endian: false },
            [0xfe, 0xff, ..] | [0, 1..=255, 0, _] => Self::Utf16 { big_endian: true },
            _ => Self::Bytes,
        }
    }
}

/// UTF-16 in, UTF-8 out.
pub struct Utf16<R> {
    inner: R,
    big_endian: bool,
    /// Bytes read and not yet decoded: at most the first half of a surrogate pair.
    pending: Vec<u8>,
    decoded: io::Cursor<String>,
}

impl<R: Read> Utf16<R> {
    pub fn new(inner: R, big_endian: bool) -> Self {
        Self { inner, big_endian, pending: Vec::new(), decoded: io::Cursor::default() }
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if self.inner.by_ref().take(1 << 16).read_to_end(&mut self.pending)? == 0 {
                let cut = io::Error::other("it is cut off in the middle of a UTF-16 character");
                return if self.pending.is_empty() { Ok(0) } else { Err(cut) };
            }
            let unit = if self.big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            let mut units: Vec<u16> = self.pending.as_chunks().0.iter().copied().map(unit).collect();
            units.pop_if(|last| (0xd800..0xdc00).contains(last));
            self.pending.drain(..units.len() * 2);
            let text = String::from_utf16(&units).map_err(|_| io::Error::other("it is not valid UTF-16"))?;
            self.decoded = io::Cursor::new(text);
        }
    }
}
