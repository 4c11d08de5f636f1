//! Names a class's letters, and lists the first few paths of a language.
//!
//! Choices follow the order of names, so that they are the same on every worker.

use std::rc::Rc;

use smallvec::SmallVec;

use super::model::PathSet;
use crate::automata::{Dfa, Label, Symbol};
use crate::network::Names;
use crate::rir::{EquationId, Program};
use crate::util::id::narrow;
use crate::util::sort::Sort;
use crate::verify::{Alphabet, Decider, Letter, LocationTable};

const LISTED: usize = 10;
const NAMELESS: &str = "<any other location>";

pub struct Lister<'a> {
    pub decider: &'a Decider,
    pub program: &'a Program,
    pub locations: &'a LocationTable,
    pub names: &'a Names,
    pub alphabet: &'a Alphabet,
    /// By letter: its place among the others, and the names of its first members, as far as asked for.
    ranks: Vec<u32>,
    members: Vec<SmallVec<[Rc<str>; 1]>>,
    /// Hops of the same class that were listed over another alphabet, each with its node.
    pub other_hops: Vec<(Rc<str>, Rc<str>)>,
}

impl<'a> Lister<'a> {
    pub fn new(decider: &'a Decider, names: &'a Names, alphabet: &'a Alphabet) -> Self {
        let (program, locations) = (&*decider.program, &decider.locations);
        let mut lister = Self {
            decider,
            other_hops: Vec::new(),
            program,
            locations,
            names,
            alphabet,
            ranks: vec![0; alphabet.len()],
            members: vec![SmallVec::new(); alphabet.len()],
        };
        let mut order: Vec<_> = lister.letters().map(|letter| (lister.member(letter, 0), letter)).collect();
        order.order_by(|a, b| a.0.map(|(node, _)| &**node).cmp(&b.0.map(|(node, _)| &**node)).then_with(|| a.cmp(b)));
        for (rank, (_, letter)) in order.into_iter().enumerate() {
            lister.ranks[letter.index()] = narrow(rank);
        }
        lister
    }

    pub fn letters(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.alphabet.len()).map(Symbol::at)
    }

    /// The node and the interface of a letter's nth location, if that has a name.
    pub fn member(&self, letter: Symbol, nth: usize) -> Option<(&'a Rc<str>, Option<&'a str>)> {
        let Self { locations, names, alphabet, .. } = *self;
        match alphabet.letter(letter) {
            Letter::Interfaces(node, range) => Some((
                &locations.location(*node).name,
                Some(names.interface_name(*alphabet.interfaces(range).get(nth)?)),
            )),
            Letter::Absent => Some((&locations.location(alphabet.absent(locations, letter).nth(nth)?).name, None)),
            _ if nth > 0 => None,
            Letter::Location(location) => Some((&locations.location(*location).name, None)),
            Letter::QuotedName(quoted_name) => Some((&locations.quoted_names[*quoted_name].name, None)),
            Letter::Marker(_) | Letter::Nameless => None,
        }
    }

    /// The name of a letter's nth location, which must exist. `equation` says whose markers are meant.
    pub fn name(&mut self, letter: Symbol, nth: usize, equation: Option<EquationId>) -> Rc<str> {
        if let (Letter::Marker(marker), Some(equation)) = (self.alphabet.letter(letter), equation) {
            return format!(
                "any({})",
                self.program.excerpt(&self.program.equations[equation.index()].markers[marker.index()])
            )
            .into();
        }
        for next in self.members[letter.index()].len()..=nth {
            let name = match self.member(letter, next) {
                Some((node, Some(interface))) => [node, "|", interface].concat().into(),
                Some((node, None)) => node.clone(),
                None => NAMELESS.into(),
            };
            self.members[letter.index()].push(name);
        }
        self.members[letter.index()][nth].clone()
    }

    /// Each hop name given out so far, with its node.
    pub fn hops(&self) -> impl Iterator<Item = (Rc<str>, Rc<str>)> {
        let of_letter = move |letter: Symbol| {
            let named = self.members[letter.index()].iter().enumerate();
            named.map(move |(nth, hop)| (hop.clone(), self.member(letter, nth).map_or(hop, |(node, _)| node).clone()))
        };
        self.letters().flat_map(of_letter).chain(self.other_hops.iter().cloned())
    }

    pub fn rank(&self, letter: Symbol) -> u32 {
        self.ranks[letter.index()]
    }

    pub fn size(&self, letter: Symbol) -> usize {
        self.alphabet.weight(Label::single(letter)).try_into().unwrap_or(usize::MAX)
    }

    pub fn list(&mut self, paths: &Dfa, equation: Option<EquationId>) -> PathSet {
        if paths.is_empty() {
            return PathSet::empty();
        }
        let (ranks, mut listed) = (std::mem::take(&mut self.ranks), Vec::with_capacity(LISTED));
        paths.shortest(
            LISTED,
            |letter| ranks[letter.index()],
            |word| {
                let choices = word.iter().fold(1, |product: usize, &letter| product.saturating_mul(self.size(letter)));
                for mut choice in 0..choices.min(LISTED - listed.len()) {
                    let hop = |&letter: &Symbol| {
                        let nth = choice % self.size(letter);
                        choice /= self.size(letter);
                        self.name(letter, nth, equation)
                    };
                    let mut path: Vec<Rc<str>> = word.iter().rev().map(hop).collect();
                    path.reverse();
                    listed.push(path);
                }
                listed.len() < LISTED
            },
        );
        self.ranks = ranks;
        PathSet { count: paths.count(|label| self.alphabet.weight(label)).to_string(), paths: listed }
    }
}
