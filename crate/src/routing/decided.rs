//! The decision of every route. The routes of a table share few actions, and each is resolved once.

use std::net::IpAddr;

use super::findings::Findings;
use super::nodes::{NodeIndex, Nodes};
use super::prefix::{Prefix, is_host};
use super::resolution::Resolver;
use super::resolve::Resolved;
use super::steps::{DecisionId, Decisions};
use super::table::{ActionId, Family, NextHop, RouteView, Table};
use super::topology::Topology;
use crate::network::{Side, Sides};
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;

/// All that resolving a route reads and adds to.
pub struct Network<'a> {
    pub nodes: &'a Nodes,
    pub topology: &'a Sides<Topology>,
    pub decisions: Decisions,
    pub findings: Findings,
}

pub struct DecidedTable<'a> {
    pub side: Side,
    pub node: NodeIndex,
    pub table: &'a Table,
    by_action: Vec<DecisionId>,
    /// The routes, by position, that their action alone does not decide.
    by_route: Map<usize, DecisionId>,
    /// By action, whether one of those routes has it.
    has_exceptions: Vec<bool>,
    /// The nodes that its routes lead to.
    pub next_nodes: Vec<NodeIndex>,
    /// The prefixes that it delivers to.
    pub subnets: Vec<Prefix>,
}

impl DecidedTable<'_> {
    #[inline(always)]
    pub fn decision(&self, position: usize, action: ActionId) -> DecisionId {
        if self.has_exceptions[action.index()]
            && let Some(&decision) = self.by_route.get(&position)
        {
            return decision;
        }
        self.by_action[action.index()]
    }
}

/// Link-local addresses may number links, but no router forwards to them.
pub fn is_forwarded(prefix: Prefix, family: Family) -> bool {
    let link_local = match family {
        Family::V4 => Prefix::v4(0xa9fe << 16, 16),
        Family::V6 => Prefix { first: 0xfe80 << 112, length: 10 },
    };
    !link_local.contains(prefix)
}

/// The destination of a host route, if what the route does depends on it.
fn telling_destination(route: RouteView) -> Option<IpAddr> {
    let destination = route.prefix.addr();
    let depends = |hop: &NextHop| match hop {
        NextHop::Connected { .. } => true,
        NextHop::Neighbour { address, .. } => address.is_none_or(|address| address == destination),
        _ => false,
    };
    (is_host(route.prefix) && route.action.hops.iter().any(depends)).then_some(destination)
}

impl<'a> Network<'a> {
    pub fn resolve(&mut self, side: Side, node: NodeIndex, route: RouteView, destination: Option<IpAddr>) -> Resolved {
        let Self { nodes, topology, decisions, findings } = self;
        Resolver { nodes, topology: &topology[side], decisions, findings, side, node, route, destination }.resolve()
    }

    pub fn decide(&mut self, side: Side, node: NodeIndex, table: &'a Table) -> DecidedTable<'a> {
        let family = table.family();
        let host_length = if family == Family::V4 { 32 } else { 128 };
        let mut by_action = vec![DecisionId::NONE; table.actions.len()];
        let mut by_route = Map::default();
        let mut has_exceptions = vec![false; table.actions.len()];
        let mut subnets = Vec::new();
        for position in 0..table.len() {
            let Some(entry) = table.entry(position).filter(|entry| is_forwarded(entry.prefix, family)) else {
                continue;
            };
            let mut decision = by_action[entry.action.index()];
            if (decision == DecisionId::NONE || entry.prefix.length == host_length)
                && let Some(route) = table.route(position)
            {
                let destination = telling_destination(route);
                if decision == DecisionId::NONE || destination.is_some() {
                    let resolved = self.resolve(side, node, route, destination);
                    decision = resolved.decision;
                    if resolved.is_particular || destination.is_some() {
                        by_route.insert(position, decision);
                        has_exceptions[entry.action.index()] = true;
                    } else {
                        by_action[entry.action.index()] = decision;
                    }
                }
            }
            if self.decisions.traits(decision).is_attached {
                subnets.push(entry.prefix);
            }
        }
        let used: Set<DecisionId> = by_action.iter().chain(by_route.values()).copied().collect();
        let mut next_nodes: Vec<NodeIndex> =
            used.iter().flat_map(|&id| self.decisions.next_nodes(id)).copied().collect();
        next_nodes.order();
        next_nodes.dedup();
        DecidedTable { side, node, table, by_action, by_route, has_exceptions, next_nodes, subnets }
    }
}
