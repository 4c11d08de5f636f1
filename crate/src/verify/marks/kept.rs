//! Finds the paths that stay, with other marks.
//!
//! Each mark becomes a symbol after its hop, past the letters of the alphabet. The two sides are then
//! subtracted as any others are.

use super::mark::Mark;
use crate::automata::{Arc, Builder, Dfa, Label, Machine, StateId, Symbol, TooLarge};
use crate::network::{Names, Side, Sides};
use crate::util::id::narrow;
use crate::util::intern::{Interner, Set};
use crate::util::sort::Sort;
use crate::verify::alphabet::Alphabet;
use crate::verify::locations::{LocatedGraph, LocationId, LocationTable};

pub struct KeptPaths<'a> {
    /// The marked paths that only one side has, although both have their hops.
    only: Sides<Dfa>,
    /// Each is a slice of one, and its number counts from `first_mark`.
    marks: Interner<(LocationId, &'a str)>,
    first_mark: u32,
}

impl<'a> KeptPaths<'a> {
    pub fn new(
        locations: &LocationTable,
        names: &'a Names,
        alphabet: &Alphabet,
        graphs: &Sides<LocatedGraph>,
    ) -> Result<Self, TooLarge> {
        let mut kept = Self { only: Sides::default(), marks: Interner::default(), first_mark: narrow(alphabet.len()) };
        let marked = graphs.try_map(|graph| kept.with_marks(&alphabet.acceptor(locations, graph)?, names, graph))?;
        for side in Side::BOTH {
            let other_hops = kept.with_any_marks(&alphabet.paths[side.other()])?;
            kept.only[side] = marked[side].minus(&marked[side.other()])?.intersect(&other_hops)?;
        }
        Ok(kept)
    }

    /// Puts a chain of states, one for each mark, in front of each vertex's state.
    fn with_marks(&mut self, acceptor: &Machine, names: &'a Names, located: &LocatedGraph) -> Result<Dfa, TooLarge> {
        let mut chains = vec![Vec::new()];
        for (vertex, node) in located.graph.vertices.iter().zip(&located.nodes) {
            let symbol = |text| Symbol(self.first_mark + self.marks.intern(&[(node.location, text)]));
            chains.push(names.mark_texts(vertex.marks).map(symbol).collect());
        }
        let mut entries = vec![0];
        for chain in &chains {
            entries.push(entries[entries.len() - 1] + chain.len() + 1);
        }
        let mut built = Builder::like(acceptor);
        for (state, chain) in acceptor.states().zip(chains) {
            for mark in chain {
                built.arc(Arc::copy(Label::single(mark), StateId::at(built.len() + 1)));
                built.end_state(false);
            }
            for arc in acceptor.arcs(state) {
                built.arc(Arc { to: StateId::at(entries[arc.to.index()]), ..*arc });
            }
            built.end_state(acceptor.is_final(state));
        }
        built.check()?;
        built.finish().determinize()
    }

    fn with_any_marks(&self, paths: &Dfa) -> Result<Dfa, TooLarge> {
        let any_mark = Label { start: self.first_mark, end: self.first_mark + narrow(self.marks.len()) };
        let mut built = Builder::like(paths);
        for state in paths.states() {
            for &arc in paths.arcs(state) {
                built.arc(arc);
            }
            built.arc(Arc::copy(any_mark, state));
            built.end_state(paths.is_final(state));
        }
        built.finish().determinize()
    }

    pub fn starts_with(&self, ingress: Symbol) -> bool {
        self.only.iter().any(|(_, paths)| paths.next(StateId(0), ingress).is_some())
    }

    /// Of some ingresses: the paths without their marks, and the marks that differ.
    pub fn changes(
        &self,
        locations: &LocationTable,
        is_asked: impl Fn(Symbol) -> bool,
    ) -> Result<(Dfa, Vec<Mark>), TooLarge> {
        let only = self.only.try_map(|paths| paths.with_firsts(&is_asked))?;
        let used: Sides<Set<Symbol>> = Sides::from_fn(|side| {
            let symbols = only[side].all_arcs().iter().flat_map(|arc| arc.label.symbols());
            symbols.filter(|symbol| symbol.0 >= self.first_mark).collect()
        });
        let mut marks = Vec::new();
        for (side, symbols) in used.iter() {
            // If both sides have the same marks, those have moved from one path to another.
            for symbol in
                symbols.iter().filter(|symbol| used.before == used.after || !used[side.other()].contains(*symbol))
            {
                let (location, text) = self.marks.get(symbol.0 - self.first_mark)[0];
                marks.push(Mark { side, node: locations.name(location), mark: text.to_owned() });
            }
        }
        marks.order();
        let plain = only.try_map(|paths| self.without_marks(paths))?;
        Ok((Dfa::union([&plain.before, &plain.after])?, marks))
    }

    fn without_marks(&self, paths: &Dfa) -> Result<Dfa, TooLarge> {
        let letters = Label { start: 0, end: self.first_mark };
        let mut built = Builder::like(paths);
        for state in paths.states() {
            for arc in paths.arcs(state) {
                built.arc(Arc::copy(arc.label.meet(letters), arc.to));
                if arc.label.end > self.first_mark {
                    built.arc(Arc::skip(arc.to));
                }
            }
            built.end_state(paths.is_final(state));
        }
        built.finish().determinize()
    }
}
