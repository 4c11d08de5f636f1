//! Routes that a router has and its table does not list: those to its own addresses, and, where the table
//! is a routing daemon's or lists no subnet at all, those to the subnets of its interfaces.
//!
//! A route that the table does list is never replaced. An added route has line 0.

use std::collections::BTreeMap;

use ipnet::IpNet;

use super::nodes::{DeviceIndex, Nodes};
use super::prefix::{Prefix, is_link_local};
use super::table::{Action, ActionId, Device, Family, MAX_ACTIONS, Name, NextHop, Route, Routes, Table};
use super::topology::Topology;
use crate::network::Side;
use crate::util::sort::Sort;

pub const NO_LINE: u32 = 0;

type Wanted = BTreeMap<(Name, Family), BTreeMap<IpNet, NextHop>>;

pub fn add_implied_routes(nodes: &mut Nodes, side: Side, topology: &Topology) {
    for index in nodes.devices() {
        let Some(device) = nodes.device(side, index) else { continue };
        let wanted = wanted(nodes, topology, index, device);
        for table in nodes.device_mut(side, index).into_iter().flat_map(|device| &mut device.tables) {
            if let Some(routes) = wanted.get(&(table.vrf.clone(), table.family())) {
                insert(table, routes);
            }
        }
    }
}

fn wanted(nodes: &Nodes, topology: &Topology, index: DeviceIndex, device: &Device) -> Wanted {
    let lacks_subnets = device.is_daemon_view || topology.is_bare(index);
    let mut wanted = Wanted::new();
    for port in topology.ports_of(index).map(|id| topology.port(id)) {
        let mut want = |prefix: IpNet, hop: NextHop| {
            if !is_link_local(prefix.addr()) {
                let table = (nodes.node(port.node).vrf.clone(), Family::of(prefix.addr()));
                wanted.entry(table).or_default().entry(prefix).or_insert(hop);
            }
        };
        for &address in &port.addresses {
            want(address.into(), NextHop::Local { interface: port.name.clone(), vrf: None });
        }
        if lacks_subnets
            && let Some(name) = &port.name
            && let Ok(position) = device.interfaces.binary_search_by(|interface| interface.name.cmp(name))
            && device.interfaces[position].is_up
        {
            for &subnet in &port.subnets {
                want(subnet, NextHop::Connected { interface: name.clone(), vrf: None });
            }
        }
    }
    wanted
}

fn insert(table: &mut Table, wanted: &BTreeMap<IpNet, NextHop>) {
    let routes: Vec<_> = wanted.iter().filter(|&(&prefix, _)| !table.has_route(Prefix::of(prefix))).collect();
    if routes.is_empty() || table.actions.len() + routes.len() > MAX_ACTIONS {
        return;
    }
    match &mut table.routes {
        Routes::V4(list) => list.reserve_exact(routes.len()),
        Routes::V6(list) => list.reserve_exact(routes.len()),
    }
    for (prefix, hop) in routes {
        let action = ActionId::at(table.actions.len());
        table.actions.push(Action { protocol: "".into(), hops: vec![hop.clone()] });
        match (&mut table.routes, prefix) {
            (Routes::V4(list), IpNet::V4(net)) => {
                list.push(Route::new(net.addr().into(), net.prefix_len(), action, NO_LINE));
            }
            (Routes::V6(list), IpNet::V6(net)) => {
                list.push(Route::new(net.addr().into(), net.prefix_len(), action, NO_LINE));
            }
            _ => {}
        }
    }
    // Two sorted runs, which this sort merges in linear time.
    match &mut table.routes {
        Routes::V4(list) => list.order_by_key(|route| (route.address, route.length())),
        Routes::V6(list) => list.order_by_key(|route| (route.address, route.length())),
    }
}
