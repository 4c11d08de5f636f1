//! SuzieQ's `path show --format=json`: the paths of one flow, a row a hop. `docs/inputs.md` says what
//! becomes of each column.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::traces::{NamedHop, add_paths, exit_mark};
use crate::input::error::ReadError;
use crate::input::file::Input;
use crate::input::format::{Content, Format, Identity, ReadContext, Recognition};
use crate::input::head::Head;
use crate::input::json::Whole;
use crate::input::receipt::InputWarning;
use crate::network::FlowClass;
use crate::network::disposition::{LOOP, NO_ROUTE};
use crate::util::sort::Sort;

pub static PATHS: Format =
    Format { title: "SuzieQ paths", recognize, content: Content::Snapshot { read, identity: Identity::FileName } };

/// Columns that no other table of SuzieQ's, and no inventory, has.
const OWN_COLUMNS: [&str; 8] =
    ["pathid", "hopCount", "iif", "hopError", "ipLookup", "vtepLookup", "macLookup", "mtuMatch"];
const EXPORT: &str = "export them with `path show --format=json`, and every column";
const NO_HOST: &str = "reaches the subnet, but not the host";

fn recognize(head: &Head) -> Recognition {
    if head.has_field(&["pathid", "hopCount"]) {
        return Recognition::Yes;
    }
    let mut headers = head.statements().next().unwrap_or_default().split(|c: char| !c.is_alphanumeric());
    if headers.any(|header| OWN_COLUMNS.contains(&header)) {
        Recognition::Refused(format!("it is SuzieQ's paths as a table; {EXPORT}"))
    } else if head.has_field(&OWN_COLUMNS) || (head.has_field(&["hostname"]) && head.has_field(&["oif", "nexthopIp"])) {
        Recognition::Refused(format!("it is SuzieQ's paths without `pathid` and `hopCount`; {EXPORT}"))
    } else {
        Recognition::No
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Row {
    pathid: Whole,
    hop_count: Whole,
    hostname: String,
    vrf: Option<String>,
    iif: Option<String>,
    oif: Option<String>,
    #[serde(default)]
    is_l2: Value,
    ip_lookup: Option<String>,
    vtep_lookup: Option<String>,
    hop_error: Option<String>,
    /// What older versions call `hopError`.
    error: Option<String>,
    /// `None` without the column.
    #[serde(default, deserialize_with = "present")]
    timestamp: Option<Value>,
}

fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

fn given(cell: &Option<String>) -> Option<&str> {
    cell.as_deref().map(str::trim).filter(|text| !text.is_empty())
}

impl Row {
    /// It is that of the route which the hop used, or of the destination's address.
    fn has_timestamp(&self) -> bool {
        match &self.timestamp {
            Some(Value::Number(time)) => time.as_f64().is_some_and(|time| time > 0.0),
            Some(Value::String(time)) => time.starts_with(|c: char| c.is_ascii_digit()),
            _ => false,
        }
    }

    fn marks(&self) -> Vec<String> {
        let mut marks = Vec::new();
        for remark in [&self.hop_error, &self.error].into_iter().filter_map(given).flat_map(|text| text.split(',')) {
            let lower_case = remark.to_lowercase();
            if lower_case.contains("loop") {
                marks.push(LOOP.to_owned());
            } else if !lower_case.contains("mtu") && !remark.trim().is_empty() {
                marks.push(remark.trim().to_owned());
            }
        }
        if let Some(far_end) = given(&self.vtep_lookup) {
            marks.push(format!("leaves in a tunnel to {far_end}"));
        } else if self.is_l2 == true {
            marks.push("leaves bridged".to_owned());
        }
        marks
    }
}

fn read(input: &Input, _: Range<u64>, context: &mut ReadContext) -> Result<(), ReadError> {
    let mut rows: Vec<Row> = Vec::new();
    let mut flaw = None;
    context.json(input, 0)?.records(|window| {
        match window.typed()? {
            Ok(row) => rows.push(row),
            Err(error) => flaw = flaw.take().or(Some(error)),
        }
        Ok(())
    })?;
    let has_timestamps = rows.iter().any(|row| row.timestamp.is_some());
    if !has_timestamps && flaw.is_none() {
        let message = format!("{} has no `timestamp`, which alone shows a hop that found no route", input.name);
        context.receipt.warnings.push(InputWarning::new("partial-columns", message, "export every column"));
    }
    let mut class = FlowClass::default();
    let flaw = flaw.or_else(|| {
        paths(rows, has_timestamps).and_then(|paths| add_paths(&mut class.before, &paths, context.names)).err()
    });
    class.flaw = flaw.map(|flaw| flaw.to_string());
    context.give(&mut class);
    Ok(())
}

fn paths(rows: Vec<Row>, has_timestamps: bool) -> Result<Vec<Vec<NamedHop>>, ReadError> {
    let mut by_path: BTreeMap<u32, Vec<Row>> = BTreeMap::new();
    for row in rows {
        by_path.entry(row.pathid.0).or_default().push(row);
    }
    by_path.into_iter().map(|(id, rows)| path(id, rows, has_timestamps)).collect()
}

fn path(id: u32, mut rows: Vec<Row>, has_timestamps: bool) -> Result<Vec<NamedHop>, ReadError> {
    rows.order_by_key(|row| row.hop_count.0);
    let mut hops: Vec<NamedHop> = Vec::new();
    for (expected, row) in (0..).zip(&rows) {
        let text = |cell| given(cell).unwrap_or_default().to_owned();
        let hop = NamedHop {
            device: row.hostname.clone(),
            vrf: text(&row.vrf),
            interface: text(&row.iif),
            marks: row.marks(),
        };
        let is_last = expected as usize + 1 == rows.len();
        match hops.last_mut() {
            _ if row.hop_count.0 > expected || row.hostname.is_empty() => {
                return Err(ReadError::content(format!("path {id} lacks hop {expected}; export it without a filter")));
            }
            // Older releases repeat the last hop, for the interface that has the address.
            Some(last) if row.hop_count.0 < expected && is_last && last.device == hop.device => {
                if last.vrf == hop.vrf {
                    last.marks.extend(hop.marks)
                } else {
                    hops.push(hop)
                }
            }
            _ if row.hop_count.0 < expected => {
                let why = format!("path {id} has hop {} twice; export one flow a file", row.hop_count.0);
                return Err(ReadError::Content(why));
            }
            _ => hops.push(hop),
        }
        let Some(last) = hops.last_mut() else { continue };
        if last.marks.iter().any(|mark| mark == LOOP) {
            break;
        }
        if is_last && has_timestamps && !row.has_timestamp() {
            last.marks.push(NO_ROUTE.to_owned());
        } else if is_last && given(&row.ip_lookup).is_some() {
            last.marks.push(NO_HOST.to_owned());
            last.marks.extend(exit_mark(given(&row.oif), None));
        }
    }
    Ok(hops)
}
