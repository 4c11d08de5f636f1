//! SuzieQ's `path show --format=json`: the paths of one flow, a row a hop.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::json::{Failure, Whole, Window};
use super::traces::{Path, add_paths, end_path, named_hop};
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

/// Puts the flow's paths in `class.before`, unsealed.
pub fn read(window: &mut Window, names: &mut Names, class: &mut FlowClass) -> Result<(), Failure> {
    class.clear();
    let mut rows = Vec::new();
    window.records(|window| window.typed().map(|row| rows.push(row)))?;
    match rows.into_iter().collect::<Result<_, _>>().and_then(|rows| paths(rows, names)) {
        Ok(paths) => add_paths(&mut class.before, paths),
        Err(flaw) => class.flaw = Some(flaw),
    }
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
