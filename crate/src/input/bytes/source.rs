//! The bytes that a shell supplies. They are read in slices, and never held whole.

use std::io::{self, Read};

use serde::{Deserialize, Serialize};

use crate::input::error::ReadError;

/// The bytes of one file.
pub trait Source {
    /// `None` for a pipe, which can be read to its end only once.
    fn size(&self) -> Option<u64>;

    /// Reads some bytes at `offset`. Only the end of the file gives 0.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;

    /// Whether a further thread may be started to decompress it.
    fn has_spare_thread(&self) -> bool {
        false
    }
}

/// Files by number. One number always means the same bytes.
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

/// Where a file's bytes are: in a source, and maybe in one member of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Origin {
    pub source: usize,
    pub member: Option<Member>,
}

/// A file in an archive: its path, and where it lies or why it cannot be read.
pub struct Entry {
    pub path: String,
    pub member: Result<Member, ReadError>,
}

/// Where a member's bytes lie in an archive.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Member {
    pub start: u64,
    pub end: u64,
    pub packing: Packing,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Packing {
    Zip {
        deflated: bool,
        crc: u32,
    },
    Tar,
    /// The member's offsets are in the decompressed bytes.
    TarGzip,
}
