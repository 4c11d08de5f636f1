//! What a worker is asked, and what it answers. `web/src/engine/protocol.ts` is the other side.
//!
//! A run goes: `load` if the paths are new, `locate` if the locations are, `start`, `read` for each
//! part, `settle`, `catchUp`, `tally`; and on the first worker `merge`, then `summarize` with every
//! worker's `changes`. What passes from worker to worker is JSON text that JavaScript never opens.

use serde::{Deserialize, Serialize};

use crate::input::{Extent, Input, PartId, Receipt, Role};
use crate::network::Granularity;
use crate::report::workbench::{Detail, Query, Row, TextFile, Vocabulary};
use crate::report::{ReportFormat, Note, Summary};
use crate::verify::ClassRef;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Request {
    Inspect {
        names: Vec<String>,
    },
    Analyze {
        spec: String,
    },
    /// Forgets all classes. Answers with the extent of each part.
    Load {
        inputs: Vec<Input>,
        part_bytes: u64,
        slice_bytes: Option<usize>,
    },
    Locate {
        inputs: Vec<Input>,
        group_by: Option<String>,
    },
    /// Answers with the errors that refuse the spec, if any.
    Start {
        spec: String,
        granularity: Option<Granularity>,
    },
    Read {
        part: PartId,
    },
    /// Answers with nothing if the parts met, or else as `Load` does, for reading again.
    Settle {
        receipts: Vec<Receipt>,
    },
    CatchUp {
        milliseconds: f64,
    },
    Tally {},
    Merge {
        tallies: Vec<String>,
    },
    Changes {
        causes: String,
    },
    Summarize {
        changes: Vec<String>,
        strict: bool,
    },
    /// Answers with the number of selected classes in each of this worker's parts.
    Select {
        query: Query,
    },
    Rows {
        query: Query,
        part: PartId,
        skip: usize,
        take: usize,
    },
    Detail {
        at: ClassRef,
    },
    Extract {
        at: ClassRef,
    },
    Vocabulary {},
    Permits {
        cause: String,
    },
    Accept {
        permits: Vec<String>,
    },
    /// Answers with the head and the tail of the report.
    Frame {
        format: ReportFormat,
    },
    /// Answers with the entries of a part from `offset` on, and the offset to go on from, if any.
    Entries {
        format: ReportFormat,
        at: ClassRef,
        is_first: bool,
    },
}

#[derive(Serialize)]
pub struct Inspected {
    pub input: Input,
    pub kind: Role,
    pub title: String,
    pub text: Option<String>,
    pub problem: Option<String>,
}

#[derive(Clone, Copy, Serialize)]
pub struct Progress {
    pub stored: usize,
    pub decided: u64,
    pub violations: u64,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Answer {
    Nothing,
    Inspected(Vec<Inspected>),
    Analysis { diagnostics: Vec<Note>, rir: Option<String> },
    Parts(Vec<Extent>),
    Refusal { refusal: Note },
    Read { receipt: Receipt, progress: Progress },
    CaughtUp { left: usize, progress: Progress },
    Text(String),
    Summary(Box<Summary>),
    Selected(Vec<(PartId, usize)>),
    Rows(Vec<Row>),
    Detail(Box<Detail>),
    Files(Vec<TextFile>),
    Vocabulary(Vocabulary),
    Frame(String, String),
    Entries(String, Option<u64>),
}
