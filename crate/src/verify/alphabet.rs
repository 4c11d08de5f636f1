//! The alphabet of one flow class, and its two graphs as acceptors over it.
//!
//! The letters are numbered in the order of their symbol classes, which makes each class a run of letters.

use std::ops::Range;

use super::letters::{Letter, Letters};
use super::locations::{LocatedGraph, LocationId, LocationTable};
use crate::automata::{Arc, Builder, Dfa, Label, Machine, StateId, Symbol, TooLarge};
use crate::network::{BundleId, Flags, FlowClass, Granularity, InterfaceId, Names, Sides};
use crate::util::id::narrow;

/// The machines of a large graph may be this many times its size.
const GROWTH: usize = 2;

pub struct Alphabet {
    found: Letters,
    /// By position in `found`, its letter; and the reverse, with the letter's symbol.
    numbers: Vec<Symbol>,
    positions: Vec<(usize, Symbol)>,
    /// By symbol, its first letter; and last, the number of letters.
    pub starts: Vec<u32>,
    /// By letter, the number of locations in the letters before it.
    weights: Vec<u64>,
    pub paths: Sides<Dfa>,
}

impl Alphabet {
    pub fn new(locations: &LocationTable, names: &Names, class: &FlowClass) -> Result<Self, TooLarge> {
        let graphs = class.sides().map(|graph| locations.locate_graph(graph));
        Self::of_graphs(locations, names, &graphs, class.same)
    }

    /// `are_equal` spares the work on the second graph.
    pub fn of_graphs(
        locations: &LocationTable,
        names: &Names,
        graphs: &Sides<LocatedGraph>,
        are_equal: bool,
    ) -> Result<Self, TooLarge> {
        let distinct: &[&LocatedGraph] = if are_equal { &[&graphs.before] } else { &[&graphs.before, &graphs.after] };
        let mut alphabet = Self::number(Letters::find(locations, names, distinct), locations);
        let before = alphabet.acceptor(locations, &graphs.before)?.determinize_trimmed()?;
        let after = if are_equal {
            before.clone()
        } else {
            alphabet.acceptor(locations, &graphs.after)?.determinize_trimmed()?
        };
        alphabet.paths = Sides { before, after };
        Ok(alphabet)
    }

    /// A counting sort by symbol.
    fn number(found: Letters, locations: &LocationTable) -> Self {
        let mut starts = vec![0; locations.matcher.classes().end as usize + 1];
        for entry in &found.entries {
            starts[entry.symbol.index() + 1] += 1;
        }
        for i in 1..starts.len() {
            starts[i] += starts[i - 1];
        }
        let mut next = starts.clone();
        let mut numbers = Vec::with_capacity(found.entries.len());
        let mut positions = vec![(0, Symbol(0)); found.entries.len()];
        let mut weights = vec![0; found.entries.len() + 1];
        for (position, entry) in found.entries.iter().enumerate() {
            let number = Symbol(next[entry.symbol.index()]);
            next[entry.symbol.index()] += 1;
            numbers.push(number);
            positions[number.index()] = (position, entry.symbol);
            weights[number.index() + 1] = entry.weight as u64;
        }
        for i in 1..weights.len() {
            weights[i] += weights[i - 1];
        }
        Self { found, numbers, positions, starts, weights, paths: Sides::default() }
    }

    pub fn len(&self) -> usize {
        self.positions.len()
    }

    pub fn letter(&self, letter: Symbol) -> &Letter {
        &self.found.entries[self.positions[letter.index()].0].letter
    }

    #[inline]
    pub fn symbol(&self, letter: Symbol) -> Symbol {
        self.positions[letter.index()].1
    }

    /// The node or group of a letter that the graphs have.
    pub fn location(&self, letter: Symbol) -> Option<LocationId> {
        match self.letter(letter) {
            Letter::Location(location) | Letter::Interfaces(location, _) => Some(*location),
            _ => None,
        }
    }

    /// How many locations a run of letters stands for.
    pub fn weight(&self, label: Label) -> u64 {
        self.weights[label.end as usize] - self.weights[label.start as usize]
    }

    /// In the order of their names.
    pub fn interfaces(&self, range: &Range<usize>) -> &[InterfaceId] {
        &self.found.interfaces[range.clone()]
    }

    /// The locations of a [`Letter::Absent`].
    pub fn absent<'a>(&'a self, locations: &'a LocationTable, letter: Symbol) -> impl Iterator<Item = LocationId> + 'a {
        let listed = locations.listed(self.symbol(letter)).iter().copied();
        listed.filter(|listed| self.found.present.binary_search(listed).is_err())
    }

    /// The paths of one of the graphs that it was made from. State 0 starts, and vertex `v` is state `v + 1`.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn acceptor(&self, locations: &LocationTable, located: &LocatedGraph) -> Result<Machine, TooLarge> {
        let LocatedGraph { graph, nodes } = located;
        let label = |position: usize| Label::single(self.numbers[position]);
        // A node entered only by named interfaces has no letter of its own, and needs none.
        let own_label = |location| self.found.of_location.get(&location).map_or(Label::default(), |&at| label(at));
        let labels: Vec<Label> = nodes.iter().map(|node| own_label(node.location)).collect();
        let state = |vertex: usize| StateId(narrow(vertex) + 1);
        let size = graph.edges.len() + graph.vertices.len();
        let mut built = Builder::with_room(graph.vertices.len() + 1, size).allowing(size * GROWTH);
        for source in graph.sources() {
            built.loose_arc(Arc::copy(labels[source.index()], state(source.index())));
        }
        built.end_loose_state(false);
        for from in graph.ids() {
            for edge in graph.edges_from(from) {
                let to = edge.to.index();
                let there = nodes[to].location;
                if edge.bundle != BundleId::NONE && locations.sees_interfaces(there) {
                    for at in self.found.of_bundle(there, edge.bundle) {
                        built.loose_arc(Arc::copy(label(at), state(to)));
                    }
                } else if locations.granularity == Granularity::Group && there == nodes[from.index()].location {
                    built.loose_arc(Arc::skip(state(to)));
                } else {
                    built.loose_arc(Arc::copy(labels[to], state(to)));
                }
            }
            built.end_loose_state(graph.vertex(from).flags.has(Flags::SINK));
        }
        built.check()?;
        Ok(built.finish())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::sort::Sort;
    use crate::verify::testing::{Fixture, fixture};

    #[test]
    fn links_that_nothing_tells_apart_are_one_letter_with_their_weight() {
        let spec = "spec s := .* 'b|e4' : preserve";
        let Fixture { names, class, decider } =
            fixture(spec, Granularity::Interface, "a b@e1@e2@e3@e4@e5", "a b@e3@e4@e5");
        let alphabet = Alphabet::new(&decider.locations, &names, &class).unwrap();
        let mut blocks = Vec::new();
        for letter in (0..alphabet.len()).map(Symbol::at) {
            if let Letter::Interfaces(_, range) = alphabet.letter(letter) {
                blocks.push(alphabet.interfaces(range).iter().map(|&id| names.interface_name(id)).collect::<String>());
            }
        }
        blocks.order();
        assert_eq!(blocks, ["e1e2", "e3e5", "e4"]);
        let counts = Sides::from_fn(|side| alphabet.paths[side].count(|label| alphabet.weight(label)).to_string());
        assert_eq!((counts.before.as_str(), counts.after.as_str()), ("5", "3"));
    }
}
