//! Markdown, for a change ticket.

use super::layout::Layout;
use super::phrases;
use crate::report::model::{Summary, Violation};

pub struct Markdown;

/// Text that stays text, whatever markup or HTML it holds.
fn escape(text: &str) -> String {
    let mut out = String::new();
    for (at, c) in phrases::inert(text).char_indices() {
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' | '@' => out.extend(['\\', c]),
            '-' | '+' | '=' if at == 0 => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

fn section(title: &str, heading: &str, rows: impl Iterator<Item = String>) -> String {
    let rows: String = rows.map(|row| row + "\n").collect();
    if rows.is_empty() { rows } else { format!("\n## {title}\n\n{heading}{rows}") }
}

impl Layout for Markdown {
    fn head(&self, summary: &Summary) -> String {
        let item = |text: String| format!("- {}", escape(&text));
        let causes = summary.causes.iter().map(|cause| {
            format!(
                "| {} | {} | {} |",
                cause.classes,
                escape(&phrases::sub_spec(&cause.spec, cause.item.as_deref())),
                escape(&phrases::cause(cause))
            )
        });
        let files = summary
            .files
            .iter()
            .map(|file| format!("| {} | {} |", escape(&file.file), escape(&phrases::file_use(file))));
        let coverage = summary.coverage.iter().map(|row| {
            format!("| {} | {} | {} | {} |", escape(&phrases::covered(row)), row.span.line, row.entered, row.failed)
        });
        [
            format!(
                "# {}: {}\n\n{}.\n",
                phrases::verdict_word(summary.verdict),
                phrases::headline(summary),
                phrases::counts(summary)
            ),
            section(
                "Not read or not decided",
                "",
                summary.errors.iter().chain(&summary.undecided).map(phrases::problem).map(item),
            ),
            section("Causes", "| Classes | Sub-spec | Change |\n|--:|---|---|\n", causes),
            section("Warnings", "", summary.warnings.iter().map(phrases::note).map(item)),
            section("Routing tables", "", summary.tables.iter().map(phrases::tables).map(item)),
            section("Files", "| File | Read as |\n|---|---|\n", files),
            section("Coverage", "| Sub-spec | Line | Entered | Failed |\n|---|--:|--:|--:|\n", coverage),
        ]
        .concat()
    }

    fn lead(&self, file: &str, index: u64, is_first: bool) -> String {
        format!("{}\n### {}, class {index}\n\n", if is_first { "\n## Violations\n" } else { "" }, escape(file))
    }

    fn body(&self, violation: &Violation, out: &mut Vec<u8>) {
        for (depth, line) in phrases::outline(violation, 10) {
            out.extend(format!("{}- {}\n", "  ".repeat(depth), escape(&line)).bytes());
        }
    }

    fn tail(&self, _: &Summary) -> String {
        String::new()
    }
}
