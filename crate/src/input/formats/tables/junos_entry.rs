//! What an entry of a Junos table means, whether it was read from text, JSON or XML.

use std::net::IpAddr;

use ipnet::IpNet;

use super::collector::Collector;
use super::draft::Rank;
use super::hop::Hop;
use super::words::{address, prefix_or_host};
use crate::routing::table::Family;

pub struct UnicastTable<'a> {
    pub vrf: &'a str,
    pub family: Family,
}

/// `None` for a table by which no packet is forwarded as it arrives: labels, VPN routes, multicast.
pub fn unicast_table(name: &str) -> Option<UnicastTable<'_>> {
    let name = name.strip_suffix(".0").unwrap_or(name);
    let (vrf, family) = name.rsplit_once('.').unwrap_or(("", name));
    let family = match family {
        "inet" => Family::V4,
        "inet6" => Family::V6,
        _ => return None,
    };
    // Such instances are the chassis's own.
    (!vrf.starts_with("__")).then_some(UnicastTable { vrf, family })
}

pub fn is_active(tag: &str) -> bool {
    tag.contains(['*', '+', '#', '@'])
}

/// One protocol's route to a destination.
#[derive(Clone, Default)]
pub struct Entry {
    is_direct: bool,
    is_evpn: bool,
    pub peer: Option<IpAddr>,
}

impl Entry {
    /// Opens a route. `tag` is `*` or `+` for the active one, `@` for one that only routing uses, and
    /// `#` for the one that then forwards, which follows it.
    pub fn start(&mut self, prefix: IpNet, tag: &str, protocol: &str, out: &mut Collector) {
        let is_same_destination = out.open_prefix() == Some(prefix);
        self.is_evpn = protocol == "EVPN" || (self.is_evpn && is_same_destination && !tag.contains(['*', '+', '@']));
        self.is_direct = protocol == "Direct";
        self.peer = None;
        if is_active(tag) {
            out.route(prefix, protocol, Rank::from(tag.contains('@')));
        } else {
            out.idle_route(prefix);
        }
    }

    /// Whether the next hop is only the first of a tunnel's way.
    pub fn is_tunnel(&self, next: Option<IpAddr>, has_label: bool, out: &Collector) -> bool {
        out.is_in_vrf() && (has_label || (self.is_evpn && next.is_some()))
    }

    pub fn add_hop(&self, next: Option<IpAddr>, interface: &str, has_label: bool, out: &mut Collector) -> Option<()> {
        let hop = if self.is_tunnel(next, has_label, out) {
            Hop::hidden_tunnel(next, interface, self.peer)
        } else if next.is_none() && (self.is_direct || self.is_evpn) {
            Hop::connected(interface)?
        } else {
            Hop::via(next, interface)?
        };
        out.hop(hop)
    }
}

/// Adds a next hop that is only a word.
pub fn add_typed_hop(kind: &str, interface: &str, out: &mut Collector) -> Option<()> {
    match kind {
        "Local" | "Receive" => out.hop(Hop::local(interface)),
        "Discard" | "Reject" => out.hop(Hop::DISCARD),
        "MultiRecv" | "Multicast" | "MultiDiscard" | "MultiResolve" | "Broadcast" => out.idle_hop(),
        // An entry that is not active may have no more than this.
        "Indirect" | "Fictitious" | "Unusable" => out.open_prefix().map(drop),
        _ => None,
    }
}

/// Opens a route of the forwarding table, whose type is `kind`.
pub fn start_forwarding(prefix: IpNet, kind: &str, out: &mut Collector) -> Option<()> {
    match kind {
        "user" | "intf" => out.route(prefix, kind, 0),
        // What every table starts with, hosts heard on a subnet, and interfaces that are down.
        "perm" | "dest" | "clon" | "ifdn" | "iddn" | "ifcl" | "cach" | "ignr" => out.idle_route(prefix),
        _ => return None,
    }
    Some(())
}

/// A destination of the forwarding table. Old releases leave zeros out, as in `10.1/16`.
pub fn forwarding_prefix(word: &str, family: Family) -> Option<IpNet> {
    if word == "default" {
        return prefix_or_host(if family == Family::V4 { "0.0.0.0/0" } else { "::/0" });
    }
    prefix_or_host(word).or_else(|| {
        let (start, length) = word.split_once('/')?;
        let dots = start.matches('.').count();
        // A key longer than an address holds a source too: a multicast flow, or a tunnel that ends here.
        // Like all multicast, it is left out.
        if length.parse::<u16>().ok()? > if family == Family::V4 { 32 } else { 128 } {
            return if dots > 3 || family == Family::V6 { prefix_or_host("224.0.0.0/4") } else { None };
        }
        prefix_or_host(&format!("{start}{}/{length}", ".0".repeat(3usize.checked_sub(dots)?)))
    })
}

/// Adds a next hop of the forwarding table, whose type is `kind`.
pub fn add_forwarding_hop(kind: &str, next: &str, interface: &str, out: &mut Collector) -> Option<()> {
    let hop = match kind {
        "Push" if out.is_in_vrf() => Hop::hidden_tunnel(address(next), interface, None),
        "ucst" | "hold" | "Push" => Hop::via(address(next), interface)?,
        "rslv" if !interface.is_empty() => Hop::connected(interface)?,
        "locl" => Hop::local(""),
        "rjct" | "dscd" | "deny" => Hop::DISCARD,
        "recv" if out.open_prefix()?.prefix_len() < out.open_prefix()?.max_prefix_len() => Hop::local(interface),
        "rslv" | "recv" | "bcst" | "mcst" | "mdsc" | "mcrt" | "mgrp" => return out.idle_hop(),
        // These only lead to the hops below them.
        "indr" | "ulst" | "comp" | "idxd" => return out.open_prefix().map(drop),
        "rtbl" => return add_table_hop(next, out),
        _ => return None,
    };
    out.hop(hop)
}

/// A look-up in the table of this name.
pub fn add_table_hop(table: &str, out: &mut Collector) -> Option<()> {
    let table = unicast_table(table)?;
    out.hop(Hop::lookup(if table.vrf.is_empty() { "default" } else { table.vrf })?)
}
