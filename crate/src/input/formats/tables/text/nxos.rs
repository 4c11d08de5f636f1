//! Cisco NX-OS: `show ip route` and `show ipv6 route`. A star marks the next hops that forward.

use super::super::collector::Collector;
use super::super::nxos_path::{Path, vrf_of_suffix};
use super::super::words::{Words, address, is_age, is_interface, prefix};
use crate::routing::table::Family;

#[derive(Clone, Default)]
pub struct Nxos {
    /// The line of the open route, until its first best path says whose route it is.
    unnamed_line: Option<u32>,
    /// The last path was read as no tunnel, and nothing else will make it one.
    is_plain_path: bool,
}

impl Nxos {
    pub fn opens(line: &str) -> bool {
        header(line).is_some() || (line.contains(", ubest/mbest: ") && prefix(Words::new(line).peek()).is_some())
    }

    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        let mut words = Words::new(line);
        let first = words.next()?;
        if matches!(first, "*via" | "via" | "**via") {
            let path = path(words)?;
            self.is_plain_path = first == "*via" && !path.is_tunnel && path.vrf.is_empty();
            if first != "*via" {
                return out.idle_hop();
            }
            if let Some(line) = self.unnamed_line.take() {
                let prefix = out.open_prefix()?;
                let now = std::mem::replace(&mut out.line, line);
                out.idle_hop();
                out.route(prefix, path.client, 0);
                out.line = now;
            }
            return path.add_to(out);
        }
        if let Some(prefix) = prefix(first) {
            if !words.eat("ubest/mbest:") {
                return None;
            }
            out.route(prefix, "", 0);
            self.unnamed_line = Some(out.line);
            return if words.peek().starts_with("0/") { out.idle_hop() } else { Some(()) };
        }
        if let Some((vrf, family)) = header(line) {
            out.end_tables();
            out.set_vrf(vrf);
            out.note_table(Some(family));
            return Some(());
        }
        // The end of a long path wraps onto a line of its own.
        if matches!(first, "tag" | "segid" | "segid:" | "tunnelid:" | "encap:") && out.open_prefix().is_some() {
            let mut rest = Path::default();
            read_attributes(Words::new(line), &mut rest)?;
            return if rest.is_tunnel && self.is_plain_path { None } else { Some(()) };
        }
        ((line.starts_with('\'') && line.contains(" denotes ")) || line == "Route not found").then_some(())
    }
}

fn header(line: &str) -> Option<(&str, Family)> {
    let (title, vrf) = line.strip_suffix('"')?.split_once(" for VRF \"")?;
    match title {
        "IP Route Table" => Some((vrf, Family::V4)),
        "IPv6 Routing Table" => Some((vrf, Family::V6)),
        _ => None,
    }
}

/// Reads `10.0.0.1%red, Eth1/1, [110/41], 1d02h, ospf-1, intra`.
fn path(mut words: Words<'_>) -> Option<Path<'_>> {
    let mut path = Path::default();
    if words.eat("vrf") {
        path.vrf = words.next()?;
    } else {
        let target = words.peek();
        let (next, vrf) = target.split_once('%').unwrap_or((target, ""));
        path.address = address(next);
        if path.address.is_some() {
            path.vrf = vrf_of_suffix(vrf);
            words.next();
        }
    }
    if !words.eat_distance() {
        path.interface = words.next().filter(|word| is_interface(word) && !word.contains("::"))?;
        if !words.eat_distance() {
            return None;
        }
    }
    words.next().filter(|word| is_age(word))?;
    path.client = words.next()?;
    read_attributes(words, &mut path)?;
    Some(path)
}

fn read_attributes(mut words: Words, path: &mut Path) -> Option<()> {
    while !words.is_empty() {
        if let Some(remark) = words.remark() {
            // An interior protocol's label only carries the packet to the next router.
            path.is_tunnel |= matches!(remark, "evpn" | "mpls-vpn") || (remark == "mpls" && path.interface.is_empty());
            continue;
        }
        match words.next()? {
            "segid" | "segid:" | "tunnelid:" | "encap:" => {
                path.is_tunnel = true;
                words.next();
            }
            word if word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') => {}
            _ => return None,
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_only_best_paths() {
        assert_eq!(
            shown(fixtures::NXOS),
            "n1 Cisco NX-OS
default: direct 10.0.0.0/24 directly connected, Vlan10
default: hsrp 10.0.0.1/32 local, Vlan10
default: ospf-1 10.9.0.0/16 via 10.0.1.1, Ethernet1/1; via 10.0.2.1, port-channel2
default: local 10.255.0.1/32 local, loopback0
red: bgp-1 10.2.0.0/24 tunnel to 10.255.0.2
red: static 10.3.0.0/24 via 10.0.0.9 (VRF default)
red: static 10.8.0.0/16 discard
Ethernet1/1 up default 10.0.1.0
Vlan10 up 10.0.0.1"
        );
    }
}
