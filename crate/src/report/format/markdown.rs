//! Markdown, for a change ticket.

use super::layout::Layout;
use super::phrases;
use super::ticket::{Block, byline, sections};
use super::words::inert_lines;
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

fn row(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |\n", Vec::from_iter(cells).join(" | "))
}

fn block(block: &Block) -> String {
    let mut out = String::new();
    match block {
        Block::Outcomes(outcomes) => {
            for (number, outcome) in (1..).zip(*outcomes) {
                let (text, exception) = outcome.text_and_exception();
                let text = escape(text.trim_start());
                let stressed =
                    if exception.is_empty() { text } else { format!("{text}_{}_", escape(exception.trim_end())) };
                out +=
                    &format!("{number}. **{}** ({})\n", stressed.trim_end(), escape(&phrases::outcome_detail(outcome)));
            }
        }
        Block::List(lines) => out.extend(lines.iter().map(|line| format!("- {}\n", escape(line)))),
        Block::Table { columns, rows } => {
            out += &row(columns.iter().map(|column| column.title.to_owned()));
            out += &row(columns.iter().map(|column| if column.is_number { "--:" } else { "---" }.to_owned()));
            out.extend(rows.iter().map(|cells| row(cells.iter().map(|cell| escape(cell)))));
        }
        Block::Paragraph(text) => out = escape(text) + "\n",
        Block::Code(text) => {
            // Only a fence at least as long would end the block.
            let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest.max(2) + 1);
            out = format!("{fence}\n{}{fence}\n", String::from_iter(inert_lines(text).map(|line| line + "\n")));
        }
    }
    out
}

impl Layout for Markdown {
    fn head(&self, summary: &Summary) -> String {
        let mut out = format!("# {}\n\n{}\n", phrases::verdict_line(summary), byline(summary));
        for section in sections(summary) {
            out += &format!("\n## {}\n", section.title);
            out.extend(section.blocks.iter().map(|one| format!("\n{}", block(one))));
        }
        out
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

    fn shows_fingerprints(&self) -> bool {
        true
    }
}
