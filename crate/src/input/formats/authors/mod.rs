//! The format of the paper's authors: change files, and snapshots of the same records with one graph.

mod extensions;
mod keys;
mod known_edges;
mod once;
mod record;
mod records;
mod spellings;

use self::record::{CHANGE, KEYS, SNAPSHOT};
use crate::input::format::{Content, Format, Identity, Recognition};
use crate::input::head::Head;

pub static CHANGE_FILE: Format = Format {
    title: "change file",
    recognize: recognize_change,
    content: Content::Change {
        read: |input, range, context| records::read(CHANGE, input, range, context),
        splits: true,
    },
};

pub static SNAPSHOT_FILE: Format = Format {
    title: "snapshot",
    recognize: recognize_snapshot,
    content: Content::Snapshot {
        read: |input, range, context| records::read(SNAPSHOT, input, range, context),
        identity: Identity::SharedKeys,
    },
};

/// `[]`
pub static EMPTY_LIST: Format = Format {
    title: "empty list",
    recognize: |head| {
        let marks = head.bytes.iter().filter(|byte| !byte.is_ascii_whitespace());
        Recognition::yes_if(head.is_whole && marks.eq(b"[]"))
    },
    content: Content::Nothing { read: |input, range, context| records::read(CHANGE, input, range, context) },
};

/// Whether the first graph in the head is one of a change's two, if it shows any.
fn starts_as_change(head: &Head) -> Option<bool> {
    for key in head.keys() {
        if CHANGE.contains(&key.name.as_str()) {
            return Some(true);
        }
        if key.parent == "graph" && ["nodeToOutEdgesMap", "sourceNodes"].contains(&key.name.as_str()) {
            return Some(false);
        }
    }
    None
}

fn recognize_change(head: &Head) -> Recognition {
    match starts_as_change(head) {
        Some(is_change) => Recognition::yes_if(is_change),
        // A record's keys may fill a long head before its first graph shows.
        None if head.has_key(&["nodeToOutEdgesMap"]) || (head.is_whole && head.has_key(&[KEYS])) => {
            Recognition::Refused("its records have neither `graphBefore` and `graphAfter`, nor `graph`".to_owned())
        }
        None => Recognition::No,
    }
}

fn recognize_snapshot(head: &Head) -> Recognition {
    Recognition::yes_if(starts_as_change(head) == Some(false))
}
