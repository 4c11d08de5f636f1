//! One HTML file for a ticket or for print. It has no script and loads nothing, and its policy forbids both.

use std::fmt::Write;

use super::layout::Layout;
use super::phrases;
use super::ticket::{Block, Column, byline, sections};
use super::words::{inert_lines, markup_escaped as escape};
use crate::report::model::{Figure, Summary, Verdict, Violation};
use crate::report::outcomes::Outcome;

pub struct Html;

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const STYLE: &str = include_str!("html.css");

/// As an image, a drawing can run no script and cannot restyle the report.
fn figure(figure: &Figure) -> String {
    let mut address = String::new();
    for byte in figure.svg.bytes() {
        if byte.is_ascii_alphanumeric() || b" -_.,:;=/(){}".contains(&byte) {
            address.push(char::from(byte));
        } else {
            let _ = write!(address, "%{byte:02X}");
        }
    }
    let caption = escape(&figure.caption);
    format!("<figure><img alt=\"The paths of {caption}\" src=\"data:image/svg+xml,{address}\"></figure>")
}

fn outcome(outcome: &Outcome, figures: &[Figure]) -> String {
    let (text, exception) = outcome.text_and_exception();
    let text = escape(text);
    let exception = if exception.is_empty() { String::new() } else { format!("<mark>{}</mark>", escape(exception)) };
    let figures: String = figures.iter().filter(|figure| figure.outcome == outcome.id).map(figure).collect();
    format!(
        "<li{}><b>{text}{exception}</b><p>{}</p>{figures}</li>\n",
        if outcome.is_harm { " class=\"harm\"" } else { "" },
        escape(&phrases::outcome_detail(outcome))
    )
}

fn row<'a>(tag: &str, columns: &[Column], cells: impl Iterator<Item = &'a str>) -> String {
    let mut out = "<tr>".to_owned();
    for (column, cell) in columns.iter().zip(cells) {
        let class = match column {
            Column { is_number: true, .. } => " class=\"number\"",
            Column { is_code: true, .. } => " class=\"code\"",
            _ => "",
        };
        let _ = write!(out, "<{tag}{class}>{}</{tag}>", escape(cell));
    }
    out + "</tr>\n"
}

fn block(block: &Block, figures: &[Figure]) -> String {
    match block {
        Block::Outcomes(outcomes) => {
            format!(
                "<ol class=\"outcomes\">\n{}</ol>\n",
                String::from_iter(outcomes.iter().map(|one| outcome(one, figures)))
            )
        }
        Block::List(lines) => {
            format!(
                "<ul>\n{}</ul>\n",
                String::from_iter(lines.iter().map(|line| format!("<li>{}</li>\n", escape(line))))
            )
        }
        Block::Table { columns, rows } => format!(
            "<table>\n<thead>{}</thead>\n{}</table>\n",
            row("th", columns, columns.iter().map(|column| column.title)),
            String::from_iter(rows.iter().map(|cells| row("td", columns, cells.iter().map(String::as_str))))
        ),
        Block::Paragraph(text) => format!("<p class=\"aside\">{}</p>\n", escape(text)),
        Block::Code(text) => {
            format!("<pre>\n{}</pre>\n", String::from_iter(inert_lines(text).map(|line| escape(&line) + "\n")))
        }
    }
}

impl Layout for Html {
    fn head(&self, summary: &Summary) -> String {
        let tone = match summary.verdict {
            Verdict::Pass if summary.caveats.is_empty() => "pass",
            Verdict::Fail => "fail",
            _ => "doubt",
        };
        let title = escape(&phrases::verdict_line(summary));
        let mut out = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>Rela: {title}</title>\n<style>\n{STYLE}</style>\n<main>\n\
             <header class=\"{tone}\"><h1>{title}</h1><p>{}</p></header>\n",
            escape(&byline(summary))
        );
        for section in sections(summary) {
            let _ = writeln!(out, "<h2>{}</h2>", section.title);
            out.extend(section.blocks.iter().map(|one| block(one, &summary.figures)));
        }
        out
    }

    fn lead(&self, file: &str, index: u64, is_first: bool) -> String {
        format!(
            "{}<section><h3>{}, class {index}</h3>",
            if is_first { "<h2>Violations</h2>\n" } else { "" },
            escape(file)
        )
    }

    fn body(&self, violation: &Violation, out: &mut Vec<u8>) {
        out.extend(b"<pre>\n");
        for (depth, line) in phrases::outline(violation, 10) {
            out.extend(format!("{}{}\n", "  ".repeat(depth), escape(&line)).bytes());
        }
        out.extend(b"</pre></section>\n");
    }

    fn tail(&self, _: &Summary) -> String {
        "</main>\n</html>\n".to_owned()
    }

    fn shows_fingerprints(&self) -> bool {
        true
    }
}
