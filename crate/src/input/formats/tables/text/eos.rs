//! Arista EOS: `show ip route` and `show ipv6 route`.

use super::super::hop::Hop;
use super::super::words::{Words, address, is_interface, prefix};

/// The VRF that the header of an old release names. Newer ones word it as IOS XR does.
pub fn table_name(line: &str) -> Option<&str> {
    line.strip_prefix("VRF name: ").map(str::trim)
}

pub fn is_own_legend(line: &str) -> bool {
    line.contains("K - kernel") || line == "Source Codes:"
}

pub fn is_header(line: &str) -> bool {
    const STARTS: [&str; 6] = [
        "WARNING: Some of the routes are not programmed",
        "kernel, and they are marked with",
        "hardware, and they are marked",
        "! IP routing not enabled",
        "! IPv6 routing not enabled",
        "! IPv6 unicast routing not enabled",
    ];
    STARTS.iter().any(|start| line.starts_with(start)) || (line.starts_with("Displaying ") && line.ends_with("entries"))
}

/// Whether a next hop is worded as only EOS does it, for a capture without its legend.
pub fn has_own_words(text: &str) -> bool {
    text.starts_with("directly")
        || [" VTEP ", " VRF ", "tunnel index", " label "].iter().any(|word| text.contains(word))
}

/// Whether nothing but a priority or the source of a leak follows the prefix and distance.
#[inline]
pub fn is_only_attributes(mut words: Words) -> bool {
    skip_attributes(&mut words);
    words.is_empty()
}

#[inline]
fn skip_attributes(words: &mut Words) {
    let _ = words.eat("PL") || words.eat("PM") || words.eat("PH");
    if words.rest().starts_with("(source VRF ") {
        words.remark();
    }
}

/// Reads a next hop of a route whose code starts with `code`. The inner `None` is a backup, or a
/// step on the way of the tunnel above it.
pub fn hop<'a>(mut words: Words<'a>, code: u8, is_in_tunnel: &mut bool) -> Option<Option<Hop<'a>>> {
    words.eat_distance();
    skip_attributes(&mut words);
    if words.eat("backup via") {
        return Some(None);
    }
    let mut next = None;
    if words.eat("via") {
        if words.eat("VTEP") {
            return Some(Some(Hop::tunnel(address(words.peek())?)));
        }
        let far_end =
            if words.eat("SR-TE Policy") { address(words.peek()) } else { prefix(words.peek()).map(|p| p.addr()) };
        if let Some(far_end) = far_end {
            *is_in_tunnel = true;
            return Some(Some(Hop::tunnel(far_end)));
        }
        next = address(words.peek());
        let is_tunnel_interface = next.is_some() && words.rest().contains("tunnel index");
        if *is_in_tunnel && !is_tunnel_interface {
            return Some(None);
        }
        if next.is_some() {
            words.next();
        }
    } else if !(words.eat("is directly connected") || words.eat("directly connected")) {
        return None;
    }
    skip_attributes(&mut words);
    let interface = words.next().unwrap_or_default();
    let is_port =
        is_interface(interface) && interface.ends_with(|c: char| c.is_ascii_digit()) && !interface.contains(':');
    if !is_port && interface != "<Internal>" && !(interface.is_empty() && next.is_some()) {
        return None;
    }
    // The rest is labels, the interface's description, and maybe the VRF of a leak.
    let egress = words.rest().split_once("(egress VRF ").and_then(|(_, after)| after.split_once(')'));
    *is_in_tunnel = words.rest().contains("tunnel index");
    let hop = if next.is_none() && matches!(code, b'C' | b'B') {
        Hop::connected(interface)
    } else {
        Hop::via(next, interface)
    };
    Some(Some(hop?.in_vrf(egress.map_or("", |(vrf, _)| vrf))))
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_old_and_new_layouts_with_tunnels_and_leaks() {
        assert_eq!(
            shown(fixtures::EOS),
            "leaf1 Arista EOS
default: B E 0.0.0.0/0 via 10.0.0.0, Ethernet1; via 10.0.0.2, Ethernet2
default: C 10.0.0.0/31 directly connected, Ethernet1
default: A B 10.8.0.0/16 discard
red: B E 10.2.0.0/24 tunnel to 10.255.0.2; tunnel to 10.255.0.3
red: B I 10.3.0.0/24 tunnel to 10.255.0.4
red: C L 10.4.0.0/24 directly connected, Vlan40 (VRF blue)
Vlan10 up 10.1.0.1/24 fe80::1/64"
        );
    }
}
