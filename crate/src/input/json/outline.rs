//! The keys in the start of a JSON file, by which formats tell their own. Damage is left for the
//! format's reader to name.

use serde::{Deserialize, Serialize};

use super::cursor::{Cursor, Stop};
use crate::util::intern::Set;

/// A map from devices has no end of distinct keys. Its first ones tell enough.
const MAX_KEYS: usize = 10_000;
const MAX_DEPTH: usize = 1000;
const MAX_TEXT_CHARS: usize = 300;

/// How a file holds its records, as seen at its start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Framing {
    pub in_array: bool,
    pub first_key: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub name: String,
    /// The nearest key that it is within, or nothing.
    pub parent: String,
    /// The number of open brackets.
    pub depth: usize,
    /// It is a key of the outermost object, or of an object in the outermost array.
    pub is_field: bool,
    /// The first byte of its value.
    pub opens: u8,
    /// The start of its value, if that is a string and the key is a field or is called `name`.
    pub text: String,
}

pub struct Outline {
    pub framing: Framing,
    pub keys: Vec<Key>,
}

impl Outline {
    /// `None` if the bytes do not start with a bracket.
    pub fn of(bytes: &[u8], is_whole: bool) -> Option<Self> {
        let bytes = bytes.trim_ascii_start();
        let in_array = match bytes.first()? {
            b'[' => true,
            b'{' => false,
            _ => return None,
        };
        let keys = keys(Cursor::new(bytes, is_whole), 1 + usize::from(in_array));
        let first_key = keys.first().map(|key| key.name.clone()).unwrap_or_default();
        Some(Self { framing: Framing { in_array, first_key }, keys })
    }
}

fn keys(mut cursor: Cursor, field_depth: usize) -> Vec<Key> {
    let mut found = Vec::new();
    let mut seen = Set::default();
    // For each open bracket, the nearest key that it is within.
    let mut parents: Vec<String> = Vec::new();
    let mut last_name = None;
    while let Ok(byte) = cursor.peek() {
        if byte != b'"' {
            cursor.at += 1;
            if matches!(byte, b'{' | b'[') && parents.len() < MAX_DEPTH {
                parents.push(last_name.take().or_else(|| parents.last().cloned()).unwrap_or_default());
            } else if matches!(byte, b'}' | b']') {
                parents.pop();
                last_name = None;
            }
            continue;
        }
        let (name, opens) = match cursor.key().and_then(|name| Ok((name.text().into_owned(), cursor.peek()?))) {
            Ok(key) => key,
            Err(Stop::More) => break,
            Err(Stop::Bad(_)) => continue,
        };
        let is_field = parents.len() == field_depth;
        let mut text = String::new();
        if opens == b'"'
            && let Ok(value) = cursor.string("")
            && (is_field || name == "name")
        {
            text = value.text().chars().take(MAX_TEXT_CHARS).collect();
        }
        let parent = parents.last().cloned().unwrap_or_default();
        let key = Key { name: name.clone(), parent, depth: parents.len(), is_field, opens, text };
        // Fields that hold more are few, and tell the most.
        let has_room = found.len() < MAX_KEYS || (is_field && opens == b'{' && found.len() < 2 * MAX_KEYS);
        if has_room && seen.insert(key.clone()) {
            found.push(key);
        }
        last_name = Some(name);
    }
    found
}
