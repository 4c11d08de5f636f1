//! The start of a file, as formats see it when they are asked whether it is theirs.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::bytes::encoding::{decode, without_bom};
use super::json::{Key, Outline};

pub struct Head<'a> {
    /// Only a file that its content cannot tell, such as an empty one, may be told by its name.
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// The file has no more.
    pub is_whole: bool,
    /// Present if the file starts as JSON does.
    pub json: Option<Outline>,
    text: OnceCell<Cow<'a, str>>,
}

impl<'a> Head<'a> {
    pub fn new(name: &'a str, bytes: &'a [u8], is_whole: bool) -> Self {
        let bytes = without_bom(bytes);
        Self { name, bytes, is_whole, json: Outline::of(bytes, is_whole), text: OnceCell::new() }
    }

    /// The head's whole lines. It is empty for JSON.
    pub fn text(&self) -> &str {
        self.text.get_or_init(|| {
            let last_break = self.bytes.iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
            let end = if self.is_whole { self.bytes.len() } else { last_break.unwrap_or(0) };
            if self.json.is_some() { Cow::Borrowed("") } else { decode(&self.bytes[..end]) }
        })
    }

    /// The lines that are neither empty nor comments, trimmed.
    pub fn statements(&self) -> impl Iterator<Item = &str> {
        let lines = self.text().split(['\n', '\r']).map(str::trim);
        lines.filter(|line| !line.is_empty() && !line.starts_with('#') && !line.starts_with("//"))
    }

    /// The distinct keys of its JSON, in order.
    pub fn keys(&self) -> &[Key] {
        self.json.as_ref().map_or(&[], |outline| &outline.keys)
    }

    pub fn has_key(&self, names: &[&str]) -> bool {
        self.keys().iter().any(|key| names.contains(&key.name.as_str()))
    }

    /// Whether one of the records themselves has such a key.
    pub fn has_field(&self, names: &[&str]) -> bool {
        self.keys().iter().any(|key| key.is_field && names.contains(&key.name.as_str()))
    }

    pub fn is_json_array(&self) -> bool {
        self.json.as_ref().is_some_and(|outline| outline.framing.in_array)
    }
}
