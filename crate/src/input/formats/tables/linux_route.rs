//! What a route of the Linux kernel means, whether it was read from text or from JSON.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use ipnet::IpNet;

use super::collector::Collector;
use super::draft::Rank;
use super::hop::Hop;
use super::words::prefix_or_host;
use crate::routing::is_link_local;
use crate::routing::table::Family;

/// What `ip route` says of a route, or of one of its next hops. What it leaves out is empty.
#[derive(Default)]
pub struct Fields<'a> {
    pub kind: &'a str,
    pub destination: &'a str,
    pub table: &'a str,
    pub protocol: &'a str,
    pub metric: u32,
    pub gateway: Option<IpAddr>,
    pub device: &'a str,
    /// What the fields give away of the route's family.
    pub family: Option<Family>,
    pub is_encapsulated: bool,
    pub far_end: Option<IpAddr>,
    /// A hop that is only `linkdown` is still used.
    pub is_dead: bool,
}

pub const KINDS: [&str; 9] =
    ["unicast", "local", "broadcast", "multicast", "anycast", "unreachable", "blackhole", "prohibit", "throw"];

/// What is kept from one route to the next.
#[derive(Clone, Default)]
pub struct LinuxRoutes {
    /// What the command asked for.
    vrf: String,
    family: Option<Family>,
    /// The last route's prefix, rank and table.
    last: Option<(IpNet, Rank)>,
    table: String,
}

impl LinuxRoutes {
    pub fn new(vrf: &str, family: Option<Family>) -> Self {
        Self { vrf: vrf.to_owned(), family, ..Self::default() }
    }

    /// Opens a route, with its next hop if the fields hold one.
    pub fn start(&mut self, fields: &Fields, out: &mut Collector) -> Option<()> {
        let prefix = match (fields.destination, fields.family.or(self.family)) {
            ("default", Some(Family::V6)) => IpNet::new(Ipv6Addr::UNSPECIFIED.into(), 0).ok()?,
            ("default", _) => IpNet::new(Ipv4Addr::UNSPECIFIED.into(), 0).ok()?,
            (destination, _) => prefix_or_host(destination)?,
        };
        self.family = Some(Family::of(prefix.addr()));
        let table = if fields.table.is_empty() { &self.vrf } else { fields.table };
        out.set_vrf(if matches!(table, "local" | "253" | "254" | "255") { "" } else { table });
        // The kernel asks the local table first, and the one called `default` last.
        let rank = match fields.kind {
            "local" => 0,
            _ => 1 + Rank::from(fields.metric) + (Rank::from(fields.table == "default") << 33),
        };
        // Of equal IPv4 routes the kernel uses the first. In IPv6 they share the load.
        let is_shadowed = self.last == Some((prefix, rank)) && self.table == fields.table && prefix.addr().is_ipv4();
        if !fields.is_dead {
            self.last = Some((prefix, rank));
            fields.table.clone_into(&mut self.table);
        }
        if is_shadowed || matches!(fields.kind, "broadcast" | "multicast" | "anycast") {
            out.idle_route(prefix);
            return Some(());
        }
        out.route(prefix, fields.protocol, rank);
        match fields.kind {
            "local" => {
                if prefix.addr().is_ipv6() && is_link_local(prefix.addr()) {
                    out.interface(fields.device, true);
                    out.address(prefix.addr(), None)?;
                }
                out.hop(Hop::local(fields.device))
            }
            "unreachable" | "blackhole" | "prohibit" | "throw" => out.hop(Hop::DISCARD),
            "" | "unicast" if fields.device.is_empty() && fields.gateway.is_none() => Some(()),
            "" | "unicast" => add_hop(fields, out),
            _ => None,
        }
    }
}

/// Adds a next hop to the open route.
pub fn add_hop(fields: &Fields, out: &mut Collector) -> Option<()> {
    if fields.is_dead {
        return out.idle_hop();
    }
    let hop = match fields.far_end {
        Some(far_end) => Hop::tunnel(far_end),
        None if fields.is_encapsulated && out.is_in_vrf() => Hop::hidden_tunnel(fields.gateway, fields.device, None),
        None if fields.gateway.is_none() && matches!(fields.protocol, "kernel" | "ra" | "2") => {
            Hop::connected(fields.device)?
        }
        None => Hop::via(fields.gateway, fields.device)?,
    };
    out.hop(hop)
}

/// Opens an interface. Its `master` may be a bridge or a bond, so it is its VRF only if a VRF has that name.
pub fn start_interface(name: &str, flags: &mut dyn Iterator<Item = &str>, master: Option<&str>, out: &mut Collector) {
    let flags: Vec<&str> = flags.collect();
    let is_vrf = flags.contains(&"MASTER") && flags.contains(&"NOARP");
    out.interface(name, flags.contains(&"UP") && !flags.contains(&"NO-CARRIER"));
    out.interface_vrf(if is_vrf { name } else { master.unwrap_or_default() });
}
