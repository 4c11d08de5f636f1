//! Tells which branch of an `else` chain a path takes, in one table lookup a hop.
//!
//! It is the product of the branches' zones. The whole product could be vast, so only the states
//! that real paths reach are built, and they are kept from one class to the next.

use std::rc::Rc;

use super::evaluate::Evaluator;
use super::places::Places;
use crate::automata::{Dfa, Label, StateId, Symbol, TooLarge};
use crate::network::{BundleId, Flags, Granularity, Graph, Names, VertexId};
use crate::rir::Equation;
use crate::util::id::{define_id, narrow};
use crate::util::intern::Interner;

define_id!(Position);

/// In table entries. Past the first the table is emptied between classes; past the second, one
/// class has filled it alone.
const FLUSH_VOLUME: usize = 2_000_000;
const MAX_VOLUME: usize = 16_000_000;
const DEAD: u32 = u32::MAX;
const UNKNOWN: Position = Position(u32::MAX);

/// What holds for a path that ends at a position.
#[derive(Clone, Copy)]
struct Ending {
    branch: Option<u32>,
    unstable: bool,
}

pub struct Classifier {
    /// For each branch, its zone and then its unstable paths.
    machines: Vec<Rc<Dfa>>,
    symbols: Label,
    /// A position is a state of each machine.
    positions: Interner<u32>,
    endings: Vec<Ending>,
    next: Vec<Position>,
    /// The walk's pairs of vertex and position, each linked to the vertex's previous one.
    visits: Vec<(VertexId, Position, u32)>,
    last_visit: Vec<u32>,
}

impl Classifier {
    pub const START: Position = Position(0);

    pub fn new(equation: &Equation, evaluator: &mut Evaluator) -> Result<Self, TooLarge> {
        let (mut machines, mut is_exact) = (Vec::new(), true);
        for branch in &equation.branches {
            let zone = evaluator.paths(&branch.sides.zone)?;
            // Calling a whole zone unstable is always safe, and spares running into the limit again.
            let unstable = branch.sides.unstable.as_ref().map_or(Rc::new(Dfa::empty()), |paths| {
                let exact = is_exact.then(|| evaluator.paths(paths).ok()).flatten();
                is_exact = exact.is_some();
                exact.unwrap_or_else(|| zone.clone())
            });
            machines.extend([zone, unstable]);
        }
        let (symbols, positions) = (evaluator.locations(), Interner::default());
        let mut classifier = Self {
            machines,
            symbols,
            positions,
            endings: Vec::new(),
            next: Vec::new(),
            visits: Vec::new(),
            last_visit: Vec::new(),
        };
        classifier.restart();
        Ok(classifier)
    }

    fn restart(&mut self) {
        (self.positions, self.endings, self.next) = Default::default();
        self.position(vec![0; self.machines.len()]);
    }

    fn volume(&self) -> usize {
        self.positions.volume() + self.next.len()
    }

    /// To be called before each use.
    pub fn tidy(&mut self) {
        if self.volume() > FLUSH_VOLUME {
            self.restart();
        }
    }

    /// To be called after each use: if it fails, the steps taken were not to be trusted.
    pub fn check(&self) -> Result<(), TooLarge> {
        if self.volume() > MAX_VOLUME { Err(TooLarge) } else { Ok(()) }
    }

    fn position(&mut self, mut states: Vec<u32>) -> Position {
        let accepts = |states: &[u32], i: usize| states[i] != DEAD && self.machines[i].is_final(StateId(states[i]));
        let zones = || (0..self.machines.len()).step_by(2);
        // Once a zone holds whatever follows, the later branches can never be taken.
        let is_settled = |&i: &usize| {
            accepts(&states, i)
                && matches!(self.machines[i].arcs(StateId(states[i])), [arc] if arc.label == self.symbols && arc.to.0 == states[i])
        };
        if let Some(settled) = zones().find(is_settled) {
            states[settled + 2..].fill(DEAD);
        }
        let position = Position(self.positions.intern(&states));
        if position.index() == self.endings.len() {
            let zone = zones().find(|&i| accepts(&states, i));
            self.endings.push(Ending {
                branch: zone.map(|i| narrow(i / 2)),
                unstable: zone.is_some_and(|i| accepts(&states, i + 1)),
            });
            self.next.resize(self.endings.len() * self.symbols.end as usize, UNKNOWN);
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
        let advance = |(&state, machine): (&u32, &Rc<Dfa>)| {
            if state == DEAD { DEAD } else { machine.next(StateId(state), symbol).map_or(DEAD, |to| to.0) }
        };
        let to = self.position(self.positions.get(from.0).iter().zip(&self.machines).map(advance).collect());
        self.next[slot] = to;
        to
    }

    /// The branch that a path ending here takes.
    pub fn branch(&self, position: Position) -> Option<u32> {
        self.endings[position.index()].branch
    }

    /// Whether a class passes that has this graph on both sides, as far as a walk can tell: false
    /// means only that the full comparison must decide. Calls `enter` for the branches taken.
    pub fn is_stable(&mut self, places: &Places, names: &Names, graph: &Graph, mut enter: impl FnMut(usize)) -> bool {
        self.tidy();
        self.visits.clear();
        self.last_visit.clear();
        self.last_visit.resize(graph.vertices.len(), DEAD);
        for source in graph.sources() {
            self.visit(source, Self::START, places.place(graph.vertex(source).node).symbol);
        }
        let by_group = places.granularity == Granularity::Group;
        let mut done = 0;
        while let Some(&(from, position, _)) = self.visits.get(done) {
            done += 1;
            let vertex = graph.vertex(from);
            if vertex.flags.has(Flags::SINK) {
                let Ending { branch, unstable } = self.endings[position.index()];
                if unstable {
                    return false;
                }
                branch.into_iter().for_each(|branch| enter(branch as usize));
            }
            for edge in graph.edges_from(from) {
                let node = graph.vertex(edge.to).node;
                let place = places.place(node);
                if by_group && place.location == places.place(vertex.node).location {
                    self.arrive(edge.to, position);
                } else if place.by_interface && edge.bundle != BundleId::NONE {
                    names
                        .members(edge.bundle)
                        .iter()
                        .for_each(|&member| self.visit(edge.to, position, places.interface_symbol(node, member)));
                } else {
                    self.visit(edge.to, position, place.symbol);
                }
            }
            // The lists of visits are searched one by one, which suits only short ones.
            if self.visits.len() > 1024 + 16 * graph.vertices.len() {
                return false;
            }
        }
        self.check().is_ok()
    }

    #[inline(always)]
    fn visit(&mut self, vertex: VertexId, from: Position, symbol: Symbol) {
        let position = self.step(from, symbol);
        self.arrive(vertex, position);
    }

    #[inline(always)]
    fn arrive(&mut self, vertex: VertexId, position: Position) {
        let last = self.last_visit[vertex.index()];
        let mut link = last;
        while let Some(&(_, earlier, previous)) = self.visits.get(link as usize) {
            if earlier == position {
                return;
            }
            link = previous;
        }
        self.last_visit[vertex.index()] = narrow(self.visits.len());
        self.visits.push((vertex, position, last));
    }
}
