//! All that the files of one side say of one device, made into one [`Device`].

use super::capture::{Cause, Dialect, Part, VrfNumber};
use super::spelling::{Spelling, for_each_interface};
use super::tunnels::{route_to, settle_own};
use super::words::is_number;
use crate::routing::table::{DEFAULT_VRF, Device, Interface, InterfaceAddress, Name, NextHop, RouteView, Table};
use crate::util::sort::Sort;

pub struct Merged {
    pub device: Device,
    pub spelling: Spelling,
    /// Each with the file that it is in.
    pub problems: Vec<(Name, Cause)>,
}

pub fn merge(name: Name, parts: Vec<Part>) -> Merged {
    let with_routes = parts.iter().filter(|part| !part.tables.is_empty()).filter_map(|part| part.dialect).min();
    let dialect = with_routes.unwrap_or(Dialect::Csv);
    let mut device = Device { name, address_command: dialect.address_command(), ..Device::default() };
    device.is_daemon_view = dialect == Dialect::Frr;
    let mut numbers = Vec::new();
    for part in parts {
        device.tables.extend(part.tables);
        device.interfaces.extend(part.interfaces);
        device.links.extend(part.links);
        numbers.extend(part.vrf_numbers);
    }
    let spelling = Spelling::of(&mut device, dialect);
    for_each_interface(&mut device, &mut |name| spelling.respell(name));
    merge_interfaces(&mut device.interfaces);
    if matches!(dialect, Dialect::Linux | Dialect::Frr) {
        name_numbered_vrfs(&mut device, &numbers);
        forget_bridges(&mut device);
    }
    settle_own(&mut device.tables);
    let problems = merge_tables(&mut device);
    Merged { device, spelling, problems }
}

fn merge_interfaces(interfaces: &mut Vec<Interface>) {
    interfaces.order_by(|a, b| a.name.cmp(&b.name));
    interfaces.dedup_by(|later, first| {
        if later.name == first.name {
            first.is_up &= later.is_up;
            first.vrf = first.vrf.take().max(later.vrf.take());
            first.addresses.append(&mut later.addresses);
        }
        later.name == first.name
    });
    for interface in interfaces {
        interface.addresses.order();
        interface.addresses.dedup_by(|later, first| {
            if later.address == first.address {
                first.length = later.length;
            }
            later.address == first.address
        });
    }
}

fn own_interface(hop: &NextHop) -> Option<&Name> {
    match hop {
        NextHop::Local { interface, vrf: None } => interface.as_ref(),
        NextHop::Connected { interface, vrf: None } => Some(interface),
        _ => None,
    }
}

/// A table known only by its number takes the name that `show vrf` gives it, or that of the VRF that
/// its own addresses are in.
fn name_numbered_vrfs(device: &mut Device, numbers: &[VrfNumber]) {
    let mut numbers = numbers.to_vec();
    for table in device.tables.iter().filter(|table| is_number(&table.vrf)) {
        let own = table.actions.iter().flat_map(|action| &action.hops).filter_map(own_interface);
        let mut vrfs = own.filter_map(|name| device.interfaces.iter().find(|known| known.name == *name)?.vrf.clone());
        if let Some(vrf) = vrfs.next().filter(|first| &**first != DEFAULT_VRF && vrfs.all(|other| other == *first)) {
            numbers.push(VrfNumber { number: table.vrf.clone(), vrf });
        }
    }
    for table in &mut device.tables {
        if let Some(known) = numbers.iter().find(|known| known.number == table.vrf) {
            table.vrf = known.vrf.clone();
        }
    }
}

/// The master of a Linux interface is its VRF only if a VRF has that name.
fn forget_bridges(device: &mut Device) {
    let own_masters = device.interfaces.iter().filter(|interface| interface.vrf.as_ref() == Some(&interface.name));
    let mut vrfs: Vec<Name> = own_masters.map(|interface| interface.name.clone()).collect();
    vrfs.extend(device.tables.iter().map(|table| table.vrf.clone()));
    let is_bridge =
        |master: &Name| !vrfs.contains(master) && device.interfaces.iter().any(|other| other.name == *master);
    let enslaved: Vec<bool> =
        device.interfaces.iter().map(|interface| interface.vrf.as_ref().is_some_and(is_bridge)).collect();
    for (interface, is_enslaved) in device.interfaces.iter_mut().zip(enslaved) {
        if is_enslaved {
            interface.vrf = None;
        }
    }
}

fn is_local(route: &RouteView) -> bool {
    route.action.hops.iter().all(|hop| matches!(hop, NextHop::Local { .. }))
}

/// Whether `other` has each of the table's routes, but for local ones, which some commands leave out.
fn is_within(table: &Table, other: &Table) -> bool {
    table.iter().all(|route| {
        is_local(&route)
            || route_to(other, route.prefix)
                .is_some_and(|twin| twin.action.hops == route.action.hops || is_local(&twin))
    })
}

/// Leaves one table for each VRF and family.
fn merge_tables(device: &mut Device) -> Vec<(Name, Cause)> {
    let has_only_locals = |table: &Table| table.len() > 0 && table.iter().all(|route| is_local(&route));
    let mut tables = std::mem::take(&mut device.tables);
    tables.order_by_key(|table| {
        (table.vrf.clone(), table.family(), has_only_locals(table), usize::MAX - table.len(), table.file.clone())
    });
    let mut problems = Vec::new();
    for table in tables {
        let Some(kept) = device.tables.last().filter(|kept| kept.vrf == table.vrf && kept.family() == table.family())
        else {
            device.tables.push(table);
            continue;
        };
        let agrees = has_only_locals(&table) || (is_within(&table, kept) && is_within(kept, &table));
        if !agrees {
            let (device, vrf, other) = (device.name.clone(), table.vrf.clone(), kept.file.clone());
            problems.push((table.file.clone(), Cause::TwoTables { device, vrf, family: table.family(), other }));
            continue;
        }
        // The local routes that the kept table lacks are still the device's addresses.
        for route in table.iter().filter(|route| is_local(route) && route_to(kept, route.prefix).is_none()) {
            let address = InterfaceAddress { address: route.prefix.addr(), length: None };
            let name = route.action.hops.iter().find_map(own_interface).cloned().unwrap_or_default();
            device.interfaces.push(Interface {
                name,
                vrf: Some(table.vrf.clone()),
                is_up: true,
                addresses: vec![address],
            });
        }
    }
    merge_interfaces(&mut device.interfaces);
    problems
}
