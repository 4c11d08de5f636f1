//! Opens files as text, wherever their bytes are.

use std::cell::RefCell;
use std::io::Read;
use std::rc::Rc;

use super::encoding::{decode, without_bom};
use super::inflated::{Inflated, InflatedSoFar};
use super::source::{Origin, Packing, Source, Sources};
use super::stream::{self, Stream, Text};
use crate::input::error::{Limit, MAX_TEXT_BYTES, ReadError};

/// What is worth keeping from one reading of the same sources to the next.
#[derive(Clone, Default)]
pub struct FileCache(Rc<RefCell<InflatedSoFar>>);

pub struct Files<'a> {
    sources: &'a dyn Sources,
    cache: FileCache,
}

impl<'a> Files<'a> {
    pub fn new(sources: &'a dyn Sources) -> Self {
        Self::with_cache(sources, FileCache::default())
    }

    pub fn with_cache(sources: &'a dyn Sources, cache: FileCache) -> Self {
        Self { sources, cache }
    }

    /// The decompressed bytes of a gzipped source.
    pub fn inflated(&self, number: usize) -> Result<Rc<dyn Source + 'a>, ReadError> {
        Ok(Rc::new(Inflated { number, compressed: self.source(number)?, so_far: self.cache.0.clone() }))
    }

    pub fn source(&self, number: usize) -> Result<Rc<dyn Source + 'a>, ReadError> {
        Ok(self.sources.open(number)?.into())
    }

    /// The text from its start, in UTF-8 or Windows-1252, and with its byte-order mark if it has one.
    pub fn open(&self, origin: &Origin) -> Result<Text<'a>, ReadError> {
        Ok(stream::text(self.container(origin)?, origin.member.as_ref())?)
    }

    /// The file's own bytes, which may be compressed.
    pub fn stored(&self, origin: &Origin) -> Result<Stream<'a>, ReadError> {
        Ok(stream::stored(self.container(origin)?, origin.member.as_ref(), &Rc::default()))
    }

    fn container(&self, origin: &Origin) -> Result<Rc<dyn Source + 'a>, ReadError> {
        match &origin.member {
            Some(member) if member.packing == Packing::TarGzip => self.inflated(origin.source),
            _ => self.source(origin.source),
        }
    }

    /// The text from `offset` on, which must be 0 unless the text is the file's own bytes.
    pub fn open_at(&self, origin: &Origin, offset: u64) -> Result<Stream<'a>, ReadError> {
        if offset == 0 {
            return Ok(self.open(origin)?.stream);
        }
        Ok(stream::raw(self.source(origin.source)?, offset))
    }

    /// The whole text, decoded.
    pub fn text(&self, origin: &Origin) -> Result<String, ReadError> {
        let mut bytes = Vec::new();
        if self.open(origin)?.stream.take(MAX_TEXT_BYTES as u64 + 1).read_to_end(&mut bytes)? > MAX_TEXT_BYTES {
            return Err(Limit::Text.into());
        }
        Ok(decode(without_bom(&bytes)).into_owned())
    }
}
