//! The lines of a session log, as the terminal showed them: without colour codes, erased text, time
//! stamps and the prompts of pagers. A line of plain ASCII is not copied.

use std::io::{self, Read};

use wide::u8x16;

use super::words::without_indent;
use crate::input::bytes::encoding::{decode, without_bom};
use crate::input::json::find_either;

/// A longer line comes in pieces. Only JSON and XML have such lines.
const PIECE_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    /// From 1.
    pub number: u32,
    /// A pager stopped before this text.
    pub follows_pager: bool,
    /// The line goes on in the next piece.
    pub is_partial: bool,
}

/// Calls `visit` on each line. What was read before an error is visited too.
#[cfg_attr(small_build, optimize(speed))]
pub fn read_lines(stream: &mut dyn Read, mut visit: impl FnMut(Line)) -> io::Result<()> {
    let mut buffer = Vec::with_capacity(2 * PIECE_BYTES);
    let mut cleaned = String::new();
    let mut number: u32 = 1;
    // Where lines end in a line feed, a lone carriage return only moves the cursor.
    let mut line_end = None;
    loop {
        let result = stream.take(PIECE_BYTES as u64).read_to_end(&mut buffer);
        let is_last = !matches!(result, Ok(PIECE_BYTES));
        let mut rest = if line_end.is_none() { without_bom(&buffer) } else { &buffer[..] };
        let line_end = *line_end.get_or_insert_with(|| {
            let count = |byte| memchr::memchr_iter(byte, rest).count();
            if count(b'\r') > 4 * count(b'\n') { b'\r' } else { b'\n' }
        });
        // Most pieces are plain throughout, and then no line needs a look of its own.
        let plain_piece = as_plain(rest);
        let piece_bytes = rest.len();
        let mut emit = |rest: &[u8], length: usize, number, is_partial| {
            let start = piece_bytes - rest.len();
            let bytes = &rest[..length];
            let (text, follows_pager) =
                match plain_piece.map(|text| &text[start..start + length]).or_else(|| as_plain(bytes)) {
                    Some(text) => (text, false),
                    None => (clean(&decode(without_bom(bytes)), &mut cleaned), has_pager(bytes)),
                };
            visit(undecorated(Line { text, number, follows_pager, is_partial }));
        };
        loop {
            let end = find_either(rest, 0, b'\n', b'\r');
            if end == rest.len() {
                break;
            }
            if end > 0 {
                emit(rest, end, number, false);
            }
            number = number.saturating_add(u32::from(rest[end] == line_end));
            rest = &rest[end + 1..];
        }
        if is_last {
            emit(rest, rest.len(), number, false);
            return result.map(drop);
        }
        if rest.len() >= PIECE_BYTES {
            // A piece ends after a byte of ASCII, so that no character is split.
            let end = rest.iter().rposition(u8::is_ascii).map_or(rest.len(), |last| last + 1);
            emit(rest, end, number, true);
            rest = &rest[end..];
        }
        buffer.drain(..buffer.len() - rest.len());
    }
}

/// The bytes as text, if they are all printable ASCII, tabs and line ends.
#[cfg_attr(small_build, optimize(speed))]
fn as_plain(bytes: &[u8]) -> Option<&str> {
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r');
    let (chunks, tail) = bytes.as_chunks::<16>();
    let mut plain = u8x16::splat(0xff);
    for &chunk in chunks {
        let lanes = u8x16::new(chunk);
        let is = |byte| lanes.cmp_eq(u8x16::splat(byte));
        let printable = lanes.max(u8x16::splat(b' ')).min(u8x16::splat(b'~')).cmp_eq(lanes);
        plain &= printable | is(b'\t') | is(b'\n') | is(b'\r');
    }
    (plain.move_mask() == 0xffff && tail.iter().all(is_plain)).then(|| std::str::from_utf8(bytes).ok())?
}

/// Applies backspaces, and drops escape sequences and other control characters.
fn clean<'a>(text: &str, cleaned: &'a mut String) -> &'a str {
    cleaned.clear();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '\u{8}' if is_pager(cleaned) => cleaned.clear(),
            '\u{8}' => drop(cleaned.pop()),
            '\u{1b}' => match characters.next() {
                Some('[') => {
                    // Moving left is how some pagers erase their prompt.
                    let action = characters.find(|c| matches!(c, '@'..='~'));
                    if action == Some('D') && is_pager(cleaned) {
                        cleaned.clear();
                    }
                }
                Some(']') => drop(characters.find(|c| matches!(c, '\u{7}' | '\\'))),
                Some('(' | ')') => drop(characters.next()),
                _ => {}
            },
            '\u{a0}' => cleaned.push(' '),
            '\t' => cleaned.push('\t'),
            _ if character.is_control() => {}
            _ => cleaned.push(character),
        }
    }
    cleaned
}

const PAGERS: [&str; 6] = ["--More--", "-- More --", "--more--", "<--- More --->", "---- More ----", "---(more"];

fn is_pager(text: &str) -> bool {
    PAGERS.iter().any(|pager| text.trim_ascii_start().starts_with(pager))
}

fn has_pager(bytes: &[u8]) -> bool {
    let holds = |part: &str| memchr::memmem::find(bytes, part.as_bytes()).is_some();
    PAGERS.iter().any(|pager| holds(pager)) && !holds("more 100%")
}

/// Takes a pager's prompt or a logger's time stamp off the start of a line.
#[inline(always)]
fn undecorated(line: Line) -> Line {
    match without_indent(line.text).as_bytes() {
        // The start of a distance such as `[20/0]` or `[110/20]`, but not of a date.
        [b'[', _, _, b'/', _, b']', ..] | [b'[', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'/', ..] => line,
        [b'-' | b'<' | b'[', ..] => without_decoration(line),
        _ => line,
    }
}

fn without_decoration(mut line: Line) -> Line {
    let mut text = line.text.trim_ascii_start();
    if let Some((stamp, after)) = text.strip_prefix('[').and_then(|inside| inside.split_once(']'))
        && stamp.matches(':').count() >= 2
        && stamp.len() <= 32
        && stamp.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" :.-/_+".contains(&byte))
    {
        line.text = after.strip_prefix(' ').unwrap_or(after);
        text = after.trim_ascii_start();
    }
    while let Some(after) = PAGERS.iter().find_map(|pager| text.strip_prefix(pager)) {
        let mut after = after;
        line.follows_pager = !after.starts_with(" 100%");
        if text.starts_with("---(more") {
            after = after.split_once(")---").map_or(after, |(_, after)| after);
        } else if let Some((share, rest)) = after.split_once("%)")
            && share.len() <= 4
        {
            after = rest;
        }
        // Some loggers write a backspace out.
        while let Some(rest) = after.trim_ascii_start().strip_prefix("^H") {
            after = rest;
        }
        line.text = after;
        text = after.trim_ascii_start();
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(mut bytes: &[u8]) -> Vec<String> {
        let mut found = Vec::new();
        let note = |line: Line| {
            if !line.text.trim().is_empty() || line.follows_pager {
                found.push(format!(
                    "{}{} {}",
                    line.number,
                    if line.follows_pager { "p" } else { "" },
                    line.text.trim()
                ));
            }
        };
        read_lines(&mut bytes, note).unwrap();
        found
    }

    #[test]
    fn every_line_end_counts_once() {
        for end in ["\n", "\r\n", "\r", "\r\r\n", "\n\r"] {
            assert_eq!(lines(["a", "", "b", "c"].join(end).as_bytes()), ["1 a", "3 b", "4 c"], "{end:?}");
        }
    }

    #[test]
    fn what_the_terminal_did_not_keep_is_dropped() {
        let erase = "\x08".repeat(10);
        assert_eq!(lines(format!(" --More-- {erase}          {erase}C x").as_bytes()), ["1p C x"]);
        assert_eq!(lines(b"a\n\x1b[7m--More--\x1b[m\r\x1b[Kb\n"), ["1 a", "2p ", "2 b"]);
        assert_eq!(lines(b"---(more 42%)---   b\n---(more 100%)---"), ["1p b"]);
        assert_eq!(lines(b"[2026-01-02 10:11:12] \x1b]0;title\x07\x1b[1;32mr1\x1b[0m# caf\xe9"), ["1 r1# café"]);
    }

    #[test]
    fn a_long_line_comes_whole_in_pieces() {
        let long = "aé".repeat(PIECE_BYTES);
        let mut joined = String::new();
        read_lines(&mut long.as_bytes(), |line| joined.push_str(line.text)).unwrap();
        assert_eq!(joined, long);
    }
}
