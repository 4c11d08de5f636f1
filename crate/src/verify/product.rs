//! Runs several deterministic machines over a path at once, in one table lookup a hop.
//!
//! The whole product could be vast, so only the states that real paths reach are built, and they are
//! kept from one class to the next.

use crate::automata::{Dfa, Label, StateId, Symbol, TooLarge};
use crate::util::id::{define_id, narrow};
use crate::util::intern::{Interner, Map};

define_id!(
    /// A state of each machine.
    Position
);

/// In table entries. Past the first the table is emptied between classes; past the second, one
/// class has filled it alone.
const FLUSH_VOLUME: usize = 2_000_000;
const MAX_VOLUME: usize = 16_000_000;
/// So few that a walk among them is never too long, and so would give the same answer.
const MAX_CONSTANT_POSITIONS: usize = 16;
const DEAD: u32 = u32::MAX;
const UNKNOWN: Position = Position(u32::MAX);

pub struct Product {
    machines: Vec<Dfa>,
    symbols: Label,
    /// The same machines accept every path, as they do for `.*`.
    pub is_constant: bool,
    /// Only the first pair whose first machine accepts is of interest.
    has_prioritized_pairs: bool,
    positions: Interner<u32>,
    /// By position: the number of its set of accepting machines.
    verdicts: Vec<u32>,
    accepting: Interner<u32>,
    next: Vec<Position>,
    /// The answers of [`Self::constant_over`].
    constants: Map<u64, Option<Position>>,
}

impl Product {
    pub const START: Position = Position(0);

    pub fn new(machines: Vec<Dfa>, symbols: Label) -> Self {
        Self::build(machines, symbols, false)
    }

    /// For machines that come in pairs, of which only the first pair whose first machine accepts matters.
    pub fn of_prioritized_pairs(machines: Vec<Dfa>, symbols: Label) -> Self {
        Self::build(machines, symbols, true)
    }

    fn build(machines: Vec<Dfa>, symbols: Label, has_prioritized_pairs: bool) -> Self {
        let loops = |machine: &Dfa| matches!(machine.all_arcs(), [arc] if machine.len() == 1 && arc.label == symbols);
        let is_constant = machines.iter().all(|machine| machine.is_empty() || loops(machine));
        let mut product = Self {
            machines,
            symbols,
            is_constant,
            has_prioritized_pairs,
            positions: Interner::default(),
            verdicts: Vec::new(),
            accepting: Interner::default(),
            next: Vec::new(),
            constants: Map::default(),
        };
        product.restart();
        product
    }

    fn restart(&mut self) {
        self.positions = Interner::default();
        self.accepting = Interner::default();
        self.verdicts.clear();
        self.next.clear();
        self.constants.clear();
        self.position(vec![0; self.machines.len()]);
    }

    fn volume(&self) -> usize {
        self.positions.volume() + self.next.len() + self.constants.len()
    }

    /// To be called before each use.
    pub fn tidy(&mut self) {
        if self.volume() > FLUSH_VOLUME {
            self.restart();
        }
    }

    /// To be called after each use: if it fails, the steps taken were not to be trusted.
    pub fn check(&self) -> Result<(), TooLarge> {
        if self.volume() > MAX_VOLUME { Err(TooLarge::Table(MAX_VOLUME)) } else { Ok(()) }
    }

    fn position(&mut self, mut states: Vec<u32>) -> Position {
        let accepts = |states: &[u32], i: usize| states[i] != DEAD && self.machines[i].is_final(StateId(states[i]));
        if self.has_prioritized_pairs {
            // Once a machine accepts whatever follows, the later ones can never matter.
            let is_settled = |&i: &usize| {
                accepts(&states, i)
                    && matches!(self.machines[i].arcs(StateId(states[i])), [arc] if arc.label == self.symbols && arc.to.0 == states[i])
            };
            if let Some(settled) = (0..states.len()).step_by(2).find(is_settled) {
                states[settled + 2..].fill(DEAD);
            }
        }
        let position = Position(self.positions.intern(&states));
        if position.index() == self.verdicts.len() {
            let accepting: Vec<u32> = (0..states.len()).filter(|&i| accepts(&states, i)).map(narrow).collect();
            self.verdicts.push(self.accepting.intern(&accepting));
            self.next.resize(self.verdicts.len() * self.symbols.end as usize, UNKNOWN);
        }
        position
    }

    #[inline]
    pub fn step(&mut self, from: Position, symbol: Symbol) -> Position {
        let slot = from.index() * self.symbols.end as usize + symbol.index();
        if self.next[slot] == UNKNOWN { self.first_step(from, symbol, slot) } else { self.next[slot] }
    }

    #[cold]
    fn first_step(&mut self, from: Position, symbol: Symbol, slot: usize) -> Position {
        if self.check().is_err() {
            return from;
        }
        let advance = |(&state, machine): (&u32, &Dfa)| {
            if state == DEAD { DEAD } else { machine.next(StateId(state), symbol).map_or(DEAD, |to| to.0) }
        };
        let to = self.position(self.positions.get(from.0).iter().zip(&self.machines).map(advance).collect());
        self.next[slot] = to;
        to
    }

    /// Where some path ends, if the same machines accept every path of these symbols, each of which is a bit.
    #[inline]
    pub fn constant_over(&mut self, symbols: u64) -> Option<Position> {
        if let Some(&known) = self.constants.get(&symbols) {
            return known;
        }
        let found = self.find_constant(symbols);
        self.constants.insert(symbols, found);
        found
    }

    #[cold]
    fn find_constant(&mut self, symbols: u64) -> Option<Position> {
        let mut reached: Vec<Position> = Vec::new();
        let mut from = Self::START;
        for done in 0..=MAX_CONSTANT_POSITIONS {
            for symbol in (0..u64::BITS).filter(|symbol| symbols >> symbol & 1 == 1) {
                let to = self.step(from, Symbol(symbol));
                if !reached.contains(&to) {
                    reached.push(to);
                }
                if self.verdicts[to.index()] != self.verdicts[reached[0].index()] {
                    return None;
                }
            }
            let Some(&next) = reached.get(done) else { return reached.first().copied() };
            from = next;
        }
        None
    }

    /// The machines that accept a path which ends here, in order.
    #[inline]
    pub fn accepting(&self, position: Position) -> &[u32] {
        self.accepting.get(self.verdicts[position.index()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{ALPHABET, words};

    fn after(product: &mut Product, word: &str) -> Vec<u32> {
        let end = word.bytes().fold(Product::START, |at, byte| product.step(at, Symbol((byte - b'a').into())));
        product.accepting(end).to_vec()
    }

    #[test]
    fn it_tells_which_machines_accept() {
        let mut product = Product::new(vec![words(&["ab", "b"]), words(&["a", "ab"])], ALPHABET);
        assert_eq!(
            ["a", "b", "ab", "abb"].map(|word| after(&mut product, word)),
            [vec![1], vec![0], vec![0, 1], vec![]]
        );
    }

    #[test]
    fn it_is_constant_over_symbols_that_spell_no_word() {
        let mut product = Product::new(vec![Dfa::universal(ALPHABET), words(&["aab"])], ALPHABET);
        let mut accepting = |symbols| product.constant_over(symbols).map(|end| product.accepting(end).to_vec());
        assert_eq!([0b01, 0b10, 0b11].map(&mut accepting), [Some(vec![0]), Some(vec![0]), None]);
    }

    #[test]
    fn a_pair_that_takes_everything_stops_the_later_ones() {
        let machines = [Dfa::universal(ALPHABET), words(&["a"]), words(&["a"]), words(&["a"])];
        let mut product = Product::of_prioritized_pairs(machines.to_vec(), ALPHABET);
        assert_eq!(after(&mut product, "a"), [0, 1]);
    }
}
