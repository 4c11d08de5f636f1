//! Finds the line of a byte offset. Lines are counted only on failure, by reading again.

use std::io::Read;

use super::files::Files;
use super::source::Origin;
use super::stream::Stream;
use crate::input::error::ReadError;

/// Further into a file, the byte alone is given.
const LINES_WITHIN_BYTES: u64 = 32 << 20;

/// It is quickest on ever larger offsets.
pub struct LineFinder<'a> {
    files: &'a Files<'a>,
    origin: &'a Origin,
    progress: Option<Progress<'a>>,
}

/// A second reading of the text.
struct Progress<'a> {
    stream: Stream<'a>,
    offset: u64,
    line: usize,
}

impl<'a> LineFinder<'a> {
    pub fn new(files: &'a Files<'a>, origin: &'a Origin) -> Self {
        Self { files, origin, progress: None }
    }

    /// Adds the line to an error that has a byte.
    pub fn locate(&mut self, error: ReadError) -> ReadError {
        if let ReadError::AtByte { offset, .. } = error
            && let Some(line) = self.line_at(offset)
        {
            return ReadError::OnLine { line, cause: Box::new(error) };
        }
        error
    }

    fn line_at(&mut self, offset: u64) -> Option<usize> {
        let is_pipe = self.files.source(self.origin.source).ok()?.size().is_none();
        if is_pipe || offset > LINES_WITHIN_BYTES {
            return None;
        }
        let mut progress = match self.progress.take() {
            Some(progress) if progress.offset <= offset => progress,
            _ => Progress { stream: self.files.open(self.origin).ok()?.stream, offset: 0, line: 1 },
        };
        let mut bytes = Vec::new();
        progress.stream.by_ref().take(offset - progress.offset).read_to_end(&mut bytes).ok()?;
        let line = progress.line + memchr::memchr_iter(b'\n', &bytes).count();
        self.progress = Some(Progress { offset, line, ..progress });
        Some(line)
    }
}
