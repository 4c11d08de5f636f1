//! The captured devices of both sides, and their nodes: one for each VRF.
//!
//! Devices and nodes are numbered in order of name, over both sides, so that nothing depends on the
//! order in which they were read.

use std::collections::BTreeMap;
use std::ops::Range;

use super::table::{DEFAULT_VRF, Device, Family, Name, Table};
use crate::network::{Side, Sides};
use crate::util::id::{define_id, narrow};
use crate::util::sort::sorted_set;

define_id!(DeviceIndex);
define_id!(NodeIndex);

pub struct Node {
    /// `device` or `device|vrf`.
    pub name: Name,
    pub device: DeviceIndex,
    pub vrf: Name,
}

struct Captures {
    name: Name,
    sides: Sides<Option<Device>>,
    nodes: Range<u32>,
}

pub struct Nodes {
    /// The sides that have any device.
    pub sides: Vec<Side>,
    devices: Vec<Captures>,
    nodes: Vec<Node>,
}

pub fn node_name(device: &str, vrf: &str) -> Name {
    if vrf == DEFAULT_VRF { device.into() } else { format!("{device}|{vrf}").into() }
}

impl Nodes {
    /// No side has two devices of one name.
    pub fn new(mut given: Sides<Vec<Device>>) -> Self {
        let sides: Vec<Side> = Side::BOTH.into_iter().filter(|&side| !given[side].is_empty()).collect();
        let mut by_name = BTreeMap::<Name, Sides<Option<Device>>>::new();
        for side in Side::BOTH {
            for device in std::mem::take(&mut given[side]) {
                let captures = by_name.entry(device.name.clone()).or_default();
                captures[side] = Some(device);
            }
        }
        let mut all = Self { sides, devices: Vec::new(), nodes: Vec::new() };
        for (name, sides) in by_name {
            let tables = sides.before.iter().chain(&sides.after).flat_map(|device| &device.tables);
            let vrfs = sorted_set(tables.map(|table| table.vrf.clone()));
            let device = DeviceIndex::at(all.devices.len());
            let first = narrow(all.nodes.len());
            all.nodes.extend(vrfs.into_iter().map(|vrf| Node { name: node_name(&name, &vrf), device, vrf }));
            all.devices.push(Captures { name, sides, nodes: first..narrow(all.nodes.len()) });
        }
        all
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn all(&self) -> impl Iterator<Item = NodeIndex> + use<> {
        (0..narrow(self.nodes.len())).map(NodeIndex)
    }

    pub fn devices(&self) -> impl Iterator<Item = DeviceIndex> + use<> {
        (0..narrow(self.devices.len())).map(DeviceIndex)
    }

    #[inline]
    pub fn node(&self, node: NodeIndex) -> &Node {
        &self.nodes[node.index()]
    }

    pub fn device_name(&self, device: DeviceIndex) -> &Name {
        &self.devices[device.index()].name
    }

    pub fn device_named(&self, name: &str) -> Option<DeviceIndex> {
        self.devices.binary_search_by(|device| (*device.name).cmp(name)).ok().map(DeviceIndex::at)
    }

    pub fn device(&self, side: Side, device: DeviceIndex) -> Option<&Device> {
        self.devices[device.index()].sides[side].as_ref()
    }

    pub fn device_mut(&mut self, side: Side, device: DeviceIndex) -> Option<&mut Device> {
        self.devices[device.index()].sides[side].as_mut()
    }

    /// On either side.
    pub fn of_device(&self, device: DeviceIndex) -> impl Iterator<Item = NodeIndex> + use<> {
        self.devices[device.index()].nodes.clone().map(NodeIndex)
    }

    /// On either side.
    pub fn in_vrf(&self, device: DeviceIndex, vrf: &str) -> Option<NodeIndex> {
        let range = &self.devices[device.index()].nodes;
        let own = &self.nodes[range.start as usize..range.end as usize];
        let position = own.binary_search_by(|node| (*node.vrf).cmp(vrf)).ok()?;
        Some(NodeIndex(range.start + narrow(position)))
    }

    /// One for each family that was captured.
    pub fn tables(&self, side: Side, node: NodeIndex) -> &[Table] {
        let Node { device, vrf, .. } = self.node(node);
        let Some(Device { tables, .. }) = self.device(side, *device) else { return &[] };
        &tables[tables.partition_point(|table| table.vrf < *vrf)..tables.partition_point(|table| table.vrf <= *vrf)]
    }

    pub fn table(&self, side: Side, node: NodeIndex, family: Family) -> Option<&Table> {
        self.tables(side, node).iter().find(|table| table.family() == family)
    }

    pub fn is_captured(&self, side: Side, node: NodeIndex) -> bool {
        !self.tables(side, node).is_empty()
    }
}
