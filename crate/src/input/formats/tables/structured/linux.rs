//! Linux: `ip -j route` and `ip -j address`.

use super::super::collector::Collector;
use super::super::linux_route::{Fields, LinuxRoutes, add_hop, start_interface};
use super::super::tree::node::Node;
use super::super::words::address;
use crate::routing::table::Family;

pub fn is_record(node: Node) -> bool {
    let is_route = node.has("dst") && ["flags", "dev", "gateway", "nexthops", "type"].iter().any(|key| node.has(key));
    is_route || (node.has("ifname") && (node.has("addr_info") || node.has("ifindex")))
}

pub fn read(node: Node, routes: &mut LinuxRoutes, out: &mut Collector) -> Option<()> {
    if node.has("ifname") {
        return interface(node, out);
    }
    // These narrow what a route matches. Old releases also put a tunnel's `src` and `tos` among the route's fields.
    let has_fields_of_tunnel = !node.get("encap").is_empty();
    if node.has("from") || (!has_fields_of_tunnel && (node.has("src") || node.has("tos"))) {
        return None;
    }
    let mut fields = hop_fields(node)?;
    fields.kind = node.get("type");
    fields.destination = node.get("dst");
    fields.table = node.get("table");
    fields.protocol = node.get("protocol");
    fields.metric = node.child("metric").map_or(Some(0), |metric| metric.text().parse().ok())?;
    if node.has("pref") {
        fields.family = Some(Family::V6);
    }
    if let Some(first) = node.each("nexthops").next() {
        fields.family = fields.family.or(hop_fields(first)?.family);
    }
    routes.start(&fields, out)?;
    node.each("nexthops").try_for_each(|hop| add_hop(&hop_fields(hop)?, out))
}

fn hop_fields(node: Node<'_>) -> Option<Fields<'_>> {
    let has_flag = |flag| node.each("flags").any(|each| each.text() == flag);
    let mut fields = Fields { device: node.get("dev"), is_dead: has_flag("dead"), ..Fields::default() };
    if let Some(gateway) = node.child("gateway") {
        fields.gateway = Some(address(gateway.text())?);
        fields.family = fields.gateway.map(Family::of);
    } else if let Some(via) = node.child("via") {
        fields.gateway = Some(address(via.get("host"))?);
        fields.family = Some(Family::V4);
    }
    if let Some(encapsulation) = node.child("encap") {
        fields.is_encapsulated = true;
        // Old releases put the tunnel's fields among the route's, so that `dst` occurs twice.
        let far_end = encapsulation.child("dst").or_else(|| node.each("dst").nth(usize::from(node.name().is_empty())));
        fields.far_end = far_end.and_then(|far_end| address(far_end.text()));
    }
    Some(fields)
}

fn interface(node: Node, out: &mut Collector) -> Option<()> {
    if node.has("flags") {
        let master = node.child("master").map(Node::text);
        start_interface(node.get("ifname"), &mut node.each("flags").map(Node::text), master, out);
    } else {
        out.interface(node.get("ifname"), !node.get("operstate").contains("DOWN"));
    }
    for own in node.each("addr_info") {
        out.address(address(own.get("local"))?, own.get("prefixlen").parse().ok())?;
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_routes_and_addresses() {
        assert_eq!(
            shown(fixtures::LINUX_JSON),
            "r1 Linux
default: 0.0.0.0/0 via 10.0.0.1, eth1
default: bgp 10.9.0.0/16 via 10.0.0.1, eth1; via fe80::2, eth2
default: ::/0 discard
eth1 up default 10.0.0.0/31"
        );
    }

    #[test]
    fn what_stands_among_routes_must_be_one() {
        let shown = shown("[{\"to\": \"10.1.0.0/16\"},\n{\"dst\": \"default\", \"dev\": \"a\"}]");
        assert!(shown.contains("line 1: this entry of a table is not understood"), "{shown}");
    }
}
