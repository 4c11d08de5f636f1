//! A next hop whose names are still borrowed from the line, so that a repeated one costs no allocation.

use std::net::IpAddr;

use crate::routing::table::{DEFAULT_VRF, Name, NextHop};

/// An empty name is one that the output does not give.
#[derive(Clone, Copy)]
pub struct Hop<'a> {
    kind: Kind,
    interface: &'a str,
    address: Option<IpAddr>,
    peer: Option<IpAddr>,
    vrf: &'a str,
}

#[derive(Clone, Copy)]
enum Kind {
    Local,
    Connected,
    Discard,
    Via,
    Tunnel,
    HiddenTunnel,
}

impl<'a> Hop<'a> {
    pub const DISCARD: Self = Self { kind: Kind::Discard, interface: "", address: None, peer: None, vrf: "" };

    pub fn local(interface: &'a str) -> Self {
        Self { kind: Kind::Local, interface, ..Self::DISCARD }
    }

    pub fn connected(interface: &'a str) -> Option<Self> {
        if is_null(interface) {
            return Some(Self::DISCARD);
        }
        (!interface.is_empty()).then_some(Self { kind: Kind::Connected, interface, ..Self::DISCARD })
    }

    /// Out of an interface, to an address, or both. `None` if there is neither.
    #[inline]
    pub fn via(address: Option<IpAddr>, interface: &'a str) -> Option<Self> {
        if is_null(interface) {
            return Some(Self::DISCARD);
        }
        let address = address.filter(|address| !address.is_unspecified());
        (address.is_some() || !interface.is_empty()).then_some(Self {
            kind: Kind::Via,
            interface,
            address,
            ..Self::DISCARD
        })
    }

    pub fn lookup(vrf: &'a str) -> Option<Self> {
        (!vrf.is_empty()).then_some(Self { kind: Kind::Via, vrf, ..Self::DISCARD })
    }

    pub fn tunnel(far_end: IpAddr) -> Self {
        Self { kind: Kind::Tunnel, address: Some(far_end), ..Self::DISCARD }
    }

    pub fn hidden_tunnel(address: Option<IpAddr>, interface: &'a str, peer: Option<IpAddr>) -> Self {
        Self { kind: Kind::HiddenTunnel, interface, address, peer, vrf: "" }
    }

    #[inline]
    pub fn in_vrf(self, vrf: &'a str) -> Self {
        if vrf.is_empty() { self } else { Self { vrf, ..self } }
    }

    /// Writes bytes that are equal only for equal hops.
    #[inline]
    pub fn write_key(&self, key: &mut Vec<u8>) {
        key.clear();
        key.push(self.kind as u8);
        for address in [self.address, self.peer] {
            match address {
                None => key.push(0),
                Some(IpAddr::V4(address)) => {
                    key.push(4);
                    key.extend_from_slice(&address.octets());
                }
                Some(IpAddr::V6(address)) => {
                    key.push(6);
                    key.extend_from_slice(&address.octets());
                }
            }
        }
        key.extend_from_slice(self.interface.as_bytes());
        // No UTF-8 text holds this byte.
        key.push(0xff);
        key.extend_from_slice(self.vrf.as_bytes());
    }

    /// The hop as a table of `own_vrf` holds it.
    pub fn into_next_hop(self, own_vrf: &str) -> NextHop {
        let interface = (!self.interface.is_empty()).then(|| Name::from(self.interface));
        let vrf = (!self.vrf.is_empty() && vrf_name(self.vrf) != own_vrf).then(|| Name::from(vrf_name(self.vrf)));
        match (self.kind, interface, self.address) {
            (Kind::Local, interface, _) => NextHop::Local { interface, vrf },
            (Kind::Connected, Some(interface), _) => NextHop::Connected { interface, vrf },
            (Kind::Via, Some(interface), address) => NextHop::Neighbour { interface, address, vrf },
            (Kind::Via, None, Some(address)) => NextHop::Recursive { address, vrf },
            (Kind::Via, None, None) => NextHop::Lookup { vrf: vrf_name(self.vrf).into() },
            (Kind::Tunnel, _, Some(far_end)) => NextHop::Tunnel { far_end },
            (Kind::HiddenTunnel, interface, address) => {
                NextHop::HiddenTunnel { interface: interface.unwrap_or_default(), address, peer: self.peer }
            }
            (Kind::Discard | Kind::Connected | Kind::Tunnel, ..) => NextHop::Discard,
        }
    }
}

/// One name for the table that is in no VRF.
pub fn vrf_name(name: &str) -> &str {
    match name {
        "" | "default" | "Default" | "master" | "main" | "inet.0" | "inet6.0" | "Default-IP-Routing-Table" => {
            DEFAULT_VRF
        }
        _ => name,
    }
}

#[inline]
fn is_null(interface: &str) -> bool {
    matches!(interface, "Null0" | "null0" | "Nu0" | "null_interface" | "dsc.0")
}
