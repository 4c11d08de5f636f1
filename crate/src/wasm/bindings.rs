//! The one object that JavaScript sees.

use std::cell::{Cell, RefCell};
use std::io;

use js_sys::{Array, Function, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

use super::{Host, Session};
use crate::input::{Source, Sources};

/// Each read of a `Blob` is a round trip to another process, so reads that follow one another grow.
const MIN_READ_BYTES: u64 = 64 << 10;
const MAX_READ_BYTES: u64 = 32 << 20;

#[wasm_bindgen]
#[derive(Default)]
pub struct Verifier(Session);

#[wasm_bindgen]
impl Verifier {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        console_error_panic_hook::set_once();
        Self::default()
    }

    /// Each of `files` is an offset, the bytes from there that are at hand, and a `Blob` for the rest
    /// if there is any. `progress` is given the bytes read in this call, the classes stored and the
    /// violations so far. What is thrown is a string for the user.
    pub fn call(&mut self, request: JsValue, files: Array, progress: Function) -> Result<JsValue, JsValue> {
        let answer = self
            .0
            .handle(serde_wasm_bindgen::from_value(request)?, &JsHost { files, progress, bytes: Cell::new(0) })?;
        Ok(answer.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
    }
}

struct JsHost {
    files: Array,
    progress: Function,
    bytes: Cell<u64>,
}

impl Host for JsHost {
    fn sources(&self) -> &dyn Sources {
        self
    }

    fn milliseconds(&self) -> f64 {
        js_sys::Date::now()
    }

    fn progress(&self, stored: usize, violations: u64) {
        let [bytes, stored, violations] =
            [self.bytes.get(), stored as u64, violations].map(|number| JsValue::from(number as f64));
        let _ = self.progress.call3(&JsValue::NULL, &bytes, &stored, &violations);
    }
}

impl Sources for JsHost {
    fn open(&self, number: usize) -> io::Result<Box<dyn Source + '_>> {
        let file = self.files.get(number.try_into().map_err(io::Error::other)?).unchecked_into::<Array>();
        let (start, held) = (file.get(0).as_f64().unwrap_or(0.0) as u64, file.get(1).unchecked_into::<Uint8Array>());
        let blob = Some(file.get(2)).filter(|blob| !blob.is_undefined()).map(JsValue::unchecked_into::<Blob>);
        let size = blob.as_ref().map_or(held.length().into(), |blob| blob.size() as u64);
        Ok(Box::new(JsFile { blob, size, held: RefCell::new((start, held)), bytes: &self.bytes }))
    }
}

struct JsFile<'a> {
    blob: Option<Blob>,
    size: u64,
    /// The bytes last read, behind their offset. Without a blob, they are the whole file.
    held: RefCell<(u64, Uint8Array)>,
    bytes: &'a Cell<u64>,
}

impl Source for JsFile<'_> {
    fn size(&self) -> Option<u64> {
        Some(self.size)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let (start, held) = &mut *self.held.borrow_mut();
        let length = u64::from(held.length());
        if let Some(blob) =
            self.blob.as_ref().filter(|_| offset < self.size && !(*start..*start + length).contains(&offset))
        {
            let wanted = if offset == *start + length { length * 4 } else { 0 };
            let end = offset + wanted.clamp(MIN_READ_BYTES, MAX_READ_BYTES);
            let read = blob
                .slice_with_f64_and_f64(offset as f64, end as f64)
                .and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice));
            let unreadable =
                || io::Error::other("the browser could not read it; if it has changed or moved, add it again");
            (*start, *held) = (
                offset,
                read.ok()
                    .map(|bytes| Uint8Array::new(&bytes))
                    .filter(|bytes| bytes.length() > 0)
                    .ok_or_else(unreadable)?,
            );
        }
        let from = u32::try_from(offset.saturating_sub(*start)).unwrap_or(u32::MAX).min(held.length());
        let count = buffer.len().min((held.length() - from) as usize);
        held.subarray(from, from + count as u32).copy_to(&mut buffer[..count]);
        self.bytes.set(self.bytes.get() + count as u64);
        Ok(count)
    }
}
