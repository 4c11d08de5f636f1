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
    /// Adds the hop to the open route. `is_in_tunnel` is kept from one hop of a route to the next.
    /// `words` are those that it was read from, if they alone decide it.
    #[inline]
    pub fn add_to(&self, words: Option<HopWords>, is_in_tunnel: &mut bool, out: &mut Collector) -> Option<()> {
        if self.is_recursive {
            *is_in_tunnel = self.has_label && self.is_bgp;
            return if *is_in_tunnel { out.hop(Hop::tunnel(self.address?)) } else { out.idle_hop() };
        }
        if !self.is_installed || *is_in_tunnel {
            return out.idle_hop();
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
