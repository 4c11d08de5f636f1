//! Cisco NX-OS: `show ip route`, `show ipv6 route` and the `show … interface` commands, with `| json`
//! or `| xml`.

use super::super::collector::Collector;
use super::super::nxos_path::{Path, vrf_of_suffix};
use super::super::tree::node::Node;
use super::super::words::{address, prefix};
use crate::routing::table::Family;

/// A route waits for its VRF's record to close if the VRF's name has yet to come.
pub fn is_record(node: Node) -> bool {
    match node.name() {
        "ROW_prefix" => node.has("ipprefix") && vrf_of(node).is_some(),
        "ROW_vrf" => node.has("TABLE_addrf") && node.has("vrf-name-out"),
        "ROW_intf" => node.has("intf-name"),
        "ROW_interface" => node.has("interface"),
        _ => false,
    }
}

fn vrf_of(prefix: Node<'_>) -> Option<&str> {
    Some(prefix.parent().parent().parent().parent().child("vrf-name-out")?.text())
}

pub fn read(node: Node, out: &mut Collector) -> Option<()> {
    match node.name() {
        "ROW_prefix" => route(node, out),
        "ROW_vrf" => {
            out.set_vrf(node.get("vrf-name-out"));
            let family = node.descendants().find(|field| field.name() == "addrf").map(Node::text);
            out.note_table(family.map(|family| if family == "ipv6" { Family::V6 } else { Family::V4 }));
            node.descendants().filter(|row| row.name() == "ROW_prefix").try_for_each(|row| route(row, out))
        }
        _ => interface(node, out),
    }
}

fn route(node: Node, out: &mut Collector) -> Option<()> {
    out.line = node.line();
    out.set_vrf(vrf_of(node)?);
    let paths = || node.each("TABLE_path").flat_map(|table| table.each("ROW_path"));
    let best = || paths().filter(|path| path.is_true("ubest"));
    out.route(prefix(node.get("ipprefix"))?, best().next().map_or("", |path| path.get("clientname")), 0);
    if node.get("ucast-nhops") == "0" {
        out.idle_hop();
    }
    for row in best() {
        let mut path = Path { interface: row.get("ifname"), client: row.get("clientname"), ..Path::default() };
        path.vrf = row.get("nexthop-vrf-name");
        if let Some(next) = row.child("ipnexthop").or(row.child("ipv6nexthop")) {
            let (next, vrf) = next.text().split_once('%').unwrap_or((next.text(), path.vrf));
            path.address = Some(address(next.split('/').next()?)?);
            path.vrf = vrf_of_suffix(vrf);
        }
        path.is_tunnel = ["segid", "tunnelid", "encap"].iter().any(|key| row.has(key)) || row.is_true("mpls-vpn");
        path.add_to(out)?;
    }
    Some(())
}

fn interface(node: Node, out: &mut Collector) -> Option<()> {
    let name = node.child("intf-name").or(node.child("interface"))?.text();
    let is_down = ["state", "proto-state", "link-state", "svi_line_proto"].iter().any(|key| node.get(key) == "down");
    out.interface(name, !is_down);
    if node.has("vrf-name-out") {
        out.interface_vrf(node.get("vrf-name-out"))?;
    }
    for field in node.descendants().filter(|field| !field.text().is_empty()) {
        let length = match field.name() {
            "eth_ip_addr" => node.get("eth_ip_mask"),
            "svi_ip_addr" => node.get("svi_ip_mask"),
            "addr" | "linklocal-addr" => "",
            // Secondary addresses are numbered: `prefix1` goes with `masklen1`.
            name => match name.strip_prefix("prefix") {
                // In IPv6 it is the subnet.
                Some(number) if !field.text().contains('/') => field.parent().get(&format!("masklen{number}")),
                _ => continue,
            },
        };
        match length.parse() {
            Ok(length) => out.address(address(field.text())?, Some(length))?,
            Err(_) => out.address_word(field.text())?,
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_single_rows_and_lists_with_keys_in_any_order() {
        assert_eq!(
            shown(fixtures::NXOS_JSON),
            "n1 Cisco NX-OS
default: ospf-1 10.9.0.0/16 via 10.0.1.1, Ethernet1/1
red: bgp-1 10.2.0.0/24 tunnel to 10.255.0.2
Ethernet1/1 up 10.0.1.0/31"
        );
    }
}
