//! Sizes and SHA-256 digests, by which a reviewer can tell what a report is of. They are those that
//! `sha256sum` gives for a file, or for an archive's member once it is extracted.

use std::io::Read;

use sha2::{Digest, Sha256};

use crate::input::{Files, Origin, ReadError};

const BUFFER_BYTES: usize = 1 << 18;

#[derive(Clone)]
pub struct Fingerprint {
    pub bytes: u64,
    pub sha256: String,
}

impl Fingerprint {
    pub fn of_file(files: &Files, origin: &Origin) -> Result<Self, ReadError> {
        let mut stream = files.stored(origin)?;
        let mut hasher = Sha256::new();
        let mut buffer = vec![0; BUFFER_BYTES];
        let mut bytes = 0;
        loop {
            let count = stream.read(&mut buffer)?;
            if count == 0 {
                return Ok(Self::new(bytes, hasher));
            }
            hasher.update(&buffer[..count]);
            bytes += count as u64;
        }
    }

    pub fn of_text(text: &str) -> Self {
        Self::new(text.len() as u64, Sha256::new_with_prefix(text))
    }

    fn new(bytes: u64, hasher: Sha256) -> Self {
        Self { bytes, sha256: hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect() }
    }
}
