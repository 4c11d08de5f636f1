//! The flow classes of a set of tables, each of which can be built alone.

use std::net::IpAddr;
use std::ops::Range;

use ipnet::IpNet;
use serde::Serialize;

use super::decided::Network;
use super::findings::Findings;
use super::implied::{NO_LINE, TooManyActions, add_implied_routes};
use super::nodes::Nodes;
use super::ports::Port;
use super::shapes::{Row, ShapeId, Shapes};
use super::steps::Decisions;
use super::sweep::{Piece, Swept, TooLarge, sweep};
use super::table::{DEFAULT_VRF, Device, Family, Name};
use super::topology::{Topology, is_link_sized};
use super::understood::{Understood, Warning, understood, warnings};
use crate::network::{DROP, Side, Sides, TrafficKey, split_node};
use crate::util::id::narrow;
use crate::util::intern::Set;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unroutable {
    #[error("a device cannot be called \"{0}\": `drop` and `|` have a meaning in paths")]
    DeviceName(Name),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    TooManyActions(#[from] TooManyActions),
}

/// A route as its router has it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RouteUsed {
    pub prefix: String,
    pub text: String,
    pub file: Name,
    /// `None` for a route that the table does not list, and an interface's address implies.
    pub line: Option<u32>,
}

struct Class {
    shape: ShapeId,
    pieces: Vec<u32>,
    /// The nodes and pieces of all earlier classes.
    size_before: u64,
}

/// Classes are in order of VRF name and then of first address. Each worker builds its own, so that order must depend on the tables alone.
pub struct Forwarding {
    pub(super) nodes: Nodes,
    pub(super) decisions: Decisions,
    shapes: Shapes,
    pieces: Vec<Piece>,
    classes: Vec<Class>,
    understood: Understood,
    link_addresses: Set<IpNet>,
}

impl Forwarding {
    /// If one side has no device, the other stands for both.
    pub fn new(devices: Sides<Vec<Device>>) -> Result<Self, Unroutable> {
        let mut all = devices.before.iter().chain(&devices.after);
        if let Some(device) = all.find(|device| *device.name == *DROP || device.name.contains('|')) {
            return Err(Unroutable::DeviceName(device.name.clone()));
        }
        let mut nodes = Nodes::new(devices);
        let topology = Sides::from_fn(|side| Topology::new(&nodes, side));
        for side in Side::BOTH {
            add_implied_routes(&mut nodes, side, &topology[side])?;
        }
        let mut network = Network {
            nodes: &nodes,
            topology: &topology,
            decisions: Decisions::default(),
            findings: Findings::default(),
        };
        let Swept { pieces, shapes } = sweep(&mut network)?;
        let Network { decisions, findings, .. } = network;
        let mut classes = Vec::new();
        let mut numbers = vec![None; shapes.count()];
        for (position, piece) in pieces.iter().enumerate() {
            let Some(shape) = piece.shape else { continue };
            let number = *numbers[shape.index()].get_or_insert_with(|| {
                classes.push(Class { shape, pieces: Vec::new(), size_before: 0 });
                classes.len() - 1
            });
            classes[number].pieces.push(narrow(position));
        }
        let mut size = 0;
        for class in &mut classes {
            class.size_before = size;
            size += (shapes.row_count(class.shape) + class.pieces.len()) as u64;
        }
        let understood = understood(&nodes, &findings);
        let used: Set<_> = findings.links.keys().map(|(from, _)| (from.node, &from.interface)).collect();
        let is_routed_over = |port: &Port| used.contains(&(port.node, &port.name));
        let link_addresses = topology.iter().flat_map(|(_, side)| side.link_addresses(is_routed_over)).collect();
        Ok(Self { nodes, decisions, shapes, pieces, classes, understood, link_addresses })
    }

    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    /// The classes of one of `count` shares, which are in order and of about one size.
    pub fn share(&self, number: usize, count: usize) -> Range<usize> {
        let total = self.classes.last().map_or(0, |last| last.size_before) + 1;
        let start = |number: usize| {
            self.classes.partition_point(|class| class.size_before * (count as u64) < total * number as u64)
        };
        start(number)..start(number + 1)
    }

    pub fn understood(&self) -> &Understood {
        &self.understood
    }

    pub fn warnings(&self) -> Vec<Warning> {
        warnings(&self.nodes, &self.understood)
    }

    /// The longest route that a node has for an address.
    pub fn route(&self, side: Side, node: &str, address: IpAddr) -> Option<RouteUsed> {
        let side = if let &[only] = self.nodes.sides.as_slice() { only } else { side };
        let (device, vrf) = split_node(node);
        let node = self.nodes.in_vrf(self.nodes.device_named(device)?, vrf.unwrap_or(DEFAULT_VRF))?;
        let table = self.nodes.table(side, node, Family::of(address))?;
        let route = table.longest_match(address)?;
        Some(RouteUsed {
            prefix: route.prefix.to_string(),
            text: route.to_string(),
            file: table.file.clone(),
            line: (route.line != NO_LINE).then_some(route.line),
        })
    }

    /// Whether all of a prefix belongs to a link between captured devices, on either side.
    pub fn is_on_a_link(&self, prefix: IpNet) -> bool {
        let wider = std::iter::successors(Some(prefix), IpNet::supernet);
        wider.take_while(|&subnet| is_link_sized(subnet)).any(|subnet| self.link_addresses.contains(&subnet))
    }

    /// Whether a hop of a path is a node with a table, rather than a next hop that leads out.
    pub fn has_node(&self, node: &str) -> bool {
        let (device, vrf) = split_node(node);
        let device = self.nodes.device_named(device);
        device.is_some_and(|device| self.nodes.in_vrf(device, vrf.unwrap_or(DEFAULT_VRF)).is_some())
    }

    pub(super) fn rows(&self, class: usize) -> impl Iterator<Item = &Row> + Clone {
        self.shapes.rows(self.classes[class].shape)
    }

    /// Appends a class's exact, disjoint prefixes. Those of one route are adjacent.
    pub(super) fn keys(&self, class: usize, keys: &mut Vec<TrafficKey>) {
        for &position in &self.classes[class].pieces {
            let piece = &self.pieces[position as usize];
            let within = |next: u32| (next < piece.end).then(|| &self.pieces[next as usize]);
            let longer = || std::iter::successors(within(position + 1), |inner| within(inner.end));
            let key = TrafficKey {
                route: Some(piece.route.to_net(piece.family)),
                longer_routes: narrow(longer().count()),
                ..TrafficKey::default()
            };
            piece.route.subtract(longer().map(|inner| inner.route), |left| {
                keys.push(TrafficKey { destination: Some(left.to_net(piece.family)), ..key });
            });
        }
    }
}
