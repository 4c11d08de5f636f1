//! The text of a draft, and of a spec with more items.

use super::error::ExpectError;
use super::items::DraftItem;
use crate::network::Granularity;
use crate::report::format::words::inert;
use crate::report::outcomes::Topic;
use crate::rir::{self, Program};
use crate::util::sort::Sort;
use crate::verify::OutcomeKind;

const INDENT: &str = "    ";
const COMMENT_CHARS: usize = 96;

/// Whole lines. Whatever the text holds, all of it stays within the comment.
fn comment(indent: &str, text: &str) -> String {
    let mut out = String::new();
    for paragraph in text.split('\n') {
        let mut line = String::new();
        for word in inert(paragraph).split(' ') {
            if !line.is_empty() && indent.len() + line.len() + word.len() >= COMMENT_CHARS {
                out += &format!("{indent}//{line}\n");
                line = "  ".to_owned();
            }
            line += &format!(" {word}");
        }
        out += &format!("{indent}//{}\n", line.trim_end());
    }
    out
}

/// Each on lines of its own, with no line end after the last. Items in a row that have one comment share it.
fn listed(items: &[&DraftItem]) -> String {
    let mut written = Vec::new();
    for (position, item) in items.iter().enumerate() {
        let is_said = position > 0 && items[position - 1].comment == item.comment;
        let comment = if is_said { String::new() } else { comment(INDENT, &item.comment) };
        written.push(format!("{comment}{INDENT}{}", item.text));
    }
    written.join(",\n")
}

/// `left` are the outcomes of the violations that remain under these items.
pub fn draft_text(items: &[DraftItem], granularity: Granularity, left: &[Topic]) -> String {
    let mut out = "// Drafted from what the change did. Take out whatever was not meant.\n".to_owned();
    if granularity != Granularity::default() {
        out += &format!("granularity {granularity}\n");
    }
    let items: Vec<&DraftItem> = items.iter().filter(|item| !item.is_useless).collect();
    if items.is_empty() {
        out += "intent change := nochange\n";
    } else {
        out += &format!("intent change :=\n{}\n", listed(&items));
    }
    let headings = [
        ("These stay violations, since a draft excuses no drop, no loop and no exception to a drain:", true),
        ("These stay violations, since the draft could not express them:", false),
    ];
    for (heading, is_withheld) in headings {
        let mut lines = String::new();
        for topic in
            left.iter().filter(|topic| (topic.kind.is_harm() || topic.kind == OutcomeKind::StillUsed) == is_withheld)
        {
            let traffic = topic.more_traffic.as_ref().map(|traffic| format!(" ({traffic})"));
            lines += &comment("", &format!("- {}{}", inert(&topic.text), inert(&traffic.unwrap_or_default())));
        }
        if !lines.is_empty() {
            out += &format!("\n// {heading}\n{lines}");
        }
    }
    out
}

/// Says in words what is excused, and why.
pub fn expected_comment(topic: &Topic, reason: Option<&str>) -> Result<String, ExpectError> {
    let words: Vec<&str> = reason.unwrap_or_default().split_whitespace().collect();
    match words.join(" ") {
        reason if !reason.is_empty() => Ok(format!("Expected: {}\nReason: {reason}", inert(&topic.text))),
        _ if topic.kind.is_harm() => Err(ExpectError::NoReason),
        _ => Ok(format!("Expected: {}", inert(&topic.text))),
    }
}

pub fn comment_lines(text: &str) -> String {
    comment("", text)
}

/// The program, with the items at the end of each intent that it checks.
pub fn with_items(program: &Program, items: &[DraftItem]) -> Result<Program, ExpectError> {
    let last_end = |intent: &rir::Intent| intent.items.iter().filter_map(|item| Some(item.span.as_ref()?.end)).max();
    let mut ends: Vec<usize> = program.intents.iter().filter_map(last_end).collect();
    ends.order();
    ends.dedup();
    let mut text = program.text.clone();
    for end in ends.into_iter().rev() {
        let end = text[..end].trim_end().len();
        let rest_of_line = text[end..].lines().next().unwrap_or_default();
        // A comment on the last item stays with it.
        let has_comment = rest_of_line.trim_start().starts_with(['#', '/']);
        let at = if has_comment { end + rest_of_line.len() } else { end };
        text.insert_str(at, &format!("\n{}", listed(&Vec::from_iter(items))));
        text.insert(end, ',');
    }
    rir::compile(&text).map_err(|error| ExpectError::Refused(error.message))
}
