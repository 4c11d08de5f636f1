//! Specs and saved workspaces. They are only told apart here, and read by those who use them.

use super::locations::table::has_table_header;
use crate::input::format::{Content, Format, Recognition};
use crate::input::head::Head;

pub static SPEC: Format = Format { title: "spec", recognize: recognize_spec, content: Content::Spec };

pub static WORKSPACE: Format = Format {
    title: "workspace",
    recognize: |head| Recognition::yes_if(head.has_field(&["relaWorkspace"])),
    content: Content::Workspace,
};

const STATEMENTS: [&str; 8] = ["regex", "spec", "pspec", "rel", "rir", "intent", "check", "granularity"];

fn recognize_spec(head: &Head) -> Recognition {
    let first = head.statements().next().unwrap_or_default();
    let word = first.split([' ', '\t', ':']).next().unwrap_or_default();
    if !STATEMENTS.contains(&word) {
        return Recognition::No;
    }
    // A table's title may start with any word.
    if head.text().contains(":=") { Recognition::Yes } else { Recognition::likely_if(!has_table_header(head)) }
}
