//! The ports of one side, indexed by name, address, subnet and cable.

use std::collections::BTreeMap;
use std::net::IpAddr;

use ipnet::IpNet;
use smallvec::SmallVec;

use super::nodes::{DeviceIndex, NodeIndex, Nodes};
use super::ports::{Port, ports_of};
use super::prefix::is_link_local;
use super::table::{Link, Name};
use crate::network::Side;
use crate::util::id::define_id;
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;

define_id!(PortId);

/// There are several such lists for each port, and nearly all are this short.
type PortIds = SmallVec<[PortId; 2]>;

/// The far end of a port's cable, on a captured device.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cable {
    pub device: DeviceIndex,
    /// `None` if the far interface is not named, or not routed.
    pub port: Option<PortId>,
    /// Only the device is named, as by a next hop in a CSV.
    pub is_to_device: bool,
}

#[derive(Default)]
pub struct Topology {
    ports: Vec<Port>,
    named: Map<(DeviceIndex, Name), PortIds>,
    owners: Map<IpAddr, PortIds>,
    attached: Map<IpNet, PortIds>,
    cables: Map<PortId, Cable>,
    /// The ports by which one device reaches another over a link with no subnet.
    facing: Map<(DeviceIndex, DeviceIndex), PortIds>,
    /// For a port with no subnet that faces one device: an address of that device.
    only_neighbours: Map<PortId, IpAddr>,
    bare: Set<DeviceIndex>,
    /// The devices of which no link-local IPv6 address is known.
    pub without_link_local: Vec<DeviceIndex>,
    /// The devices of which no address at all is known.
    pub without_address: Vec<DeviceIndex>,
}

pub fn is_point_to_point(subnet: IpNet) -> bool {
    subnet.max_prefix_len() - subnet.prefix_len() <= 2
}

pub fn is_link_sized(subnet: IpNet) -> bool {
    subnet.prefix_len() >= if subnet.addr().is_ipv4() { 28 } else { 64 }
}

fn listed(ports: Option<&PortIds>) -> &[PortId] {
    ports.map(PortIds::as_slice).unwrap_or_default()
}

impl Topology {
    pub fn new(nodes: &Nodes, side: Side) -> Self {
        let mut topology = Self::default();
        for index in nodes.devices() {
            let Some(device) = nodes.device(side, index) else { continue };
            let ports = ports_of(nodes, index, device);
            let mut addresses = ports.iter().flat_map(|port| &port.addresses);
            if !addresses.any(|&address| address.is_ipv6() && is_link_local(address)) {
                topology.without_link_local.push(index);
            }
            if ports.iter().all(|port| port.addresses.is_empty()) {
                topology.without_address.push(index);
            }
            if device.is_bare() {
                topology.bare.insert(index);
            }
            for port in ports {
                topology.add(port);
            }
        }
        topology.complete_pairs();
        topology.find_facing();
        for index in nodes.devices() {
            if let Some(device) = nodes.device(side, index) {
                topology.lay_cables(nodes, side, index, &device.links);
            }
        }
        topology
    }

    fn add(&mut self, port: Port) {
        let id = PortId::at(self.ports.len());
        if let Some(name) = &port.name {
            self.named.entry((port.device, name.clone())).or_default().push(id);
        }
        for &address in &port.addresses {
            self.owners.entry(address).or_default().push(id);
        }
        for &subnet in &port.subnets {
            self.attached.entry(subnet).or_default().push(id);
        }
        self.ports.push(port);
    }

    /// Where two devices share a /30 or /31 and one's address is known, the other has the one that is left.
    fn complete_pairs(&mut self) {
        let mut found = Vec::new();
        for (&subnet, ports) in &self.attached {
            let &[one, other] = ports.as_slice() else { continue };
            if !is_point_to_point(subnet) || self.port(one).device == self.port(other).device {
                continue;
            }
            for (known, unknown) in [(one, other), (other, one)] {
                let taken: Vec<IpAddr> = self.port(known).addresses_in(subnet).collect();
                let left: Vec<IpAddr> = subnet.hosts().filter(|address| !taken.contains(address)).collect();
                if left.len() == 1 && self.port(unknown).addresses_in(subnet).next().is_none() {
                    found.push((unknown, left[0]));
                }
            }
        }
        found.order();
        for (port, address) in found {
            self.ports[port.index()].addresses.push(address);
            self.owners.entry(address).or_default().push(port);
        }
    }

    fn find_facing(&mut self) {
        for id in self.ids() {
            let faced = self.faced_by(id);
            let device = self.port(id).device;
            for &far in faced.keys() {
                self.facing.entry((device, far)).or_default().push(id);
            }
            if faced.len() == 1 && self.port(id).subnets.is_empty() {
                self.only_neighbours.extend(faced.into_values().map(|address| (id, address)));
            }
        }
    }

    /// The devices that a port's routes name as neighbours, each by an address on none of its subnets.
    fn faced_by(&self, id: PortId) -> BTreeMap<DeviceIndex, IpAddr> {
        let port = self.port(id);
        let mut devices = BTreeMap::new();
        for &address in port.adjacent.iter().filter(|&&address| port.subnet_of(address).is_none()) {
            let mut owners = self.owners(address).iter().map(|&owner| self.port(owner).device);
            if let Some(first) = owners.next()
                && first != port.device
                && owners.all(|device| device == first)
            {
                devices.entry(first).or_insert(address);
            }
        }
        devices
    }

    fn lay_cables(&mut self, nodes: &Nodes, side: Side, device: DeviceIndex, links: &[Link]) {
        let mut by_interface = Map::<&str, Vec<&Link>>::default();
        for link in links {
            by_interface.entry(&link.interface).or_default().push(link);
        }
        for id in self.ports_of(device) {
            let Some(name) = self.port(id).name.clone() else { continue };
            // A subinterface uses its parent's cable.
            let (parent, unit) = name.split_at(name.rfind('.').unwrap_or(name.len()));
            let Some(&[link]) = by_interface.get(&*name).or(by_interface.get(parent)).map(Vec::as_slice) else {
                continue;
            };
            let Some(far) = nodes.device_named(&link.neighbour).filter(|&far| nodes.device(side, far).is_some()) else {
                continue;
            };
            let mut spellings = Vec::new();
            if let Some(far_name) = &link.neighbour_interface {
                spellings.push(format!("{far_name}{unit}").into());
                if matches!(unit, "" | ".0") || link.interface == name {
                    spellings.extend([far_name.clone(), format!("{far_name}.0").into()]);
                }
            }
            let port = spellings.iter().find_map(|spelling| match self.named(far, spelling) {
                &[only] => Some(only),
                _ => None,
            });
            self.cables.insert(id, Cable { device: far, port, is_to_device: link.neighbour_interface.is_none() });
        }
    }

    /// In order of device.
    fn ids(&self) -> impl Iterator<Item = PortId> + use<> {
        (0..self.ports.len()).map(PortId::at)
    }

    #[inline]
    pub fn port(&self, id: PortId) -> &Port {
        &self.ports[id.index()]
    }

    fn named(&self, device: DeviceIndex, name: &Name) -> &[PortId] {
        listed(self.named.get(&(device, name.clone())))
    }

    /// The port that a route of `node` names, which a leak puts in another VRF.
    pub fn port_for(&self, node: NodeIndex, device: DeviceIndex, name: &Name) -> Option<PortId> {
        let ports = self.named(device, name);
        ports.iter().find(|&&port| self.port(port).node == node).or(ports.first()).copied()
    }

    pub fn ports_of(&self, device: DeviceIndex) -> impl Iterator<Item = PortId> + use<> {
        let first = self.ports.partition_point(|port| port.device < device);
        (first..self.ports.partition_point(|port| port.device <= device)).map(PortId::at)
    }

    pub fn owners(&self, address: IpAddr) -> &[PortId] {
        listed(self.owners.get(&address))
    }

    pub fn is_owner(&self, node: NodeIndex, address: IpAddr) -> bool {
        self.owners(address).iter().any(|&port| self.port(port).node == node)
    }

    /// In no order.
    pub fn addresses(&self) -> impl Iterator<Item = IpAddr> {
        self.owners.keys().copied()
    }

    pub fn attached(&self, subnet: IpNet) -> &[PortId] {
        listed(self.attached.get(&subnet))
    }

    /// The addresses of links between captured devices, in no order. A subnet that they share may have hosts
    /// too, so it counts as a whole only if it is point-to-point, or small and used to reach one another.
    pub fn link_addresses(&self, is_routed_over: impl Fn(&Port) -> bool) -> Vec<IpNet> {
        let mut found = Vec::new();
        for (&subnet, ports) in &self.attached {
            let ports: Vec<&Port> =
                ports.iter().map(|&port| self.port(port)).filter(|port| !port.is_loopback()).collect();
            if ports.iter().all(|port| port.device == ports[0].device) {
                continue;
            }
            if is_point_to_point(subnet) || (is_link_sized(subnet) && ports.iter().any(|port| is_routed_over(port))) {
                found.push(subnet);
            } else {
                found.extend(ports.iter().flat_map(|port| port.addresses_in(subnet)).map(IpNet::from));
            }
        }
        found
    }

    pub fn cable(&self, port: PortId) -> Option<Cable> {
        self.cables.get(&port).copied()
    }

    pub fn facing(&self, from: DeviceIndex, to: DeviceIndex) -> &[PortId] {
        listed(self.facing.get(&(from, to)))
    }

    pub fn only_neighbour(&self, port: PortId) -> Option<IpAddr> {
        self.only_neighbours.get(&port).copied()
    }

    /// Whether the device's tables list no subnet.
    pub fn is_bare(&self, device: DeviceIndex) -> bool {
        self.bare.contains(&device)
    }
}
