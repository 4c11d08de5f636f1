//! What gets bytes: the shells' sources, archives, compression and encodings. Nothing here knows a format.

pub mod archive;
pub mod encoding;
pub mod files;
mod gzip;
#[cfg(not(target_family = "wasm"))]
mod gzip_thread;
mod inflated;
pub mod lines;
pub mod source;
pub mod stream;
mod tar;
mod zip;

/// Whether a file starts as an archive does, or as gzip.
pub fn is_packed(head: &[u8]) -> bool {
    zip::is_zip(head) || gzip::is_gzip(head) || tar::is_tar(head)
}
