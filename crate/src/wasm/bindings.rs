//! The two objects that JavaScript sees: a `Verifier` on the page's thread, and an `EngineWorker` in each
//! web worker. What either throws is a string for the user.

use std::rc::Rc;
use std::sync::Arc;

use js_sys::futures::{JsFuture, future_to_promise};
use js_sys::{Function, JSON, Object, Promise, Reflect, Uint8Array};
use serde::Serialize;
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use super::blobs::Blobs;
use super::page;
use super::worker;
use crate::input::{Extent, Sources};
use crate::run::{Driver, Host, Meter, Options, Pool, Reply, RunError, Task, Tick, Worker};

/// Each part costs a few milliseconds to open, so parts are large.
const MIN_PART_BYTES: u64 = 4 << 20;
const MAX_PART_BYTES: u64 = 24 << 20;

/// By way of JSON, since answers hold text that workers wrote.
fn to_value(value: &impl Serialize) -> Result<JsValue, JsValue> {
    JSON::parse(&serde_json::to_string(value).map_err(|error| error.to_string())?)
}

/// From `{ kind, …fields }` to `{ [kind]: fields }`, which serde reads with far less code.
fn tag_outside(request: JsValue) -> Result<JsValue, JsValue> {
    let outer = Object::new();
    Reflect::set(&outer, &Reflect::get(&request, &"kind".into())?, &request)?;
    Ok(outer.into())
}

#[wasm_bindgen]
pub struct Verifier {
    driver: Rc<Driver<JsPool>>,
    meter: Arc<Meter>,
}

#[wasm_bindgen]
impl Verifier {
    /// `send(worker, task, extents)` promises that worker's reply.
    #[wasm_bindgen(constructor)]
    pub fn new(max_workers: usize, send: Function, is_run_wanted: Function) -> Self {
        console_error_panic_hook::set_once();
        let options = Options {
            max_workers,
            bytes_per_worker: MIN_PART_BYTES,
            min_part_bytes: MIN_PART_BYTES,
            max_part_bytes: MAX_PART_BYTES,
            slice_bytes: None,
            takes_shortcuts: true,
        };
        let meter = Arc::<Meter>::default();
        Self { driver: Rc::new(Driver::new(JsPool { send, is_run_wanted }, options, meter.clone())), meter }
    }

    /// Takes a `Request`, and promises its `Answer`.
    pub fn ask(&self, request: JsValue) -> Promise {
        let driver = self.driver.clone();
        future_to_promise(async move {
            let answer = page::answer(&driver, from_value(tag_outside(request)?)?).await;
            to_value(&answer.map_err(|error| error.to_string())?)
        })
    }

    /// Takes a worker's `Tick`.
    pub fn tick(&self, worker: usize, tick: JsValue) -> Result<(), JsValue> {
        self.meter.tick(worker, from_value(tick)?);
        Ok(())
    }

    /// Gives the `Progress`.
    pub fn progress(&self) -> Result<JsValue, JsValue> {
        to_value(&self.meter.progress())
    }
}

struct JsPool {
    send: Function,
    is_run_wanted: Function,
}

impl JsPool {
    async fn send(&self, worker: usize, task: &[u8], extents: &[Extent]) -> Result<Vec<u8>, JsValue> {
        let promise = self.send.call3(&JsValue::NULL, &worker.into(), &Uint8Array::from(task), &to_value(&extents)?)?;
        Ok(JsFuture::from(promise.unchecked_into::<Promise>()).await?.unchecked_into::<Uint8Array>().to_vec())
    }
}

impl Pool for JsPool {
    async fn ask(&self, worker: usize, task: Task) -> Result<Reply, RunError> {
        let reply = self.send(worker, &postcard::to_allocvec(&task)?, &task.extents()).await;
        postcard::from_bytes(&reply.map_err(|_| RunError::Interrupted)?)?
    }

    fn is_run_wanted(&self) -> bool {
        self.is_run_wanted.call0(&JsValue::NULL).is_ok_and(|answer| answer.is_truthy())
    }
}

#[wasm_bindgen]
#[derive(Default)]
pub struct EngineWorker(Worker<'static>);

#[wasm_bindgen]
impl EngineWorker {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        console_error_panic_hook::set_once();
        Self::default()
    }

    /// Takes a `WorkerRequest`, and gives its `WorkerAnswer`. `open` gives a file by its number, and
    /// `on_tick` is told each `Tick`.
    pub fn call(&mut self, request: JsValue, open: Function, on_tick: Function) -> Result<JsValue, JsValue> {
        let answer =
            worker::answer(&mut self.0, from_value(tag_outside(request)?)?, &JsHost { blobs: Blobs(open), on_tick });
        let serializer = serde_wasm_bindgen::Serializer::new().serialize_missing_as_null(true);
        Ok(answer.map_err(|error| error.to_string())?.serialize(&serializer)?)
    }
}

struct JsHost {
    blobs: Blobs,
    on_tick: Function,
}

impl Host for JsHost {
    fn sources(&self) -> &dyn Sources {
        &self.blobs
    }

    fn milliseconds(&self) -> f64 {
        js_sys::Date::now()
    }

    fn tick(&self, tick: Tick) {
        // Progress that is not shown does no harm.
        let _ = to_value(&tick).and_then(|tick| self.on_tick.call1(&JsValue::NULL, &tick));
    }
}
