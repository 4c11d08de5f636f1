//! Files, folders and pipes as the engine's sources.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use crate::input::{self, Source, Sources};
use crate::util::intern::Map;

const WORTH_A_THREAD_BYTES: u64 = 256 << 10;

enum Place {
    /// Opened anew for each use, so that thousands of files need few descriptors.
    Path(PathBuf),
    Pipe(Mutex<Pipe>),
    /// A pipe that is read more than once, as an archive is.
    Spooled(tempfile::TempPath),
}

/// Keeps what was read while formats are being told, so that it can be read once more.
struct Pipe {
    stream: Box<dyn Read + Send>,
    head: Vec<u8>,
    position: u64,
}

#[derive(Default)]
pub struct Disk {
    places: Vec<Place>,
    /// So that a file which is named twice, by whatever path, is known for one.
    numbers: Map<PathBuf, usize>,
    is_streaming: AtomicBool,
    /// So that they can be read once more, to be hashed.
    pub stores_pipes: bool,
    /// There are more jobs than files to read side by side.
    pub has_spare_thread: bool,
}

pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "(standard input)".to_owned() } else { path.display().to_string() }
}

impl Disk {
    pub fn register(&mut self, path: &Path) -> io::Result<usize> {
        let real_path = std::fs::canonicalize(path).ok().filter(|real| path != Path::new("-") && real.is_file());
        if let Some(&known) = real_path.as_ref().and_then(|real| self.numbers.get(real)) {
            return Ok(known);
        }
        let place = if path == Path::new("-") {
            piped(Box::new(io::stdin()), self.stores_pipes)?
        } else if std::fs::metadata(path)?.is_file() {
            Place::Path(path.to_owned())
        } else {
            piped(Box::new(File::open(path)?), self.stores_pipes)?
        };
        if let Some(real) = real_path {
            self.numbers.insert(real, self.places.len());
        }
        self.places.push(place);
        Ok(self.places.len() - 1)
    }

    /// From now on, pipes keep no more of what they deliver.
    pub fn start_streaming(&self) {
        self.is_streaming.store(true, Relaxed);
    }
}

fn piped(mut stream: Box<dyn Read + Send>, is_stored: bool) -> io::Result<Place> {
    let mut head = Vec::new();
    stream.by_ref().take(input::archive::HEAD_BYTES).read_to_end(&mut head)?;
    if !is_stored && !input::archive::is_archive(&head) {
        return Ok(Place::Pipe(Mutex::new(Pipe { stream, position: head.len() as u64, head })));
    }
    let mut file = tempfile::NamedTempFile::new()?;
    io::copy(&mut head.chain(stream), &mut file)?;
    Ok(Place::Spooled(file.into_temp_path()))
}

impl Sources for Disk {
    fn open(&self, number: usize) -> io::Result<Box<dyn Source + '_>> {
        let path: &Path = match &self.places[number] {
            Place::Pipe(pipe) => return Ok(Box::new(OpenPipe { pipe, is_streaming: &self.is_streaming })),
            Place::Path(path) => path,
            Place::Spooled(path) => path,
        };
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        Ok(Box::new(OpenFile { file, size, has_spare_thread: self.has_spare_thread && size >= WORTH_A_THREAD_BYTES }))
    }
}

struct OpenFile {
    file: File,
    size: u64,
    has_spare_thread: bool,
}

impl Source for OpenFile {
    fn has_spare_thread(&self) -> bool {
        self.has_spare_thread
    }

    fn size(&self) -> Option<u64> {
        Some(self.size)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        (&self.file).seek(SeekFrom::Start(offset))?;
        (&self.file).read(buffer)
    }
}

struct OpenPipe<'a> {
    pipe: &'a Mutex<Pipe>,
    is_streaming: &'a AtomicBool,
}

impl Source for OpenPipe<'_> {
    fn size(&self) -> Option<u64> {
        None
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let pipe = &mut *self.pipe.lock().unwrap_or_else(PoisonError::into_inner);
        if offset < pipe.head.len() as u64 {
            return pipe.head.as_slice().read_at(buffer, offset);
        }
        if offset != pipe.position {
            return Err(io::Error::other("a pipe can be read only once"));
        }
        let count = pipe.stream.read(buffer)?;
        pipe.position += count as u64;
        if !self.is_streaming.load(Relaxed) {
            pipe.head.extend_from_slice(&buffer[..count]);
        }
        Ok(count)
    }
}
