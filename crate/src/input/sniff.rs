//! Tells formats apart by a file's start, never by its name.

use serde::{Deserialize, Serialize};

use super::batfish::EXPORT;
use super::change::Framing;
use super::encoding::{decode, without_bom};
use super::json::{Cursor, Stop};
use super::record::KEYS;
use super::table::{self, NAME_COLUMNS};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Change(Framing),
    Snapshot(Framing),
    /// `[]`: a change or a snapshot with nothing in it.
    EmptyList,
    PathList,
    Batfish,
    BatfishDifferential,
    SuzieQ,
    LocationMap,
    NetBox,
    Table,
    Spec,
    Workspace,
    /// Why it is none of the others.
    Unreadable(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Change,
    Snapshot,
    Locations,
    Spec,
    Workspace,
    Unreadable,
}

impl Format {
    pub fn kind(&self) -> Kind {
        match self {
            Self::Change(_) | Self::EmptyList | Self::PathList | Self::BatfishDifferential => Kind::Change,
            Self::Snapshot(_) | Self::Batfish | Self::SuzieQ => Kind::Snapshot,
            Self::LocationMap | Self::NetBox | Self::Table => Kind::Locations,
            Self::Spec => Kind::Spec,
            Self::Workspace => Kind::Workspace,
            Self::Unreadable(_) => Kind::Unreadable,
        }
    }

    pub fn title(&self) -> &'static str {
        match self {
            Self::Change(_) => "change file",
            Self::Snapshot(_) => "snapshot",
            Self::EmptyList => "empty list",
            Self::PathList => "path list",
            Self::Batfish => "Batfish answer",
            Self::BatfishDifferential => "Batfish differential answer",
            Self::SuzieQ => "SuzieQ paths",
            Self::LocationMap => "location map",
            Self::NetBox => "device list",
            Self::Table => "location table",
            Self::Spec => "spec",
            Self::Workspace => "workspace",
            Self::Unreadable(_) => "unreadable file",
        }
    }
}

const NOT_OURS: &str =
    "it is not a change file, a snapshot, a Batfish or SuzieQ export, a path list, a location table or a spec";

fn unreadable(why: impl Into<String>) -> Option<Format> {
    Some(Format::Unreadable(why.into()))
}

fn batfish_text() -> Option<Format> {
    unreadable(format!("it is Batfish's answer as text, which is meant for people; {EXPORT}"))
}

/// The format of a file that starts with `head`. `None` asks for a longer head, unless `is_whole`.
pub fn sniff(head: &[u8], is_whole: bool) -> Option<Format> {
    let head = without_bom(head);
    match head.trim_ascii_start().first() {
        None if is_whole => unreadable("it is empty"),
        None => None,
        Some(b'[' | b'{') => json(head.trim_ascii_start(), is_whole),
        Some(_) => binary(head).or_else(|| text(&decode(head), is_whole)),
    }
}

fn binary(head: &[u8]) -> Option<Format> {
    let starts = |magic: &[u8]| head.starts_with(magic);
    if starts(b"PK\x03\x04") || starts(b"\x1f\x8b") {
        unreadable("it is an archive inside an archive; unpack the outer one first")
    } else if head.get(257..262) == Some(b"ustar")
        || [&b"BZh9"[..], b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf"].into_iter().any(starts)
    {
        unreadable("only gzip and zip archives can be read; unpack it first")
    } else if starts(b"\xd0\xcf\x11\xe0") {
        unreadable("it is an Office document; save the sheet as CSV")
    } else {
        head.iter()
            .take(1024)
            .any(|&byte| byte == 0)
            .then(|| Format::Unreadable("it is not text: it holds a NUL byte".to_owned()))
    }
}

fn text(text: &str, is_whole: bool) -> Option<Format> {
    let is_comment = |line: &str| line.is_empty() || line.starts_with('#') || line.starts_with("//");
    let mut lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !is_comment(line));
    let first = lines.next().unwrap_or_default();
    if lines.next().is_none() && !is_whole {
        return None;
    }
    if first.contains("Flow") && first.contains("Traces") {
        return batfish_text();
    }
    if first.contains("pathid") && first.contains("hopCount") {
        return unreadable("it is SuzieQ's paths as a table; export them with `path show --format=json`");
    }
    let word = first.split([' ', '\t', ':']).next().unwrap_or_default();
    // A table's title may start with any word, and a column may bear one.
    let is_table = table::find_header(text).is_some_and(|header| header.columns.len() > 1) && !text.contains(":=");
    if ["flow", "before", "after", "both"].contains(&word.to_lowercase().as_str()) && !is_table {
        Some(Format::PathList)
    } else if ["regex", "spec", "pspec", "rel", "rir", "check", "granularity"].contains(&word) && !is_table {
        Some(Format::Spec)
    } else if first.starts_with(['[', '{']) || first.starts_with("```") {
        unreadable("it starts with a comment or a Markdown fence; remove that")
    } else if table::find_header(text).is_some() {
        Some(Format::Table)
    } else {
        unreadable(format!("{NOT_OURS} (a table needs a column headed `name`, `device` or `hostname`)"))
    }
}

/// Walks the keys until one gives the format away. Damage is left for the format's reader to name.
fn json(head: &[u8], is_whole: bool) -> Option<Format> {
    let mut framing = Framing { in_array: head[0] == b'[', first_key: String::new() };
    let record_depth = 1 + usize::from(framing.in_array);
    let mut cursor = Cursor::new(head, is_whole);
    // The key that each open bracket is the value of.
    let (mut path, mut key) = (Vec::<String>::new(), String::new());
    let mut fallback = None;
    while let Ok(byte) = cursor.peek() {
        if byte != b'"' {
            cursor.at += 1;
            match byte {
                b'{' | b'[' if path.len() < 1000 => path.push(std::mem::take(&mut key)),
                b'}' | b']' => _ = path.pop(),
                _ => {}
            }
            continue;
        }
        let (name, next) = match cursor.key().and_then(|name| Ok((name.text(), cursor.peek()?))) {
            Ok(found) => found,
            Err(Stop::More) => break,
            Err(Stop::Bad(_)) => continue,
        };
        if framing.first_key.is_empty() {
            framing.first_key = name.to_string();
        }
        let (in_record, parent) = (path.len() == record_depth, path.last().map_or("", String::as_str));
        let mut value = || cursor.string("").map(|value| value.text().into_owned()).unwrap_or_default();
        match (&*name, next) {
            ("graphBefore" | "graphAfter", _) => return Some(Format::Change(framing)),
            ("nodeToOutEdgesMap" | "sourceNodes", _) if parent == "graph" => return Some(Format::Snapshot(framing)),
            ("Flow", b'"') => return batfish_text(),
            (_, b'"') if path.len() == 2 && parent == "Flow" && name.bytes().all(|b| b.is_ascii_digit()) => {
                return batfish_text();
            }
            ("Reference_Traces" | "Snapshot_Traces", _) => return Some(Format::BatfishDifferential),
            ("Traces", b'[' | b'{') => return Some(Format::Batfish),
            ("name", b'"') if path.iter().any(|key| key == "columnMetadata") => match value().as_str() {
                "Reference_Traces" | "Snapshot_Traces" => return Some(Format::BatfishDifferential),
                "Traces" => return Some(Format::Batfish),
                _ => {}
            },
            ("pathid" | "hopCount", _) if in_record => return Some(Format::SuzieQ),
            ("relaWorkspace", _) if in_record => return Some(Format::Workspace),
            ("results", b'[') if path.len() == 1 => return Some(Format::NetBox),
            ("answerElements" | "columnMetadata", _) => {
                fallback =
                    unreadable("it is a Batfish answer with no traces; ask bf.q.traceroute(...), and export that");
            }
            ("columns" | "schema", b'[' | b'{') if path.len() == 1 => {
                fallback = unreadable(format!("it is a data frame in a layout that cannot be read; {EXPORT}"));
            }
            (KEYS | "nodeToOutEdgesMap", _) => {
                fallback = unreadable("its records have neither `graphBefore` and `graphAfter`, nor `graph`");
            }
            ("error" | "detail", b'"') if in_record && name == framing.first_key => {
                fallback = unreadable(format!("it is a failed export, which says: {:.300}", value()));
            }
            (name, _) if in_record && framing.in_array && NAME_COLUMNS.contains(&name) => {
                fallback.get_or_insert(Format::NetBox);
            }
            _ => {}
        }
        key = name.into_owned();
    }
    if !is_whole {
        return None;
    }
    let mut whole = Cursor::new(head, true);
    match (whole.value(), fallback) {
        (Err(Stop::More), _) => unreadable(format!("it is cut off: the JSON is unfinished at byte {}", head.len())),
        (Err(Stop::Bad(fault)), _) => unreadable(format!("it is not valid JSON: {} at byte {}", fault.1, fault.0)),
        (Ok(_), Some(format)) => Some(format),
        (Ok(_), None) if !framing.in_array => Some(Format::LocationMap),
        (Ok(_), None) if head.iter().filter(|byte| !byte.is_ascii_whitespace()).count() == 2 => Some(Format::EmptyList),
        (Ok(_), None) => unreadable(NOT_OURS),
    }
}
