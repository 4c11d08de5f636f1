//! The members of a zip.

use std::io;

use rawzip::{CompressionMethod, RECOMMENDED_BUFFER_SIZE, ReaderAt, ZipLocator};

use super::encoding::decode;
use super::source::{Entry, Member, Packing, Source};
use crate::input::error::{Limit, MAX_MEMBERS, ReadError};
use crate::util::sort::Sort;

struct Bytes<'a>(&'a dyn Source);

impl ReaderAt for Bytes<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.0.read_at(buffer, offset)
    }
}

pub fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub fn entries(source: &dyn Source) -> Result<Vec<Entry>, ReadError> {
    let size =
        source.size().ok_or(ReadError::content("a zip cannot be read from a pipe; give it as a file, or use gzip"))?;
    let damaged = |error: rawzip::Error| ReadError::content(format!("the zip is cut off or damaged ({error})"));
    let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
    let archive = ZipLocator::new().locate_in_reader(Bytes(source), &mut buffer, size).map_err(|(_, e)| damaged(e))?;
    let mut entries = archive.entries(&mut buffer);
    let (mut found, mut listed, mut total) = (Vec::new(), 0, 0u64);
    while let Some(entry) = entries.next_entry().map_err(damaged)? {
        listed += 1;
        if entry.is_dir() {
            continue;
        }
        if found.len() == MAX_MEMBERS {
            return Err(Limit::Members.into());
        }
        let (start, end) = archive.get_entry(entry.wayfinder()).map_err(damaged)?.compressed_data_range();
        total = total.saturating_add(end.saturating_sub(start));
        if total > size {
            return Err(ReadError::content("the zip is damaged: its members overlap"));
        }
        let method = entry.compression_method();
        let deflated = method == CompressionMethod::DEFLATE;
        let member = if entry.flags().is_encrypted() {
            Err(ReadError::content("it is encrypted; unpack the zip first"))
        } else if deflated || method == CompressionMethod::STORE {
            Ok(Member { start, end, packing: Packing::Zip { deflated, crc: entry.crc32() } })
        } else {
            Err(ReadError::content("it is not compressed with deflate; unpack the zip first"))
        };
        found.push(Entry { path: decode(entry.file_path().as_bytes()).replace('\\', "/"), member });
    }
    // Old writers let the count wrap at 16 bits.
    if listed % (1 << 16) != archive.entries_hint() % (1 << 16) {
        return Err(ReadError::content("the zip is damaged: some of its members are missing"));
    }
    found.order_by(|a, b| a.path.cmp(&b.path));
    Ok(found)
}
