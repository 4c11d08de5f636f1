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

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{file}: with the routes to its own addresses, a table passes the limit of {MAX_ACTIONS} distinct sets of next hops"
)]
pub struct TooManyActions {
    file: Name,
}

pub fn add_implied_routes(nodes: &mut Nodes, side: Side, topology: &Topology) -> Result<(), TooManyActions> {
    for index in nodes.devices() {
        let Some(device) = nodes.device(side, index) else { continue };
        let wanted = wanted(nodes, topology, index, device);
        for table in nodes.device_mut(side, index).into_iter().flat_map(|device| &mut device.tables) {
            if let Some(routes) = wanted.get(&(table.vrf.clone(), table.family())) {
                insert(table, routes, MAX_ACTIONS)?;
            }
        }
    }
    Ok(())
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

fn insert(table: &mut Table, wanted: &BTreeMap<IpNet, NextHop>, max_actions: usize) -> Result<(), TooManyActions> {
    let routes: Vec<_> = wanted.iter().filter(|&(&prefix, _)| !table.has_route(Prefix::of(prefix))).collect();
    if routes.is_empty() {
        return Ok(());
    }
    if table.actions.len() + routes.len() > max_actions {
        return Err(TooManyActions { file: table.file.clone() });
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
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn routes_past_the_limit_are_refused_and_never_left_out() {
        let own = |prefix: &str| (prefix.parse().unwrap(), NextHop::Local { interface: None, vrf: None });
        let wanted = BTreeMap::from([own("10.0.0.1/32"), own("10.0.0.2/32")]);
        let mut table =
            Table { vrf: "default".into(), file: "r1.log".into(), routes: Routes::V4(Vec::new()), actions: Vec::new() };
        assert_eq!(insert(&mut table, &wanted, 1), Err(TooManyActions { file: "r1.log".into() }));
        assert_eq!((insert(&mut table, &wanted, 2), table.len()), (Ok(()), 2));
    }
}
