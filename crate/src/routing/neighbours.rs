//! Who is at an address on a port's link. A neighbour is found on evidence, and never guessed.

use std::net::IpAddr;

use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use super::nodes::{DeviceIndex, NodeIndex, Nodes};
use super::ports::Port;
use super::prefix::is_link_local;
use super::topology::{PortId, Topology, is_point_to_point};

/// Why a next hop that could not be followed may be a captured device all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Doubt {
    /// It is link-local, and some device's link-local addresses are not known.
    LinkLocal,
    /// It is on a subnet shared with a device whose address there is not known.
    SharedSubnet,
    /// It is on no known subnet, and some device's addresses are not known.
    NoAddresses,
    /// Several nodes could be meant.
    Ambiguous,
    /// A captured device owns it, but the table does not show the way there.
    Unresolved,
    /// It leads into a VRF whose table was not captured.
    MissingVrf,
    /// It is a tunnel, and the output does not name the far end.
    HiddenTunnel,
}

/// A node that a packet is handed to, and the port by which it enters, if that is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Arrival {
    pub node: NodeIndex,
    pub port: Option<PortId>,
}

pub enum Neighbour {
    /// Several for a virtual address.
    Captured(Vec<Arrival>),
    Unknown(Option<Doubt>),
}

/// The view out of one port.
pub struct Outlook<'a> {
    pub nodes: &'a Nodes,
    pub topology: &'a Topology,
    pub from: PortId,
}

/// Set by hand, as `fe80::1` is, and so likely to be in use on other links too.
fn is_hand_set(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(_) => true,
        IpAddr::V6(address) => address.segments()[4..6] == [0, 0],
    }
}

/// For a next hop of `device` that is on none of its subnets, and that nobody is known to have.
pub fn doubt_of_unowned(topology: &Topology, device: DeviceIndex) -> Option<Doubt> {
    topology.without_address.iter().any(|&other| other != device).then_some(Doubt::NoAddresses)
}

impl Outlook<'_> {
    fn own(&self) -> &Port {
        self.topology.port(self.from)
    }

    fn keep(&self, ports: &[PortId], test: impl Fn(&Port) -> bool) -> Vec<PortId> {
        ports.iter().copied().filter(|&port| test(self.topology.port(port))).collect()
    }

    /// Those that pass the test, or all if none does.
    fn prefer(&self, ports: Vec<PortId>, test: impl Fn(&Port) -> bool) -> Vec<PortId> {
        let kept = self.keep(&ports, test);
        if kept.is_empty() { ports } else { kept }
    }

    fn is_other(&self, port: &Port) -> bool {
        port.node != self.own().node && (port.device != self.own().device || port.name != self.own().name)
    }

    fn is_in_same_vrf(&self, port: &Port) -> bool {
        self.nodes.node(port.node).vrf == self.nodes.node(self.own().node).vrf
    }

    fn arrive(&self, ports: &[PortId]) -> Neighbour {
        let arrival = |&port: &PortId| Arrival { node: self.topology.port(port).node, port: Some(port) };
        Neighbour::Captured(ports.iter().map(arrival).collect())
    }

    fn cabled_port(&self) -> Option<PortId> {
        self.topology.cable(self.from)?.port
    }

    /// Whoever has `address` on one of the port's subnets.
    pub fn on_subnet(&self, subnet: IpNet, address: IpAddr) -> Neighbour {
        let owners = self.owners_on(subnet, address);
        if owners.is_empty() {
            return self.unaddressed(subnet);
        }
        // The ports that hold this port's own address. If they are many, so may be the subnets of this name.
        let holders = self.own().addresses_in(subnet).map(|own| self.topology.owners(own));
        let least_shared = holders.min_by_key(|ports| ports.len()).unwrap_or_default();
        let holders = self.keep(least_shared, |port| port.subnets.contains(&subnet));
        if !self.is_reused(subnet, &owners, &holders) {
            return self.arrive(&owners);
        }
        if let Some(cable) = self.topology.cable(self.from) {
            let mut cabled = self.keep(&owners, |port| port.device == cable.device);
            if let Some(port) = cable.port.filter(|port| cabled.contains(port)) {
                cabled = vec![port];
            }
            if cabled.len() == 1 {
                return self.arrive(&cabled);
            }
        }
        let owners = self.keep(&owners, |port| self.is_in_same_vrf(port));
        let holders = self.keep(&holders, |port| self.is_in_same_vrf(port));
        if owners.is_empty() || self.is_reused(subnet, &owners, &holders) {
            return Neighbour::Unknown(Some(Doubt::Ambiguous));
        }
        self.arrive(&owners)
    }

    fn owners_on(&self, subnet: IpNet, address: IpAddr) -> Vec<PortId> {
        let all = self.keep(self.topology.owners(address), |port| self.is_other(port) && !port.is_loopback());
        let same_subnet = self.keep(&all, |port| port.subnets.contains(&subnet));
        if !same_subnet.is_empty() {
            return same_subnet;
        }
        // The two ends may disagree on the length, or the far one's may not be known.
        self.keep(&all, |port| match port.subnet_of(address) {
            Some(theirs) => self.own().addresses_in(theirs).next().is_some(),
            None => port.subnets.is_empty() && port.name.is_some(),
        })
    }

    /// Whether these ports cannot all be on one link, so that the subnet exists more than once.
    fn is_reused(&self, subnet: IpNet, owners: &[PortId], holders: &[PortId]) -> bool {
        let clash = |ports: &[PortId]| {
            let device = |port: PortId| self.topology.port(port).device;
            ports.windows(2).any(|pair| is_point_to_point(subnet) || device(pair[0]) == device(pair[1]))
        };
        clash(owners) || clash(holders) || (owners.len() > 1 && holders.len() > 1)
    }

    /// The neighbour on a subnet where no device is known to have the address.
    fn unaddressed(&self, subnet: IpNet) -> Neighbour {
        let others = self.keep(self.topology.attached(subnet), |port| self.is_other(port));
        let unknown = self.keep(&others, |port| port.addresses_in(subnet).next().is_none());
        if unknown.is_empty() {
            return Neighbour::Unknown(None);
        }
        let cabled = self.cabled_port().filter(|port| unknown.contains(port));
        match cabled.or(self.point_to_point_peer(subnet)).filter(|port| unknown.contains(port)) {
            Some(port) => self.arrive(&[port]),
            None => Neighbour::Unknown(Some(Doubt::SharedSubnet)),
        }
    }

    /// The only other device on a /30 or /31.
    fn point_to_point_peer(&self, subnet: IpNet) -> Option<PortId> {
        if !is_point_to_point(subnet) {
            return None;
        }
        let mut ports = self.topology.attached(subnet).to_vec();
        if ports.len() > 2 {
            ports = self.keep(&ports, |port| self.is_in_same_vrf(port));
        }
        let others = self.keep(&ports, |port| port.device != self.own().device);
        (ports.len() == 2 && others.len() == 1).then(|| others[0])
    }

    /// Whoever has `address`, which is on none of the port's subnets: link-local, or borrowed from a loopback.
    pub fn off_subnet(&self, address: IpAddr) -> Neighbour {
        let mut owners = self.keep(self.topology.owners(address), |port| port.device != self.own().device);
        if let Some(cable) = self.topology.cable(self.from) {
            let cabled = self.keep(&owners, |port| port.device == cable.device);
            if let Some(port) = cable.port
                && (!cabled.is_empty() || !self.knows_address_like(port, address))
            {
                return self.arrive(&[port]);
            }
            if !cabled.is_empty() {
                return self.on_one_device(cabled, address);
            }
        }
        if is_link_local(address) {
            let shares_subnet = |port: &Port| port.subnets.iter().any(|subnet| self.own().subnets.contains(subnet));
            let points_back =
                |port: &Port| port.adjacent.iter().any(|far| is_link_local(*far) && self.own().addresses.contains(far));
            if is_hand_set(address) {
                let is_unnumbered = |port: &Port| port.subnets.is_empty() && self.own().subnets.is_empty();
                owners = self.keep(&owners, |port| shares_subnet(port) || points_back(port) || is_unnumbered(port));
            }
            owners = self.prefer(self.prefer(owners, shares_subnet), points_back);
        }
        if owners.is_empty() {
            return self.unowned(address);
        }
        self.on_one_device(owners, address)
    }

    /// Whether the port would be known to have `address`, if it had.
    fn knows_address_like(&self, port: PortId, address: IpAddr) -> bool {
        let is_alike =
            |own: &IpAddr| own.is_ipv4() == address.is_ipv4() && is_link_local(*own) == is_link_local(address);
        self.topology.port(port).addresses.iter().any(is_alike)
    }

    fn unowned(&self, address: IpAddr) -> Neighbour {
        if !is_link_local(address) {
            return Neighbour::Unknown(doubt_of_unowned(self.topology, self.own().device));
        }
        if let Some(peer) = self.numbered_peer().filter(|&peer| !self.knows_address_like(peer, address)) {
            return self.arrive(&[peer]);
        }
        let own = self.own().device;
        // An IPv4 one stands in for an IPv6 neighbour, and is no device's address.
        let is_doubtful = if address.is_ipv4() {
            self.nodes.devices().any(|device| device != own)
        } else {
            self.topology.without_link_local.iter().any(|&device| device != own)
        };
        Neighbour::Unknown(is_doubtful.then_some(Doubt::LinkLocal))
    }

    fn on_one_device(&self, owners: Vec<PortId>, address: IpAddr) -> Neighbour {
        let device = self.own().device;
        let owners = self.prefer(owners, |port| self.is_in_same_vrf(port));
        let owners = self.prefer(owners, |port| !self.topology.facing(port.device, device).is_empty());
        let first = self.topology.port(owners[0]);
        if owners.iter().any(|&port| self.topology.port(port).node != first.node) {
            return Neighbour::Unknown(Some(Doubt::Ambiguous));
        }
        let is_its_own = is_link_local(address) || self.topology.is_bare(device);
        if owners.len() == 1 && is_its_own && !first.is_loopback() && first.name.is_some() {
            return self.arrive(&owners);
        }
        match (self.topology.facing(device, first.device), self.topology.facing(first.device, device)) {
            (&[ours], &[theirs]) if ours == self.from => self.arrive(&[theirs]),
            _ => Neighbour::Captured(vec![Arrival { node: first.node, port: None }]),
        }
    }

    fn numbered_peer(&self) -> Option<PortId> {
        self.own().subnets.iter().find_map(|&subnet| self.point_to_point_peer(subnet))
    }

    /// Whoever is at the other end, for a route that names no address.
    pub fn across(&self) -> Neighbour {
        if let Some(port) = self.numbered_peer().or(self.cabled_port()) {
            return self.arrive(&[port]);
        }
        if let Some(cable) = self.topology.cable(self.from).filter(|cable| cable.is_to_device) {
            return match self.nodes.in_vrf(cable.device, &self.nodes.node(self.own().node).vrf) {
                Some(node) => Neighbour::Captured(vec![Arrival { node, port: None }]),
                None => Neighbour::Unknown(Some(Doubt::MissingVrf)),
            };
        }
        match self.topology.only_neighbour(self.from) {
            Some(address) => self.off_subnet(address),
            None => Neighbour::Unknown(None),
        }
    }
}
