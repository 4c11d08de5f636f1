//! The JSON report, version 1. `docs/report.md` describes each field. Fields may be added, but none
//! may change or go.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::file_use::FileUse;
use super::outcomes::Outcome;
use super::place::ClassPlace;
use super::routes::Routes;
use super::traffic::Traffic;
use crate::input::Problem;
use crate::network::{Granularity, Side};
use crate::routing::Understood;
use crate::syntax::{Diagnostic, Severity, Span};
use crate::verify::{ClassCounts, Link, Mark};

/// The code of the warning that rules out a pass: an item of an intent did nothing.
pub const IDLE_ITEM: &str = "idle-item";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Pass,
    Fail,
    Inconclusive,
}

/// The report without its violations, which are streamed.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Summary {
    #[cfg_attr(test, ts(type = "1"))]
    pub version: u32,
    pub verdict: Verdict,
    /// Why the verdict is what it is, with the caveats.
    pub headline: String,
    /// The ways in which a pass says less than it seems to.
    pub caveats: Vec<String>,
    pub granularity: Granularity,
    pub classes: ClassCounts,
    /// What happened in the violations, worst first.
    pub outcomes: Vec<Outcome>,
    /// New drops and loops that the spec lets pass.
    pub excused: Vec<Outcome>,
    /// Each `ignore` item that applied, in words.
    pub ignored: Vec<String>,
    /// Files that were not read to their end. Any of these rules out a pass.
    pub errors: Vec<Problem>,
    /// The first 1,000 undecided classes.
    pub undecided: Vec<Problem>,
    pub warnings: Vec<Note>,
    pub coverage: Vec<Coverage>,
    /// The 200 largest of `causeCount` causes, largest first.
    pub causes: Vec<Cause>,
    pub cause_count: usize,
    /// Every file that was given, with what it was taken for.
    pub files: Vec<FileUse>,
    /// What was understood of the network, if the paths are from routing tables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tables: Option<Understood>,
    /// These two are for the reports that people read.
    #[serde(skip)]
    pub spec: String,
    #[serde(skip)]
    pub figures: Vec<Figure>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PathSet {
    /// A decimal number of any size, or `"infinite"`.
    pub count: String,
    /// All of them up to ten, else the ten shortest. An `any` shows as one hop, `any(target)`.
    pub paths: Vec<Vec<Rc<str>>>,
}

impl PathSet {
    pub fn empty() -> Self {
        Self { count: "0".to_owned(), paths: Vec::new() }
    }
}

/// A class, without the file and index that only the merged run knows.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Violation {
    pub traffic: Vec<Traffic>,
    /// The first hops of the paths at fault.
    pub ingress: Vec<Rc<str>>,
    pub before: PathSet,
    pub after: PathSet,
    pub reasons: Vec<Reason>,
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dispositions: Vec<Disposition>,
    /// All else that the input says of its paths and their hops cannot show.
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<Mark>,
    /// For a class of routing tables: the routes where its paths part. In the page's detail, those of every hop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub routes: Option<Routes>,
}

#[derive(PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Reason {
    /// The sub-spec that is broken.
    pub spec: Rc<str>,
    /// For an intent: the item, as it is written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub item: Option<String>,
    /// For an intent: what is wrong, in words, and at which ingresses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ingress: Vec<String>,
    /// The `id` of its cause.
    pub cause: String,
    /// Expected after the change, and not there.
    pub missing: PathSet,
    /// There after the change, and not allowed.
    pub unexpected: PathSet,
    /// All that the sub-spec expects after the change, and all that it found. Absent for a formula.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<PathSet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed: Option<PathSet>,
    /// The real paths behind `missing` and `unexpected`, where the sub-spec rewrites paths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_before: Option<PathSet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_after: Option<PathSet>,
    /// For a formula: the comparisons that made it false.
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Comparison>,
}

#[derive(PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Comparison {
    pub text: String,
    pub holds: bool,
    /// What a measure such as `count` gave.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// What it was held against, if that is another measure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<String>,
    /// Within `each`: the ingress that it is of.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ingress: Option<Rc<str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub missing: Option<PathSet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unexpected: Option<PathSet>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Disposition {
    pub side: Side,
    pub node: Rc<str>,
    pub disposition: String,
}

/// A drawing that the page gives for the HTML report.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Figure {
    /// The `id` of the outcome that it shows.
    pub outcome: String,
    pub caption: String,
    pub svg: String,
}

/// Violations of one sub-spec with the same links lost and gained. Both are empty if no link changed.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Cause {
    pub id: String,
    pub spec: Rc<str>,
    /// For an intent: the item, as it is written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub item: Option<String>,
    pub classes: u64,
    pub lost: Vec<Link>,
    pub gained: Vec<Link>,
    pub example: ClassPlace,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Coverage {
    pub spec: Rc<str>,
    /// For an intent: the item, as it is written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub item: Option<String>,
    pub span: EditorSpan,
    pub entered: u64,
    pub failed: u64,
}

/// A stretch of the spec as editors count it: in UTF-16 units, and by line and column from 1.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Span"))]
pub struct EditorSpan {
    pub from: usize,
    pub to: usize,
    pub line: usize,
    pub column: usize,
    #[serde(skip)]
    pub bytes: Span,
}

impl EditorSpan {
    pub fn new(text: &str, bytes: &Span) -> Self {
        let units = |text: &str| if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
        let before = &text[..bytes.start];
        let (from, line) = (units(before), memchr::memchr_iter(b'\n', before.as_bytes()).count() + 1);
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Self { from, to: from + units(&text[bytes.clone()]), line, column, bytes: bytes.clone() }
    }
}

/// An error or a warning.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Diagnostic", optional_fields))]
pub struct Note {
    pub severity: Severity,
    pub code: String,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    /// Present if it concerns a place in the spec.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<EditorSpan>,
    /// Present if it concerns flow classes: their number, and the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub classes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<ClassPlace>,
    /// The spec names its code after `allowing`, so that a strict check lets it pass.
    #[cfg_attr(test, ts(as = "Option<_>", optional))]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub allowed: bool,
}

impl Note {
    pub fn new(diagnostic: Diagnostic, spec: &str) -> Self {
        let Diagnostic { severity, code, message, help, span } = diagnostic;
        Self {
            severity,
            code,
            message,
            help,
            span: span.map(|span| EditorSpan::new(spec, &span)),
            classes: None,
            example: None,
            allowed: false,
        }
    }
}
