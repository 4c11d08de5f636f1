//! FRR: `show ip route` and `show ipv6 route`. `>` marks the selected route and `*` each next hop that
//! is installed. A recursive next hop is followed by what it resolves to, and that is what forwards.

use std::net::IpAddr;

use super::super::collector::Collector;
use super::super::command::Command;
use super::super::frr_hop::FrrHop;
use super::super::known_hops::HopWords;
use super::super::words::{Words, address, is_age, is_legend, prefix};
use crate::routing::table::Family;

#[derive(Clone)]
pub struct Frr {
    vrf: String,
    family: Option<Family>,
    has_routes: bool,
    /// The letter of the open route's protocol.
    code: u8,
    /// The open route's next hop, if it has a VPN label. What that resolves to is the underlay.
    far_end: Option<IpAddr>,
}

impl Frr {
    pub fn new(command: &Command) -> Self {
        Self { vrf: command.vrf.clone(), family: command.family, has_routes: false, code: 0, far_end: None }
    }

    pub fn opens(line: &str) -> bool {
        let mut words = Words::new(line);
        let is_selected = words.next().is_some_and(|code| code.len() <= 8 && code.contains('>'));
        line.starts_with("Codes: K - kernel")
            || table_name(line).is_some()
            || (is_selected && prefix(words.peek()).is_some())
    }

    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        self.route_line(line, out).or_else(|| self.header(line, out))
    }

    #[inline]
    fn route_line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        let is_flag = |byte: u8| matches!(byte, b'>' | b'*' | b'q' | b'r' | b'b' | b't' | b'o' | b'd' | b'=' | b' ');
        let split_flags = |text: &'_ str| {
            let end = text.bytes().position(|byte| !is_flag(byte)).unwrap_or(text.len());
            // The letters of flags also start words.
            text[..end].rfind(' ').unwrap_or(0)
        };
        let (flags, rest) = line.split_at(split_flags(line));
        if matches!(Words::new(rest).peek(), "via" | "is" | "unreachable") {
            return self.hop(flags, Words::new(rest), out);
        }
        let code = *line.as_bytes().first().filter(|code| code.is_ascii_alphabetic())?;
        let mut after = &line[1..];
        if after.starts_with('[') {
            after = after.split_once(']')?.1;
        }
        let (flags, rest) = after.split_at(split_flags(after));
        let mut words = Words::new(rest);
        let prefix = prefix(words.next()?)?;
        words.eat_distance();
        if words.rest().starts_with('(') {
            // The number of the next hops' group.
            words.remark();
        }
        self.has_routes = true;
        self.code = code;
        self.far_end = None;
        if flags.contains('>') {
            out.route(prefix, &line[..1], 0)
        } else {
            out.idle_route(prefix)
        }
        self.hop(flags, words, out).or_else(|| out.idle_hop().and(None))
    }

    #[inline]
    fn hop(&mut self, flags: &str, mut words: Words, out: &mut Collector) -> Option<()> {
        // A queued route is on its way to the kernel, and a trapped one is forwarded in software.
        let is_installed = flags.contains(['*', 'q', 't', 'o', 'd']) && !flags.contains('b');
        let own_words = HopWords::new(u16::from_le_bytes([self.code, is_installed.into()]), words.rest());
        if self.far_end.is_none() && out.add_known_hop(own_words) {
            return Some(());
        }
        let mut hop = FrrHop { is_installed, is_local: self.code == b'L', ..FrrHop::default() };
        hop.is_attached = matches!(self.code, b'C' | b'B');
        hop.is_bgp = self.code == b'B';
        let mut needs_interface = true;
        if words.eat("via") {
            hop.address = Some(address(words.next()?)?);
        } else if words.eat("unreachable") {
            hop.is_discard = true;
            needs_interface = false;
        } else if !words.eat("is directly connected") {
            return None;
        }
        while !words.is_empty() {
            if let Some(remark) = words.remark() {
                hop.is_recursive |= remark == "recursive";
                hop.vrf = remark.strip_prefix("vrf ").unwrap_or(hop.vrf);
                continue;
            }
            match words.next()? {
                "inactive" => hop.is_installed = false,
                "onlink" | "linkdown" => {}
                "label" if words.eat("IPv4 Explicit Null") || words.eat("IPv6 Explicit Null") => {}
                "label" => hop.has_label |= words.next()? != "implicit-null",
                "SR-TE" if words.eat("color") => {}
                "seg6" => {
                    hop.segment = words.filter_map(address).next();
                    break;
                }
                "weight" | "src" | "backup" | "bkp" | "rmapsrc" => drop(words.next()?),
                "seg6local" => break,
                word if is_age(word) => {}
                word if needs_interface => {
                    hop.interface = word;
                    needs_interface = false;
                }
                _ => return None,
            }
        }
        hop.add_to(Some(own_words), &mut self.far_end, out)
    }

    fn header(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        let vrf = table_name(line);
        if vrf.is_some() || line.starts_with("Codes: K - kernel") {
            out.end_tables();
            out.set_vrf(vrf.unwrap_or(&self.vrf));
            self.has_routes = false;
            if vrf.is_some() {
                out.note_table(self.family);
            }
            return Some(());
        }
        (!self.has_routes && is_legend(line)).then_some(())
    }
}

/// The VRF of `VRF red:` or `IPv4 unicast VRF red:`.
fn table_name(line: &str) -> Option<&str> {
    let line = line.strip_prefix("IPv4 unicast ").or_else(|| line.strip_prefix("IPv6 unicast ")).unwrap_or(line);
    let name = line.strip_prefix("VRF ")?.strip_suffix(':')?;
    match name.split_once(" table ") {
        Some((vrf, "254")) => Some(vrf),
        Some((_, table)) => Some(table),
        None => Some(name).filter(|name| !name.contains(' ')),
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_what_is_selected_and_installed() {
        assert_eq!(
            shown(fixtures::FRR),
            "r1 FRR
default: C 10.0.0.0/31 directly connected, eth1
default: S 10.8.0.0/16 discard
default: B 10.9.0.0/16 via 10.0.0.1, eth1; via fe80::2, eth2
red: B 10.2.0.0/24 tunnel to 10.255.0.2
red: B 10.3.0.0/24 tunnel to 10.255.0.3
red: S 10.4.0.0/24 look up in VRF default
eth1 up default 10.0.0.0/31 2001:db8::1/64
eth2 down red"
        );
    }
}
