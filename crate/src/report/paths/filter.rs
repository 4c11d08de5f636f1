//! Narrows classes to a destination and to an ingress.

use std::net::IpAddr;

use ipnet::IpNet;

use crate::network::{Flags, FlowClass, Graph, Names, NodeId, Side, TrafficKey, split_node};

#[derive(Clone, Default)]
pub struct Filter {
    pub to: Option<IpNet>,
    /// A node, or a device with all its VRFs.
    pub from: Option<String>,
}

fn overlaps(key: &TrafficKey, to: IpNet) -> bool {
    key.destination.is_some_and(|destination| destination.contains(&to) || to.contains(&destination))
}

impl Filter {
    fn is_start(&self, names: &Names, node: NodeId) -> bool {
        let name = names.node_name(node);
        self.from.as_deref().is_none_or(|from| **name == *from || split_node(name).0 == from)
    }

    /// Whether some path of the class starts where it is asked to, whatever its destination.
    pub fn has_start(&self, names: &Names, class: &FlowClass) -> bool {
        let has_start = |graph: &Graph| graph.sources().any(|id| self.is_start(names, graph.vertex(id).node));
        class.distinct_graphs().any(has_start)
    }

    /// The keys and paths that are asked for, sealed, if the class has any.
    pub fn narrow(&self, names: &Names, mut class: FlowClass) -> Option<FlowClass> {
        let is_carried = self.to.is_none_or(|to| class.keys.iter().any(|key| overlaps(key, to)));
        if !is_carried || (self.from.is_some() && !self.has_start(names, &class)) {
            return None;
        }
        if let Some(to) = self.to {
            class.keys.retain(|key| overlaps(key, to));
        }
        if self.from.is_some() {
            for side in Side::BOTH {
                for vertex in &mut class.graph_mut(side).vertices {
                    if !self.is_start(names, vertex.node) {
                        vertex.flags.0 &= !Flags::SOURCE.0;
                    }
                }
            }
            class.seal();
        }
        Some(class)
    }
}

/// The first address that the keys carry, within `to` if that is given and they carry any of it.
pub fn first_address(keys: &[TrafficKey], to: Option<IpNet>) -> Option<IpAddr> {
    let Some((key, to)) = to.and_then(|to| Some((keys.iter().find(|key| overlaps(key, to))?, to))) else {
        return Some(keys.first()?.destination?.addr());
    };
    Some(key.destination?.addr().max(to.addr()))
}
