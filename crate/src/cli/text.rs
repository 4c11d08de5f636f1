//! The report and diagnostics for a terminal. The outcomes lead, and the verdict comes last.

use std::io::IsTerminal;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::error::SpecFile;
use crate::report::outcomes::Outcome;
use crate::report::phrases::{self, grouped, inert};
use crate::report::{FileRole, Layout, Listing, Note, Summary, Verdict, Violation};
use crate::syntax::Severity;

const SHOWN_PATHS: usize = 3;
const SHOWN_FILES: usize = 30;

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
    /// Every violation, and not just the first few of each outcome.
    pub shows_all: bool,
}

impl Text<'_> {
    fn paint(&self, style: &str, text: &str) -> String {
        if self.has_colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }

    fn section(&self, title: &str, lines: impl Iterator<Item = String>) -> String {
        let lines: String = lines.map(|line| format!("  {}\n", inert(&line))).collect();
        if lines.is_empty() { lines } else { format!("{}\n{lines}\n", self.paint("1", title)) }
    }

    fn sentence(&self, outcome: &Outcome) -> String {
        let (text, exception) = outcome.text_and_exception();
        let exception = if exception.is_empty() { String::new() } else { self.paint("1;4;33", &inert(exception)) };
        self.paint(if outcome.is_harm { "1;31" } else { "1" }, &inert(text)) + &exception
    }

    pub fn outcomes(&self, outcomes: &[Outcome], indent: &str) -> String {
        let mut out = String::new();
        for (number, outcome) in (1..).zip(outcomes) {
            let detail = inert(&phrases::outcome_detail(outcome));
            out += &format!("{indent}{number}. {}\n{indent}   {detail}\n", self.sentence(outcome));
        }
        if out.is_empty() { out } else { out + "\n" }
    }

    fn titled(&self, title: &str, outcomes: &[Outcome]) -> String {
        if outcomes.is_empty() {
            String::new()
        } else {
            format!("{}\n{}", self.paint("1", title), self.outcomes(outcomes, "  "))
        }
    }

    /// The first violations of each outcome. One that has several outcomes is shown once.
    fn examples(&self, summary: &Summary) -> String {
        let mut out = String::new();
        let mut places = Vec::new();
        for (number, outcome) in (1..).zip(&summary.outcomes) {
            for shown in &outcome.shown {
                if !places.contains(&&shown.place) {
                    places.push(&shown.place);
                    let lead = self.lead(&shown.place.file, shown.place.index, false);
                    out += &format!("{}, of outcome {number}\n{}", lead.trim_end(), shown.body);
                }
            }
        }
        let more = summary.classes.failed - places.len() as u64;
        if more > 0 {
            out +=
                &format!("and {}, which --all shows\n\n", phrases::counted(more, "more violation", "more violations"));
        }
        out
    }

    /// The warnings, and what was not read or not decided.
    pub fn doubts(&self, summary: &Summary) -> String {
        let unlisted = summary.classes.undecided - summary.undecided.len() as u64;
        let more = (unlisted > 0).then(|| format!("and {} more", grouped(unlisted)));
        [
            summary.warnings.iter().map(|warning| annotate(warning, self.spec, self.has_colour) + "\n").collect(),
            self.section("Undecided", summary.undecided.iter().map(phrases::problem).chain(more)),
            self.section("Not read", summary.errors.iter().map(phrases::problem)),
        ]
        .concat()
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
    fn head(&self, summary: &Summary) -> String {
        self.titled("Outcomes", &summary.outcomes)
            + &if self.shows_all { String::new() } else { self.examples(summary) }
    }

    fn listing(&self) -> Listing {
        if self.shows_all { Listing::All } else { Listing::Examples }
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
        let coverage = summary.coverage.iter().map(|row| {
            format!(
                "{:>7} entered {:>7} failed  {} (line {})",
                grouped(row.entered),
                grouped(row.failed),
                phrases::covered(row),
                row.span.line
            )
        });
        let style = match summary.verdict {
            Verdict::Pass if summary.caveats.is_empty() => "1;32",
            Verdict::Fail => "1;31",
            _ => "1;33",
        };
        // The headline of a pass tells of them already.
        let warnings = if summary.warnings.is_empty() || summary.verdict == Verdict::Pass {
            String::new()
        } else {
            format!(", with {}", phrases::counted(summary.warnings.len() as u64, "warning", "warnings"))
        };
        [
            self.section("Files", files(summary)),
            self.section("Coverage", coverage),
            self.section("Routing tables", summary.tables.iter().map(phrases::tables)),
            self.titled("Excused", &summary.excused),
            self.section("Ignored", summary.ignored.iter().cloned()),
            self.doubts(summary),
            format!(
                "{}: {}{warnings}\n{}\n",
                self.paint(style, phrases::verdict_word(summary.verdict)),
                summary.headline,
                phrases::counts(summary)
            ),
        ]
        .concat()
    }
}
