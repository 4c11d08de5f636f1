//! The members of a tar, which may be gzipped.

use std::io::{self, Read};

use tar::{Archive, EntryType};

use super::encoding::decode;
use super::source::{Entry, Member, Packing};
use crate::input::error::{Limit, MAX_MEMBERS, ReadError};

pub const BLOCK_BYTES: usize = 512;

pub fn is_tar(head: &[u8]) -> bool {
    head.get(257..262) == Some(b"ustar")
}

/// In the archive's own order, in which they are quickest to read. The stream is read to its end, so that
/// gzip's checksum is tried.
pub fn entries(stream: impl Read, packing: &Packing) -> Result<Vec<Entry>, ReadError> {
    let damaged = |error: io::Error| ReadError::content(format!("the tar is cut off or damaged ({error})"));
    let mut archive = Archive::new(stream.take(u64::MAX));
    // Archives that were put together with `cat` have an end in their middle.
    archive.set_ignore_zeros(true);
    let mut found = Vec::new();
    let mut end_of_members = 0;
    for entry in archive.entries().map_err(damaged)? {
        let entry = entry.map_err(damaged)?;
        let start = entry.raw_file_position();
        let end = start.saturating_add(entry.size());
        end_of_members = end.div_ceil(BLOCK_BYTES as u64).saturating_mul(BLOCK_BYTES as u64);
        let member = match entry.header().entry_type() {
            EntryType::Directory | EntryType::XGlobalHeader => continue,
            EntryType::Regular | EntryType::Continuous => Ok(Member { start, end, packing: packing.clone() }),
            _ => Err(ReadError::content("it is a link or a special file; pack it with `tar -h --hard-dereference`")),
        };
        if found.len() == MAX_MEMBERS {
            return Err(Limit::Members.into());
        }
        found.push(Entry { path: decode(&entry.path_bytes()).trim_start_matches("./").to_owned(), member });
    }
    let length = u64::MAX - archive.into_inner().limit();
    if length <= end_of_members {
        return Err(ReadError::content("the tar is cut off: the empty blocks that close it are missing"));
    }
    Ok(found)
}
