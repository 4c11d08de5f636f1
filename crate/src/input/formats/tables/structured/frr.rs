//! FRR: `show ip route json` and `show interface json`, also brief and for all VRFs.

use super::super::collector::Collector;
use super::super::command::Command;
use super::super::frr_hop::FrrHop;
use super::super::tree::node::Node;
use super::super::words::{address, prefix};

pub fn is_record(node: Node) -> bool {
    let is_route = node.name().contains('/') && node.has("protocol");
    is_route || node.has("administrativeStatus") || (node.has("status") && node.has("vrfName"))
}

pub fn read(node: Node, command: &Command, out: &mut Collector) -> Option<()> {
    if !node.has("protocol") {
        return interface(node, out);
    }
    // A capture that passed through a script may have its slash escaped twice.
    let prefix = prefix(node.name()).or_else(|| prefix(&node.name().replace('\\', "")))?;
    // Old releases give only a number, and none for the default VRF.
    let number = Some(node.get("vrfId")).filter(|&number| number != "0").unwrap_or_default();
    let names = [node.get("vrfName"), node.parent().name(), &command.vrf, number];
    out.set_vrf(names.into_iter().find(|name| !name.is_empty()).unwrap_or_default());
    if !node.is_true("selected") {
        out.note_table(None);
        return Some(());
    }
    let protocol = node.get("protocol");
    out.route(prefix, protocol, 0);
    let mut far_end = None;
    for next in node.each("nexthops") {
        let hop = FrrHop {
            address: next.child("ip").map_or(Some(None), |ip| address(ip.text()).map(Some))?,
            interface: next.get("interfaceName"),
            vrf: next.get("vrf"),
            is_installed: next.is_true("fib") || (node.is_true("queued") && next.is_true("active")),
            is_recursive: next.is_true("recursive"),
            is_discard: next.is_true("unreachable"),
            has_label: next.each("labels").any(|label| !matches!(label.text(), "0" | "2" | "3")),
            segment: next.child("seg6").and_then(|own| address(own.child("segs").unwrap_or(own).text())),
            is_bgp: protocol == "bgp",
            is_local: protocol == "local",
            is_attached: matches!(protocol, "connected" | "bgp"),
        };
        hop.add_to(None, &mut far_end, out)?;
    }
    Some(())
}

fn interface(node: Node, out: &mut Collector) -> Option<()> {
    out.interface(node.name(), node.get("administrativeStatus") == "up" || node.get("status") == "up");
    if node.has("vrfName") {
        out.interface_vrf(node.get("vrfName"))?;
    }
    node.each("ipAddresses").try_for_each(|own| out.address_word(own.get("address")))?;
    node.each("addresses").try_for_each(|own| out.address_word(own.text()))
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_selected_routes_and_names_a_numbered_vrf() {
        assert_eq!(
            shown(fixtures::FRR_JSON),
            "r1 FRR
default: bgp 10.9.0.0/16 via 10.0.0.1, eth1
red: static 10.8.0.0/16 discard
eth1 up default 10.0.0.0/31"
        );
    }
}
