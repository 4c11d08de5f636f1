//! Linux: `ip route` and `ip -6 route`. A route is a destination and pairs of key and value. With
//! several next hops, each has a line of its own.

use super::super::collector::Collector;
use super::super::command::Command;
use super::super::linux_route::{Fields, KINDS, LinuxRoutes, add_hop};
use super::super::words::{Words, address, prefix_or_host};
use crate::routing::table::Family;

#[derive(Clone)]
pub struct Linux {
    routes: LinuxRoutes,
}

impl Linux {
    pub fn new(command: &Command) -> Self {
        Self { routes: LinuxRoutes::new(&command.vrf, command.family) }
    }

    pub fn opens(line: &str) -> bool {
        route(line).is_some_and(|fields| {
            let is_destination = fields.destination == "default" || prefix_or_host(fields.destination).is_some();
            is_destination && line != fields.destination
        })
    }

    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        let mut words = Words::new(line);
        if words.eat("nexthop") {
            let mut fields = Fields::default();
            read_fields(words, &mut fields)?;
            return add_hop(&fields, out);
        }
        self.routes.start(&route(line)?, out)
    }
}

fn route(line: &str) -> Option<Fields<'_>> {
    let mut words = Words::new(line);
    let mut fields = Fields { destination: words.next()?, ..Fields::default() };
    if !fields.destination.starts_with(|c: char| c.is_ascii_digit()) && KINDS.contains(&fields.destination) {
        fields.kind = fields.destination;
        fields.destination = words.next()?;
    }
    read_fields(words, &mut fields)?;
    Some(fields)
}

/// A key that narrows what a route matches, such as `from` or `tos`, is not understood.
fn read_fields<'a>(mut words: Words<'a>, fields: &mut Fields<'a>) -> Option<()> {
    while let Some(key) = words.next() {
        match key {
            "via" => {
                // The family is spelled out only where it is not the route's.
                let is_foreign = words.eat("inet6") || words.eat("inet");
                let gateway = address(words.next()?)?;
                fields.gateway = Some(gateway);
                fields.family = Some(if gateway.is_ipv4() == is_foreign { Family::V6 } else { Family::V4 });
            }
            "dev" => fields.device = words.next()?,
            "proto" => fields.protocol = words.next()?,
            "table" | "vrf" => fields.table = words.next()?,
            "metric" => fields.metric = words.next()?.parse().ok()?,
            "pref" | "error" => {
                fields.family = Some(Family::V6);
                words.next()?;
            }
            "dead" => fields.is_dead = true,

            "encap" => {
                fields.is_encapsulated = true;
                while !matches!(words.peek(), "via" | "dev" | "") {
                    if words.next() == Some("dst") {
                        fields.far_end = address(words.next()?);
                    }
                }
            }
            "linkdown" | "onlink" | "pervasive" | "offload" | "trap" | "notify" | "rt_offload" | "rt_trap"
            | "rt_offload_failed" => {}
            "nhid" | "weight" | "scope" | "src" | "expires" | "realm" | "realms" | "mtu" | "advmss" | "hoplimit"
            | "window" | "rtt" | "rttvar" | "ssthresh" | "cwnd" | "initcwnd" | "initrwnd" | "reordering"
            | "rto_min" | "features" | "quickack" | "congctl" | "fastopen_no_cookie" => {
                words.eat("lock");
                words.next()?;
            }
            _ => return None,
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_every_table_and_names_a_vrf_by_its_interfaces() {
        assert_eq!(
            shown(fixtures::LINUX),
            "r1 Linux
default: dhcp 0.0.0.0/0 via 10.0.0.1, eth1
default: kernel 10.0.0.0/31 directly connected, eth1
default: kernel 10.0.0.0/32 local, eth1
default: 10.8.0.0/16 discard
default: bgp 10.9.0.0/16 via 10.0.0.1, eth1; via fe80::2, eth2
default: ra ::/0 via fe80::2, eth2
red: kernel 10.1.0.0/24 directly connected, eth3
red: bgp 10.2.0.0/24 tunnel to 10.255.0.2
eth1 up default 10.0.0.0/31
eth2 up fe80::1
eth3 up red 10.1.0.1/24
red up red"
        );
    }

    #[test]
    fn of_equal_routes_the_first_forwards_in_ipv4_and_all_in_ipv6() {
        let text = "10.0.0.0/8 dev a\n10.0.0.0/8 dev b\n2001:db8::/32 dev a\n2001:db8::/32 dev b";
        assert_eq!(shown(text), "r9 Linux\ndefault: 10.0.0.0/8 via a\ndefault: 2001:db8::/32 via a; via b");
    }

    #[test]
    fn a_route_for_some_sources_is_not_understood() {
        assert!(shown("10.0.0.0/8 dev a\ndefault from 2001:db8::/48 dev a").contains("line 2: this line"));
    }
}
