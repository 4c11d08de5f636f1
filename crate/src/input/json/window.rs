//! A buffer that slides over a stream, and holds little more than the value being parsed.

use std::io::{self, Read};

use serde::de::DeserializeOwned;

use super::cursor::{Cursor, Stop};
use crate::input::bytes::encoding::{BOM, decode};
use crate::input::bytes::stream::Stream;
use crate::input::error::{Limit, MAX_RECORD_BYTES, ReadError};

pub struct Window<'a> {
    stream: Stream<'a>,
    buffer: Vec<u8>,
    /// The bytes not yet consumed.
    start: usize,
    end: usize,
    /// The stream's offset of the buffer's first byte.
    base: u64,
    ended: bool,
    /// An error that waits until the bytes before it have been used.
    error: Option<io::Error>,
}

impl<'a> Window<'a> {
    /// `offset` is where the stream starts in its file. A byte-order mark is passed over.
    pub fn new(stream: Stream<'a>, offset: u64, slice_bytes: usize) -> Result<Self, ReadError> {
        let buffer = vec![0; slice_bytes.max(BOM.len())];
        let mut window = Self { stream, buffer, start: 0, end: 0, base: offset, ended: false, error: None };
        window.fill()?;
        if offset == 0 && window.held().starts_with(BOM) {
            window.start = BOM.len();
        }
        Ok(window)
    }

    pub fn offset(&self) -> u64 {
        self.base + self.start as u64
    }

    fn held(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Reads on, into a larger buffer if this one is full. False at the end of the stream.
    fn fill(&mut self) -> Result<bool, ReadError> {
        if let Some(error) = self.error.take() {
            return Err(error.into());
        }
        if self.ended {
            return Ok(false);
        }
        self.buffer.copy_within(self.start..self.end, 0);
        self.base = self.offset();
        self.end -= self.start;
        self.start = 0;
        if self.end >= MAX_RECORD_BYTES {
            return Err(Limit::Record { offset: self.base }.into());
        }
        if self.end > self.buffer.len() / 2 {
            self.buffer.resize(MAX_RECORD_BYTES.min(self.buffer.len() * 2), 0);
        }
        while self.end < self.buffer.len() && !self.ended && self.error.is_none() {
            match self.stream.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.ended = true,
                Ok(count) => self.end += count,
                Err(error) => self.error = Some(error),
            }
        }
        Ok(true)
    }

    /// Reads on if little is left, since a record that runs off the end has to be parsed twice.
    pub fn top_up(&mut self) -> Result<(), ReadError> {
        if self.held().len() < self.buffer.len() / 8 && self.error.is_none() {
            self.fill()?;
        }
        Ok(())
    }

    /// Runs `parse` until it has had enough bytes. They are consumed only if it succeeds.
    #[inline]
    pub fn parse<T>(&mut self, mut parse: impl FnMut(&mut Cursor) -> Result<T, Stop>) -> Result<T, ReadError> {
        loop {
            let mut cursor = Cursor::new(self.held(), self.ended);
            match parse(&mut cursor) {
                Ok(value) => {
                    self.start += cursor.at;
                    return Ok(value);
                }
                Err(Stop::Bad(fault)) => {
                    return Err(ReadError::AtByte { offset: self.offset() + fault.at as u64, cause: fault.cause });
                }
                Err(Stop::More) if self.fill()? => {}
                Err(Stop::More) => return Err(ReadError::CutOff(self.base + self.end as u64)),
            }
        }
    }

    /// Consumes white space, and shows the next byte if there is one.
    pub fn peek(&mut self) -> Result<Option<u8>, ReadError> {
        self.advance_to(|bytes| super::simd::skip_space(bytes, 0), u64::MAX)
    }

    /// Consumes all before the next `byte`. False if there is none before the offset `limit`.
    pub fn find(&mut self, byte: u8, limit: u64) -> Result<bool, ReadError> {
        let found = self.advance_to(|bytes| super::simd::find_byte(bytes, 0, byte), limit)?;
        Ok(found.is_some() && self.offset() < limit)
    }

    fn advance_to(&mut self, position: impl Fn(&[u8]) -> usize, limit: u64) -> Result<Option<u8>, ReadError> {
        loop {
            self.start += position(self.held());
            if self.start < self.end || self.offset() >= limit || !self.fill()? {
                return Ok(self.held().first().copied());
            }
        }
    }

    /// Consumes the byte that [`Window::peek`] or [`Window::find`] stopped at.
    pub fn bump(&mut self) {
        self.start = self.end.min(self.start + 1);
    }

    pub fn skip_value(&mut self) -> Result<(), ReadError> {
        self.parse(|cursor| cursor.value().map(drop))
    }

    /// Consumes a value. The inner error is for valid JSON of the wrong shape.
    pub fn typed<T: DeserializeOwned>(&mut self) -> Result<Result<T, ReadError>, ReadError> {
        self.peek()?;
        let offset = self.offset();
        let value = self.parse(|cursor| Ok(serde_json::from_str(&decode(cursor.value()?))))?;
        Ok(value.map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            ReadError::AtByte { offset, cause: format!("{cause:.200} in the value") }
        }))
    }

    /// Streams an object. `field` must consume each value.
    pub fn object(&mut self, mut field: impl FnMut(&mut Self, &str) -> Result<(), ReadError>) -> Result<(), ReadError> {
        self.items([b'{', b'}'], "an object", |window| {
            let key = window.parse(|cursor| Ok(cursor.key()?.text().into_owned()))?;
            field(window, &key)
        })
    }

    /// Streams an array. `item` must consume each value.
    pub fn array(&mut self, item: impl FnMut(&mut Self) -> Result<(), ReadError>) -> Result<(), ReadError> {
        self.items([b'[', b']'], "a list", item)
    }

    /// Streams the items of an array, or else each value of a file in JSON Lines, to the file's end.
    pub fn records(&mut self, mut record: impl FnMut(&mut Self) -> Result<(), ReadError>) -> Result<(), ReadError> {
        while let Some(byte) = self.peek()? {
            if byte == b'[' { self.array(&mut record)? } else { record(self)? }
        }
        Ok(())
    }

    fn items(
        &mut self,
        [open, close]: [u8; 2],
        wanted: &str,
        mut item: impl FnMut(&mut Self) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut more = self.parse(|cursor| cursor.open(open, close, wanted))?;
        while more {
            item(self)?;
            more = self.parse(|cursor| cursor.has_next(close))?;
        }
        Ok(())
    }
}
