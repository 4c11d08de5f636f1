//! What the readers of traced paths, Batfish's and SuzieQ's, have in common.

use crate::network::{BundleId, Graph, Hop, MarksId, Names};

pub type Path = Vec<Hop>;

/// The hop of a tool that names the default VRF `default`.
pub fn named_hop(names: &mut Names, device: &str, vrf: Option<&str>, interface: Option<&str>) -> Result<Hop, String> {
    let device = device.trim();
    let node = match vrf.map(str::trim) {
        None | Some("" | "default") => names.node(device),
        Some(vrf) => names.node(&format!("{device}|{vrf}")),
    };
    let bundle = match interface.map(str::trim).filter(|name| !name.is_empty()) {
        Some(name) => names.interface(name).map(|interface| names.bundle(&mut vec![interface])),
        None => Ok(BundleId::NONE),
    };
    node.and_then(|node| Ok(Hop { node, bundle: bundle?, marks: MarksId::NONE })).map_err(|error| error.to_string())
}

/// Ends a path for the reason given, at `drop` if it is one that drops.
pub fn end_path(mut path: Path, disposition: &str, names: &mut Names) -> Result<Path, String> {
    if let Some(last) = path.last_mut() {
        last.marks = names.marks(&[disposition]).map_err(|error| error.to_string())?;
    }
    if crate::network::disposition::DROPPING.contains(&disposition) {
        path.push(Hop::DROP);
    }
    Ok(path)
}

/// Sorted, so that equal sets of paths give equal graphs.
pub fn add_paths(graph: &mut Graph, mut paths: Vec<Path>) {
    paths.sort();
    paths.dedup();
    for hops in &paths {
        graph.add_paths(hops.chunks(1));
    }
}
