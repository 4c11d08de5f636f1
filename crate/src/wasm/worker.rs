//! What a web worker is asked, and what it answers. An answer bears the tag of its request.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::warm_up::warm_up;
use crate::input::{self, Extent, Files, Input, Role};
use crate::report::{Note, Sentence, sentences};
use crate::rir;
use crate::run::{Host, RunError, Worker};

/// Larger path lists and locations are not offered for editing.
const MAX_EDITABLE_BYTES: usize = 256 << 10;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "camelCase")]
pub enum WorkerRequest {
    /// Tells files apart by content. An archive gives one input for each of its members.
    Inspect {
        files: Vec<NamedSource>,
    },
    Analyze {
        spec: String,
    },
    WarmUp {
        inputs: Vec<Input>,
        specs: Vec<String>,
    },
    /// One of the driver's tasks, which only Rust opens, and what is worth reading ahead for it.
    Task {
        #[cfg_attr(test, ts(type = "Uint8Array"))]
        task: ByteBuf,
        #[expect(dead_code, reason = "it is for the TypeScript around the worker")]
        extents: Vec<Extent>,
    },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "value", rename_all = "camelCase")]
pub enum WorkerAnswer {
    /// For each file, its inputs.
    Inspect(Vec<Vec<Inspected>>),
    Analyze(SpecInfo),
    WarmUp(()),
    /// For the driver alone.
    Task(#[cfg_attr(test, ts(type = "Uint8Array"))] ByteBuf),
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NamedSource {
    pub name: String,
    pub source: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Inspected {
    pub input: Input,
    /// The decoded content of a spec or a workspace, and of a path list or locations up to 256 KB.
    pub text: Option<String>,
}

/// What a spec says on its own, with no data.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SpecInfo {
    diagnostics: Vec<Note>,
    /// The RIR as text, unless there are errors.
    rir: Option<String>,
    /// What each checked item, branch and formula demands.
    sentences: Vec<Sentence>,
}

pub fn answer(worker: &mut Worker, request: WorkerRequest, host: &dyn Host) -> Result<WorkerAnswer, RunError> {
    Ok(match request {
        WorkerRequest::Inspect { files } => {
            WorkerAnswer::Inspect(files.iter().map(|file| inspect(file, &Files::new(host.sources()))).collect())
        }
        WorkerRequest::Analyze { spec } => WorkerAnswer::Analyze(analyze(&spec)),
        WorkerRequest::WarmUp { inputs, specs } => WorkerAnswer::WarmUp(warm_up(inputs, specs, host)?),
        WorkerRequest::Task { task, .. } => {
            WorkerAnswer::Task(postcard::to_allocvec(&worker.handle(postcard::from_bytes(&task)?, host))?.into())
        }
    })
}

pub fn analyze(spec: &str) -> SpecInfo {
    let note = |diagnostic| Note::new(diagnostic, spec);
    match rir::compile(spec) {
        Ok(program) => SpecInfo {
            diagnostics: program.warnings.iter().cloned().map(note).collect(),
            rir: Some(program.print()),
            sentences: sentences(&program),
        },
        Err(error) => SpecInfo { diagnostics: vec![note(error)], rir: None, sentences: Vec::new() },
    }
}

pub fn inspect(NamedSource { name, source }: &NamedSource, files: &Files) -> Vec<Inspected> {
    if input::is_litter(name) {
        return Vec::new();
    }
    input::inspect(files, *source, name).into_iter().map(|input| with_text(input, files)).collect()
}

fn with_text(input: Input, files: &Files) -> Inspected {
    let is_document = matches!(input.role, Role::Spec | Role::Workspace);
    let is_editable = (input.format == input::PATH_LIST.title || input.role == Role::Locations)
        && input.size <= MAX_EDITABLE_BYTES as u64;
    if !is_document && !is_editable {
        return Inspected { input, text: None };
    }
    match files.text(&input.origin) {
        Ok(text) => Inspected { input, text: (is_document || text.len() <= MAX_EDITABLE_BYTES).then_some(text) },
        Err(why) => Inspected { input: Input::unreadable(&input.name, input.origin.clone(), &why), text: None },
    }
}
