//! The report and diagnostics for a terminal. The summary comes last, where a reader's eye is.

use std::io::IsTerminal;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::error::SpecFile;
use crate::report::phrases::{self, grouped, inert};
use crate::report::{FileRole, Layout, Note, Summary, Verdict, Violation};
use crate::syntax::Severity;

const SHOWN_PATHS: usize = 3;
const SHOWN_FILES: usize = 30;
const SHOWN_CAUSES: usize = 20;

pub fn has_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// A diagnostic, with its place in the spec underlined.
pub fn annotate(note: &Note, spec: &SpecFile, has_colour: bool) -> String {
    // Byte for byte, so that spans still hold.
    let harmless = |c: char| {
        if phrases::is_active(c) && !c.is_ascii_whitespace() { "?".repeat(c.len_utf8()) } else { c.to_string() }
    };
    let (source, name): (String, _) = (spec.text.chars().map(harmless).collect(), inert(&spec.name));
    let level = if note.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(inert(&note.message)).id(&note.code));
    if let Some(span) = &note.span {
        group = group
            .element(Snippet::source(&source).path(&name).annotation(AnnotationKind::Primary.span(span.bytes.clone())));
    }
    let example = note
        .example
        .iter()
        .map(|place| Level::NOTE.message(inert(&format!("the first is {} #{}", place.file, place.index))));
    group = group.elements(example.chain(note.help.iter().map(|help| Level::HELP.message(inert(help)))));
    if note.allowed {
        group = group.element(Level::NOTE.message("the spec allows this"));
    }
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}

pub struct Text<'a> {
    pub spec: &'a SpecFile,
    pub has_colour: bool,
}

impl Text<'_> {
    fn paint(&self, style: &str, text: &str) -> String {
        if self.has_colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }

    fn section(&self, title: &str, lines: impl Iterator<Item = String>) -> String {
        let lines: String = lines.map(|line| format!("  {}\n", inert(&line))).collect();
        if lines.is_empty() { lines } else { format!("{}\n{lines}\n", self.paint("1", title)) }
    }
}

/// Of many files of paths the first are shown, and any other file always.
fn files(summary: &Summary) -> impl Iterator<Item = String> {
    let mut lines = Vec::new();
    let mut paths = 0;
    for file in &summary.files {
        let is_paths = matches!(file.role, FileRole::Change | FileRole::Snapshot);
        paths += usize::from(is_paths);
        if !is_paths || paths <= SHOWN_FILES {
            lines.push(format!("{}: {}", file.file, phrases::file_use(file)));
        }
    }
    if paths > SHOWN_FILES {
        lines.push(format!("and {} more with paths, which the other formats list", grouped(paths - SHOWN_FILES)));
    }
    lines.into_iter()
}

impl Layout for Text<'_> {
    fn head(&self, _: &Summary) -> String {
        String::new()
    }

    fn lead(&self, file: &str, index: u64, _: bool) -> String {
        self.paint("1;31", &format!("{} #{index}", inert(file))) + "\n"
    }

    fn body(&self, violation: &Violation, out: &mut Vec<u8>) {
        for (depth, line) in phrases::outline(violation, SHOWN_PATHS) {
            out.extend_from_slice(format!("{}{}\n", "  ".repeat(depth + 1), inert(&line)).as_bytes());
        }
        out.push(b'\n');
    }

    fn tail(&self, summary: &Summary) -> String {
        let more = |count: u64| (count > 0).then(|| format!("and {} more", grouped(count)));
        let causes = summary.causes.iter().take(SHOWN_CAUSES).map(|cause| {
            format!(
                "{:>7}  {}: {}",
                grouped(cause.classes),
                phrases::sub_spec(&cause.spec, cause.item.as_deref()),
                phrases::cause(cause)
            )
        });
        let coverage = summary.coverage.iter().map(|row| {
            format!(
                "{:>7} entered {:>7} failed  {} (line {})",
                grouped(row.entered),
                grouped(row.failed),
                phrases::covered(row),
                row.span.line
            )
        });
        let undecided = summary
            .undecided
            .iter()
            .map(phrases::problem)
            .chain(more(summary.classes.undecided - summary.undecided.len() as u64));
        let style = match summary.verdict {
            Verdict::Pass => "1;32",
            Verdict::Fail => "1;31",
            Verdict::Inconclusive => "1;33",
        };
        let warnings = if summary.warnings.is_empty() {
            String::new()
        } else {
            format!(", with {}", phrases::counted(summary.warnings.len() as u64, "warning", "warnings"))
        };
        [
            self.section("Files", files(summary)),
            self.section("Causes", causes.chain(more(summary.cause_count.saturating_sub(SHOWN_CAUSES) as u64))),
            self.section("Coverage", coverage),
            self.section("Routing tables", summary.tables.iter().map(phrases::tables)),
            summary.warnings.iter().map(|warning| annotate(warning, self.spec, self.has_colour) + "\n").collect(),
            self.section("Undecided", undecided),
            self.section("Not read", summary.errors.iter().map(phrases::problem)),
            format!(
                "{}: {}{warnings}\n{}\n",
                self.paint(style, phrases::verdict_word(summary.verdict)),
                phrases::headline(summary),
                phrases::counts(summary)
            ),
        ]
        .concat()
    }
}
