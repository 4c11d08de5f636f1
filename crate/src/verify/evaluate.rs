//! The meaning of the RIR: each set of paths as a deterministic acceptor, each relation as a
//! transducer. The alphabet is either the symbol classes or the letters of one flow class.

use std::rc::Rc;

use super::alphabet::Alphabet;
use super::locations::{LocationId, LocationTable};
use crate::automata::{Dfa, Label, Machine, Symbol, TooLarge};
use crate::network::{Side, Sides};
use crate::rir::{Paths, Relation};
use crate::util::intern::Map;

/// All the machines of one alphabet may together have this many arcs and states.
const MAX_VOLUME: usize = 12_000_000;

/// The machines built so far, by the address of their expression in the program.
#[derive(Default)]
pub struct Memo {
    paths: Map<*const Paths, Built<Dfa>>,
    relations: Map<*const Relation, Built<Rc<Machine>>>,
    /// Rises whenever `PreState` or `PostState` is used, also through a machine built earlier.
    state_uses: u64,
    volume: usize,
    /// The part of the volume that is in machines which use a state.
    state_volume: usize,
}

struct Built<T> {
    machine: T,
    uses_state: bool,
}

impl Memo {
    fn charge(&mut self, machine: &Machine, uses_state: bool) -> Result<(), TooLarge> {
        let volume = machine.len() + machine.all_arcs().len();
        self.volume += volume;
        if uses_state {
            self.state_volume += volume;
        }
        if self.volume > MAX_VOLUME { Err(TooLarge::Total(MAX_VOLUME)) } else { Ok(()) }
    }

    /// Forgets all that depends on `PreState` or `PostState`.
    pub fn forget_states(&mut self) {
        self.paths.retain(|_, built| !built.uses_state);
        self.relations.retain(|_, built| !built.uses_state);
        self.volume -= std::mem::take(&mut self.state_volume);
    }
}

/// `PreState` and `PostState`, and their alphabet.
#[derive(Clone, Copy)]
pub struct ClassPaths<'a> {
    pub alphabet: &'a Alphabet,
    pub paths: &'a Sides<Dfa>,
}

pub struct Evaluator<'a> {
    pub locations: &'a LocationTable,
    /// Without one, the alphabet is the symbol classes.
    pub class: Option<ClassPaths<'a>>,
    pub memo: &'a mut Memo,
}

impl<'a> Evaluator<'a> {
    pub fn over_symbols(locations: &'a LocationTable, memo: &'a mut Memo) -> Self {
        Self { locations, class: None, memo }
    }

    fn label(&self, symbols: Label) -> Label {
        self.class.map_or(symbols, |class| symbols.refine(&class.alphabet.starts))
    }

    /// Every location, and no marker.
    pub fn any_location(&self) -> Label {
        self.label(self.locations.matcher.classes())
    }

    fn one_of(&self, symbols: impl IntoIterator<Item = Symbol>) -> Machine {
        Machine::one_of(symbols.into_iter().map(|symbol| self.label(Label::single(symbol))))
    }

    pub fn paths(&mut self, paths: &Rc<Paths>) -> Result<Dfa, TooLarge> {
        if let Paths::Named(_, inner) = &**paths {
            return self.paths(inner);
        }
        if let Some(known) = self.memo.paths.get(&Rc::as_ptr(paths)) {
            self.memo.state_uses += u64::from(known.uses_state);
            return Ok(known.machine.clone());
        }
        let state_uses = self.memo.state_uses;
        let built = self.build_paths(paths)?;
        // What is built once is used often, and small operands keep products small.
        let built = if self.class.is_none() { built.minimize() } else { built };
        let uses_state = self.memo.state_uses > state_uses;
        self.memo.charge(&built, uses_state)?;
        self.memo.paths.insert(Rc::as_ptr(paths), Built { machine: built.clone(), uses_state });
        Ok(built)
    }

    fn build_paths(&mut self, paths: &Paths) -> Result<Dfa, TooLarge> {
        self.memo.state_uses += u64::from(matches!(paths, Paths::PreState | Paths::PostState));
        let matcher = &self.locations.matcher;
        let state = |side: Side| Ok(self.class.map_or_else(Dfa::empty, |class| class.paths[side].clone()));
        let machine = match paths {
            Paths::PreState => return state(Side::Before),
            Paths::PostState => return state(Side::After),
            Paths::Atom(atom) => {
                self.one_of(matcher.classes().symbols().filter(|&symbol| matcher.matches(*atom, symbol)))
            }
            Paths::AnyHop => Machine::one_of([self.any_location()]),
            Paths::Drop => self.one_of([self.locations.location(LocationId::DROP).symbol]),
            Paths::Marker(marker) => self.one_of([Symbol(marker.0)]),
            Paths::Empty => Machine::empty(),
            Paths::Epsilon => Machine::epsilon(),
            Paths::Union(parts) => return self.union(parts),
            Paths::Concat(parts) => {
                let parts = parts.iter().map(|part| self.paths(part)).collect::<Result<Vec<_>, _>>()?;
                Machine::concat(&parts.iter().map(|part| &**part).collect::<Vec<_>>())?
            }
            Paths::Intersect(parts) => return self.intersection(parts),
            Paths::Star(inner) => self.paths(inner)?.star()?,
            Paths::Plus(inner) => self.paths(inner).and_then(|once| Machine::concat(&[&once, &once.star()?]))?,
            Paths::Optional(inner) => Machine::union(&[&*self.paths(inner)?, &Machine::epsilon()])?,
            Paths::Complement(inner) => return Dfa::universal(self.any_location()).minus(&self.paths(inner)?),
            Paths::Image(paths, relation) => return self.paths(paths)?.image(&*self.relation(relation)?),
            Paths::Preimage(relation, paths) => return self.paths(paths)?.preimage(&*self.relation(relation)?),
            Paths::Named(_, inner) => return self.build_paths(inner),
        };
        machine.determinize()
    }

    /// By halves, each minimized: `.* a .* | .* b .* | …` taken at once has a subset for each
    /// combination of parts matched, although they all mean the same.
    fn union(&mut self, parts: &[Rc<Paths>]) -> Result<Dfa, TooLarge> {
        if let [only] = parts {
            return self.paths(only);
        }
        let (first, second) = parts.split_at(parts.len() / 2);
        let (first, second) = (self.union(first)?.minimize(), self.union(second)?.minimize());
        Machine::union(&[&first, &second])?.determinize()
    }

    fn intersection(&mut self, parts: &[Rc<Paths>]) -> Result<Dfa, TooLarge> {
        let mut meet = self.paths(&parts[0])?;
        for part in &parts[1..] {
            meet = match &**part {
                Paths::Complement(excluded) => meet.minus(&self.paths(excluded)?)?,
                _ => meet.intersect(&self.paths(part)?)?,
            };
            if parts.len() > 2 {
                meet = meet.minimize();
            }
        }
        Ok(meet)
    }

    pub fn relation(&mut self, relation: &Rc<Relation>) -> Result<Rc<Machine>, TooLarge> {
        if let Some(known) = self.memo.relations.get(&Rc::as_ptr(relation)) {
            self.memo.state_uses += u64::from(known.uses_state);
            return Ok(known.machine.clone());
        }
        let state_uses = self.memo.state_uses;
        let mut all = |parts: &[Rc<Relation>], join: fn(&[&Machine]) -> Result<Machine, TooLarge>| {
            let parts = parts.iter().map(|part| self.relation(part)).collect::<Result<Vec<_>, _>>()?;
            join(&parts.iter().map(|part| &**part).collect::<Vec<_>>())
        };
        let built = Rc::new(match &**relation {
            Relation::Union(parts) => all(parts, Machine::union)?,
            Relation::Concat(parts) => all(parts, Machine::concat)?,
            Relation::Named(_, inner) => return self.relation(inner),
            Relation::Identity(paths) => Machine::clone(&*self.paths(paths)?),
            Relation::Cross(from, to) => self.paths(from)?.cross(&*self.paths(to)?)?,
            Relation::Star(inner) => self.relation(inner)?.star()?,
            Relation::Compose(first, second) => self.relation(first)?.compose(&*self.relation(second)?)?,
            Relation::Else(parts) => self.prioritized(parts)?,
        });
        let uses_state = self.memo.state_uses > state_uses;
        self.memo.charge(&built, uses_state)?;
        self.memo.relations.insert(Rc::as_ptr(relation), Built { machine: built.clone(), uses_state });
        Ok(built)
    }

    fn prioritized(&mut self, parts: &[Rc<Relation>]) -> Result<Machine, TooLarge> {
        let (mut unrelated, mut restricted) = (Dfa::universal(self.any_location()), Vec::new());
        let state_uses = self.memo.state_uses;
        for part in parts {
            let relation = self.relation(part)?;
            let part = unrelated.compose(&relation)?;
            self.memo.charge(&part, self.memo.state_uses > state_uses)?;
            restricted.push(part);
            unrelated = unrelated.minus(&Machine::clone(&relation).inverse().outputs().determinize()?)?.minimize();
        }
        Machine::union(&restricted.iter().collect::<Vec<_>>())
    }
}
