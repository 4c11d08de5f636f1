//! What the readers of traced paths, Batfish's and SuzieQ's, have in common.

use crate::input::error::ReadError;
use crate::network::disposition::DROPPING;
use crate::network::{BundleId, DROP, Graph, Hop, Names};
use crate::util::sort::Sort;

/// One hop, as a tool names it. The default VRF is called `default`, or nothing.
#[derive(Clone, Default)]
pub struct NamedHop {
    pub device: String,
    pub vrf: String,
    pub interface: String,
    pub marks: Vec<String>,
}

/// The mark of a path that leaves the devices which the tool knows.
pub fn exit_mark(interface: Option<&str>, neighbour: Option<&str>) -> Option<String> {
    match (interface, neighbour) {
        (Some(interface), Some(neighbour)) => Some(format!("leaves by {interface} to {neighbour}")),
        (Some(interface), None) => Some(format!("leaves by {interface}")),
        (None, Some(neighbour)) => Some(format!("leaves to {neighbour}")),
        (None, None) => None,
    }
}

/// A path whose last hop is marked with a disposition that drops goes on to `drop`. The paths are
/// sorted, so that equal sets of them give equal graphs.
pub fn add_paths(graph: &mut Graph, paths: &[Vec<NamedHop>], names: &mut Names) -> Result<(), ReadError> {
    let mut interned = Vec::new();
    for path in paths {
        let mut hops = path.iter().map(|hop| intern(hop, names)).collect::<Result<Vec<_>, _>>()?;
        if path.last().is_some_and(|last| last.marks.iter().any(|mark| DROPPING.contains(&mark.as_str()))) {
            hops.push(Hop::DROP);
        }
        interned.push(hops);
    }
    // By names, since the two sides may be read by workers that number them differently.
    interned.order_by(|a, b| match a.iter().zip(b).find(|(a, b)| a != b) {
        Some((a, b)) => spelt(a, names).cmp(&spelt(b, names)),
        None => a.len().cmp(&b.len()),
    });
    interned.dedup();
    for hops in &interned {
        graph.add_paths(hops.chunks(1));
    }
    Ok(())
}

fn spelt<'a>(hop: &Hop, names: &'a Names) -> (&'a str, Option<&'a str>, Vec<&'a str>) {
    let interface = names.members(hop.bundle).first().map(|&interface| names.interface_name(interface));
    let mut marks: Vec<&str> = names.mark_texts(hop.marks).collect();
    marks.order();
    (names.node_name(hop.node), interface, marks)
}

fn intern(hop: &NamedHop, names: &mut Names) -> Result<Hop, ReadError> {
    let node = match (hop.device.trim(), hop.vrf.trim()) {
        ("", _) => return Err(ReadError::content("a hop has no device")),
        (DROP, _) => return Err(ReadError::content("a device is called `drop`, which stands for dropped traffic")),
        (device, "" | "default") => names.node(device)?,
        (device, vrf) => names.node(&format!("{device}|{vrf}"))?,
    };
    let bundle = match hop.interface.trim() {
        "" => BundleId::NONE,
        name => names.interface(name).map(|interface| names.bundle(&mut vec![interface]))?,
    };
    Ok(Hop { node, bundle, marks: names.marks(&hop.marks)? })
}
