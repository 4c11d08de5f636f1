//! Sorts a class's paths into the kinds that an intent can tell apart, for each ingress.

use std::cell::OnceCell;

use crate::automata::{Count, Dfa, Overlay, StateId, Symbol, TagSets, TooLarge};
use crate::network::{Side, Sides};
use crate::rir::{Intent, PatternId};
use crate::util::intern::Map;
use crate::util::sort::Sort;
use crate::verify::alphabet::Alphabet;
use crate::verify::locations::LocationId;
use crate::verify::product::{Position, Product};

/// All that the rules ask of one path.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PathKind<'a> {
    pub on: Sides<bool>,
    /// The intent's patterns that match it, in order.
    pub patterns: &'a [PatternId],
    /// No delivered path of the class ended at its last node before.
    pub has_new_end: bool,
}

impl PathKind<'_> {
    pub fn matches(&self, pattern: PatternId) -> bool {
        self.patterns.binary_search(&pattern).is_ok()
    }

    pub fn is_delivered(&self) -> bool {
        !self.matches(Intent::DROPPED)
    }

    pub fn is_lost(&self) -> bool {
        !self.on.after
    }

    pub fn is_new(&self) -> bool {
        !self.on.before
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    position: Position,
    at_new_end: bool,
}

pub struct Ingress<'a> {
    pub letter: Symbol,
    /// The patterns that match it as a path of one hop.
    pub patterns: &'a [PatternId],
    state: StateId,
}

/// A number for each ingress that has paths, in their order.
type ByIngress = Result<Vec<(Symbol, Count)>, TooLarge>;

pub struct Kinds<'a> {
    pub kinds: Vec<PathKind<'a>>,
    alphabet: &'a Alphabet,
    product: &'a Product,
    overlay: Overlay<Progress>,
    /// By state of the overlay: the kind of the paths that end there, and of all that go on from there.
    kind_at: Vec<Option<usize>>,
    kinds_from: TagSets,
    /// These are worked out only if a rule asks.
    delivered_counts: Sides<OnceCell<ByIngress>>,
    delivered_lengths: Sides<OnceCell<ByIngress>>,
    lengths: Sides<OnceCell<ByIngress>>,
}

impl<'a> Kinds<'a> {
    /// `product` runs the intent's patterns, over what `symbol` makes of the letters.
    pub fn new(
        alphabet: &'a Alphabet,
        product: &'a mut Product,
        symbol: impl Fn(Symbol) -> Symbol,
    ) -> Result<Self, TooLarge> {
        let is_new_end = new_ends(alphabet);
        product.tidy();
        let step = |from: Progress, letter: Symbol| Progress {
            position: product.step(from.position, symbol(letter)),
            at_new_end: is_new_end[letter.index()],
        };
        let start = Progress { position: Product::START, at_new_end: false };
        let overlay = alphabet.paths.before.overlay(&alphabet.paths.after, start, step)?;
        product.check()?;
        let product = &*product;
        let (mut kinds, mut numbers) = (Vec::new(), Map::default());
        let mut kind_at = vec![None; overlay.endings.len()];
        for (state, ending) in overlay.endings.iter().enumerate().filter(|(_, end)| end.in_first || end.in_second) {
            let kind = PathKind {
                on: Sides { before: ending.in_first, after: ending.in_second },
                patterns: product.accepting(ending.key.position),
                has_new_end: ending.key.at_new_end,
            };
            kind_at[state] = Some(*numbers.entry(kind).or_insert_with(|| {
                kinds.push(kind);
                kinds.len() - 1
            }));
        }
        let kinds_from = overlay.machine.reachable_tags(&overlay.machine.search(), &kind_at)?;
        let (delivered_counts, delivered_lengths, lengths) = Default::default();
        Ok(Self {
            kinds,
            alphabet,
            product,
            overlay,
            kind_at,
            kinds_from,
            delivered_counts,
            delivered_lengths,
            lengths,
        })
    }

    pub fn ingresses(&self) -> impl Iterator<Item = Ingress<'a>> {
        self.overlay.machine.arcs(StateId(0)).iter().flat_map(move |arc| {
            let patterns = self.product.accepting(self.overlay.endings[arc.to.index()].key.position);
            arc.label.symbols().map(move |letter| Ingress { letter, patterns, state: arc.to })
        })
    }

    /// Positions in `kinds`, in order.
    pub fn of(&self, ingress: &Ingress) -> impl Iterator<Item = usize> {
        self.kinds_from.of(ingress.state)
    }

    /// For each ingress that has a group, its paths of the kinds that `keeps` for that group.
    pub fn paths(
        &self,
        group_of: impl Fn(Symbol) -> Option<u32>,
        keeps: impl Fn(u32, usize) -> bool,
    ) -> Result<Dfa, TooLarge> {
        self.overlay.select(group_of, |group, state| self.kind_at[state.index()].is_some_and(|kind| keeps(group, kind)))
    }

    fn delivered(&self, side: Side) -> Result<Dfa, TooLarge> {
        self.paths(|_| Some(0), |_, kind| self.kinds[kind].on[side] && self.kinds[kind].is_delivered())
    }

    pub fn delivered_count(&self, side: Side, ingress: Symbol) -> Result<Count, TooLarge> {
        let counts = || Ok(self.delivered(side)?.counts_by_first(|label| self.alphabet.weight(label)));
        look_up(self.delivered_counts[side].get_or_init(counts), ingress)
    }

    /// The hops of the longest delivered path.
    pub fn delivered_length(&self, side: Side, ingress: Symbol) -> Result<Count, TooLarge> {
        let lengths = || Ok(self.delivered(side)?.lengths_by_first());
        look_up(self.delivered_lengths[side].get_or_init(lengths), ingress)
    }

    pub fn loops(&self, side: Side, ingress: Symbol) -> bool {
        let lengths = self.lengths[side].get_or_init(|| Ok(self.alphabet.paths[side].lengths_by_first()));
        look_up(lengths, ingress) == Ok(Count::Infinite)
    }
}

fn look_up(numbers: &ByIngress, ingress: Symbol) -> Result<Count, TooLarge> {
    let numbers = numbers.as_ref().map_err(|limit| *limit)?;
    let position = numbers.binary_search_by_key(&ingress, |(first, _)| *first);
    Ok(position.map_or(Count::zero(), |position| numbers[position].1.clone()))
}

/// By letter: whether no path before was delivered at its node.
fn new_ends(alphabet: &Alphabet) -> Vec<bool> {
    let mut ends: Vec<LocationId> =
        alphabet.paths.before.lasts().filter_map(|letter| alphabet.location(letter)).collect();
    ends.order();
    ends.dedup();
    let is_new = |letter| alphabet.location(letter).is_none_or(|location| ends.binary_search(&location).is_err());
    (0..alphabet.len()).map(Symbol::at).map(is_new).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Granularity;
    use crate::verify::compiled::Compiled;
    use crate::verify::testing::{Fixture, fixture};

    #[test]
    fn each_ingress_has_the_kinds_of_its_own_paths() {
        let (before, after) = ("a x t, a y t, a z t, b y t", "a y t, a z t, b u, b drop");
        let Fixture { names, class, decider } = fixture("intent i := drain('x')", Granularity::Device, before, after);
        let alphabet = Alphabet::new(&decider.locations, &names, &class).unwrap();
        let mut compiled = Compiled::default();
        let product = compiled.intent(&decider.program, &decider.locations, 0).ok().unwrap();
        let kinds = Kinds::new(&alphabet, product, |letter| alphabet.symbol(letter)).unwrap();
        let describe = |kind: usize| match kinds.kinds[kind] {
            path if !path.is_delivered() => "dropped",
            path if path.has_new_end => "elsewhere",
            path if path.matches(1) => "through",
            path if path.is_lost() => "lost",
            _ => "kept",
        };
        let mut found = Vec::new();
        for ingress in kinds.ingresses() {
            let mut own: Vec<&str> = kinds.of(&ingress).map(describe).collect();
            own.order();
            found.push(format!("{}: {}", own.join(" "), kinds.delivered_count(Side::After, ingress.letter).unwrap()));
        }
        found.order();
        assert_eq!(found, ["dropped elsewhere lost: 1", "kept through: 2"]);
    }
}
