//! What a report for a ticket holds before its violations, as plain text for Markdown and HTML to lay out.

use super::phrases;
use super::words::{counted, grouped};
use crate::report::file_use::FileUse;
use crate::report::fingerprint::Fingerprint;
use crate::report::model::Summary;
use crate::report::outcomes::Outcome;

pub struct Column {
    pub title: &'static str,
    pub is_number: bool,
    /// It holds digests.
    pub is_code: bool,
}

pub enum Block<'a> {
    Outcomes(&'a [Outcome]),
    List(Vec<String>),
    Table { columns: Vec<Column>, rows: Vec<Vec<String>> },
    Paragraph(String),
    Code(&'a str),
}

pub struct Section<'a> {
    pub title: &'static str,
    pub blocks: Vec<Block<'a>>,
}

impl Block<'_> {
    fn is_empty(&self) -> bool {
        match self {
            Self::Outcomes(outcomes) => outcomes.is_empty(),
            Self::List(lines) => lines.is_empty(),
            Self::Table { rows, .. } => rows.is_empty(),
            Self::Paragraph(_) | Self::Code(_) => false,
        }
    }
}

/// The line under the headline.
pub fn byline(summary: &Summary) -> String {
    format!("{}. Checked by Rela {}.", phrases::counts(summary), env!("CARGO_PKG_VERSION"))
}

/// Those that have something to say.
pub fn sections(summary: &Summary) -> Vec<Section<'_>> {
    let list = |lines: &mut dyn Iterator<Item = String>| vec![Block::List(lines.collect())];
    let section = |title, blocks| Section { title, blocks };
    let spec = Fingerprint::of_text(&summary.spec);
    let of_spec = format!("{}, SHA-256 {}", counted(spec.bytes, "byte", "bytes"), spec.sha256);
    let mut sections = vec![
        section("Outcomes", vec![Block::Outcomes(&summary.outcomes)]),
        section(
            "Not read or not decided",
            list(&mut summary.errors.iter().chain(&summary.undecided).map(phrases::problem)),
        ),
        section("Excused", vec![Block::Outcomes(&summary.excused), Block::List(phrases::waivers(summary))]),
        section("Warnings", list(&mut summary.warnings.iter().map(phrases::note))),
        section("Spec", vec![Block::Code(&summary.spec), Block::Paragraph(of_spec)]),
        section("Coverage", vec![coverage(summary)]),
        section("Files", vec![files(summary)]),
        section("Routing tables", list(&mut summary.tables.iter().map(phrases::tables))),
    ];
    for section in &mut sections {
        section.blocks.retain(|block| !block.is_empty());
    }
    sections.retain(|section| !section.blocks.is_empty());
    sections
}

fn text(title: &'static str) -> Column {
    Column { title, is_number: false, is_code: false }
}

fn number(title: &'static str) -> Column {
    Column { is_number: true, ..text(title) }
}

fn coverage(summary: &Summary) -> Block<'_> {
    let mut rows = Vec::new();
    for row in &summary.coverage {
        rows.push(vec![phrases::covered(row), row.span.line.to_string(), grouped(row.entered), grouped(row.failed)]);
    }
    Block::Table { columns: vec![text("Sub-spec"), number("Line"), number("Entered"), number("Failed")], rows }
}

fn files(summary: &Summary) -> Block<'_> {
    let row = |file: &FileUse| {
        let bytes = file.fingerprint.as_ref().map_or(String::new(), |known| grouped(known.bytes));
        let sha256 = file.fingerprint.as_ref().map_or("none", |known| &known.sha256);
        vec![file.file.clone(), file.role.to_string(), phrases::file_use(file), bytes, sha256.to_owned()]
    };
    let columns =
        vec![text("File"), text("Role"), text("Read as"), number("Bytes"), Column { is_code: true, ..text("SHA-256") }];
    Block::Table { columns, rows: summary.files.iter().map(row).collect() }
}
