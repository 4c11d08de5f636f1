//! Files that people bring and Rela does not read. Each is called what it is, with the next step.

use crate::input::bytes::is_packed;
use crate::input::head::Head;
use crate::input::json::Key;

const CAPTURE: &str = "capture each router's own `show ip route` before and after the change";

/// Keys that an error's body has, and then those that may stand beside them.
const ERROR_KEYS: [&str; 5] = ["error", "errors", "detail", "message", "error_description"];
const BESIDE_ERRORS: [&str; 14] = [
    "code",
    "status",
    "statusCode",
    "status_code",
    "timestamp",
    "path",
    "title",
    "type",
    "exception",
    "data",
    "success",
    "requestId",
    "netbox_version",
    "python_version",
];

/// For a file that is not text.
pub fn binary(head: &[u8]) -> Option<String> {
    let starts = |magics: &[&[u8]]| magics.iter().any(|magic| head.starts_with(magic));
    let what = if is_packed(head) {
        "it is an archive inside an archive; unpack the outer one first"
    } else if starts(&[b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf", b"Rar!"]) {
        "only gzip, zip and tar archives can be read; unpack it first"
    } else if starts(&[b"\xd0\xcf\x11\xe0"]) {
        "it is an Office document; save the sheet as CSV"
    } else if starts(&[b"%PDF-"]) {
        "it is a PDF; give the routers' output as the text files that a terminal saves"
    } else if starts(&[b"\x89PNG", b"\xff\xd8\xff", b"GIF8"]) {
        "it is a picture, not text; give the routers' output as the text files that a terminal saves"
    } else if starts(&[b"\xd4\xc3\xb2\xa1", b"\xa1\xb2\xc3\xd4", b"\x0a\x0d\x0d\x0a"]) {
        return Some(format!("it is a packet capture, not text; {CAPTURE}"));
    } else if head.iter().take(1024).any(|&byte| byte == 0) && !starts(&[b"[", b"{"]) {
        "it is not text: it holds a NUL byte"
    } else {
        return None;
    };
    Some(what.to_owned())
}

/// For JSON that might otherwise pass for locations.
pub fn json(head: &Head) -> Option<String> {
    if let Some(says) = error_message(head.keys()) {
        return Some(format!("it is a failed export, which says: {says}"));
    }
    let has_all = |names: &[&str]| names.iter().all(|&name| head.has_key(&[name]));
    if has_all(&["address_family", "routes"]) || has_all(&["next_hop_list"]) || has_all(&["source_protocol_codes"]) {
        Some(format!("it is Genie's reading of a table, which leaves out lines that it does not know; {CAPTURE}"))
    } else if has_all(&["outgoing_interface", "current_active"])
        || has_all(&["is_up", "is_enabled"])
        || has_all(&["os_version", "interface_list"])
    {
        Some(format!("it is the JSON of one of NAPALM's getters; {CAPTURE}, for instance with NAPALM's `cli()`"))
    } else {
        None
    }
}

fn error_message(keys: &[Key]) -> Option<&str> {
    let fields = || keys.iter().filter(|key| key.is_field);
    let is_error = |key: &&Key| ERROR_KEYS.contains(&key.name.as_str());
    let leads = fields().next().is_some_and(|first| ["error", "detail"].contains(&&*first.name) && first.opens == b'"');
    let error = fields().find(is_error)?;
    let has_nothing_else = fields().all(|key| is_error(&key) || BESIDE_ERRORS.contains(&key.name.as_str()));
    (leads || has_nothing_else).then_some(if error.text.is_empty() { &error.name } else { &error.text })
}

/// For text that no format knows.
pub fn text(head: &Head) -> Option<String> {
    let lines = || head.statements().take(200).map(str::to_lowercase);
    let has = |starts: &[&str]| lines().any(|line| starts.iter().any(|start| line.starts_with(start)));
    if has(&["<!doctype html", "<html", "http/1.", "http/2"]) {
        Some("it is a web page or a server's reply, perhaps an error or a login form; export the data again".to_owned())
    } else if has(&["traceroute to ", "traceroute6 to ", "tracing the route to", "tracing route to", "host:  "]) {
        Some(format!("it is a traceroute, which shows one probe's way; {CAPTURE}, or type its hops as a path list"))
    } else if has(&[
        "hostname ",
        "building configuration",
        "router bgp ",
        "router ospf",
        "set interfaces ",
        "set system ",
        "interfaces {",
        "system {",
    ]) {
        Some(format!(
            "it is a router's configuration, and Rela simulates nothing; {CAPTURE}, or have Batfish predict the tables"
        ))
    } else if has(&["traceback (most recent call last)"]) {
        Some("it is the traceback of a script that failed; export the data again".to_owned())
    } else {
        None
    }
}
