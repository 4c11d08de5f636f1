//! What was understood of the network, and the warnings about what was not, as data for reports.

use std::collections::BTreeSet;
use std::net::IpAddr;

use serde::{Deserialize, Serialize};

use super::findings::{End, Findings};
use super::neighbours::Doubt;
use super::nodes::{NodeIndex, Nodes};
use super::table::Family;
use crate::network::{Side, Sides};

/// Said once of every run on tables. It is no warning, since nothing that a user does can remove it.
const LIMITS: &str = "routing tables show no filters, NAT or policy routing, and no bridging between routers";
/// A warning names this many cases, and counts the rest.
const NAMED: usize = 5;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Understood {
    pub note: String,
    /// Those that some route uses.
    pub links: Vec<KnownLink>,
    pub unknown_next_hops: Vec<UnknownNextHop>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct KnownLink {
    pub from: LinkEnd,
    pub to: LinkEnd,
    pub sides: Vec<Side>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LinkEnd {
    pub node: String,
    pub interface: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct UnknownNextHop {
    pub node: String,
    pub interface: Option<String>,
    pub address: Option<IpAddr>,
    /// Its name as the last hop of a path.
    pub hop: String,
    /// `None` if nothing suggests that it is a captured device.
    pub doubt: Option<Doubt>,
    pub sides: Vec<Side>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    pub code: String,
    pub message: String,
    pub help: String,
}

pub fn understood(nodes: &Nodes, findings: &Findings) -> Understood {
    let name = |node: NodeIndex| nodes.node(node).name.to_string();
    let sides = |found: &Sides<bool>| Side::BOTH.into_iter().filter(|&side| found[side]).collect();
    let end = |end: &End| LinkEnd { node: name(end.node), interface: end.interface.as_deref().map(str::to_owned) };
    let mut all = Understood { note: LIMITS.to_owned(), ..Understood::default() };
    for ((from, to), found) in &findings.links {
        all.links.push(KnownLink { from: end(from), to: end(to), sides: sides(found) });
    }
    for ((node, exit), found) in &findings.exits {
        all.unknown_next_hops.push(UnknownNextHop {
            node: name(*node),
            interface: exit.interface.as_deref().map(str::to_owned),
            address: exit.address,
            hop: exit.name.to_string(),
            doubt: exit.doubt,
            sides: sides(found),
        });
    }
    all
}

/// What was captured on one side only comes first, as it explains violations.
pub fn warnings(nodes: &Nodes, understood: &Understood) -> Vec<Warning> {
    let mut found = Vec::new();
    if nodes.sides.len() == 2 {
        found.extend(Side::BOTH.into_iter().filter_map(|side| one_sided(nodes, side)));
    }
    let mut warn = |doubts: &[Doubt], code: &str, what: &str, help: &str| {
        let hops = understood.unknown_next_hops.iter().filter(|hop| hop.doubt.is_some_and(|d| doubts.contains(&d)));
        let cases: Vec<String> = hops.map(describe).collect();
        if !cases.is_empty() {
            found.push(Warning {
                code: code.to_owned(),
                message: format!("{what}: {}", list(&cases)),
                help: help.to_owned(),
            });
        }
    };
    warn(
        &[Doubt::LinkLocal, Doubt::SharedSubnet, Doubt::NoAddresses],
        "unknown-neighbour",
        "paths end at next hops that may be captured devices",
        &format!("add each device's interface addresses{}, or a table of links from LLDP", address_commands(nodes)),
    );
    warn(
        &[Doubt::Ambiguous],
        "ambiguous-neighbour",
        "paths end at next hops that several nodes could be",
        "add a table of links, from `show lldp neighbors`",
    );
    warn(
        &[Doubt::Unresolved, Doubt::MissingVrf],
        "unresolved-next-hop",
        "paths end at next hops that the captured tables do not lead to",
        "capture the whole table of every VRF, as with `show ip route vrf all`",
    );
    warn(
        &[Doubt::HiddenTunnel],
        "hidden-tunnel",
        "paths end at tunnels whose far end the output does not name",
        "on Junos, `show route detail | display json` shows the far end",
    );
    found
}

fn one_sided(nodes: &Nodes, side: Side) -> Option<Warning> {
    let mut cases = Vec::new();
    for device in nodes.devices().filter(|&device| nodes.device(side, device).is_some()) {
        let name = nodes.device_name(device);
        if nodes.device(side.other(), device).is_none() {
            cases.push(format!("device {name}"));
            continue;
        }
        for node in nodes.of_device(device).filter(|&node| nodes.is_captured(side, node)) {
            if !nodes.is_captured(side.other(), node) {
                cases.push(format!("VRF {} of {name}", nodes.node(node).vrf));
                continue;
            }
            for family in [Family::V4, Family::V6] {
                if nodes.table(side, node, family).is_some() && nodes.table(side.other(), node, family).is_none() {
                    cases.push(format!("{family} of {}", nodes.node(node).name));
                }
            }
        }
    }
    (!cases.is_empty()).then(|| Warning {
        code: "one-sided-table".to_owned(),
        message: format!("captured only {side} the change: {}", list(&cases)),
        help: format!(
            "it is read as having no routes {} the change; if that is not so, capture the same on both sides",
            side.other()
        ),
    })
}

fn describe(hop: &UnknownNextHop) -> String {
    let what = hop.address.map_or_else(|| hop.hop.clone(), |address| address.to_string());
    match &hop.interface {
        Some(interface) if hop.address.is_some() => format!("{what} on {interface} of {}", hop.node),
        _ => format!("{what} from {}", hop.node),
    }
}

fn list(cases: &[String]) -> String {
    let named = cases[..cases.len().min(NAMED)].join(", ");
    if cases.len() > NAMED { format!("{named} and {} more", cases.len() - NAMED) } else { named }
}

fn address_commands(nodes: &Nodes) -> String {
    let mut commands = BTreeSet::new();
    for &side in &nodes.sides {
        let devices = nodes.devices().filter_map(|device| nodes.device(side, device));
        commands.extend(devices.map(|device| device.address_command).filter(|command| !command.is_empty()));
    }
    let quoted: Vec<String> = commands.into_iter().map(|command| format!("`{command}`")).collect();
    if quoted.is_empty() { String::new() } else { format!(" ({})", quoted.join(", ")) }
}
