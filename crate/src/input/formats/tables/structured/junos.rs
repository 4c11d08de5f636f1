//! Junos: `show route`, `show route forwarding-table` and `show interfaces`, with `| display json` or
//! `| display xml`.

use ipnet::IpNet;

use super::super::capture::Dialect;
use super::super::collector::Collector;
use super::super::hop::Hop;
use super::super::junos_entry::{
    Entry, add_forwarding_hop, add_table_hop, add_typed_hop, forwarding_prefix, is_active, start_forwarding,
    unicast_table,
};
use super::super::tree::node::Node;
use super::super::words::{address, prefix, prefix_or_host};

/// A route waits for its table to close if the table's name has yet to come.
pub fn is_record(node: Node) -> bool {
    match node.name() {
        "rt" | "rt-entry" => node.parent().name() == "route-table" && early_name(node.parent()).is_some(),
        "route-table" => node.has("table-name"),
        "physical-interface" => true,
        "logical-interface" => node.parent().name() != "physical-interface" || node.parent().has("oper-status"),
        _ => false,
    }
}

/// Only the first fields are searched, or routes that wait would each be searched again.
fn early_name(table: Node<'_>) -> Option<&str> {
    const MAX_FIELDS: usize = 16;
    table.all().take(MAX_FIELDS).find(|field| field.name() == "table-name").map(Node::text)
}

pub fn read(node: Node, out: &mut Collector) -> Option<()> {
    match node.name() {
        "rt" | "rt-entry" => route(node, early_name(node.parent())?, out),
        "route-table" => {
            let name = node.get("table-name");
            node.all()
                .filter(|child| matches!(child.name(), "rt" | "rt-entry"))
                .try_for_each(|rt| route(rt, name, out))?;
            if let Some(table) = unicast_table(name) {
                if node.has("address-family") {
                    out.dialect = Dialect::JunosForwarding;
                }
                out.set_vrf(table.vrf);
                out.note_table(Some(table.family));
            }
            out.end_tables();
            Some(())
        }
        "physical-interface" => node.each("logical-interface").try_for_each(|unit| interface(unit, out)),
        _ => interface(node, out),
    }
}

fn route(node: Node, table: &str, out: &mut Collector) -> Option<()> {
    let Some(table) = unicast_table(table) else { return Some(()) };
    out.line = node.line();
    out.set_vrf(table.vrf);
    let destination = node.get("rt-destination");
    if node.name() == "rt-entry" {
        out.dialect = Dialect::JunosForwarding;
        start_forwarding(forwarding_prefix(destination, table.family)?, node.get("destination-type"), out)?;
        for next in node.each("nh") {
            add_forwarding_hop(next.get("nh-type").split(' ').next()?, next.get("to"), next.get("via"), out)?;
        }
        return Some(());
    }
    let prefix = prefix(destination)
        .or_else(|| IpNet::new(prefix_or_host(destination)?.addr(), node.get("rt-prefix-length").parse().ok()?).ok())?;
    node.each("rt-entry").next()?;
    out.end_route();
    let mut entry = Entry::default();
    for fields in node.each("rt-entry") {
        let tag = fields.get("active-tag");
        entry.start(prefix, tag, fields.get("protocol-name"), out);
        entry.peer = address(fields.get("learned-from"));
        if is_active(tag) {
            next_hops(fields, &entry, out)?;
        }
    }
    Some(())
}

fn next_hops(fields: Node, entry: &Entry, out: &mut Collector) -> Option<()> {
    let kind = fields.get("nh-type");
    if !matches!(kind, "" | "Router" | "Indirect" | "Interface" | "Next table" | "List") {
        return add_typed_hop(kind, fields.child("nh").map_or("", |next| next.get("nh-local-interface")), out);
    }
    // Only the detailed output has weights, and there a backup has a higher one.
    let weight = |next: Node| u32::from_str_radix(next.get("weight").trim_start_matches("0x"), 16).unwrap_or(0);
    let least = fields.each("nh").map(weight).min();
    for next in fields.each("nh").filter(|&next| Some(weight(next)) == least) {
        if next.has("nh-table") {
            add_table_hop(next.get("nh-table"), out)?;
            continue;
        }
        if next.get("lsp-name").starts_with("Bypass->") {
            continue;
        }
        let to = next.child("to").map_or(Some(None), |to| address(to.text()).map(Some))?;
        let has_label = next.get("mpls-label").contains("Push") || next.has("lsp-name");
        if entry.is_tunnel(to, has_label, out) && fields.has("protocol-nh") {
            for far_end in fields.each("protocol-nh").filter(|far_end| far_end.has("to")) {
                out.hop(Hop::tunnel(address(far_end.get("to"))?))?;
            }
        } else {
            entry.add_hop(to, next.get("via"), has_label, out)?;
        }
    }
    if fields.has("nh-table") { add_table_hop(fields.get("nh-table"), out) } else { Some(()) }
}

fn interface(unit: Node, out: &mut Collector) -> Option<()> {
    let is_down = |node: Node| node.get("oper-status") == "down" || node.get("admin-status") == "down";
    out.interface(unit.get("name"), !is_down(unit) && !is_down(unit.parent()));
    for family in unit.each("address-family").filter(|family| family.get("address-family-name").starts_with("inet")) {
        for own in family.each("interface-address").filter(|own| own.has("ifa-local")) {
            let length = own.get("ifa-destination").split_once('/').and_then(|(_, length)| length.parse().ok());
            match address(own.get("ifa-local")) {
                Some(local) => out.address(local, length.filter(|&length| length > 0))?,
                None => out.address_word(own.get("ifa-local"))?,
            }
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_json() {
        assert_eq!(
            shown(fixtures::JUNOS_JSON),
            "pe1 Junos\ndefault: OSPF 10.9.0.0/16 via 10.0.0.1, ge-0/0/0.0\nge-0/0/0.0 up 10.0.0.0/31"
        );
    }

    #[test]
    fn detailed_xml_shows_backups_and_the_far_end_of_a_tunnel() {
        assert_eq!(
            shown(fixtures::JUNOS_XML),
            "pe1 Junos\ndefault: IS-IS 10.9.0.0/16 via 10.0.0.1, ae0.0\nred: BGP 10.2.0.0/24 tunnel to 10.255.0.2"
        );
    }
}
