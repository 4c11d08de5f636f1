//! Numbers, lists and users' text in a sentence.

use crate::network::Side;
use crate::verify::Mark;

/// A decimal number with its digits in threes.
pub fn grouped(digits: impl ToString) -> String {
    let digits = digits.to_string();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return digits;
    }
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

pub fn counted(number: u64, one: &str, many: &str) -> String {
    format!("{} {}", grouped(number), if number == 1 { one } else { many })
}

pub fn flow_classes(number: u64) -> String {
    counted(number, "flow class", "flow classes")
}

/// Text with nothing in it that a terminal would obey, or that would reorder what is around it.
pub fn inert(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if is_active(c) { out.extend(c.escape_unicode()) } else { out.push(c) }
    }
    out
}

/// The lines of a text, each inert, with spaces for its tabs.
pub fn inert_lines(text: &str) -> impl Iterator<Item = String> {
    text.lines().map(|line| inert(&line.replace('\t', "    ")))
}

/// Text that stays text in XML and HTML, also as an attribute's value.
pub fn markup_escaped(text: &str) -> String {
    inert(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn is_active(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

pub fn some_of(items: impl ExactSizeIterator<Item = String>, shown: usize) -> String {
    let more = items.len().saturating_sub(shown);
    let listed = items.take(shown).collect::<Vec<_>>().join(", ");
    if more == 0 { listed } else { format!("{listed} and {} more", grouped(more)) }
}

/// "a", "a and b", "a, b and c", "a, b, c and 2 more".
pub fn in_words(items: &[String]) -> String {
    match items {
        [most @ .., last] if (2..=4).contains(&items.len()) => format!("{} and {last}", most.join(", ")),
        _ => some_of(items.iter().cloned(), 3),
    }
}

/// What one side has and the other lacks. The marks must be in order.
pub fn mark_change<'a>(marks: impl Iterator<Item = &'a Mark> + Clone) -> String {
    let of_side = |side| {
        let own =
            marks.clone().filter(|mark| mark.side == side).map(|Mark { node, mark, .. }| format!("{node} {mark}"));
        in_words(&own.collect::<Vec<_>>())
    };
    match (of_side(Side::Before), of_side(Side::After)) {
        (before, after) if before == after => format!("now on other paths: {after}"),
        (before, after) if after.is_empty() => format!("lost: {before}"),
        (before, after) if before.is_empty() => format!("new: {after}"),
        (before, after) => format!("before: {before}; after: {after}"),
    }
}
