//! Tunnels and leaks that a route's own line does not show, and other tables do.

use std::net::IpAddr;

use ipnet::IpNet;

use super::draft::{Actions, tidy};
use crate::routing::is_link_local;
use crate::routing::table::{
    Action, ActionId, DEFAULT_VRF, Device, Family, Name, NextHop, Route, RouteView, Routes, Table,
};
use crate::util::intern::{Map, Set};

/// The route to exactly this prefix.
pub fn route_to(table: &Table, prefix: IpNet) -> Option<RouteView<'_>> {
    fn find<A: Copy + Ord>(routes: &[Route<A>], address: A, length: u8) -> Option<usize> {
        routes.binary_search_by_key(&(address, length), |route| (route.address, route.length())).ok()
    }
    table.route(match (&table.routes, prefix.network()) {
        (Routes::V4(routes), IpAddr::V4(address)) => find(routes, address.into(), prefix.prefix_len())?,
        (Routes::V6(routes), IpAddr::V6(address)) => find(routes, address.into(), prefix.prefix_len())?,
        _ => return None,
    })
}

/// What a device's tables say together.
#[derive(Default)]
struct Overview {
    vrfs: Set<Name>,
    by_interface: Map<Name, Vec<IpNet>>,
    default_subnets: Vec<IpNet>,
}

impl Overview {
    fn of(tables: &[Table]) -> Self {
        let mut overview = Self { vrfs: tables.iter().map(|table| table.vrf.clone()).collect(), ..Self::default() };
        // Only routes in a VRF are revised by the subnets.
        if overview.vrfs.iter().all(|vrf| &**vrf == DEFAULT_VRF) {
            return overview;
        }
        for table in tables {
            for route in table.iter() {
                for hop in &route.action.hops {
                    let NextHop::Connected { interface, .. } = hop else { continue };
                    overview.by_interface.entry(interface.clone()).or_default().push(route.prefix);
                    if &*table.vrf == DEFAULT_VRF {
                        overview.default_subnets.push(route.prefix);
                    }
                }
            }
        }
        overview
    }
}

fn is_on(subnets: &[IpNet], address: &IpAddr) -> bool {
    subnets.iter().any(|subnet| subnet.contains(address))
}

fn is_bgp(protocol: &str) -> bool {
    let protocol = protocol.to_ascii_lowercase();
    protocol.contains("bgp") || matches!(protocol.split([' ', '*']).next(), Some("b" | "186" | "evpn"))
}

/// What a hop of `table` really is, if that is not what its line says.
fn revised(hop: &NextHop, action: &Action, table: &Table, overview: &Overview) -> Option<NextHop> {
    let is_in_vrf = &*table.vrf != DEFAULT_VRF;
    match hop {
        // Linux leaks by a route to the VRF's own device.
        NextHop::Neighbour { interface, address: None, .. }
            if *interface != table.vrf && overview.vrfs.contains(interface) =>
        {
            Some(NextHop::Lookup { vrf: interface.clone() })
        }
        // An EVPN route leaves by the VLAN or bridge of its VRF, for an address that is not on it.
        NextHop::Neighbour { interface, address: Some(address), .. } if is_in_vrf && is_bgp(&action.protocol) => {
            let name = interface.to_ascii_lowercase();
            let is_overlay = ["vlan", "br", "bd", "vni", "vx", "nve"].iter().any(|start| name.starts_with(start));
            let is_attached = overview.by_interface.get(interface).is_some_and(|subnets| is_on(subnets, address));
            (is_overlay && !is_link_local(*address) && !is_attached).then_some(NextHop::Tunnel { far_end: *address })
        }
        // A router beyond the next one can be reached from a VRF, or in another family, only by a label.
        NextHop::Recursive { address, vrf } if is_bgp(&action.protocol) => {
            let leaves_vrf = vrf.as_deref() == Some(DEFAULT_VRF);
            let is_v6_over_v4 = table.family() == Family::V6 && address.is_ipv4();
            (is_v6_over_v4 || (leaves_vrf && !is_on(&overview.default_subnets, address)))
                .then_some(NextHop::Tunnel { far_end: *address })
        }
        _ => None,
    }
}

/// Revises the hops of one device by its other tables.
pub fn settle_own(tables: &mut [Table]) {
    let overview = Overview::of(tables);
    for table in tables {
        let revise = |action: &Action| {
            let mut hops = action
                .hops
                .iter()
                .map(|hop| revised(hop, action, table, &overview).unwrap_or_else(|| hop.clone()))
                .collect();
            tidy(&mut hops);
            Action { protocol: action.protocol.clone(), hops }
        };
        let mut distinct = Actions::default();
        let numbers: Vec<ActionId> = table.actions.iter().map(|action| distinct.number(revise(action))).collect();
        if distinct.list.len() < numbers.len() {
            renumber(table, |_, old| numbers[old.index()]);
        }
        table.actions = distinct.list;
    }
}

fn renumber(table: &mut Table, new: impl Fn(usize, ActionId) -> ActionId) {
    fn each<A: Copy>(routes: &mut [Route<A>], new: impl Fn(usize, ActionId) -> ActionId) {
        for (index, route) in routes.iter_mut().enumerate() {
            *route = Route::new(route.address, route.length(), new(index, route.action()), route.line);
        }
    }
    match &mut table.routes {
        Routes::V4(routes) => each(routes, new),
        Routes::V6(routes) => each(routes, new),
    }
}

/// Gives a hidden tunnel its peer for a far end, where that is a captured device on which the very
/// prefix leaves a VRF by no tunnel. A route reflector has no such route.
pub fn settle_peers(devices: &mut [Device]) {
    let has_peer =
        |action: &Action| action.hops.iter().any(|hop| matches!(hop, NextHop::HiddenTunnel { peer: Some(_), .. }));
    let mut owners: Map<IpAddr, Option<usize>> = Map::default();
    for index in 0..devices.len() {
        for position in 0..devices[index].tables.len() {
            let table = &devices[index].tables[position];
            if !table.actions.iter().any(has_peer) {
                continue;
            }
            let mut distinct = Actions::default();
            let mut numbers = Vec::new();
            for route in table.iter() {
                let mut action = route.action.clone();
                for hop in &mut action.hops {
                    let NextHop::HiddenTunnel { peer: Some(peer), .. } = *hop else { continue };
                    let owner =
                        owners.entry(peer).or_insert_with(|| devices.iter().position(|device| owns(device, peer)));
                    if owner.is_some_and(|owner| originates(&devices[owner], route.prefix)) {
                        *hop = NextHop::Tunnel { far_end: peer };
                    }
                }
                tidy(&mut action.hops);
                numbers.push(distinct.number(action));
            }
            let table = &mut devices[index].tables[position];
            renumber(table, |index, old| numbers.get(index).copied().unwrap_or(old));
            table.actions = distinct.list;
        }
    }
}

fn owns(device: &Device, address: IpAddr) -> bool {
    let is_own = |hop: &NextHop| matches!(hop, NextHop::Local { .. } | NextHop::Connected { .. });
    let mut routes = device.tables.iter().filter_map(|table| route_to(table, address.into()));
    routes.any(|route| route.action.hops.iter().all(is_own))
}

fn originates(device: &Device, prefix: IpNet) -> bool {
    let is_tunnel = |hop: &NextHop| matches!(hop, NextHop::Tunnel { .. } | NextHop::HiddenTunnel { .. });
    let vrfs = device.tables.iter().filter(|table| &*table.vrf != DEFAULT_VRF);
    vrfs.filter_map(|table| route_to(table, prefix)).any(|route| !route.action.hops.iter().any(is_tunnel))
}

#[cfg(test)]
mod tests {
    use super::super::testing::{fixtures, shown};

    #[test]
    fn a_peer_is_the_far_end_only_if_the_prefix_is_its_own() {
        let peer = "me@pe2> show route
inet.0: 1 destinations, 1 routes (1 active, 0 holddown, 0 hidden)
10.255.0.2/32 *[Direct/0] 01:02:03
  > via lo0.0
red.inet.0: 1 destinations, 1 routes (1 active, 0 holddown, 0 hidden)
10.2.0.0/24 *[Direct/0] 01:02:03
  > via ge-0/0/5.0";
        assert!(shown(&format!("{}{peer}", fixtures::JUNOS)).contains("red: BGP 10.2.0.0/24 tunnel to 10.255.0.2"));
        let reflector = peer.replace("10.2.0.0", "10.3.0.0");
        assert!(shown(&format!("{}{reflector}", fixtures::JUNOS)).contains("red: BGP 10.2.0.0/24 tunnel via"));
    }
}
