//! The steps of one route, as they are collected.
//!
//! No next hop is passed over. One that cannot be followed becomes the path's last hop, and is noted.

use std::net::IpAddr;

use super::findings::{Exit, Findings};
use super::neighbours::{Arrival, Doubt, Neighbour, Outlook};
use super::nodes::{NodeIndex, Nodes};
use super::prefix::is_link_local;
use super::steps::{Decisions, Detail, Step, Target, TextId};
use super::table::{Family, Name, NextHop, RouteView};
use super::topology::{PortId, Topology};
use crate::network::Side;

/// A next hop that is still to be followed.
#[derive(Clone, Copy)]
pub struct Pending<'a> {
    /// The node whose table it is in.
    pub node: NodeIndex,
    pub hop: &'a NextHop,
    /// The recursive next hop whose route it is from, if it is not from the packet's own route.
    pub resolving: Option<IpAddr>,
    /// The recursive next hop of the packet's own route.
    pub towards: Option<IpAddr>,
    /// A mark for the steps that come of it.
    pub leaves_by: Option<TextId>,
}

/// Resolves one route of one node.
pub struct Resolver<'a> {
    pub nodes: &'a Nodes,
    pub topology: &'a Topology,
    pub decisions: &'a mut Decisions,
    pub findings: &'a mut Findings,
    pub side: Side,
    pub node: NodeIndex,
    pub route: RouteView<'a>,
    /// The packet's destination, if the route is asked about one address.
    pub destination: Option<IpAddr>,
}

/// The work on one route.
pub struct Resolution<'a> {
    pub of: Resolver<'a>,
    pub steps: Vec<Step>,
    pub pending: Vec<Pending<'a>>,
    /// The look-ups made for the current next hop, each of which is made once for any interface that it is bound to.
    pub visited: Vec<(NodeIndex, IpAddr, Option<Name>)>,
    pub is_particular: bool,
}

impl<'a> Resolution<'a> {
    pub(super) fn step(&mut self, at: Pending, target: Target, detail: Detail) {
        self.steps.push(Step { target, detail });
        self.steps.extend(at.leaves_by.map(|text| Step { target, detail: Detail::LeavesBy(text) }));
        if let Some(address) = at.towards {
            let has_arrived = match target {
                Target::Node(node) => self.of.topology.is_owner(node, address),
                _ => target == Target::Address(address),
            };
            if !has_arrived {
                self.steps.push(Step { target, detail: Detail::Towards(address) });
            }
        }
    }

    pub(super) fn device_name(&self) -> &'a Name {
        self.of.nodes.device_name(self.of.nodes.node(self.of.node).device)
    }

    pub(super) fn sibling(&self, vrf: &str) -> Option<NodeIndex> {
        let nodes = self.of.nodes;
        nodes.in_vrf(nodes.node(self.of.node).device, vrf).filter(|&node| nodes.is_captured(self.of.side, node))
    }

    pub(super) fn longest_match(&self, node: NodeIndex, address: IpAddr) -> Option<RouteView<'a>> {
        self.of.nodes.table(self.of.side, node, Family::of(address))?.longest_match(address)
    }

    pub(super) fn outlook(&self, at: Pending, interface: &Name) -> Option<Outlook<'a>> {
        let Resolver { nodes, topology, .. } = self.of;
        let from = topology.port_for(at.node, nodes.node(at.node).device, interface)?;
        Some(Outlook { nodes, topology, from })
    }

    pub(super) fn hand_over(&mut self, at: Pending, interface: &Name, address: Option<IpAddr>, neighbour: Neighbour) {
        match (neighbour, address) {
            (Neighbour::Captured(arrivals), _) => {
                for arrival in &arrivals {
                    let entered = self.port_name(arrival.port);
                    let from = self.outlook(at, interface).map_or(at.node, |out| self.of.topology.port(out.from).node);
                    self.of.findings.link(self.of.side, from, Some(interface), arrival.node, entered);
                }
                self.arrive(at, interface, &arrivals);
            }
            (Neighbour::Unknown(doubt), Some(address)) if !is_link_local(address) => {
                self.leave_for(at, Some(interface), address, doubt);
            }
            (Neighbour::Unknown(doubt), _) => {
                let name = format!("{}:{interface}", self.device_name()).into();
                self.leave(at, Exit { name, interface: Some(interface.clone()), address, doubt });
            }
        }
    }

    pub(super) fn port_name(&self, port: Option<PortId>) -> Option<&'a Name> {
        self.of.topology.port(port?).name.as_ref()
    }

    pub(super) fn arrive(&mut self, at: Pending, interface: &Name, arrivals: &[Arrival]) {
        for arrival in arrivals {
            let detail = match self.port_name(arrival.port) {
                Some(name) => Detail::Enters(self.of.decisions.text_id(name)),
                None => Detail::LeavesBy(self.of.decisions.text_id(interface)),
            };
            self.step(at, Target::Node(arrival.node), detail);
        }
    }

    /// Ends the path at a next hop that goes by its address.
    pub(super) fn leave_for(&mut self, at: Pending, interface: Option<&Name>, address: IpAddr, doubt: Option<Doubt>) {
        let detail = interface.map_or(Detail::None, |name| Detail::LeavesBy(self.of.decisions.text_id(name)));
        self.step(at, Target::Address(address), detail);
        let exit =
            Exit { name: address.to_string().into(), interface: interface.cloned(), address: Some(address), doubt };
        self.of.findings.exit(self.of.side, self.of.node, exit);
    }

    /// Ends the path at a next hop that goes by a name.
    pub(super) fn leave(&mut self, at: Pending, exit: Exit) {
        let detail = match (&exit.interface, exit.address) {
            (Some(name), Some(address)) => {
                Detail::LeavesBy(self.of.decisions.text_id(&format!("{name} for {address}")))
            }
            (Some(name), None) => Detail::LeavesBy(self.of.decisions.text_id(name)),
            (None, _) => Detail::None,
        };
        let target = Target::Named(self.of.decisions.text_id(&exit.name));
        self.step(at, target, detail);
        self.of.findings.exit(self.of.side, self.of.node, exit);
    }
}

pub fn leaves_by(hop: &NextHop, name: &Name) -> bool {
    matches!(hop, NextHop::Connected { interface, .. } | NextHop::Neighbour { interface, .. } if interface == name)
}
