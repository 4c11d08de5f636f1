//! Arista EOS: `show ip route`, `show ipv6 route` and the `show … interface` commands, with `| json`.

use super::super::collector::Collector;
use super::super::command::Command;
use super::super::hop::Hop;
use super::super::tree::node::Node;
use super::super::words::{address, prefix};

pub fn is_record(node: Node) -> bool {
    match node.parent().name() {
        "routes" => node.has("routeType") || node.has("vias"),
        "interfaces" => node.has("lineProtocolStatus"),
        "vrfs" => node.has("routes"),
        _ => false,
    }
}

pub fn read(node: Node, command: &Command, out: &mut Collector) -> Option<()> {
    match node.parent().name() {
        "interfaces" => interface(node, out),
        "vrfs" => {
            out.set_vrf(node.name());
            out.note_table(command.family);
            node.child("routes")?.is_leaf().then_some(())
        }
        _ => {
            // The IPv6 table of one VRF stands alone, without its name.
            let vrf = node.parent().parent().name();
            out.set_vrf(if vrf.is_empty() { &command.vrf } else { vrf });
            route(node, out)
        }
    }
}

fn route(node: Node, out: &mut Collector) -> Option<()> {
    let protocol = node.get("routeType");
    out.route(prefix(node.name())?, protocol, 0);
    if node.get("routeAction") == "drop" || protocol == "dropRoute" {
        return out.hop(Hop::DISCARD);
    }
    for via in node.each("vias") {
        let next = Some(via.get("nexthopAddr")).filter(|next| !next.is_empty());
        let next = next.map_or(Some(None), |next| address(next).map(Some))?.filter(|next| !next.is_unspecified());
        let tunnel = via.child("tunnelDescriptor");
        let far_end = via.child("vtepAddr").or_else(|| tunnel?.child("tunnelEndPoint").or(tunnel?.child("endPoint")));
        let hop = match far_end {
            Some(far_end) => Hop::tunnel(address(far_end.text().split('/').next()?)?),
            None if next.is_none() && (protocol == "connected" || protocol.ends_with("BGP")) => {
                Hop::connected(via.get("interface"))?
            }
            None => Hop::via(next, via.get("interface"))?,
        };
        out.hop(hop.in_vrf(via.get("egressVrf")))?;
    }
    Some(())
}

fn interface(node: Node, out: &mut Collector) -> Option<()> {
    out.interface(node.name(), node.get("lineProtocolStatus") == "up");
    if node.has("vrf") {
        out.interface_vrf(node.get("vrf"))?;
    }
    for own in node.descendants().filter(|own| own.has("address") && (own.has("maskLen") || own.has("subnet"))) {
        let length = own.get("maskLen").parse().ok().or(prefix(own.get("subnet")).map(|subnet| subnet.prefix_len()));
        out.address(address(own.get("address"))?, length)?;
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_routes_and_addresses() {
        assert_eq!(
            shown(fixtures::EOS_JSON),
            "leaf1 Arista EOS
default: eBGP 10.9.0.0/16 via 10.0.0.0, Ethernet1
mgmt: empty
red: eBGP 10.2.0.0/24 tunnel to 10.255.0.2
red: static 10.8.0.0/16 discard
Vlan10 up 10.1.0.1/24 fe80::1/64"
        );
    }
}
