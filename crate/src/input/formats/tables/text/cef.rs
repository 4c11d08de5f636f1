//! Cisco's `show ip cef`: a prefix, a next hop or a word such as `receive`, and an interface.
//!
//! Beside the routes it lists each subnet's first and last address and the hosts heard on it. Those
//! follow their subnet, say nothing more than it does, and are left out.

use ipnet::IpNet;

use super::super::collector::Collector;
use super::super::hop::Hop;
use super::super::words::{Words, is_interface, prefix, prefix_or_host};

#[derive(Clone, Default)]
pub struct Cef {
    /// The last attached subnet, and its interface.
    subnet: Option<IpNet>,
    interface: String,
    /// A prefix that stood alone on its line.
    waiting: Option<IpNet>,
}

impl Cef {
    pub fn opens(line: &str) -> bool {
        Words::new(line).eq(["Prefix", "Next", "Hop", "Interface"])
    }

    pub fn is_in_mid_line(&self) -> bool {
        self.waiting.is_some()
    }

    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        let mut words = Words::new(line);
        let mut start = prefix(words.peek());
        if start.is_some() {
            words.next();
            if self.waiting.is_some() {
                return None;
            }
            if words.is_empty() {
                self.waiting = start;
                return Some(());
            }
        } else if Self::opens(line) {
            out.end_tables();
            return Some(());
        } else {
            start = self.waiting.take();
        }
        let is_absent = words.eat("no route");
        let target = if is_absent { "multicast" } else { words.next()? };
        // IOS XR names no interface for a recursive next hop, and gives the next hop a length.
        let interface = words.next().filter(|&word| word != "<recursive>").unwrap_or_default();
        if !words.is_empty() || !(interface.is_empty() || is_interface(interface)) {
            return None;
        }
        let hop = match target {
            "multicast" | "broadcast" => None,
            "drop" | "discard" => Some(Hop::DISCARD),
            "receive" => Some(Hop::local(interface)),
            "attached" => Some(Hop::connected(interface)?),
            _ => Some(Hop::via(Some(prefix_or_host(target)?.addr()), interface)?),
        };
        match start {
            Some(prefix) if hop.is_none() || self.is_implied(prefix, target, interface) => out.idle_route(prefix),
            Some(prefix) => {
                out.route(prefix, "", 0);
                if target == "attached" && prefix.prefix_len() < prefix.max_prefix_len() && interface != "Null0" {
                    self.subnet = Some(prefix);
                    interface.clone_into(&mut self.interface);
                }
            }
            None => {}
        }
        hop.map_or(Some(()), |hop| out.hop(hop))
    }

    fn is_implied(&self, prefix: IpNet, target: &str, interface: &str) -> bool {
        let Some(subnet) = self.subnet.filter(|subnet| prefix.prefix_len() == 32 && subnet.contains(&prefix)) else {
            return false;
        };
        if target == "receive" {
            return subnet.prefix_len() < 31 && [subnet.network(), subnet.broadcast()].contains(&prefix.addr());
        }
        interface == self.interface && (target == "attached" || prefix_or_host(target) == Some(prefix))
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn leaves_out_what_a_subnet_implies() {
        assert_eq!(
            shown(fixtures::CEF),
            "r1 Cisco CEF
default: 10.0.0.0/29 directly connected, Vlan2
default: 10.0.0.1/32 local, Vlan2
default: 10.8.0.0/16 discard
default: 10.9.0.0/16 via 10.0.0.2, Vlan2; via 10.0.0.3, Vlan2"
        );
    }
}
