//! Next hops that are not on a link: recursive ones, and the far ends of tunnels.

use std::net::IpAddr;

use ipnet::IpNet;

use super::neighbours::{Doubt, doubt_of_unowned};
use super::nodes::{NodeIndex, Nodes};
use super::prefix::{Prefix, is_host};
use super::resolution::{Pending, Resolution, Resolver, leaves_by};
use super::steps::{Detail, Target};
use super::table::{DEFAULT_VRF, Family, Name, NextHop, RouteView};
use crate::network::Side;

impl<'a> Resolution<'a> {
    pub(super) fn recurse(&mut self, at: Pending<'a>, address: IpAddr, vrf: Option<&Name>) {
        let node = vrf.map_or(Some(at.node), |vrf| self.sibling(vrf));
        let route = node.and_then(|node| self.longest_match(node, address));
        let is_attached = route.is_some_and(|route| {
            !is_host(route.prefix) && route.action.hops.iter().any(|hop| matches!(hop, NextHop::Connected { .. }))
        });
        let is_in_vrf = *self.of.nodes.node(at.node).vrf != *DEFAULT_VRF;
        if is_in_vrf && !is_attached && at.resolving.is_none() && self.of.route.action.is_bgp() {
            // A VPN route, though the table shows no label: its next hop belongs to the default VRF.
            let has_host_route = |route: Option<RouteView>| route.is_some_and(|route| is_host(route.prefix));
            let underlay = self.sibling(DEFAULT_VRF).and_then(|node| self.longest_match(node, address));
            let is_implied = !has_host_route(route) && (has_host_route(underlay) || route.is_none());
            if vrf.map_or(is_implied && !self.is_bare(), |vrf| **vrf == *DEFAULT_VRF) {
                return self.tunnel(at, address);
            }
        }
        match node {
            Some(node) if self.is_bare() => self.recurse_in_bare_table(Pending { node, ..at }, address, route),
            Some(node) => self.look_up(Pending { node, ..at }, address, None),
            None => self.leave_for(at, None, address, Some(Doubt::MissingVrf)),
        }
    }

    fn is_bare(&self) -> bool {
        self.of.topology.is_bare(self.of.nodes.node(self.of.node).device)
    }

    /// A table that lists no subnet cannot show that a next hop is adjacent, so one is unless it has a route of its own.
    fn recurse_in_bare_table(&mut self, at: Pending<'a>, address: IpAddr, route: Option<RouteView>) {
        let leads_on = |hop: &NextHop| !matches!(hop, NextHop::Recursive { address: next, .. } if *next == address);
        let is_specific = |route: RouteView| {
            let is_connected = route.action.hops.iter().any(|hop| matches!(hop, NextHop::Connected { .. }));
            is_connected || (is_host(route.prefix) && route.action.hops.iter().all(leads_on))
        };
        if route.is_some_and(is_specific) {
            return self.look_up(at, address, None);
        }
        let Resolver { nodes, topology, .. } = self.of;
        let mut owners = topology.owners(address).to_vec();
        owners.retain(|&port| topology.port(port).node != at.node);
        if owners.len() > 1 {
            owners.retain(|&port| nodes.node(topology.port(port).node).vrf == nodes.node(at.node).vrf);
        }
        let &[only] = owners.as_slice() else {
            let is_owned = topology.owners(address).len() > 1;
            let doubt = is_owned.then_some(Doubt::Ambiguous).or(doubt_of_unowned(topology, nodes.node(at.node).device));
            return self.leave_for(at, None, address, doubt);
        };
        let port = topology.port(only);
        let name = if port.is_loopback() { None } else { port.name.as_ref() };
        self.of.findings.link(self.of.side, at.node, None, port.node, name);
        let detail = name.map_or(Detail::None, |name| Detail::Enters(self.of.decisions.text_id(name)));
        self.step(at, Target::Node(port.node), detail);
    }

    /// Follows the next hops of the route to `address`: all, or those out of one interface.
    pub(super) fn look_up(&mut self, at: Pending<'a>, address: IpAddr, only: Option<&Name>) {
        let look_up = (at.node, address, only.cloned());
        if self.visited.contains(&look_up) {
            return;
        }
        self.visited.push(look_up);
        let Some(route) = self.longest_match(at.node, address) else { return self.unresolved(at, Some(address)) };
        for hop in route.action.hops.iter().filter(|hop| only.is_none_or(|interface| leaves_by(hop, interface))) {
            self.pending.push(Pending { hop, resolving: Some(address), towards: at.towards.or(Some(address)), ..at });
        }
    }

    pub(super) fn unresolved(&mut self, at: Pending, address: Option<IpAddr>) {
        let Some(address) = address else { return self.step(at, Target::Drop, Detail::None) };
        let is_owned = !self.of.topology.owners(address).is_empty();
        self.leave_for(at, None, address, is_owned.then_some(Doubt::Unresolved));
    }

    pub(super) fn tunnel(&mut self, at: Pending, far_end: IpAddr) {
        let Resolver { nodes, topology, side, route, .. } = self.of;
        let own = nodes.node(self.of.node);
        let mut owners: Vec<NodeIndex> =
            topology.owners(far_end).iter().map(|&port| topology.port(port).node).collect();
        owners.retain(|&node| nodes.node(node).device != own.device);
        if owners.iter().any(|&node| *nodes.node(node).vrf == *DEFAULT_VRF) {
            owners.retain(|&node| *nodes.node(node).vrf == *DEFAULT_VRF);
        }
        if owners.is_empty() {
            return self.leave_for(at, None, far_end, None);
        }
        for device in owners.into_iter().map(|node| nodes.node(node).device) {
            let mut ends = Vec::from_iter(nodes.in_vrf(device, &own.vrf).filter(|&node| nodes.is_captured(side, node)));
            if ends.is_empty() {
                self.is_particular = true;
                ends.extend(nodes.of_device(device).filter(|&node| has_route(nodes, side, node, route.prefix)));
            }
            match *ends.as_slice() {
                [node] => self.step(at, Target::Node(node), Detail::None),
                [] => self.leave_for(at, None, far_end, Some(Doubt::MissingVrf)),
                _ => self.leave_for(at, None, far_end, Some(Doubt::Ambiguous)),
            }
        }
    }
}

fn has_route(nodes: &Nodes, side: Side, node: NodeIndex, prefix: IpNet) -> bool {
    nodes.table(side, node, Family::of(prefix.addr())).is_some_and(|table| table.has_route(Prefix::of(prefix)))
}
