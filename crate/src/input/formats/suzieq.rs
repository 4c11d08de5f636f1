//! SuzieQ's `path show --format=json`: the paths of one flow, a row a hop.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::traces::{Path, add_paths, end_path, named_hop};
use crate::input::error::ReadError;
use crate::input::file::Input;
use crate::input::format::{Content, Format, Identity, ReadContext, Recognition};
use crate::input::head::Head;
use crate::input::json::Whole;
use crate::network::disposition::LOOP;
use crate::network::{FlowClass, Names};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Row {
    pathid: Whole,
    hop_count: Whole,
    hostname: String,
    vrf: Option<String>,
    iif: Option<String>,
    /// Older versions call it `error`.
    hop_error: Option<String>,
    error: Option<String>,
}

pub static PATHS: Format =
    Format { title: "SuzieQ paths", recognize, content: Content::Snapshot { read, identity: Identity::FileName } };

fn recognize(head: &Head) -> Recognition {
    let first = head.statements().next().unwrap_or_default();
    if first.contains("pathid") && first.contains("hopCount") {
        return Recognition::Refused(
            "it is SuzieQ's paths as a table; export them with `path show --format=json`".to_owned(),
        );
    }
    Recognition::yes_if(head.has_field(&["pathid", "hopCount"]))
}

fn read(input: &Input, _: std::ops::Range<u64>, context: &mut ReadContext) -> Result<(), ReadError> {
    let mut class = FlowClass::default();
    let mut rows = Vec::new();
    context
        .json(input, 0)?
        .records(|window| window.typed().map(|row| rows.push(row.map_err(|error| error.to_string()))))?;
    match rows.into_iter().collect::<Result<_, _>>().and_then(|rows| paths(rows, context.names)) {
        Ok(paths) => add_paths(&mut class.before, paths),
        Err(flaw) => class.flaw = Some(flaw),
    }
    context.give(&mut class);
    Ok(())
}

fn paths(rows: Vec<Row>, names: &mut Names) -> Result<Vec<Path>, String> {
    let mut by_path: BTreeMap<u32, BTreeMap<u32, Row>> = BTreeMap::new();
    for row in rows {
        if let Some(twin) = by_path.entry(row.pathid.0).or_default().insert(row.hop_count.0, row) {
            return Err(format!("path {} has hop {} twice; export one flow a file", twin.pathid.0, twin.hop_count.0));
        }
    }
    let path = |(id, rows): (u32, BTreeMap<u32, Row>)| {
        let mut hops = Vec::new();
        for (expected, (count, row)) in (0..).zip(rows) {
            if count != expected || row.hostname.is_empty() {
                return Err(format!("path {id} lacks hop {expected}; export it without a filter"));
            }
            hops.push(named_hop(names, &row.hostname, row.vrf.as_deref(), row.iif.as_deref())?);
            if row.hop_error.or(row.error).is_some_and(|error| error.to_lowercase().contains("loop")) {
                return end_path(hops, LOOP, names);
            }
        }
        Ok(hops)
    };
    by_path.into_iter().map(path).collect()
}
