//! The page's files as sources.

use std::cell::RefCell;
use std::io;

use js_sys::{Array, Function, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use crate::input::{Source, Sources};

/// Each read of a `Blob` is a round trip to another process, so reads that follow one another grow.
const MIN_READ_BYTES: u64 = 64 << 10;
const MAX_READ_BYTES: u64 = 32 << 20;

/// Gives for a source's number an offset, the bytes from there that are at hand, and a `Blob` for the
/// rest if there is any.
pub struct Blobs(pub Function);

impl Sources for Blobs {
    fn open(&self, number: usize) -> io::Result<Box<dyn Source + '_>> {
        let file = self
            .0
            .call1(&JsValue::NULL, &number.into())
            .ok()
            .filter(JsValue::is_array)
            .ok_or(io::ErrorKind::NotFound)?;
        let file = file.unchecked_into::<Array>();
        let (start, held) = (file.get(0).as_f64().unwrap_or(0.0) as u64, file.get(1).unchecked_into::<Uint8Array>());
        let blob = Some(file.get(2)).filter(|blob| !blob.is_undefined()).map(JsValue::unchecked_into::<Blob>);
        let size = blob.as_ref().map_or(held.length().into(), |blob| blob.size() as u64);
        Ok(Box::new(JsFile { blob, size, held: RefCell::new((start, held)) }))
    }
}

struct JsFile {
    blob: Option<Blob>,
    size: u64,
    /// The bytes last read, behind their offset. Without a blob, they are the whole file.
    held: RefCell<(u64, Uint8Array)>,
}

impl Source for JsFile {
    fn size(&self) -> Option<u64> {
        Some(self.size)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let (start, held) = &mut *self.held.borrow_mut();
        let length = u64::from(held.length());
        if let Some(blob) = &self.blob
            && offset < self.size
            && !(*start..*start + length).contains(&offset)
        {
            let wanted = if offset == *start + length { length * 4 } else { 0 };
            *held = read_slice(blob, offset, offset + wanted.clamp(MIN_READ_BYTES, MAX_READ_BYTES))?;
            *start = offset;
        }
        let from = u32::try_from(offset.saturating_sub(*start)).unwrap_or(u32::MAX).min(held.length());
        let count = buffer.len().min((held.length() - from) as usize);
        held.subarray(from, from + count as u32).copy_to(&mut buffer[..count]);
        Ok(count)
    }
}

fn read_slice(blob: &Blob, start: u64, end: u64) -> io::Result<Uint8Array> {
    let slice = blob.slice_with_f64_and_f64(start as f64, end as f64);
    match slice.and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice)) {
        Ok(bytes) if bytes.byte_length() > 0 => Ok(Uint8Array::new(&bytes)),
        _ => Err(io::Error::other("the browser could not read it; if it has changed or moved, add it again")),
    }
}
