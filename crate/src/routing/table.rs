//! What was captured from the routers: their tables, their interfaces and their neighbours.
//!
//! A table holds only what forwards: one route a prefix, with all its equal next hops and no backup.
//! Loopback, multicast, broadcast and IPv6 link-local routes are left out. Those in 169.254.0.0/16
//! stay, since next hops are resolved by them. A device spells an interface or a VRF one way
//! throughout, so names are compared exactly. An IPv4 route takes 12 bytes, because the routes of a
//! table share few distinct actions.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::sync::Arc;

use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use crate::util::id::define_id;

/// The name of a device, VRF, interface, protocol or file.
pub type Name = Arc<str>;

/// The name of the table that is in no VRF, whatever the router calls it.
pub const DEFAULT_VRF: &str = "default";

/// All that is known of one device on one side.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Device {
    pub name: Name,
    /// At most one for a VRF and family, in that order.
    pub tables: Vec<Table>,
    /// From interface output, one of a name, in order of name. Empty if none was captured.
    pub interfaces: Vec<Interface>,
    pub links: Vec<Link>,
    /// What to capture on this platform to learn all its addresses, link-local ones too.
    pub address_command: &'static str,
    /// The tables are a routing daemon's. The Linux kernel under it also answers for each IPv4 address of
    /// `interfaces`, and has a route to each subnet of one that is not shut, even with no carrier.
    pub is_daemon_view: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Interface {
    pub name: Name,
    /// `None` where the output does not say.
    pub vrf: Option<Name>,
    pub is_up: bool,
    /// Link-local ones too. An unnumbered interface may list the address that it borrows.
    pub addresses: Vec<InterfaceAddress>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct InterfaceAddress {
    pub address: IpAddr,
    /// The length of the subnet, where the output shows it.
    pub length: Option<u8>,
}

/// A cable, as LLDP or a table of links has it. The neighbour may not have been captured.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Link {
    pub interface: Name,
    /// Spelled as that device's `name` is, if it was captured.
    pub neighbour: Name,
    pub neighbour_interface: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Family {
    V4,
    V6,
}

/// The routes of one VRF and family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub vrf: Name,
    /// The file that the routes' lines are in.
    pub file: Name,
    pub routes: Routes,
    /// Indexed by [`ActionId`]. Those that were read are distinct, though two may differ only in their protocol.
    pub actions: Vec<Action>,
}

/// In order of address, then of length. No prefix occurs twice, and none has a host bit set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Routes {
    V4(#[serde(with = "plain_words")] Vec<Route<u32>>),
    V6(Vec<Route<u128>>),
}

define_id!(
    /// A position in one table's `actions`.
    ActionId
);

/// The most distinct actions in one table.
pub const MAX_ACTIONS: usize = 1 << 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Route<A> {
    pub address: A,
    /// Where the route starts in its file, from 1.
    pub line: u32,
    /// The action in the upper 24 bits, and the length in the lower 8.
    packed: u32,
}

/// What a route does with a packet.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Action {
    /// In the router's own words, such as `O E2` or `bgp`. Empty where the output has none.
    pub protocol: Name,
    /// Sorted, distinct and never empty.
    pub hops: Vec<NextHop>,
}

/// A `vrf` is set only where the router names one that is not the table's own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum NextHop {
    /// The router's own address.
    Local { interface: Option<Name>, vrf: Option<Name> },
    /// A subnet that the router is on. The router's address on a loopback may be printed so too.
    Connected { interface: Name, vrf: Option<Name> },
    /// Discard, reject, null or unreachable.
    Discard,
    /// Out of an interface. With no address, it is a static route to the interface, or a point-to-point link.
    Neighbour { interface: Name, address: Option<IpAddr>, vrf: Option<Name> },
    /// An address with no interface, to be resolved in this table, or in that of `vrf`.
    Recursive { address: IpAddr, vrf: Option<Name> },
    /// A fresh look-up of the destination in another VRF of this device.
    Lookup { vrf: Name },
    /// VXLAN, or a VPN or BGP label: straight to the owners of `far_end`, an address of the underlay.
    Tunnel { far_end: IpAddr },
    /// A tunnel whose far end the output does not show, only the first hop of its underlay. The `peer`
    /// that announced the route may be a route reflector, so the path cannot be followed.
    HiddenTunnel { interface: Name, address: Option<IpAddr>, peer: Option<IpAddr> },
}

/// A route of either family, for showing it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RouteView<'a> {
    pub prefix: IpNet,
    pub line: u32,
    pub action: &'a Action,
}

impl<A> Route<A> {
    /// `action` is below [`MAX_ACTIONS`].
    #[inline]
    pub fn new(address: A, length: u8, action: ActionId, line: u32) -> Self {
        Self { address, line, packed: action.0 << 8 | u32::from(length) }
    }

    #[inline]
    pub fn length(&self) -> u8 {
        self.packed.to_le_bytes()[0]
    }

    #[inline]
    pub fn action(&self) -> ActionId {
        ActionId(self.packed >> 8)
    }
}

/// Millions of routes go from one worker to another, so they are copied, and not encoded number by number.
mod plain_words {
    use serde::{Deserialize, Deserializer, Serializer};

    use super::Route;

    pub fn serialize<S: Serializer>(routes: &[Route<u32>], serializer: S) -> Result<S::Ok, S::Error> {
        let words: Vec<_> =
            routes.iter().map(|route| [route.address, route.line, route.packed].map(u32::to_le_bytes)).collect();
        serializer.serialize_bytes(words.as_flattened().as_flattened())
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Route<u32>>, D::Error> {
        let (words, _) = <&[u8]>::deserialize(deserializer)?.as_chunks();
        let route = |words: &[[u8; 4]; 3]| {
            let [address, line, packed] = words.map(u32::from_le_bytes);
            Route { address, line, packed }
        };
        Ok(words.as_chunks().0.iter().map(route).collect())
    }
}

impl Family {
    pub fn of(address: IpAddr) -> Self {
        if address.is_ipv4() { Self::V4 } else { Self::V6 }
    }
}

impl Table {
    pub fn family(&self) -> Family {
        match self.routes {
            Routes::V4(_) => Family::V4,
            Routes::V6(_) => Family::V6,
        }
    }

    pub fn len(&self) -> usize {
        match &self.routes {
            Routes::V4(routes) => routes.len(),
            Routes::V6(routes) => routes.len(),
        }
    }

    /// The route at a position in `routes`.
    pub fn route(&self, index: usize) -> Option<RouteView<'_>> {
        match &self.routes {
            Routes::V4(routes) => self.view(routes.get(index)?, |bits| Ipv4Addr::from(bits).into()),
            Routes::V6(routes) => self.view(routes.get(index)?, |bits| Ipv6Addr::from(bits).into()),
        }
    }

    /// Every route, in order. Work on each route of a large table is faster on `routes` itself.
    pub fn iter(&self) -> impl Iterator<Item = RouteView<'_>> {
        (0..self.len()).filter_map(|index| self.route(index))
    }

    fn view<A: Copy>(&self, route: &Route<A>, address: fn(A) -> IpAddr) -> Option<RouteView<'_>> {
        let prefix = IpNet::new(address(route.address), route.length()).ok()?;
        Some(RouteView { prefix, line: route.line, action: self.actions.get(route.action().index())? })
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::V4 => "IPv4",
            Self::V6 => "IPv6",
        })
    }
}

impl fmt::Display for NextHop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Local { interface: Some(interface), .. } => write!(f, "local, {interface}")?,
            Self::Local { interface: None, .. } => write!(f, "local")?,
            Self::Connected { interface, .. } => write!(f, "directly connected, {interface}")?,
            Self::Discard => write!(f, "discard")?,
            Self::Neighbour { interface, address: Some(address), .. } => write!(f, "via {address}, {interface}")?,
            Self::Neighbour { interface, address: None, .. } => write!(f, "via {interface}")?,
            Self::Recursive { address, .. } => write!(f, "via {address}")?,
            Self::Lookup { vrf } => write!(f, "look up in VRF {vrf}")?,
            Self::Tunnel { far_end } => write!(f, "tunnel to {far_end}")?,
            Self::HiddenTunnel { interface, address, peer } => {
                write!(f, "tunnel via ")?;
                if let Some(address) = address {
                    write!(f, "{address}, ")?;
                }
                write!(f, "{interface}")?;
                if let Some(peer) = peer {
                    write!(f, ", from {peer}")?;
                }
            }
        }
        match self {
            Self::Local { vrf: Some(vrf), .. }
            | Self::Connected { vrf: Some(vrf), .. }
            | Self::Neighbour { vrf: Some(vrf), .. }
            | Self::Recursive { vrf: Some(vrf), .. } => write!(f, " (VRF {vrf})"),
            _ => Ok(()),
        }
    }
}

/// As in `O 10.1.0.0/16 via 10.0.0.1, eth0; via 10.0.0.3, eth1`.
impl fmt::Display for RouteView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !self.action.protocol.is_empty() {
            write!(f, "{} ", self.action.protocol)?;
        }
        write!(f, "{}", self.prefix)?;
        for (index, hop) in self.action.hops.iter().enumerate() {
            write!(f, "{} {hop}", if index == 0 { "" } else { ";" })?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_route_is_small_and_reads_as_a_router_would_print_it() {
        assert_eq!(size_of::<Route<u32>>(), 12);
        let address = Some(IpAddr::from([10, 0, 0, 1]));
        let hops =
            vec![NextHop::Neighbour { interface: "eth0".into(), address, vrf: Some("red".into()) }, NextHop::Discard];
        let table = Table {
            vrf: DEFAULT_VRF.into(),
            file: "r1.log".into(),
            routes: Routes::V4(vec![Route::new(0x0a01_0000, 16, ActionId(0), 7)]),
            actions: vec![Action { protocol: "O".into(), hops }],
        };
        let lines: Vec<String> = table.iter().map(|route| format!("{}: {route}", route.line)).collect();
        assert_eq!(lines, ["7: O 10.1.0.0/16 via 10.0.0.1, eth0 (VRF red); discard"]);
    }
}
