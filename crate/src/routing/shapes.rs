//! The two graphs of a class in a small, canonical form: what each node on a path decides on each side.
//!
//! Shapes are interned by their whole content, so two pieces share one exactly if they have the same two
//! graphs. They are stored in chunks of nodes, since many differ at a few nodes only.

use std::hash::{Hash, Hasher};
use std::net::IpAddr;

use super::decided::Network;
use super::nodes::NodeIndex;
use super::steps::{DecisionId, Detail, Step, Target};
use super::table::Family;
use crate::network::{Side, Sides};
use crate::util::id::define_id;
use crate::util::intern::{Interner, Map, Set};
use crate::util::sort::Sort;

const CHUNK_NODES: u32 = 32;

define_id!(ShapeId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Row {
    pub node: NodeIndex,
    pub is_ingress: bool,
    /// `NONE` on a side where it is on no path.
    pub decisions: Sides<DecisionId>,
}

/// Millions are hashed, so each is one number to the hasher.
impl Hash for Row {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Sides { before, after } = self.decisions.map(|decision| u64::from(decision.0));
        hasher.write_u64((before << 32 | after) ^ (u64::from(self.node.0) << 20) ^ (u64::from(self.is_ingress) << 63));
    }
}

#[derive(Default)]
pub struct Shapes {
    chunks: Interner<Row>,
    shapes: Interner<u32>,
}

impl Shapes {
    /// In order of node.
    pub fn rows(&self, shape: ShapeId) -> impl Iterator<Item = &Row> + Clone {
        self.shapes.get(shape.0).iter().flat_map(|&chunk| self.chunks.get(chunk))
    }

    pub fn row_count(&self, shape: ShapeId) -> usize {
        self.shapes.get(shape.0).iter().map(|&chunk| self.chunks.get(chunk).len()).sum()
    }

    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    /// The number of entries that are stored.
    pub fn volume(&self) -> usize {
        self.chunks.volume() + self.shapes.volume()
    }

    fn intern(&mut self, rows: &[Row]) -> ShapeId {
        let chunks = rows.chunk_by(|a, b| a.node.0 / CHUNK_NODES == b.node.0 / CHUNK_NODES);
        let chunks: Vec<u32> = chunks.map(|chunk| self.chunks.intern(chunk)).collect();
        ShapeId(self.shapes.intern(&chunks))
    }
}

/// Works out shapes, in time linear in their edges.
pub struct Shaper {
    pub shapes: Shapes,
    /// By node. All is `NONE` between two shapes.
    decided: Vec<Sides<DecisionId>>,
    captured: Vec<Sides<bool>>,
    reached: Vec<NodeIndex>,
    rows: Vec<Row>,
}

impl Shaper {
    pub fn new(network: &Network) -> Self {
        let nodes = network.nodes;
        Self {
            shapes: Shapes::default(),
            decided: vec![Sides::default(); nodes.count()],
            captured: nodes.all().map(|node| Sides::from_fn(|side| nodes.is_captured(side, node))).collect(),
            reached: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// `routes` has each node's longest route. `owned` is the piece's one address, if a captured device has it.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn shape(
        &mut self,
        network: &mut Network,
        routes: &[Sides<DecisionId>],
        ingresses: &[NodeIndex],
        owned: Option<IpAddr>,
    ) -> ShapeId {
        self.rows.clear();
        let row = |node, is_ingress| Row { node, is_ingress, decisions: Sides::default() };
        self.rows.extend(ingresses.iter().map(|&node| row(node, true)));
        for &side in &network.nodes.sides {
            let captured_ingresses = self.walk(network, side, routes, ingresses, owned);
            self.settle_recursion(network, side);
            self.rows.extend(self.reached[captured_ingresses..].iter().map(|&node| row(node, false)));
        }
        self.rows.order_by_key(|row| row.node);
        self.rows.dedup_by_key(|row| row.node);
        for row in &mut self.rows {
            row.decisions = std::mem::take(&mut self.decided[row.node.index()]);
            if let &[only] = network.nodes.sides.as_slice() {
                row.decisions[only.other()] = row.decisions[only];
            }
        }
        self.shapes.intern(&self.rows)
    }

    /// Fills `reached`, and says how many at its start are ingresses.
    #[cfg_attr(small_build, optimize(speed))]
    fn walk(
        &mut self,
        network: &mut Network,
        side: Side,
        routes: &[Sides<DecisionId>],
        ingresses: &[NodeIndex],
        owned: Option<IpAddr>,
    ) -> usize {
        self.reached.clear();
        self.reached.extend(ingresses.iter().filter(|node| self.captured[node.index()][side]));
        for node in &self.reached {
            self.decided[node.index()][side] = DecisionId::DROP;
        }
        let captured_ingresses = self.reached.len();
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            let mut decision = routes[node.index()][side];
            if let Some(address) = owned {
                decision = for_owned_address(network, side, node, decision, address);
            }
            if decision == DecisionId::NONE {
                continue;
            }
            self.decided[node.index()][side] = decision;
            for &target in network.decisions.next_nodes(decision) {
                let decided = &mut self.decided[target.index()][side];
                if *decided == DecisionId::NONE {
                    *decided = DecisionId::DROP;
                    self.reached.push(target);
                }
            }
        }
        captured_ingresses
    }

    /// Forgets each recursive next hop that its step does lead to. Those that are left become marks.
    fn settle_recursion(&mut self, network: &mut Network, side: Side) {
        let decision = |node: &NodeIndex| self.decided[node.index()][side];
        let recursive: Vec<NodeIndex> =
            self.reached.iter().filter(|node| network.decisions.traits(decision(node)).is_recursive).copied().collect();
        if recursive.is_empty() {
            return;
        }
        let mut inbound = Vec::new();
        for node in &self.reached {
            inbound.extend(network.decisions.steps(decision(node)).iter().map(|step| (step.target, *node)));
        }
        inbound.order();
        let mut leading = Map::<IpAddr, Set<Target>>::default();
        for node in recursive {
            let mut steps = network.decisions.steps(self.decided[node.index()][side]).to_vec();
            steps.retain(|&Step { target, detail }| {
                let Detail::Towards(address) = detail else { return true };
                !leading
                    .entry(address)
                    .or_insert_with(|| leading_to(network, side, address, &inbound))
                    .contains(&target)
            });
            self.decided[node.index()][side] = network.decisions.intern(&mut steps);
        }
    }
}

/// A route to a subnet goes on to whoever has the address there.
fn for_owned_address(
    network: &mut Network,
    side: Side,
    node: NodeIndex,
    route: DecisionId,
    address: IpAddr,
) -> DecisionId {
    if route == DecisionId::NONE && network.topology[side].is_owner(node, address) {
        return DecisionId::HERE;
    }
    if network.decisions.traits(route).is_attached
        && let Some(table) = network.nodes.table(side, node, Family::of(address))
        && let Some(route) = table.longest_match(address)
    {
        return network.resolve(side, node, route, Some(address)).decision;
    }
    route
}

/// The targets from which some path reaches the owner of `address`. `inbound` has the edges, by target.
fn leading_to(network: &Network, side: Side, address: IpAddr, inbound: &[(Target, NodeIndex)]) -> Set<Target> {
    let topology = &network.topology[side];
    let mut pending = vec![Target::Address(address)];
    for &port in topology.owners(address) {
        pending.extend(network.nodes.of_device(topology.port(port).device).map(Target::Node));
    }
    let mut found: Set<Target> = pending.iter().copied().collect();
    while let Some(target) = pending.pop() {
        let first = inbound.partition_point(|&(to, _)| to < target);
        for &(_, from) in inbound[first..].iter().take_while(|&&(to, _)| to == target) {
            if found.insert(Target::Node(from)) {
                pending.push(Target::Node(from));
            }
        }
    }
    found
}
