//! What gets bytes: the shells' sources, archives, compression and encodings. Nothing here knows a format.

pub mod encoding;
pub mod files;
pub mod lines;
pub mod source;
pub mod stream;
pub mod zip;
