//! Routing tables as a format: which files are captures, and how they become the classes of a run.

use std::any::Any;

use super::assemble::{CapturedFile, FileSummary, assemble};
use super::capture::{Capture, Cause, Problem};
use super::command::Asks;
use super::naming::{command_of_file, names_a_table};
use super::session;
use super::words::{Words, prefix};
use crate::input::bytes::files::Files;
use crate::input::file::Input;
use crate::input::format::{AllFiles, Content, Digest, Digested, Format, ReadContext, Recognition};
use crate::input::head::Head;
use crate::input::receipt::{self, CaptureSummary, Contribution};
use crate::input::routed::{find_classes, give_classes};
use crate::network::Side;

pub static CAPTURE: Format = Format {
    title: "router capture",
    recognize,
    content: Content::AllFiles(AllFiles { digest, unpack, combine, give_classes }),
};

/// The first keys of what routers and Batfish print, whose first record may end far beyond any head.
const ROOT_KEYS: [&str; 7] = [
    "route-information",
    "interface-information",
    "forwarding-table-information",
    "TABLE_vrf",
    "TABLE_interface",
    "TABLE_intf",
    "instance-information",
];

fn recognize(head: &Head) -> Recognition {
    // These are paths, and need not be read twice.
    if head.has_key(&["ipTrafficKeys", "nodeToOutEdgesMap", "Flow", "pathid"]) {
        return Recognition::No;
    }
    let first_keys: Vec<&str> = head.keys().iter().take(2).map(|key| key.name.as_str()).collect();
    let has_root_key = first_keys.first().is_some_and(|key| ROOT_KEYS.contains(key)) || first_keys == ["Node", "0"];
    let content = head.bytes.trim_ascii();
    let is_empty_table = head.is_whole && matches!(content, b"[]" | b"{}" | b"{\n}") && names_a_table(head.name);
    if has_root_key || is_empty_table || session::is_capture(head.bytes) {
        return Recognition::Yes;
    }
    // Other output is known by its command. A table that is empty, or of no known dialect, is reported later.
    let command = command_of_file(head.name);
    let is_lost = content.is_empty()
        && command.asks == Asks::Routes
        && !command.text.contains("vrf")
        && !command.text.contains('6');
    Recognition::likely_if((command.asks != Asks::Unknown && !is_lost) || is_note(head) || has_banner(head))
}

fn has_banner(head: &Head) -> bool {
    let first = head.text().trim_start().lines().next().unwrap_or_default();
    !head.text().contains(":=") && super::prompt::prompt(first).is_some_and(|found| found.command.asks != Asks::Unknown)
}

/// Labs keep notes in YAML beside their captures. One that holds no prefix cannot be a table.
fn is_note(head: &Head) -> bool {
    let is_entry = |line: &str| {
        let entry = line.trim_start_matches("- ");
        let key = entry.strip_suffix(':').unwrap_or(entry).split(": ").next().unwrap_or_default();
        key.len() < entry.len() && !key.contains(' ') && !Words::new(line).any(|word| prefix(word).is_some())
    };
    let is_path_list =
        |line: &str| ["before", "after", "both", "flow"].iter().any(|word| line.to_lowercase().starts_with(word));
    let has_list = head.statements().any(|line| line.starts_with("- "));
    head.is_whole
        && has_list
        && !head.statements().take(1).any(is_path_list)
        && head.statements().all(|line| line == "---" || is_entry(line))
}

fn digest(input: &Input, files: &Files) -> Box<dyn Digest> {
    Box::new(match files.open(&input.origin) {
        Ok(mut text) => session::read(&input.name, &mut text.stream),
        Err(error) => unread(input, &error.to_string()),
    })
}

fn unread(input: &Input, why: &str) -> Capture {
    let problems = vec![Problem { line: None, cause: Cause::Io(why.to_owned()) }];
    Capture { file: input.name.as_str().into(), problems, ..Capture::default() }
}

impl Digest for Capture {
    fn pack(&self) -> postcard::Result<Vec<u8>> {
        postcard::to_allocvec(self)
    }
}

fn unpack(bytes: &[u8]) -> postcard::Result<Box<dyn Digest>> {
    Ok(Box::new(postcard::from_bytes::<Capture>(bytes)?))
}

fn combine(digests: Vec<Digested>, context: &mut ReadContext) {
    let inputs: Vec<&Input> = digests.iter().map(|(input, _)| *input).collect();
    let files = digests.into_iter().map(|(input, digest)| placed(input, digest, context.is_lone)).collect();
    let assembled = assemble(files);
    let mut is_whole = true;
    for (input, summary) in inputs.iter().zip(assembled.files) {
        for problem in &summary.problems {
            is_whole &= !may_hide_a_route(&problem.cause);
            context.receipt.errors.push(receipt::Problem::new(&input.name, problem));
        }
        context.receipt.contributions.push(contribution(summary));
    }
    // A route that was lost in the capture would be blamed on the change.
    if is_whole || context.is_lone {
        find_classes(assembled.devices, context);
    }
}

fn placed(input: &Input, digest: Box<dyn Any>, is_lone: bool) -> CapturedFile {
    let mut capture = digest.downcast().map_or_else(|_| unread(input, "it was read as another format"), |own| *own);
    let mut side = input.side;
    if side.is_none() && capture.parts.iter().any(|part| !part.tables.is_empty()) {
        side = Some(Side::Before);
        if !is_lone {
            capture.parts.clear();
            capture.problems.push(Problem { line: None, cause: Cause::NoSide });
        }
    }
    CapturedFile { capture, side, device: input.device.clone() }
}

fn may_hide_a_route(cause: &Cause) -> bool {
    let Cause::Line(text) = cause else { return true };
    text.contains(|c: char| c.is_ascii_digit()) || text.contains("default")
}

fn contribution(summary: FileSummary) -> Contribution {
    let dialects: Vec<String> = summary.dialects.iter().map(ToString::to_string).collect();
    let capture = CaptureSummary {
        devices: summary.devices.iter().map(ToString::to_string).collect(),
        dialect: dialects.join(", "),
        routes: summary.routes,
        passed_over: summary.passed_over,
    };
    Contribution { capture: Some(capture), ..Contribution::default() }
}
