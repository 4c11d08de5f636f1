//! What the driver asks of a worker, and what the worker replies. Only Rust reads either.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::browse::{Query, Row};
use super::needs::{Needs, Wish};
use super::paths::{PathsCursor, PathsRequest};
use super::progress::Counts;
use super::sealed::{Json, Packed};
use super::spec_writer::Redraft;
use crate::input::{Extent, Input, PartId, Plan, Problem, Receipt};
use crate::network::Granularity;
use crate::report::outcomes::{Carried, Tallies, Topic};
use crate::report::workbench::{Detail, TextFile, Vocabulary};
use crate::report::{Figure, ReportFormat, Summary, Verdict};
use crate::verify::{CauseId, Change, ClassRef, Name, Tally};

const MENTIONED_UNDECIDED: usize = 10;

/// In the order of a run, and then the questions about one.
#[derive(Clone, Serialize, Deserialize)]
pub enum Task {
    /// Forgets all classes.
    Load {
        plan: Plan,
        slice_bytes: Option<usize>,
    },
    /// Reads the inputs that are not paths.
    Locate {
        inputs: Vec<Input>,
        group_by: Option<String>,
    },
    /// From now on each class is decided as it is read.
    Start {
        spec: String,
        granularity: Option<Granularity>,
        takes_shortcuts: bool,
    },
    /// Reads some of the files that are needed together. The worker keeps their digests, sends them, or both.
    Digest {
        files: Vec<(usize, Extent)>,
        keeps: bool,
        sends: bool,
    },
    TakeDigests {
        digests: Vec<(usize, ByteBuf)>,
    },
    Read {
        part: PartId,
        extent: Option<Extent>,
    },
    /// Gives every part's receipt, by which classes get their file and index.
    Settle {
        receipts: Vec<Receipt>,
    },
    /// Decides classes that were read before the check started.
    CatchUp {
        milliseconds: f64,
    },
    Tally,
    /// For the first worker, which keeps the sum.
    Merge {
        tallies: Vec<(Packed<Tally>, Packed<Tallies>)>,
    },
    Describe {
        wanted: Packed<Wanted>,
    },
    /// For the first worker.
    Summarize {
        described: Vec<Packed<Described>>,
        strict: bool,
    },
    /// Tells what the outcomes are, so that their classes can be found.
    Topics {
        topics: Packed<Vec<Topic>>,
    },

    /// With no format, these two use the layout that a streaming worker was made with.
    Frame {
        format: Option<ReportFormat>,
        figures: Vec<Figure>,
    },
    Entries {
        format: Option<ReportFormat>,
        from: ClassRef,
        is_first: bool,
    },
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
        to: Option<String>,
    },
    Extract {
        at: ClassRef,
    },
    Vocabulary,
    /// Needs no check.
    Paths {
        request: PathsRequest,
        cursor: PathsCursor,
    },
    Needs {
        wish: Wish,
    },
    /// For the first worker.
    Write {
        wish: Wish,
        needs: Vec<Packed<Needs>>,
    },
}

impl Task {
    /// What is worth reading ahead for it.
    pub fn extents(&self) -> Vec<Extent> {
        match self {
            Self::Digest { files, .. } => files.iter().map(|&(_, extent)| extent).collect(),
            Self::Read { extent, .. } => Vec::from_iter(*extent),
            _ => Vec::new(),
        }
    }
}

/// What the summary needs to know beyond the tallies.
#[derive(Serialize, Deserialize)]
pub struct Wanted {
    /// Each is described by the worker that has its first class.
    pub causes: Vec<(CauseId, ClassRef)>,
    pub devices: Vec<Name>,
}

#[derive(Serialize, Deserialize)]
pub struct Described {
    pub changes: Vec<(CauseId, Change)>,
    pub carried: Vec<Carried>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Done,
    Digests(Vec<ByteBuf>),
    Read {
        receipt: Receipt,
        counts: Counts,
    },
    CaughtUp {
        counts: Counts,
    },
    Tally {
        tallies: (Packed<Tally>, Packed<Tallies>),
        failing_parts: Vec<PartId>,
    },
    Wanted(Packed<Wanted>),
    Described(Packed<Described>),
    Conclusion {
        conclusion: Conclusion,
        topics: Packed<Vec<Topic>>,
    },
    Frame(Frame),
    /// Violations of one part, and where to go on from if it has more.
    Entries {
        text: String,
        next: Option<ClassRef>,
    },
    /// The number of selected classes in each of the worker's parts.
    Selected(Vec<(PartId, usize)>),
    Rows(Vec<Json<Row>>),
    Detail(Json<Detail>),
    Files(Json<Vec<TextFile>>),
    Vocabulary(Json<Vocabulary>),
    Needs(Packed<Needs>),
    Redraft(Redraft),
    Spec(String),
    Paths {
        text: String,
        next: PathsCursor,
    },
}

/// How a check came out.
#[derive(Serialize, Deserialize)]
pub struct Conclusion {
    pub verdict: Verdict,
    /// What was not read, and the first classes that were not decided.
    pub problems: Vec<Problem>,
    pub summary: Json<Summary>,
}

impl Conclusion {
    pub fn of(summary: &Summary) -> serde_json::Result<Self> {
        let undecided = summary.undecided.iter().take(MENTIONED_UNDECIDED);
        let problems = summary.errors.iter().chain(undecided).cloned().collect();
        Ok(Self { verdict: summary.verdict, problems, summary: Json::new(summary)? })
    }
}

/// What stands around the violations in a report.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Frame {
    pub head: String,
    pub tail: String,
}

/// Takes apart the reply that a task is known to get.
macro_rules! expect_reply {
    ($reply:expr, $pattern:pat => $value:expr) => {
        match $reply {
            $pattern => $value,
            _ => return Err($crate::run::error::RunError::Message("it answers another task".to_owned())),
        }
    };
}
pub(super) use expect_reply;
