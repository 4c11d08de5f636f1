//! What a path of an NX-OS route means, whether it was read from text or from JSON.

use std::net::IpAddr;

use super::collector::Collector;
use super::hop::Hop;

#[derive(Default)]
pub struct Path<'a> {
    pub address: Option<IpAddr>,
    pub interface: &'a str,
    pub vrf: &'a str,
    /// The process that owns the path, such as `direct` or `ospf-1`.
    pub client: &'a str,
    pub is_tunnel: bool,
}

impl Path<'_> {
    /// Adds a best path to the open route.
    pub fn add_to(&self, out: &mut Collector) -> Option<()> {
        let prefix = out.open_prefix()?;
        // A subnet leaked from another VRF has the router's own address on it for a next hop.
        let is_leaked_subnet = !self.vrf.is_empty()
            && !self.interface.is_empty()
            && self.address.is_some_and(|address| prefix.contains(&address));
        let hop = match self.client {
            "broadcast" => return out.idle_hop(),
            "local" => Hop::local(self.interface),
            "hsrp" | "glbp" | "vrrp" | "vrrpv3" | "vrrp_engine" | "vrrp-eng" => {
                out.interface(self.interface, true);
                out.address(prefix.addr(), None)?;
                Hop::local(self.interface)
            }
            // The last two are hosts heard on a subnet.
            "direct" | "am" | "hmm" => Hop::connected(self.interface)?,
            _ if self.is_tunnel => Hop::tunnel(self.address?),
            _ if is_leaked_subnet => Hop::connected(self.interface)?,
            _ => Hop::via(self.address, self.interface).or_else(|| Hop::lookup(self.vrf))?,
        };
        out.hop(hop.in_vrf(self.vrf))
    }
}

/// The VRF of what follows a next hop's `%`, such as `default:IPv4`.
pub fn vrf_of_suffix(suffix: &str) -> &str {
    suffix.trim_end_matches(":IPv4").trim_end_matches(":IPv6")
}
