//! Tells archives from other files, and lists their members.

use std::io::Read;

use super::files::Files;
use super::gzip::{Gunzip, is_gzip};
use super::source::{Entry, Packing};
use super::{stream, tar, zip};
use crate::input::error::ReadError;

/// So much of a file tells whether it is an archive. A gzip's own header may hold a long name.
pub const HEAD_BYTES: u64 = 8 << 10;

#[derive(Clone, Copy)]
enum Archive {
    Zip,
    Tar,
    TarGzip,
}

fn archive(head: &[u8]) -> Option<Archive> {
    if zip::is_zip(head) {
        return Some(Archive::Zip);
    }
    if !is_gzip(head) {
        return tar::is_tar(head).then_some(Archive::Tar);
    }
    let mut block = [0; tar::BLOCK_BYTES];
    (Gunzip::new(head).read_exact(&mut block).is_ok() && tar::is_tar(&block)).then_some(Archive::TarGzip)
}

/// An archive is read more than once, so a shell must store one that comes from a pipe.
pub fn is_archive(head: &[u8]) -> bool {
    archive(head).is_some()
}

/// `None` if the source is no archive.
pub fn entries(files: &Files, number: usize) -> Result<Option<Vec<Entry>>, ReadError> {
    let source = files.source(number)?;
    let mut head = Vec::new();
    stream::raw(source.clone(), 0).take(HEAD_BYTES).read_to_end(&mut head)?;
    let entries = match archive(&head) {
        None => return Ok(None),
        Some(Archive::Zip) => zip::entries(&*source)?,
        Some(Archive::Tar) => tar::entries(stream::raw(source, 0), &Packing::Tar)?,
        Some(Archive::TarGzip) => tar::entries(stream::raw(files.inflated(number)?, 0), &Packing::TarGzip)?,
    };
    if entries.iter().any(|entry| entry.path == "[Content_Types].xml" || entry.path == "META-INF/manifest.xml") {
        return Err(ReadError::content("it is an Office document; save the sheet as CSV"));
    }
    Ok(Some(entries))
}
