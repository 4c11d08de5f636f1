//! What a next hop of FRR means, whether it was read from text or from JSON.

use std::net::IpAddr;

use super::collector::Collector;
use super::hop::Hop;
use super::known_hops::HopWords;
use crate::routing::is_link_local;

#[derive(Default)]
pub struct FrrHop<'a> {
    pub address: Option<IpAddr>,
    pub interface: &'a str,
    pub vrf: &'a str,
    pub is_installed: bool,
    pub is_recursive: bool,
    pub is_discard: bool,
    pub has_label: bool,
    /// The first segment of SRv6.
    pub segment: Option<IpAddr>,
    pub is_bgp: bool,
    pub is_local: bool,
    /// With no address, it is a subnet of the router's, maybe leaked from another VRF.
    pub is_attached: bool,
}

impl FrrHop<'_> {
    /// Adds the hop to the open route. `far_end` is that of the tunnel whose underlay the next hops are, and is kept from one hop of a route
    /// to the next.
    /// `words` are those that it was read from, if they alone decide it.
    #[inline]
    pub fn add_to(&self, words: Option<HopWords>, far_end: &mut Option<IpAddr>, out: &mut Collector) -> Option<()> {
        if self.is_recursive {
            *far_end = if self.has_label && self.is_bgp { Some(self.address?) } else { None };
            return out.idle_hop();
        }
        if !self.is_installed {
            return out.idle_hop();
        }
        if let Some(far_end) = *far_end {
            return out.hop(Hop::tunnel(far_end));
        }
        let hop = match self.address {
            _ if self.is_discard => Hop::DISCARD,
            _ if self.is_local => Hop::local(self.interface),
            next if self.segment.is_some() => Hop::hidden_tunnel(next, self.interface, self.segment),
            Some(next) if self.has_label && self.is_bgp && out.is_in_vrf() => {
                if is_link_local(next) {
                    Hop::hidden_tunnel(Some(next), self.interface, None)
                } else {
                    Hop::tunnel(next)
                }
            }
            // A route to a VRF's own device is looked up there.
            None if !self.vrf.is_empty() && (self.interface == self.vrf || self.interface == "lo") => {
                Hop::lookup(self.vrf)?
            }
            None if self.is_attached => Hop::connected(self.interface)?,
            address => Hop::via(address, self.interface)?,
        };
        match words {
            Some(words) => out.new_hop(words, hop.in_vrf(self.vrf)),
            None => out.hop(hop.in_vrf(self.vrf)),
        }
    }
}
