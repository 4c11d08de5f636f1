//! Finds the letters of one flow class.
//!
//! A letter stands for locations that neither the spec nor the two graphs tell apart, such as the
//! parallel links of a bundle, or a group's devices that the class never visits. Every language that
//! is computed treats them alike, so counting needs only each letter's weight.

use std::ops::Range;

use super::locations::{LocatedGraph, LocationId, LocationTable, NodeLocation};
use crate::automata::Symbol;
use crate::network::{BundleId, Flags, Granularity, InterfaceId, Names};
use crate::rir::MarkerId;
use crate::util::intern::Map;
use crate::util::sort::Sort;

#[derive(Clone, Debug)]
pub enum Letter {
    Marker(MarkerId),
    Location(LocationId),
    /// Interfaces of one node, as a range of [`Letters::interfaces`].
    Interfaces(LocationId, Range<usize>),
    /// The database's locations of this symbol class that the graphs lack.
    Absent,
    /// By position in [`LocationTable::quoted_names`].
    QuotedName(usize),
    Nameless,
}

pub struct Entry {
    pub letter: Letter,
    pub symbol: Symbol,
    /// The number of locations that it stands for.
    pub weight: usize,
}

/// The letters in the order in which they were found.
pub struct Letters {
    pub entries: Vec<Entry>,
    pub interfaces: Vec<InterfaceId>,
    /// The database's locations that the graphs have, sorted.
    pub present: Vec<LocationId>,
    pub of_location: Map<LocationId, usize>,
    /// Each bundle into a node with each of its letters, sorted.
    of_bundle: Vec<((LocationId, BundleId), usize)>,
}

impl Letters {
    pub fn find(locations: &LocationTable, names: &Names, graphs: &[&LocatedGraph]) -> Self {
        let room = graphs[0].nodes.len() + 16;
        let mut letters = Self {
            entries: Vec::with_capacity(room * 2),
            interfaces: Vec::new(),
            present: Vec::new(),
            of_location: Map::with_capacity_and_hasher(room, Default::default()),
            of_bundle: Vec::new(),
        };
        for marker in 0..locations.matcher.markers {
            letters.entries.push(Entry { letter: Letter::Marker(MarkerId(marker)), symbol: Symbol(marker), weight: 1 });
        }
        letters.add_graphs(locations, names, graphs);
        let nodes = graphs.iter().flat_map(|graph| &graph.nodes);
        letters.present = nodes.filter_map(|node| locations.entry(node.location)).collect();
        letters.present.order();
        letters.present.dedup();
        letters.add_rest(locations);
        letters
    }

    /// The letters of the links of one bundle into a node.
    pub fn of_bundle(&self, location: LocationId, bundle: BundleId) -> impl Iterator<Item = usize> {
        let key = (location, bundle);
        let from_first = &self.of_bundle[self.of_bundle.partition_point(|entry| entry.0 < key)..];
        from_first.iter().take_while(move |entry| entry.0 == key).map(|entry| entry.1)
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn add_location(&mut self, location: LocationId, symbol: Symbol) {
        self.of_location.entry(location).or_insert_with(|| {
            self.entries.push(Entry { letter: Letter::Location(location), symbol, weight: 1 });
            self.entries.len() - 1
        });
    }

    fn add_graphs(&mut self, locations: &LocationTable, names: &Names, graphs: &[&LocatedGraph]) {
        self.add_location(LocationId::DROP, locations.location(LocationId::DROP).symbol);
        let by_interface = locations.granularity == Granularity::Interface;
        let mut bundles = Vec::new();
        for LocatedGraph { graph, nodes } in graphs {
            for (vertex, node) in graph.vertices.iter().zip(nodes) {
                if !by_interface || vertex.flags.has(Flags::SOURCE) {
                    self.add_location(node.location, node.symbol);
                }
            }
            if !by_interface {
                continue;
            }
            for edge in &graph.edges {
                let node = nodes[edge.to.index()];
                if edge.bundle != BundleId::NONE && locations.sees_interfaces(node.location) {
                    bundles.push((node, edge.bundle));
                } else {
                    self.add_location(node.location, node.symbol);
                }
            }
        }
        bundles.order_by_key(|&(node, bundle)| (node.location, bundle));
        bundles.dedup();
        let mut members = Vec::new();
        for into_node in bundles.chunk_by(|a, b| a.0 == b.0) {
            self.add_interfaces(locations, names, into_node, &mut members);
        }
        self.of_bundle.order();
    }

    /// Parts a node's interfaces by their symbols and by the bundles that they are in.
    fn add_interfaces(
        &mut self,
        locations: &LocationTable,
        names: &Names,
        bundles: &[(NodeLocation, BundleId)],
        members: &mut Vec<(InterfaceId, BundleId)>,
    ) {
        let node = bundles[0].0;
        members.clear();
        for &(_, bundle) in bundles {
            members.extend(names.members(bundle).iter().map(|&member| (member, bundle)));
        }
        members.order();
        if !node.by_interface && members.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            for &(_, bundle) in bundles {
                self.add_block(node.location, node.symbol, names.members(bundle).iter().copied(), &[bundle]);
            }
            return;
        }
        let describe = |run: &[(InterfaceId, BundleId)]| {
            let interface = run[0].0;
            let bundles: Vec<BundleId> = run.iter().map(|member| member.1).collect();
            ((locations.interface_symbol(node, interface), bundles), names.interface_name(interface), interface)
        };
        let mut described: Vec<_> = members.chunk_by(|a, b| a.0 == b.0).map(describe).collect();
        described.order();
        for block in described.chunk_by(|a, b| a.0 == b.0) {
            let (symbol, bundles) = &block[0].0;
            self.add_block(node.location, *symbol, block.iter().map(|member| member.2), bundles);
        }
    }

    fn add_block(
        &mut self,
        location: LocationId,
        symbol: Symbol,
        members: impl Iterator<Item = InterfaceId>,
        bundles: &[BundleId],
    ) {
        let start = self.interfaces.len();
        self.interfaces.extend(members);
        let range = start..self.interfaces.len();
        self.of_bundle.extend(bundles.iter().map(|&bundle| ((location, bundle), self.entries.len())));
        self.entries.push(Entry { weight: range.len(), letter: Letter::Interfaces(location, range), symbol });
    }

    /// The rest of the network: the database, quoted names that match nothing so far, and all else.
    fn add_rest(&mut self, locations: &LocationTable) {
        let classes = locations.matcher.classes();
        let mut absent: Vec<usize> = (0..classes.end).map(|symbol| locations.listed(Symbol(symbol)).len()).collect();
        for &location in &self.present {
            absent[locations.location(location).symbol.index()] -= 1;
        }
        for symbol in classes.symbols().filter(|symbol| absent[symbol.index()] > 0) {
            self.entries.push(Entry { letter: Letter::Absent, symbol, weight: absent[symbol.index()] });
        }
        if let Some(last) = locations.quoted_names.last() {
            let mut matched = vec![false; last.atom.index() + 1];
            let symbols = self.entries.iter().map(|entry| entry.symbol).filter(|&symbol| classes.contains(symbol));
            for atom in symbols.flat_map(|symbol| locations.matcher.atoms(symbol)).filter(|&atom| atom <= last.atom) {
                matched[atom.index()] = true;
            }
            for (number, name) in locations.quoted_names.iter().enumerate() {
                if !matched[name.atom.index()] {
                    self.entries.push(Entry { letter: Letter::QuotedName(number), symbol: name.symbol, weight: 1 });
                }
            }
        }
        self.entries.push(Entry { letter: Letter::Nameless, symbol: locations.nameless, weight: 1 });
    }
}
