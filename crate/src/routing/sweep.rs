//! Cuts the address space into pieces and finds the shape of each, in one pass over the sorted routes.
//!
//! A VRF is swept with the tables that its traffic can reach. Each node's longest route is kept up to date
//! as prefixes open and close. A piece's *signature* is that of the prefix around it together with its own
//! routes, interned whole: it costs no more than those routes do, and cannot collide. A shape is worked out
//! once for each signature.

use std::collections::BTreeMap;

use super::decided::{DecidedTable, Network, is_forwarded};
use super::merge::{Listed, Merge};
use super::nodes::NodeIndex;
use super::prefix::Prefix;
use super::shapes::{ShapeId, Shaper, Shapes};
use super::steps::DecisionId;
use super::table::Family;
use crate::network::{Side, Sides};
use crate::util::id::narrow;
use crate::util::intern::{Interner, Set};
use crate::util::sort::Sort;

const MAX_PIECES: usize = 1 << 25;
const MAX_SHAPE_ENTRIES: usize = 1 << 26;
const NO_SIGNATURE: u32 = u32::MAX;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLarge {
    #[error("the tables cut the address space into more than the limit of {MAX_PIECES} pieces, over all VRFs")]
    Pieces,
    #[error("the flow classes of the tables hold more than the limit of {MAX_SHAPE_ENTRIES} distinct hops")]
    Hops,
}

/// One route less its longer routes, which follow it in the list of pieces.
pub struct Piece {
    pub route: Prefix,
    pub family: Family,
    /// The position after the last of its longer routes.
    pub end: u32,
    /// `None` if its longer routes leave nothing of it.
    pub shape: Option<ShapeId>,
}

pub struct Swept {
    pub pieces: Vec<Piece>,
    pub shapes: Shapes,
}

pub fn sweep(network: &mut Network) -> Result<Swept, TooLarge> {
    let nodes = network.nodes;
    let mut decided: Vec<Vec<DecidedTable>> = Vec::new();
    let mut vrfs = BTreeMap::<&str, Vec<NodeIndex>>::new();
    for node in nodes.all() {
        vrfs.entry(&nodes.node(node).vrf).or_default().push(node);
        let mut tables = Vec::new();
        for &side in &nodes.sides {
            tables.extend(nodes.tables(side, node).iter().map(|table| network.decide(side, node, table)));
        }
        decided.push(tables);
    }
    let mut shaper = Shaper::new(network);
    let mut pieces = Vec::new();
    let mut routes = vec![Sides::default(); nodes.count()];
    let owned = [Family::V4, Family::V6].map(|family| (family, owned_addresses(network, family)));
    for (vrf, own) in vrfs {
        for (family, owned) in &owned {
            let tables = reachable_tables(&decided, &own, *family);
            let owner = |&&DecidedTable { node, side, .. }: &&DecidedTable| TableOwner {
                node,
                side,
                is_own: *nodes.node(node).vrf == *vrf,
            };
            let sweep = Sweep {
                network,
                shaper: &mut shaper,
                pieces: &mut pieces,
                routes: &mut routes,
                family: *family,
                owners: tables.iter().map(owner).collect(),
                cuts: &on_subnets(owned, &tables),
                open: Vec::new(),
                replaced: Vec::new(),
                ingresses: Vec::new(),
                routed: 0,
                signatures: Interner::default(),
                shapes: Vec::new(),
            };
            sweep.run(&tables)?;
        }
    }
    Ok(Swept { pieces, shapes: shaper.shapes })
}

/// In order.
fn owned_addresses(network: &Network, family: Family) -> Vec<Prefix> {
    let addresses = network.topology.iter().flat_map(|(_, topology)| topology.addresses());
    let mut owned: Vec<Prefix> = addresses.filter(|&address| Family::of(address) == family).map(Prefix::of).collect();
    owned.order();
    owned.dedup();
    owned
}

/// The owned addresses to which some table delivers, in order.
fn on_subnets(owned: &[Prefix], tables: &[&DecidedTable]) -> Vec<Prefix> {
    let mut subnets: Vec<Prefix> = tables.iter().flat_map(|table| &table.subnets).copied().collect();
    subnets.order();
    subnets.dedup_by(|inner, outer| outer.contains(*inner));
    let mut found = Vec::new();
    for subnet in subnets {
        let first = owned.partition_point(|&address| address < subnet);
        found.extend(owned[first..].iter().take_while(|&&address| subnet.contains(address)));
    }
    found
}

fn reachable_tables<'a, 't>(
    decided: &'a [Vec<DecidedTable<'t>>],
    from: &[NodeIndex],
    family: Family,
) -> Vec<&'a DecidedTable<'t>> {
    let mut seen: Set<NodeIndex> = from.iter().copied().collect();
    let mut pending = from.to_vec();
    let mut tables = Vec::new();
    while let Some(node) = pending.pop() {
        for table in decided[node.index()].iter().filter(|decided| decided.table.family() == family) {
            pending.extend(table.next_nodes.iter().filter(|&&next| seen.insert(next)));
            tables.push(table);
        }
    }
    tables.order_by_key(|table| (table.node, table.side));
    tables
}

/// A prefix that the sweep is inside.
struct Open {
    prefix: Prefix,
    /// `None` if no node of the VRF has a route that covers it.
    piece: Option<usize>,
    signature: u32,
    /// The address after its longer routes so far; `None` past the end of the address space.
    covered_to: Option<u128>,
    has_gap: bool,
    /// What to go back to when it closes.
    replaced: usize,
    ingresses: usize,
    routed: usize,
}

/// Whose a table is.
#[derive(Clone, Copy)]
struct TableOwner {
    node: NodeIndex,
    side: Side,
    /// It is of the VRF that is swept.
    is_own: bool,
}

struct Sweep<'s, 'n> {
    network: &'s mut Network<'n>,
    shaper: &'s mut Shaper,
    pieces: &'s mut Vec<Piece>,
    /// Each node's longest route.
    routes: &'s mut [Sides<DecisionId>],
    family: Family,
    /// By table.
    owners: Vec<TableOwner>,
    cuts: &'s [Prefix],
    open: Vec<Open>,
    /// The shorter routes that those of the open prefixes hide.
    replaced: Vec<Listed>,
    ingresses: Vec<NodeIndex>,
    /// The number of tables that have a route here.
    routed: usize,
    signatures: Interner<u32>,
    /// By signature.
    shapes: Vec<Option<ShapeId>>,
}

impl Sweep<'_, '_> {
    fn run(mut self, tables: &[&DecidedTable]) -> Result<(), TooLarge> {
        let mut merge = Merge::new(tables, self.cuts);
        let mut listed = Vec::new();
        let mut words = Vec::new();
        while let Some(prefix) = merge.next(&mut listed) {
            if !is_forwarded(prefix, self.family) {
                continue;
            }
            while let Some(done) = self.open.pop_if(|open| !open.prefix.contains(prefix)) {
                self.close(&done)?;
            }
            self.enter(prefix, &listed, &mut words)?;
        }
        while let Some(done) = self.open.pop() {
            self.close(&done)?;
        }
        Ok(())
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn enter(&mut self, prefix: Prefix, listed: &[Listed], words: &mut Vec<u32>) -> Result<(), TooLarge> {
        let mut open = Open {
            prefix,
            piece: None,
            signature: NO_SIGNATURE,
            covered_to: Some(prefix.first),
            has_gap: false,
            replaced: self.replaced.len(),
            ingresses: self.ingresses.len(),
            routed: self.routed,
        };
        words.clear();
        for &Listed { table, decision } in listed {
            let TableOwner { node, side, is_own } = self.owners[table as usize];
            let routes = &mut self.routes[node.index()];
            if *routes == Sides::default() && is_own {
                self.ingresses.push(node);
            }
            self.routed += usize::from(routes[side] == DecisionId::NONE);
            self.replaced.push(Listed { table, decision: routes[side] });
            routes[side] = decision;
            words.extend([table, decision.0]);
        }
        if let Some(outer) = self.open.last_mut() {
            outer.has_gap |= outer.covered_to != Some(prefix.first);
            outer.covered_to = prefix.last().checked_add(1);
            // Where every table has a route of its own, what lies around it is of no account.
            if self.routed > listed.len() {
                words.push(outer.signature);
            }
        }
        open.signature = self.signatures.intern(words);
        self.shapes.resize(self.signatures.len(), None);
        if !self.ingresses.is_empty() {
            if self.pieces.len() == MAX_PIECES {
                return Err(TooLarge::Pieces);
            }
            open.piece = Some(self.pieces.len());
            self.pieces.push(Piece { route: prefix, family: self.family, end: 0, shape: None });
        }
        self.open.push(open);
        Ok(())
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn close(&mut self, open: &Open) -> Result<(), TooLarge> {
        if let Some(piece) = open.piece {
            self.pieces[piece].end = narrow(self.pieces.len());
            if open.has_gap || open.covered_to.is_some_and(|next| next <= open.prefix.last()) {
                self.pieces[piece].shape = Some(self.shape(open));
            }
        }
        for Listed { table, decision } in self.replaced.drain(open.replaced..) {
            let TableOwner { node, side, .. } = self.owners[table as usize];
            self.routes[node.index()][side] = decision;
        }
        self.ingresses.truncate(open.ingresses);
        self.routed = open.routed;
        if self.shaper.shapes.volume() > MAX_SHAPE_ENTRIES { Err(TooLarge::Hops) } else { Ok(()) }
    }

    fn shape(&mut self, open: &Open) -> ShapeId {
        if self.cuts.binary_search(&open.prefix).is_ok() {
            let address = open.prefix.to_net(self.family).addr();
            return self.shaper.shape(self.network, self.routes, &self.ingresses, Some(address));
        }
        let known = &mut self.shapes[open.signature as usize];
        *known.get_or_insert_with(|| self.shaper.shape(self.network, self.routes, &self.ingresses, None))
    }
}
