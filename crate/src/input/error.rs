//! Why a file, or a record in it, could not be read. Messages read well after the file's name.

use std::io;

use crate::network::{DatabaseError, NameTooLong};

pub const MAX_RECORD_BYTES: usize = 64 << 20;
/// Specs, location files and workspaces are read whole.
pub const MAX_TEXT_BYTES: usize = 256 << 20;
pub const MAX_MEMBERS: usize = 100_000;
pub const MAX_LIST_LINKS: usize = 4_000_000;
/// Real exports shrink by 10 to 100 times. Past the allowance, more than this is a bomb.
pub const MAX_EXPANSION: u64 = 500;
pub const EXPANSION_ALLOWANCE: u64 = 64 << 20;

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Limit(#[from] Limit),
    #[error(transparent)]
    Name(#[from] NameTooLong),
    #[error(transparent)]
    Database(#[from] DatabaseError),
    #[error("{cause} at byte {offset}")]
    AtByte { offset: u64, cause: String },
    #[error("{cause} (line {line})")]
    OnLine { line: usize, cause: Box<ReadError> },
    #[error("{cause} at line {line}")]
    AtLine { line: usize, cause: Box<ReadError> },
    #[error("it is cut off: the JSON is unfinished at byte {0}")]
    CutOff(u64),
    /// The content is not what its format allows, or not in a form that can be read.
    #[error("{0}")]
    Content(String),
}

impl ReadError {
    pub fn content(cause: impl Into<String>) -> Self {
        Self::Content(cause.into())
    }

    pub fn at_line(self, line: usize) -> Self {
        Self::AtLine { line, cause: Box::new(self) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the record at byte {offset} passes the size limit of {} MB", MAX_RECORD_BYTES >> 20)]
    Record { offset: u64 },
    #[error("line {line} passes the size limit of {} MB", MAX_RECORD_BYTES >> 20)]
    Line { line: usize },
    #[error("its format does not show within the size limit of {} MB for one record", MAX_RECORD_BYTES >> 20)]
    Head,
    #[error("it passes the size limit of {} MB for a spec, locations or a workspace", MAX_TEXT_BYTES >> 20)]
    Text,
    #[error("the archive passes the limit of {MAX_MEMBERS} files")]
    Members,
    #[error("it passes the decompression limit of {MAX_EXPANSION} times its size; unpack it first if it is genuine")]
    Expansion,
    #[error("the flow passes the limit of {MAX_LIST_LINKS} links")]
    ListLinks,
}
