//! Parses JSON in a buffer that may end too soon. Then it stops with [`Stop::More`], and the caller
//! starts the value again on a longer buffer.

use std::borrow::Cow;

use super::simd;
use crate::input::bytes::encoding::decode;

const MAX_DEPTH: usize = 100;

#[derive(Debug)]
pub enum Stop {
    More,
    Bad(Box<Fault>),
}

/// A position in the buffer, and what is wrong there.
#[derive(Debug)]
pub struct Fault {
    pub at: usize,
    pub cause: String,
}

/// The bytes between a string's quotes, which are known to be valid.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    pub bytes: &'a [u8],
    escaped: bool,
}

impl<'a> Raw<'a> {
    pub fn text(self) -> Cow<'a, str> {
        if self.escaped { unescape(self.bytes).unwrap_or_default().into() } else { decode(self.bytes) }
    }

    #[inline(always)]
    pub fn is(self, name: &str) -> bool {
        if self.escaped { self.text() == name } else { simd::same_bytes(self.bytes, name.as_bytes()) }
    }
}

fn unescape(bytes: &[u8]) -> Option<String> {
    serde_json::from_str(&format!("\"{}\"", decode(bytes))).ok()
}

pub struct Cursor<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    /// Nothing follows the buffer, so a number at its end is whole.
    is_last: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8], is_last: bool) -> Self {
        Self { bytes, at: 0, is_last }
    }

    #[cold]
    pub fn bad(&self, cause: impl std::fmt::Display) -> Stop {
        Stop::Bad(Box::new(Fault { at: self.at, cause: cause.to_string() }))
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Stop {
        match self.bytes.get(self.at) {
            Some(&byte) if byte.is_ascii_graphic() => {
                self.bad(format_args!("expected {wanted}, found `{}`", char::from(byte)))
            }
            Some(byte) => self.bad(format_args!("expected {wanted}, found the byte 0x{byte:02x}")),
            None => Stop::More,
        }
    }

    /// Moves to the next byte that is not white space.
    #[inline(always)]
    pub fn peek(&mut self) -> Result<u8, Stop> {
        // No space and one space are foreseeable, so the processor need not wait for a search.
        match self.bytes.get(self.at..self.at + 2) {
            Some(&[byte @ b'!'..=0xff, _]) => return Ok(byte),
            Some(&[b' ', byte @ b'!'..=0xff]) => {
                self.at += 1;
                return Ok(byte);
            }
            _ => {}
        }
        if let Some((at, byte)) = simd::skip_indent(self.bytes, self.at) {
            self.at = at;
            return Ok(byte);
        }
        self.at = simd::skip_space(self.bytes, self.at);
        self.bytes.get(self.at).copied().ok_or(Stop::More)
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> Result<bool, Stop> {
        if self.peek()? != byte {
            return Ok(false);
        }
        self.at += 1;
        Ok(true)
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, wanted: &str) -> Result<(), Stop> {
        if self.eat(byte)? { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    #[inline(always)]
    pub fn string(&mut self, wanted: &str) -> Result<Raw<'a>, Stop> {
        self.expect(b'"', wanted)?;
        let (start, end) = (self.at, simd::find_string_stop(self.bytes, self.at));
        if self.bytes.get(end) != Some(&b'"') {
            return self.escaped_string();
        }
        self.at = end + 1;
        Ok(Raw { bytes: &self.bytes[start..end], escaped: false })
    }

    #[cold]
    fn escaped_string(&mut self) -> Result<Raw<'a>, Stop> {
        let start = self.at;
        loop {
            self.at = simd::find_string_stop(self.bytes, self.at);
            match self.bytes.get(self.at) {
                Some(b'\\') => self.at += 2,
                Some(b'"') => break,
                _ => return Err(self.unexpected("the string's closing quote")),
            }
        }
        let bytes = &self.bytes[start..self.at];
        unescape(bytes).ok_or_else(|| self.bad("a string has an invalid escape"))?;
        self.at += 1;
        Ok(Raw { bytes, escaped: true })
    }

    /// A key and its colon.
    #[inline(always)]
    pub fn key(&mut self) -> Result<Raw<'a>, Stop> {
        let key = self.string("a key in double quotes")?;
        self.expect(b':', "`:`")?;
        Ok(key)
    }

    /// An opening bracket, and whether an item follows it.
    #[inline(always)]
    pub fn open(&mut self, open: u8, close: u8, wanted: &str) -> Result<bool, Stop> {
        self.expect(open, wanted)?;
        Ok(!self.eat(close)?)
    }

    /// After an item: whether another follows before `close`.
    #[inline(always)]
    pub fn has_next(&mut self, close: u8) -> Result<bool, Stop> {
        if self.eat(b',')? {
            return Ok(true);
        }
        self.expect(close, if close == b'}' { "`,` or `}`" } else { "`,` or `]`" })?;
        Ok(false)
    }

    #[inline(always)]
    pub fn object(
        &mut self,
        wanted: &str,
        mut field: impl FnMut(&mut Self, Raw<'a>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut more = self.open(b'{', b'}', wanted)?;
        while more {
            let key = self.key()?;
            field(self, key)?;
            more = self.has_next(b'}')?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn array(&mut self, wanted: &str, mut item: impl FnMut(&mut Self) -> Result<(), Stop>) -> Result<(), Stop> {
        let mut more = self.open(b'[', b']', wanted)?;
        while more {
            item(self)?;
            more = self.has_next(b']')?;
        }
        Ok(())
    }

    /// All that follows.
    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    #[inline(always)]
    pub fn eat_null(&mut self) -> Result<bool, Stop> {
        let found = self.peek()? == b'n';
        if found {
            self.word("null")?;
        }
        Ok(found)
    }

    /// Checks any value, and returns its bytes.
    pub fn value(&mut self) -> Result<&'a [u8], Stop> {
        self.peek()?;
        let start = self.at;
        self.skip(0)?;
        Ok(&self.bytes[start..self.at])
    }

    fn skip(&mut self, depth: usize) -> Result<(), Stop> {
        match self.peek()? {
            b'{' | b'[' if depth == MAX_DEPTH => {
                Err(self.bad(format_args!("it passes the nesting limit of {MAX_DEPTH} levels")))
            }
            b'{' => self.object("", |inner, _| inner.skip(depth + 1)),
            b'[' => self.array("", |inner| inner.skip(depth + 1)),
            b'"' => self.string("").map(drop),
            b't' => self.word("true"),
            b'f' => self.word("false"),
            b'n' => self.word("null"),
            b'-' | b'0'..=b'9' => self.number(),
            _ => Err(self.unexpected("a value")),
        }
    }

    fn word(&mut self, word: &str) -> Result<(), Stop> {
        if word.bytes().all(|byte| self.take(|next| next == byte)) { Ok(()) } else { Err(self.unexpected(word)) }
    }

    fn take(&mut self, wanted: impl Fn(u8) -> bool) -> bool {
        let found = self.bytes.get(self.at).is_some_and(|&byte| wanted(byte));
        self.at += usize::from(found);
        found
    }

    fn digits(&mut self) -> Result<(), Stop> {
        let start = self.at;
        while self.take(|byte| byte.is_ascii_digit()) {}
        if self.at > start { Ok(()) } else { Err(self.unexpected("a digit")) }
    }

    fn number(&mut self) -> Result<(), Stop> {
        self.take(|byte| byte == b'-');
        if !self.take(|byte| byte == b'0') {
            self.digits()?;
        }
        if self.take(|byte| byte == b'.') {
            self.digits()?;
        }
        if self.take(|byte| matches!(byte, b'e' | b'E')) {
            self.take(|byte| matches!(byte, b'+' | b'-'));
            self.digits()?;
        }
        if self.at == self.bytes.len() && !self.is_last { Err(Stop::More) } else { Ok(()) }
    }
}
