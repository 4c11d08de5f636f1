//! The alphabet of one flow class, and its two graphs as acceptors over it.
//!
//! A letter stands for locations that neither the spec nor the two graphs tell apart, such as the
//! parallel links of a bundle, or a group's devices that the class never visits. Every language that
//! is computed treats them alike, so counting needs only each letter's weight. Letters are sorted by
//! symbol class, which makes each class a run of letters.

use std::ops::Range;

use super::places::{LocationId, Places};
use crate::automata::{Arc, Builder, Dfa, Label, StateId, Symbol, TooLarge};
use crate::network::{BundleId, Edge, Flags, FlowClass, Granularity, Graph, InterfaceId, Names, NodeId};
use crate::rir::MarkerId;
use crate::util::id::narrow;
use crate::util::intern::Map;

#[derive(Clone, Debug)]
pub enum Letter {
    Marker(MarkerId),
    Location(LocationId),
    /// Interfaces of one node: see [`Alphabet::interfaces`].
    Interfaces(LocationId, Range<usize>),
    /// The database's locations of this symbol class that the graphs lack: see [`Alphabet::absent`].
    Absent,
    /// By position in [`Places::phantoms`].
    Phantom(usize),
    Nameless,
}

pub struct Alphabet {
    letters: Vec<(Letter, Symbol)>,
    /// By symbol, its first letter; and last, the number of letters.
    pub starts: Vec<u32>,
    /// By letter, the number of locations in the letters before it.
    weights: Vec<u64>,
    interfaces: Vec<InterfaceId>,
    /// The database's locations that the graphs have, sorted.
    present: Vec<LocationId>,
    /// The paths before and after.
    pub sides: [Dfa; 2],
}

/// The letters in the order in which they were found, each with its symbol and weight.
struct Draft<'a> {
    places: &'a Places,
    names: &'a Names,
    letters: Vec<(Letter, Symbol, usize)>,
    interfaces: Vec<InterfaceId>,
    of_location: Map<LocationId, usize>,
    /// Each bundle into a node with each of its letters, sorted.
    of_bundle: Vec<((NodeId, BundleId), usize)>,
}

impl Alphabet {
    pub fn new(places: &Places, names: &Names, class: &FlowClass) -> Result<Self, TooLarge> {
        let graphs = &Vec::from_iter(class.distinct_graphs());
        let room = graphs[0].vertices.len() + 16;
        let of_location = Map::with_capacity_and_hasher(room, Default::default());
        let mut draft = Draft {
            places,
            names,
            letters: Vec::with_capacity(room * 2),
            interfaces: Vec::new(),
            of_location,
            of_bundle: Vec::new(),
        };
        draft
            .letters
            .extend((0..places.matcher.markers).map(|marker| (Letter::Marker(MarkerId(marker)), Symbol(marker), 1)));
        draft.add_graphs(graphs);
        let vertices = graphs.iter().flat_map(|graph| &graph.vertices);
        let mut present: Vec<LocationId> =
            vertices.filter_map(|vertex| places.entry(places.place(vertex.node).location)).collect();
        present.sort();
        present.dedup();
        draft.add_rest(&present);

        let mut starts = vec![0; places.matcher.classes().end as usize + 1];
        draft.letters.iter().for_each(|(_, symbol, _)| starts[symbol.index() + 1] += 1);
        (1..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        let mut next = starts.clone();
        let (mut letters, mut weights) =
            (vec![(Letter::Nameless, Symbol(0)); draft.letters.len()], vec![0; draft.letters.len() + 1]);
        let number = |(letter, symbol, weight): &(Letter, Symbol, usize)| {
            let number = Symbol(next[symbol.index()]);
            next[symbol.index()] += 1;
            (letters[number.index()], weights[number.index() + 1]) = ((letter.clone(), *symbol), *weight as u64);
            number
        };
        let numbers: Vec<Symbol> = draft.letters.iter().map(number).collect();
        (1..weights.len()).for_each(|i| weights[i] += weights[i - 1]);

        let before = draft.acceptor(graphs[0], &numbers)?;
        let after = graphs.get(1).map_or_else(|| Ok(before.clone()), |graph| draft.acceptor(graph, &numbers))?;
        Ok(Self { letters, starts, weights, interfaces: draft.interfaces, present, sides: [before, after] })
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }

    pub fn letter(&self, letter: Symbol) -> &Letter {
        &self.letters[letter.index()].0
    }

    #[inline]
    pub fn symbol(&self, letter: Symbol) -> Symbol {
        self.letters[letter.index()].1
    }

    /// How many locations a run of letters stands for.
    pub fn weight(&self, label: Label) -> u64 {
        self.weights[label.end as usize] - self.weights[label.start as usize]
    }

    /// In the order of their names.
    pub fn interfaces(&self, range: &Range<usize>) -> &[InterfaceId] {
        &self.interfaces[range.clone()]
    }

    pub fn absent<'a>(&'a self, places: &'a Places, letter: Symbol) -> impl Iterator<Item = LocationId> + 'a {
        places.listed(self.symbol(letter)).iter().copied().filter(|listed| self.present.binary_search(listed).is_err())
    }
}

impl Draft<'_> {
    fn has_interfaces(&self, graph: &Graph, edge: &Edge) -> bool {
        edge.bundle != BundleId::NONE && self.places.sees_interfaces(graph.vertex(edge.to).node)
    }

    fn add_location(&mut self, location: LocationId) {
        self.of_location.entry(location).or_insert_with(|| {
            self.letters.push((Letter::Location(location), self.places.location(location).symbol, 1));
            self.letters.len() - 1
        });
    }

    fn add_graphs(&mut self, graphs: &[&Graph]) {
        self.add_location(LocationId::DROP);
        let by_interface = self.places.granularity == Granularity::Interface;
        let mut bundles = Vec::new();
        for graph in graphs {
            for vertex in graph.vertices.iter().filter(|vertex| !by_interface || vertex.flags.has(Flags::SOURCE)) {
                self.add_location(self.places.place(vertex.node).location);
            }
            for edge in graph.edges.iter().take_while(|_| by_interface) {
                let node = graph.vertex(edge.to).node;
                if self.has_interfaces(graph, edge) {
                    bundles.push((node, edge.bundle))
                } else {
                    self.add_location(self.places.place(node).location)
                }
            }
        }
        bundles.sort();
        bundles.dedup();
        let mut members = Vec::new();
        for into_node in bundles.chunk_by(|a, b| a.0 == b.0) {
            self.add_interfaces(into_node, &mut members);
        }
        self.of_bundle.sort();
    }

    /// Parts a node's interfaces by their symbols and by the bundles that they are in.
    fn add_interfaces(&mut self, bundles: &[(NodeId, BundleId)], members: &mut Vec<(InterfaceId, BundleId)>) {
        let (node, names) = (bundles[0].0, self.names);
        members.clear();
        members.extend(
            bundles.iter().flat_map(|&(_, bundle)| names.members(bundle).iter().map(move |&member| (member, bundle))),
        );
        members.sort();
        let place = self.places.place(node);
        if !place.by_interface && members.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            for &(_, bundle) in bundles {
                self.add_block(node, place.symbol, names.members(bundle).iter().copied(), [bundle]);
            }
            return;
        }
        let describe = |run: &[(InterfaceId, BundleId)]| {
            let (interface, bundles) = (run[0].0, run.iter().map(|member| member.1).collect::<Vec<_>>());
            ((self.places.interface_symbol(node, interface), bundles), names.interface_name(interface), interface)
        };
        let mut described: Vec<_> = members.chunk_by(|a, b| a.0 == b.0).map(describe).collect();
        described.sort();
        for block in described.chunk_by(|a, b| a.0 == b.0) {
            let (symbol, bundles) = &block[0].0;
            self.add_block(node, *symbol, block.iter().map(|member| member.2), bundles.iter().copied());
        }
    }

    fn add_block(
        &mut self,
        node: NodeId,
        symbol: Symbol,
        members: impl Iterator<Item = InterfaceId>,
        bundles: impl IntoIterator<Item = BundleId>,
    ) {
        let start = self.interfaces.len();
        self.interfaces.extend(members);
        let range = start..self.interfaces.len();
        self.of_bundle.extend(bundles.into_iter().map(|bundle| ((node, bundle), self.letters.len())));
        self.letters.push((Letter::Interfaces(self.places.place(node).location, range.clone()), symbol, range.len()));
    }

    /// The rest of the network: the database, quoted names that match nothing so far, and all else.
    fn add_rest(&mut self, present: &[LocationId]) {
        let places = self.places;
        let classes = places.matcher.classes();
        let mut absent: Vec<usize> = (0..classes.end).map(|symbol| places.listed(Symbol(symbol)).len()).collect();
        present.iter().for_each(|&location| absent[places.location(location).symbol.index()] -= 1);
        let lacking = classes.symbols().filter(|symbol| absent[symbol.index()] > 0);
        self.letters.extend(lacking.map(|symbol| (Letter::Absent, symbol, absent[symbol.index()])));
        if let Some(last) = places.phantoms.last() {
            let mut matched = vec![false; last.atom.index() + 1];
            let symbols = self.letters.iter().map(|letter| letter.1).filter(|&symbol| classes.contains(symbol));
            for atom in symbols.flat_map(|symbol| places.matcher.atoms(symbol)).filter(|&atom| atom <= last.atom) {
                matched[atom.index()] = true;
            }
            let unmatched = places.phantoms.iter().enumerate().filter(|(_, phantom)| !matched[phantom.atom.index()]);
            self.letters.extend(unmatched.map(|(i, phantom)| (Letter::Phantom(i), phantom.symbol, 1)));
        }
        self.letters.push((Letter::Nameless, places.nameless, 1));
    }

    /// State 0 starts, and each vertex follows it. `numbers` gives each drafted letter's place.
    fn acceptor(&self, graph: &Graph, numbers: &[Symbol]) -> Result<Dfa, TooLarge> {
        let locations: Vec<LocationId> =
            graph.vertices.iter().map(|vertex| self.places.place(vertex.node).location).collect();
        let label = |drafted: usize| Label::single(numbers[drafted]);
        // A node entered only by named interfaces has no letter of its own, and needs none.
        let labels: Vec<Label> = locations
            .iter()
            .map(|location| self.of_location.get(location).map_or(Label::default(), |&i| label(i)))
            .collect();
        let state = |vertex: usize| StateId(narrow(vertex) + 1);
        let mut built = Builder::with_room(graph.vertices.len() + 1, graph.edges.len() + graph.vertices.len());
        let mut end_state = |arcs: &mut Vec<Arc>, is_final| {
            arcs.sort_by_key(|arc| arc.label.start);
            arcs.drain(..).for_each(|arc| built.arc(arc));
            built.end_state(is_final);
        };
        let mut arcs: Vec<Arc> =
            graph.sources().map(|source| Arc::copy(labels[source.index()], state(source.index()))).collect();
        end_state(&mut arcs, false);
        for from in graph.ids() {
            for edge in graph.edges_from(from) {
                let to = edge.to.index();
                if self.has_interfaces(graph, edge) {
                    let key = (graph.vertices[to].node, edge.bundle);
                    let blocks = self.of_bundle[self.of_bundle.partition_point(|entry| entry.0 < key)..].iter();
                    arcs.extend(
                        blocks.take_while(|entry| entry.0 == key).map(|entry| Arc::copy(label(entry.1), state(to))),
                    );
                } else if self.places.granularity == Granularity::Group && locations[to] == locations[from.index()] {
                    arcs.push(Arc::skip(state(to)));
                } else {
                    arcs.push(Arc::copy(labels[to], state(to)));
                }
            }
            end_state(&mut arcs, graph.vertex(from).flags.has(Flags::SINK));
        }
        built.check()?;
        built.finish().determinize()
    }
}
