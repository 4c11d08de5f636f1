//! Carries classes from one worker's names into another's.

use super::class::FlowClass;
use super::names::{BundleId, FlowId, InterfaceId, MarksId, NameList, NameTooLong, Names, NodeId};

/// By each id of the other worker's, this one's.
pub struct Renaming {
    nodes: Vec<NodeId>,
    flows: Vec<FlowId>,
    bundles: Vec<BundleId>,
    marks: Vec<MarksId>,
}

impl Renaming {
    pub fn new(list: &NameList, names: &mut Names) -> Result<Self, NameTooLong> {
        let mut renaming = Self { nodes: Vec::new(), flows: Vec::new(), bundles: Vec::new(), marks: Vec::new() };
        for node in &list.nodes {
            renaming.nodes.push(names.node(node)?);
        }
        for flow in &list.flows {
            renaming.flows.push(names.flow(flow)?);
        }
        for marks in &list.marks {
            renaming.marks.push(names.marks(marks)?);
        }
        let mut interfaces: Vec<InterfaceId> = Vec::new();
        for interface in &list.interfaces {
            interfaces.push(names.interface(interface)?);
        }
        let mut members = Vec::new();
        for bundle in &list.bundles {
            members.clear();
            members.extend(bundle.iter().map(|&member| interfaces[member as usize]));
            renaming.bundles.push(names.bundle(&mut members));
        }
        Ok(renaming)
    }

    pub fn apply(&self, class: &mut FlowClass) {
        for flow in class.keys.iter_mut().filter_map(|key| key.flow.as_mut()) {
            *flow = self.flows[flow.index()];
        }
        for graph in [&mut class.before, &mut class.after] {
            for vertex in &mut graph.vertices {
                vertex.node = self.nodes[vertex.node.index()];
                vertex.marks = self.marks[vertex.marks.index()];
            }
            for edge in &mut graph.edges {
                edge.bundle = self.bundles[edge.bundle.index()];
            }
        }
    }
}
