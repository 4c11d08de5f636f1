//! A JSON parser that is given its text piece by piece, since a log has JSON between its prompts, and
//! a pager may stop in the middle of it.

use super::super::capture::Cause;
use super::node::Events;

const INVALID: Cause = Cause::InvalidJson;
const MAX_NESTING: usize = 100;
const MAX_TOKEN_MB: usize = 16;

#[derive(Clone, Copy, Default, PartialEq)]
enum Expected {
    #[default]
    Value,
    ValueOrEnd,
    Key,
    KeyOrEnd,
    Colon,
    CommaOrEnd,
}

#[derive(Default)]
pub struct Json {
    expected: Expected,
    /// For each open container, whether it is an array.
    containers: Vec<bool>,
    /// The name that the values of each open container take, after that of the top value.
    names: Vec<String>,
    /// A string or number that the last piece ended in.
    unfinished: String,
    /// How far that string has been searched for its end.
    scanned: usize,
}

impl Json {
    pub fn starts(line: &str) -> bool {
        let second = line.get(1..).and_then(|rest| rest.trim_ascii_start().bytes().next());
        matches!(
            (line.bytes().next(), second),
            (Some(b'{'), None | Some(b'"' | b'}')) | (Some(b'['), None | Some(b'{' | b']'))
        )
    }

    /// Gives what follows the document, once that has ended. `is_partial` says that the line goes on.
    pub fn feed(&mut self, piece: &str, is_partial: bool, events: &mut impl Events) -> Result<Option<String>, Cause> {
        let joined;
        let mut rest = piece;
        if !self.unfinished.is_empty() {
            if self.unfinished.len() > MAX_TOKEN_MB << 20 {
                return Err(Cause::TooLarge(MAX_TOKEN_MB));
            }
            self.unfinished.push_str(piece);
            if self.unfinished.starts_with('"') && string_end(&self.unfinished, &mut self.scanned).is_none() {
                return Ok(None);
            }
            joined = std::mem::take(&mut self.unfinished);
            rest = &joined;
        }
        loop {
            rest = rest.trim_ascii_start();
            let Some(first) = rest.bytes().next() else { return Ok(None) };
            let length = match first {
                b'"' => {
                    self.scanned = 1;
                    string_end(rest, &mut self.scanned)
                }
                b'{' | b'}' | b'[' | b']' | b':' | b',' => Some(1),
                _ => {
                    let end = rest.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte));
                    end.or((!is_partial).then_some(rest.len()))
                }
            };
            let Some(length) = length else {
                self.unfinished.push_str(rest);
                return Ok(None);
            };
            let (token, after) = rest.split_at(length);
            self.token(first, token, events)?;
            if self.containers.is_empty() {
                return Ok(Some(after.to_owned()));
            }
            rest = after;
        }
    }

    #[inline]
    fn token(&mut self, first: u8, token: &str, events: &mut impl Events) -> Result<(), Cause> {
        use Expected::{Colon, CommaOrEnd, Key, KeyOrEnd, Value, ValueOrEnd};
        let depth = self.containers.len();
        if self.names.len() < depth + 2 {
            self.names.resize(depth + 2, String::new());
        }
        let is_in_array = self.containers.last() == Some(&true);
        self.expected = match (first, self.expected) {
            (b'"', Key | KeyOrEnd) => {
                self.names[depth].clear();
                with_text(token, |text| self.names[depth].push_str(text))?;
                Colon
            }
            (b':', Colon) => Value,
            (b',', CommaOrEnd) if is_in_array => Value,
            (b',', CommaOrEnd) => Key,
            (b'{' | b'[', Value | ValueOrEnd) if depth == MAX_NESTING => return Err(Cause::TooDeep(MAX_NESTING)),
            (b'{', Value | ValueOrEnd) => {
                events.open(&self.names[depth])?;
                self.containers.push(false);
                KeyOrEnd
            }
            (b'[', Value | ValueOrEnd) => {
                let (outer, inner) = self.names.split_at_mut(depth + 1);
                inner[0].clone_from(&outer[depth]);
                self.containers.push(true);
                ValueOrEnd
            }
            (b'}', KeyOrEnd | CommaOrEnd) if !is_in_array => {
                self.containers.pop();
                events.close();
                CommaOrEnd
            }
            (b']', ValueOrEnd | CommaOrEnd) if is_in_array => {
                // An empty list leaves an empty node, to show that its key was there.
                if self.expected == ValueOrEnd && depth > 1 {
                    events.open(&self.names[depth])?;
                    events.close();
                }
                self.containers.pop();
                CommaOrEnd
            }
            (_, Value | ValueOrEnd) => {
                events.open(&self.names[depth])?;
                match token {
                    _ if first == b'"' => with_text(token, |text| events.text(text))?,
                    "null" | "NaN" => {}
                    "true" | "false" => events.text(token),
                    _ if first == b'-' || first.is_ascii_digit() => events.text(token),
                    _ => return Err(INVALID),
                }
                events.close();
                CommaOrEnd
            }
            _ => return Err(INVALID),
        };
        Ok(())
    }
}

/// The length of the string that starts the text, with its quotes. The search goes on from `at`.
#[inline]
fn string_end(text: &str, at: &mut usize) -> Option<usize> {
    loop {
        match text.as_bytes().get(*at)? {
            b'"' => return Some(*at + 1),
            b'\\' => *at += 2,
            _ => *at += 1,
        }
    }
}

#[inline]
fn with_text(quoted: &str, take: impl FnOnce(&str)) -> Result<(), Cause> {
    if quoted.bytes().any(|byte| byte == b'\\') {
        take(&serde_json::from_str::<String>(quoted).map_err(|_| INVALID)?);
    } else {
        take(&quoted[1..quoted.len() - 1]);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Events for String {
        fn open(&mut self, name: &str) -> Result<(), Cause> {
            *self += &format!("{name}(");
            Ok(())
        }

        fn text(&mut self, text: &str) {
            *self += text;
        }

        fn close(&mut self) {
            self.push(')');
        }
    }

    #[test]
    fn a_document_may_be_cut_into_pieces_anywhere() {
        let text = r#"{"a": [1.5, {"b": "x\/\"y"}], "c": [], "d": null, "e": true} rest"#;
        for cut in 0..text.len() - " rest".len() {
            let mut json = Json::default();
            let mut events = String::new();
            assert_eq!(json.feed(&text[..cut], true, &mut events), Ok(None));
            assert_eq!(json.feed(&text[cut..], false, &mut events), Ok(Some(" rest".to_owned())));
            assert_eq!(events, "(a(1.5)a(b(x/\"y))c()d()e(true))");
        }
    }

    #[test]
    fn bad_json_is_refused() {
        for text in [r#"{"a" 1}"#, r#"{"a": 1,}"#, r#"{"a": [1}"#, r#"{"a": r1}"#, "[1 2]", r#"{"a": }"#, "[é]"] {
            assert_eq!(Json::default().feed(text, false, &mut String::new()), Err(INVALID), "{text}");
        }
        assert_eq!(Json::default().feed(&"[".repeat(200), false, &mut String::new()), Err(Cause::TooDeep(100)));
    }
}
