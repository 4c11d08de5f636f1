//! Tables in a few words, and their classes as text.

mod cases;
mod properties;

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;

use ipnet::IpNet;

use super::table::{
    Action, ActionId, DEFAULT_VRF, Device, Family, Interface, InterfaceAddress, Link, NextHop, Route, Routes, Table,
};
use super::{ClassBuilder, Forwarding};
use crate::network::{Flags, FlowClass, Graph, Names, Sides, parse_prefix, split_node};
use crate::util::sort::Sort;

/// Each line is `node: statement; statement`. A statement is a route (`[B] prefix hop, hop`), an
/// interface (`has eth0 10.0.0.1/24`, or `shut` for `has`) or a cable (`cable eth0 r2 eth1`).
fn devices(text: &str) -> Vec<Device> {
    let mut devices = Vec::<Device>::new();
    let mut routes = BTreeMap::<(usize, &str, Family), BTreeMap<IpNet, Action>>::new();
    for (node, statements) in text.lines().filter_map(|line| line.trim().split_once(": ")) {
        let (name, vrf) = split_node(node);
        let index = devices.iter().position(|device| *device.name == *name).unwrap_or_else(|| {
            devices.push(Device { name: name.into(), ..Device::default() });
            devices.len() - 1
        });
        for statement in statements.split(';').map(str::trim) {
            let device = &mut devices[index];
            match *statement.split(' ').collect::<Vec<_>>() {
                [state @ ("has" | "shut"), name, ref addresses @ ..] => {
                    let own = |net: IpNet| InterfaceAddress { address: net.addr(), length: Some(net.prefix_len()) };
                    let addresses = addresses.iter().map(|text| own(text.parse().unwrap())).collect();
                    let vrf = Some(vrf.unwrap_or(DEFAULT_VRF).into());
                    device.interfaces.push(Interface { name: name.into(), vrf, is_up: state == "has", addresses });
                    device.interfaces.order_by_key(|interface| interface.name.clone());
                }
                ["cable", interface, neighbour, far] => device.links.push(Link {
                    interface: interface.into(),
                    neighbour: neighbour.into(),
                    neighbour_interface: Some(far.into()),
                }),
                _ => {
                    let (protocol, route) = statement.strip_prefix("B ").map_or(("", statement), |rest| ("B", rest));
                    let (prefix, hops) = route.split_once(' ').unwrap();
                    let prefix = parse_prefix(prefix).unwrap();
                    let table = routes.entry((index, vrf.unwrap_or(DEFAULT_VRF), Family::of(prefix.addr())));
                    let action = Action { protocol: protocol.into(), hops: hops.split(", ").map(hop).collect() };
                    table.or_default().insert(prefix, action);
                }
            }
        }
    }
    for ((index, vrf, family), routes) in routes {
        devices[index].tables.push(table(vrf, family, routes));
    }
    devices
}

fn hop(text: &str) -> NextHop {
    let address = |text: &str| text.parse().unwrap();
    match *text.split(' ').collect::<Vec<_>>() {
        ["local"] => NextHop::Local { interface: None, vrf: None },
        ["local", name] => NextHop::Local { interface: Some(name.into()), vrf: None },
        ["on", name] => NextHop::Connected { interface: name.into(), vrf: None },
        ["discard"] => NextHop::Discard,
        ["out", name] => NextHop::Neighbour { interface: name.into(), address: None, vrf: None },
        ["via", next] => NextHop::Recursive { address: address(next), vrf: None },
        ["via", next, name] => NextHop::Neighbour { interface: name.into(), address: Some(address(next)), vrf: None },
        ["via", next, "in", vrf] => NextHop::Recursive { address: address(next), vrf: Some(vrf.into()) },
        ["into", vrf] => NextHop::Lookup { vrf: vrf.into() },
        ["tunnel", end] => NextHop::Tunnel { far_end: address(end) },
        _ => panic!("no such hop: {text}"),
    }
}

fn table(vrf: &str, family: Family, routes: BTreeMap<IpNet, Action>) -> Table {
    let mut actions = Vec::new();
    let mut list = if family == Family::V4 { Routes::V4(Vec::new()) } else { Routes::V6(Vec::new()) };
    for (line, (prefix, action)) in (1..).zip(routes) {
        let id = ActionId::at(actions.iter().position(|known| *known == action).unwrap_or_else(|| {
            actions.push(action);
            actions.len() - 1
        }));
        match (&mut list, prefix) {
            (Routes::V4(list), IpNet::V4(net)) => list.push(Route::new(net.addr().into(), net.prefix_len(), id, line)),
            (Routes::V6(list), IpNet::V6(net)) => list.push(Route::new(net.addr().into(), net.prefix_len(), id, line)),
            _ => panic!("{prefix} is not {family}"),
        }
    }
    Table { vrf: vrf.into(), file: "tables".into(), routes: list, actions }
}

/// Each node's ways on: `next`, `next@interface` or `ends`, with any marks in brackets.
type Ways = BTreeMap<String, BTreeSet<String>>;

#[derive(Debug, PartialEq)]
struct Class {
    keys: Vec<crate::network::TrafficKey>,
    ingresses: Sides<BTreeSet<String>>,
    ways: Sides<Ways>,
}

impl Class {
    fn carries(&self, address: IpAddr) -> bool {
        self.keys.iter().any(|key| key.destination.unwrap().contains(&address))
    }
}

fn ways(graph: &Graph, names: &Names) -> Ways {
    let mut all = Ways::new();
    for (id, vertex) in graph.ids().zip(&graph.vertices) {
        let marks: String = names.mark_texts(vertex.marks).map(|mark| format!(" [{mark}]")).collect();
        let ways = all.entry(names.node_name(vertex.node).to_string()).or_default();
        for edge in graph.edges.iter().filter(|edge| edge.from == id) {
            let next = names.node_name(graph.vertex(edge.to).node);
            let interfaces = names.members(edge.bundle);
            ways.extend(interfaces.iter().map(|&id| format!("{next}@{}{marks}", names.interface_name(id))));
            ways.extend(interfaces.is_empty().then(|| format!("{next}{marks}")));
        }
        ways.extend(vertex.flags.has(Flags::SINK).then(|| format!("ends{marks}")));
    }
    all
}

fn forwarding(before: &str, after: &str) -> Forwarding {
    Forwarding::new(Sides { before: devices(before), after: devices(after) }).unwrap()
}

fn classes(forwarding: &Forwarding) -> Vec<Class> {
    let mut names = Names::default();
    let mut builder = ClassBuilder::default();
    let mut class = FlowClass::default();
    let mut all = Vec::new();
    for number in 0..forwarding.class_count() {
        builder.build(forwarding, number, &mut names, &mut class);
        let sources =
            |graph: &Graph| graph.sources().map(|id| names.node_name(graph.vertex(id).node).to_string()).collect();
        let ways = class.sides().map(|graph| ways(graph, &names));
        all.push(Class { keys: class.keys.clone(), ingresses: class.sides().map(sources), ways });
    }
    all
}
