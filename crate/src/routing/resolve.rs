//! From one route's next hops to a decision. Each is followed until it leads to a node or out of the network.

use std::net::IpAddr;

use super::findings::Exit;
use super::neighbours::{Arrival, Doubt, Neighbour};
use super::nodes::node_name;
use super::prefix::is_link_local;
use super::resolution::{Pending, Resolution, Resolver, leaves_by};
use super::steps::{DecisionId, Detail, Target};
use super::table::{Name, NextHop};

pub struct Resolved {
    pub decision: DecisionId,
    /// Another route with the same next hops may be decided otherwise.
    pub is_particular: bool,
}

impl Resolver<'_> {
    pub fn resolve(self) -> Resolved {
        let (node, hops) = (self.node, &self.route.action.hops);
        let mut resolution =
            Resolution { of: self, steps: Vec::new(), pending: Vec::new(), visited: Vec::new(), is_particular: false };
        for hop in hops {
            let first = Pending { node, hop, resolving: None, towards: None, leaves_by: None };
            let known = resolution.steps.len();
            resolution.visited.clear();
            resolution.pending.push(first);
            while let Some(pending) = resolution.pending.pop() {
                resolution.follow(pending);
            }
            // The next hop is resolved only by way of itself.
            if resolution.steps.len() == known {
                let address = resolution.visited.first().map(|&(_, address, _)| address);
                resolution.unresolved(first, address);
            }
        }
        let Resolution { of, mut steps, is_particular, .. } = resolution;
        Resolved { decision: of.decisions.intern(&mut steps), is_particular }
    }
}

impl<'a> Resolution<'a> {
    fn follow(&mut self, at: Pending<'a>) {
        match at.hop {
            NextHop::Local { .. } => self.step(at, Target::Here, Detail::None),
            NextHop::Discard => self.step(Pending { towards: None, ..at }, Target::Drop, Detail::None),
            NextHop::Connected { interface, .. } => match at.resolving {
                Some(address) => self.forward(at, interface, address),
                None => self.deliver(at, interface),
            },
            NextHop::Neighbour { interface, address: Some(address), .. } => self.forward(at, interface, *address),
            NextHop::Neighbour { interface, address: None, .. } => self.send_out(at, interface),
            NextHop::Recursive { address, vrf } => self.recurse(at, *address, vrf.as_ref()),
            NextHop::Lookup { vrf } => match (self.sibling(vrf), at.resolving) {
                (Some(node), Some(address)) => self.look_up(Pending { node, ..at }, address, None),
                (Some(node), None) => self.step(at, Target::Node(node), Detail::None),
                (None, _) => {
                    let name = node_name(self.device_name(), vrf);
                    self.leave(at, Exit { name, interface: None, address: None, doubt: Some(Doubt::MissingVrf) });
                }
            },
            NextHop::Tunnel { far_end } => self.tunnel(at, *far_end),
            NextHop::HiddenTunnel { interface, .. } => {
                let name: Name = format!("{}:{interface}", self.device_name()).into();
                let target = Target::Named(self.of.decisions.text_id(&name));
                let detail = Detail::LeavesBy(self.of.decisions.text_id(&at.hop.to_string()));
                self.step(at, target, detail);
                let exit =
                    Exit { name, interface: Some(interface.clone()), address: None, doubt: Some(Doubt::HiddenTunnel) };
                self.of.findings.exit(self.of.side, self.of.node, exit);
            }
        }
    }

    /// The destination is on the interface's link.
    fn deliver(&mut self, at: Pending, interface: &Name) {
        if let Some(address) = self.of.destination
            && let Some(outlook) = self.outlook(at, interface)
        {
            let topology = self.of.topology;
            let port = topology.port(outlook.from);
            if topology.is_owner(at.node, address) {
                return self.step(at, Target::Here, Detail::None);
            }
            if port.addresses.contains(&address) {
                return self.step(at, Target::Node(port.node), Detail::None);
            }
            if !topology.owners(address).is_empty() {
                let subnet = port.subnet_of(address);
                let owner = subnet.map_or_else(|| outlook.off_subnet(address), |net| outlook.on_subnet(net, address));
                if let Neighbour::Captured(arrivals) = owner {
                    let is_owner = |arrival: &Arrival| subnet.is_none() || topology.is_owner(arrival.node, address);
                    if arrivals.iter().all(is_owner) {
                        return self.arrive(at, interface, &arrivals);
                    }
                }
            }
        }
        let detail = Detail::LeavesBy(self.of.decisions.text_id(interface));
        self.step(at, Target::Here, detail);
    }

    /// The route names an interface and no address.
    fn send_out(&mut self, at: Pending<'a>, interface: &Name) {
        let Some(outlook) = self.outlook(at, interface) else {
            return self.hand_over(at, interface, None, Neighbour::Unknown(None));
        };
        let port = self.of.topology.port(outlook.from);
        if let Some(address) = at.resolving.or(self.of.destination) {
            let is_on_subnet = port.subnet_of(address).is_some();
            let is_adjacent = port.subnets.is_empty()
                && port.adjacent.binary_search(&address).is_ok()
                && !self.of.topology.owners(address).is_empty();
            if is_on_subnet || is_adjacent {
                return match at.resolving {
                    Some(_) => self.forward(at, interface, address),
                    None => self.deliver(at, interface),
                };
            }
        }
        self.hand_over(at, interface, None, outlook.across());
    }

    /// The route names an interface and the address of a neighbour there.
    fn forward(&mut self, at: Pending<'a>, interface: &Name, address: IpAddr) {
        let Some(outlook) = self.outlook(at, interface) else {
            return self.hand_over(at, interface, Some(address), Neighbour::Unknown(None));
        };
        let port = self.of.topology.port(outlook.from);
        if let Some(subnet) = port.subnet_of(address) {
            // An ARP entry, which some tables list, says no more than the subnet's route.
            if at.resolving.is_none() && self.of.destination == Some(address) {
                return self.deliver(at, interface);
            }
            return self.hand_over(at, interface, Some(address), outlook.on_subnet(subnet, address));
        }
        let is_numbered = port.subnets.iter().any(|subnet| subnet.addr().is_ipv4() == address.is_ipv4());
        if is_numbered && !is_link_local(address) {
            // Some routers print a remote next hop beside the interface that it resolves to.
            let route = self.longest_match(port.node, address);
            let hops = route.iter().flat_map(|route| &route.action.hops);
            let on_link: Vec<&NextHop> = hops.filter(|hop| leaves_by(hop, interface)).collect();
            if on_link.is_empty() {
                let is_owned = !self.of.topology.owners(address).is_empty();
                let neighbour = Neighbour::Unknown(is_owned.then_some(Doubt::Unresolved));
                return self.hand_over(at, interface, Some(address), neighbour);
            }
            let is_another =
                |hop: &&NextHop| matches!(hop, NextHop::Neighbour { address: Some(next), .. } if *next != address);
            if on_link.iter().all(is_another) {
                let leaves_by = Some(self.of.decisions.text_id(&format!("{interface} for {address}")));
                return self.look_up(Pending { node: port.node, leaves_by, ..at }, address, Some(interface));
            }
        }
        self.hand_over(at, interface, Some(address), outlook.off_subnet(address));
    }
}
