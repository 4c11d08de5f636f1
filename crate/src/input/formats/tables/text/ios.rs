//! Cisco IOS and IOS XE: `show ip route` and `show ipv6 route`. IOS XR words its next hops alike.

use std::net::IpAddr;

use ipnet::IpNet;

use super::super::hop::Hop;
use super::super::words::{Words, address, is_age, is_interface, is_number, mask_length, prefix};
use super::xr;

/// The VRF that a header names.
pub fn table_name(line: &str) -> Option<&str> {
    if let Some(rest) = line.strip_prefix("IPv6 Routing Table - ") {
        // Old releases print only the number of entries.
        return Some(rest.rsplit_once(" - ").map_or("", |(name, _)| name));
    }
    line.strip_prefix("Routing Table: ").map(str::trim)
}

/// A header such as `10.0.0.0/24 is subnetted` gives the routes below it their length.
#[derive(Clone, Copy, Default)]
pub struct Classful {
    length: Option<u8>,
}

impl Classful {
    pub fn read_header(&mut self, line: &str) -> bool {
        let mut words = Words::new(line);
        let Some(first) = words.next() else { return false };
        let Some(network) = prefix(first).or_else(|| Self::default().prefix(first, &mut words)) else { return false };
        let is_variable = words.eat("is variably subnetted");
        if !is_variable && !words.eat("is subnetted") {
            return false;
        }
        self.length = (!is_variable).then_some(network.prefix_len());
        words.all(|word| is_number(word) || matches!(word, "subnets" | "masks"))
    }

    /// The prefix of an address with no length: by a mask that follows it, else by the header.
    pub fn prefix(self, word: &str, rest: &mut Words) -> Option<IpNet> {
        let address = address(word).filter(IpAddr::is_ipv4)?;
        if rest.peek().contains('.') {
            return IpNet::new(address, mask_length(rest.next()?)?).ok();
        }
        IpNet::new(address, self.length?).ok()
    }
}

/// Whether nothing but a tag follows the prefix and distance.
#[inline]
pub fn is_only_attributes(mut words: Words) -> bool {
    words.is_empty() || (words.eat("tag") && words.next().is_some_and(is_number) && words.is_empty())
}

/// Reads a next hop of a route whose code starts with `code`. The inner `None` is a backup.
#[inline]
pub fn hop(mut words: Words<'_>, code: u8) -> Option<Option<Hop<'_>>> {
    let mut next = None;
    let mut interface = "";
    let mut vrf = "";
    let mut is_local = code == b'L';
    let has_distance = words.eat_distance();
    if words.eat("via") {
        let mut target = words.next()?;
        next = address(target);
        if next.is_none() {
            (target, vrf) = target.split_once('%').unwrap_or((target, ""));
            next = address(target);
        }
        if next.is_none() {
            interface = Some(target).filter(|word| is_interface(word) && !word.contains("::"))?;
        }
    } else if !(words.eat("is directly connected") || words.eat("is a summary") || has_distance) {
        return None;
    }
    while !words.is_empty() {
        if let Some(remark) = words.remark() {
            if xr::is_backup(remark) {
                return Some(None);
            }
            // IOS names the VRF alone, or with a family: `(red)`, `(default:ipv6)`.
            let own = || Some(remark.trim_end_matches(":ipv6").trim_end_matches(":ipv4")).filter(|r| !r.contains(' '));
            if !xr::is_idle_remark(remark) {
                vrf = xr::next_hop_vrf(remark).or_else(own)?;
            }
            continue;
        }
        match words.next()? {
            word if is_age(word) => {}
            "receive" => is_local = true,
            "directly" | "indirectly" if words.eat("connected") => {}
            "tag" if words.next().is_some_and(is_number) => {}
            word if interface.is_empty() && is_interface(word) => {
                interface = &word[..memchr::memchr(b'%', word.as_bytes()).unwrap_or(word.len())];
            }
            _ => return None,
        }
    }
    // BGP has a route with no next hop only where it leaks a subnet from another VRF.
    let hop = if is_local {
        Hop::local(interface)
    } else if next.is_none() && matches!(code, b'C' | b'B') {
        Hop::connected(interface)?
    } else {
        Hop::via(next, interface).or_else(|| Hop::lookup(vrf))?
    };
    Some(Some(hop.in_vrf(vrf)))
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_both_families_and_vrfs() {
        assert_eq!(
            shown(fixtures::IOS),
            "r1 Cisco IOS
default: S* 0.0.0.0/0 via 10.0.0.2
default: C 10.0.0.0/30 directly connected, GigabitEthernet0/1
default: L 10.0.0.1/32 local, GigabitEthernet0/1
default: O E2 10.9.0.0/16 via 10.0.0.2, GigabitEthernet0/1; via 10.0.1.2, TenGigabitEthernet1/1
default: O 172.16.4.0/22 discard
default: D 172.16.8.0/22 via 10.0.0.2, GigabitEthernet0/1
default: S 192.0.2.0/24 via Serial0/0
default: C 2001:db8::/64 directly connected, GigabitEthernet0/1
default: L 2001:db8::1/128 local, GigabitEthernet0/1
default: O 2001:db8:9::/48 via fe80::2, GigabitEthernet0/1
red: B 10.7.0.0/24 via 10.8.0.2 (VRF blue)
red: B 10.7.1.0/24 tunnel to 10.255.0.9
GigabitEthernet0/1 up 10.0.0.1
GigabitEthernet0/2 down"
        );
    }

    #[test]
    fn a_next_hop_that_recurs_is_still_read_by_its_routes_code_and_its_own_words() {
        let text = "r1#show ip route
C 10.0.0.0/30 is directly connected, Vlan1
L 10.0.0.1/32 is directly connected, Vlan1
S 10.1.0.0/16 is directly connected, Vlan1
O 10.2.0.0/16 [110/2] via 10.0.0.2, 1d02h, Vlan1
O 10.3.0.0/16 [110/2] via 10.0.0.2, 00:00:07, Vlan1
              [110/2] via 10.0.0.2, 00:00:07, Vlan2
O 10.4.0.0/16 [110/2] via 10.0.0.2, 3w1d, Vlan1 and more";
        assert_eq!(
            shown(text),
            "r1 Cisco IOS
default: C 10.0.0.0/30 directly connected, Vlan1
default: L 10.0.0.1/32 local, Vlan1
default: S 10.1.0.0/16 via Vlan1
default: O 10.2.0.0/16 via 10.0.0.2, Vlan1
default: O 10.3.0.0/16 via 10.0.0.2, Vlan1; via 10.0.0.2, Vlan2
! line 8: this line of a table is not understood: O 10.4.0.0/16 [110/2] via 10.0.0.2, 3w1d, Vlan1 and more"
        );
    }

    #[test]
    fn an_address_with_no_length_needs_its_header() {
        let shown = shown("r1#show ip route\nO 10.1.0.0 [110/2] via 10.0.0.2, 1d02h, Vlan1");
        assert!(shown.contains("line 2: this line of a table is not understood"), "{shown}");
    }
}
