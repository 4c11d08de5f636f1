//! A device's routed interfaces, pieced together from its routes and its interface output.
//!
//! Either may be missing, and interface output seldom names the VRF. A leaked route names an interface
//! of another VRF, so an interface belongs to the VRF with the strongest evidence.

use std::collections::BTreeMap;
use std::net::IpAddr;

use ipnet::IpNet;

use super::nodes::{DeviceIndex, NodeIndex, Nodes};
use super::prefix::{is_host, is_link_local};
use super::table::{Action, DEFAULT_VRF, Device, Interface, Name, NextHop, RouteView, Table};
use crate::util::sort::{Sort, sorted_map};

#[derive(Clone, Debug)]
pub struct Port {
    pub node: NodeIndex,
    pub device: DeviceIndex,
    /// `None` for the addresses of a node that no output ties to an interface.
    pub name: Option<Name>,
    /// No host routes, and not `fe80::/64`.
    pub subnets: Vec<IpNet>,
    pub addresses: Vec<IpAddr>,
    /// Addresses that routes reach straight out of this port, in order.
    pub adjacent: Vec<IpAddr>,
}

/// Why an interface is thought to be in a VRF, the strongest reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Stated,
    OwnSubnet,
    OwnAddress,
    AnyRoute,
}

impl Port {
    pub fn is_loopback(&self) -> bool {
        self.name.as_deref().is_some_and(is_loopback)
    }

    /// The longest of its subnets that holds `address`.
    pub fn subnet_of(&self, address: IpAddr) -> Option<IpNet> {
        self.subnets.iter().copied().filter(|subnet| subnet.contains(&address)).max_by_key(IpNet::prefix_len)
    }

    pub fn addresses_in(&self, subnet: IpNet) -> impl Iterator<Item = IpAddr> {
        self.addresses.iter().copied().filter(move |address| subnet.contains(address))
    }
}

fn is_loopback(interface: &str) -> bool {
    let kind = interface.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    ["lo", "loop", "loopback", "dummy"].iter().any(|known| kind.eq_ignore_ascii_case(known))
}

impl Action {
    pub(super) fn is_bgp(&self) -> bool {
        let protocol = self.protocol.to_ascii_lowercase();
        protocol.contains("bgp") || protocol.split(|c: char| !c.is_ascii_alphabetic()).next() == Some("b")
    }

    fn is_attached(&self) -> bool {
        self.hops.iter().any(|hop| {
            matches!(hop, NextHop::Local { .. } | NextHop::Connected { .. } | NextHop::Neighbour { address: None, .. })
        })
    }
}

impl Device {
    /// Its tables list no subnet, as when they were typed in: they say nothing of what is on a link.
    pub(super) fn is_bare(&self) -> bool {
        !self.hops().any(|hop| matches!(hop, NextHop::Connected { .. }))
    }

    fn hops(&self) -> impl Iterator<Item = &NextHop> {
        self.tables.iter().flat_map(|table| &table.actions).flat_map(|action| &action.hops)
    }
}

pub fn ports_of(nodes: &Nodes, index: DeviceIndex, device: &Device) -> Vec<Port> {
    let mut ports = Ports { index, named: BTreeMap::new(), nameless: Vec::new() };
    for (name, vrfs) in homes(device) {
        let captured = vrfs.iter().filter(|vrf| device.tables.iter().any(|table| table.vrf == **vrf));
        let homes = captured.filter_map(|vrf| nodes.in_vrf(index, vrf));
        let found = homes.map(|node| ports.blank(node, Some(name.clone()))).collect();
        ports.named.insert(name, found);
    }
    for interface in &device.interfaces {
        ports.add_interface(interface, device.is_daemon_view);
    }
    for table in &device.tables {
        if let Some(node) = nodes.in_vrf(index, &table.vrf) {
            ports.add_table(node, table);
        }
    }
    ports.finish()
}

/// The VRFs of each interface: several only where the evidence is level.
fn homes(device: &Device) -> BTreeMap<Name, Vec<Name>> {
    let mut best = BTreeMap::<Name, (Evidence, Vec<Name>)>::new();
    let mut note = |interface: &Name, vrf: &Name, evidence: Evidence| {
        let (strongest, vrfs) = best.entry(interface.clone()).or_insert((evidence, Vec::new()));
        if evidence < *strongest {
            *strongest = evidence;
            vrfs.clear();
        }
        if evidence == *strongest && !vrfs.contains(vrf) {
            vrfs.push(vrf.clone());
        }
    };
    for table in &device.tables {
        for action in &table.actions {
            for hop in &action.hops {
                let (interface, vrf, evidence) = match hop {
                    NextHop::Connected { interface, vrf } if action.is_bgp() => (interface, vrf, Evidence::AnyRoute),
                    NextHop::Connected { interface, vrf } => (interface, vrf, Evidence::OwnSubnet),
                    NextHop::Local { interface: Some(interface), vrf } => (interface, vrf, Evidence::OwnAddress),
                    NextHop::Neighbour { interface, vrf, .. } => (interface, vrf, Evidence::AnyRoute),
                    _ => continue,
                };
                note(interface, vrf.as_ref().unwrap_or(&table.vrf), evidence);
            }
        }
    }
    for interface in &device.interfaces {
        if let Some(vrf) = &interface.vrf {
            note(&interface.name, vrf, Evidence::Stated);
        }
    }
    let mut homes = sorted_map(best.into_iter().map(|(name, (_, vrfs))| (name, vrfs)));
    // An address that no table shows, where tables show its like, is in a VRF that was not captured.
    let is_bare = device.is_bare();
    let shows_loopbacks = device.hops().any(|hop| match hop {
        NextHop::Connected { interface, .. } | NextHop::Local { interface: Some(interface), .. } => {
            is_loopback(interface)
        }
        _ => false,
    });
    for interface in &device.interfaces {
        let is_unlisted = is_bare || (is_loopback(&interface.name) && !shows_loopbacks);
        if is_unlisted || interface.addresses.iter().all(|own| is_link_local(own.address)) {
            homes.entry(interface.name.clone()).or_insert_with(|| vec![DEFAULT_VRF.into()]);
        }
    }
    homes
}

struct Ports {
    index: DeviceIndex,
    named: BTreeMap<Name, Vec<Port>>,
    nameless: Vec<Port>,
}

impl Ports {
    fn blank(&self, node: NodeIndex, name: Option<Name>) -> Port {
        Port { node, device: self.index, name, subnets: Vec::new(), addresses: Vec::new(), adjacent: Vec::new() }
    }

    fn called(&mut self, name: &Name) -> &mut [Port] {
        self.named.get_mut(name).map(Vec::as_mut_slice).unwrap_or_default()
    }

    fn add_interface(&mut self, interface: &Interface, is_daemon_view: bool) {
        for port in self.called(&interface.name) {
            for own in &interface.addresses {
                // Linux answers for the IPv4 address of an interface that is shut.
                let is_held = interface.is_up || (is_daemon_view && own.address.is_ipv4());
                if !is_held || own.address.is_loopback() || own.address.is_unspecified() {
                    continue;
                }
                port.addresses.push(own.address);
                let subnet = own.length.and_then(|length| IpNet::new(own.address, length).ok());
                let is_every_links = own.address.is_ipv6() && is_link_local(own.address);
                port.subnets
                    .extend(subnet.filter(|&subnet| !is_host(subnet) && !is_every_links).map(|net| net.trunc()));
            }
        }
    }

    fn add_table(&mut self, node: NodeIndex, table: &Table) {
        for hop in table.actions.iter().flat_map(|action| &action.hops) {
            if let NextHop::Neighbour { interface, address: Some(address), .. } = hop {
                self.called(interface).iter_mut().for_each(|port| port.adjacent.push(*address));
            }
        }
        let is_attached: Vec<bool> = table.actions.iter().map(Action::is_attached).collect();
        let mut untied = Vec::new();
        for index in 0..table.len() {
            if table.entry(index).is_some_and(|entry| is_attached[entry.action.index()])
                && let Some(route) = table.route(index)
            {
                self.add_route(route, &mut untied);
            }
        }
        if !untied.is_empty() {
            self.tie(node, untied);
        }
    }

    fn add_route(&mut self, route: RouteView, untied: &mut Vec<IpAddr>) {
        let host = is_host(route.prefix).then(|| route.prefix.addr());
        for hop in &route.action.hops {
            match hop {
                NextHop::Local { interface: None, vrf: None } => untied.extend(host),
                NextHop::Local { interface: Some(interface), .. } => {
                    self.called(interface).iter_mut().for_each(|port| port.addresses.extend(host));
                }
                NextHop::Connected { interface, .. } => {
                    for port in self.called(interface) {
                        match host {
                            None => port.subnets.push(route.prefix),
                            Some(address) if port.is_loopback() => port.addresses.push(address),
                            Some(address) => port.adjacent.push(address),
                        }
                    }
                }
                NextHop::Neighbour { interface, address: None, .. } => {
                    self.called(interface).iter_mut().for_each(|port| port.adjacent.extend(host));
                }
                _ => {}
            }
        }
    }

    /// Gives each address of a node that came with no interface to the port whose subnet holds it.
    fn tie(&mut self, node: NodeIndex, untied: Vec<IpAddr>) {
        let mut ports: Vec<&mut Port> = self.named.values_mut().flatten().filter(|port| port.node == node).collect();
        let mut positions = BTreeMap::new();
        for (position, port) in ports.iter().enumerate() {
            positions.extend(port.subnets.iter().map(|&subnet| (subnet, position)));
            positions.extend(port.addresses.iter().map(|&address| (IpNet::from(address), position)));
        }
        let mut left = Vec::new();
        for address in untied {
            let mut subnets = std::iter::successors(Some(IpNet::from(address)), IpNet::supernet);
            match subnets.find_map(|subnet| positions.get(&subnet)) {
                Some(&position) => ports[position].addresses.push(address),
                None => left.push(address),
            }
        }
        self.nameless.push(Port { addresses: left, ..self.blank(node, None) });
    }

    fn finish(self) -> Vec<Port> {
        let mut ports: Vec<Port> = self.named.into_values().flatten().chain(self.nameless).collect();
        for port in &mut ports {
            port.subnets.order();
            port.subnets.dedup();
            port.adjacent.order();
            port.adjacent.dedup();
            let mut addresses = std::mem::take(&mut port.addresses);
            addresses.order();
            addresses.dedup();
            // Forwarding tables list a subnet's first and last address as received, too.
            addresses.retain(|&address| {
                let wide = port.subnet_of(address).filter(|subnet| address.is_ipv4() && subnet.prefix_len() < 31);
                wide.is_none_or(|subnet| address != subnet.network() && address != subnet.broadcast())
            });
            port.addresses = addresses;
        }
        ports
    }
}
