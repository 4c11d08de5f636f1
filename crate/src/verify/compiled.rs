//! The spec's machines over the symbol classes, built when first needed.

use std::rc::Rc;

use hashbrown::hash_map::Entry;

use super::classifier::classifier;
use super::evaluate::{Evaluator, Memo};
use super::limit::LimitPassed;
use super::locations::LocationTable;
use super::product::Product;
use crate::automata::{Machine, TooLarge};
use crate::rir::{EquationId, Intent, Program, Relation};
use crate::util::intern::Map;

#[derive(Default)]
pub struct Compiled {
    symbols: u32,
    memo: Memo,
    /// The branches' relations, simplified, by their address in the program.
    relations: Map<*const Relation, Machine>,
    classifiers: Map<EquationId, Product>,
    /// By position in [`Program::intents`].
    intents: Map<usize, Product>,
}

impl Compiled {
    pub fn evaluator<'a>(&'a mut self, locations: &'a LocationTable) -> Evaluator<'a> {
        self.refresh(locations);
        Evaluator::over_symbols(locations, &mut self.memo)
    }

    /// Starts afresh if the data has brought new symbol classes, which soon stops happening.
    fn refresh(&mut self, locations: &LocationTable) {
        let symbols = locations.matcher.classes().end;
        if self.symbols != symbols {
            *self = Self { symbols, ..Self::default() };
        }
    }

    pub fn relation(&mut self, locations: &LocationTable, relation: &Rc<Relation>) -> Result<&Machine, TooLarge> {
        self.refresh(locations);
        Ok(match self.relations.entry(Rc::as_ptr(relation)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                slot.insert(Evaluator::over_symbols(locations, &mut self.memo).relation(relation)?.simplify())
            }
        })
    }

    pub fn classifier(
        &mut self,
        program: &Program,
        locations: &LocationTable,
        id: EquationId,
    ) -> Result<&mut Product, LimitPassed> {
        self.refresh(locations);
        Ok(match self.classifiers.entry(id) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                let mut evaluator = Evaluator::over_symbols(locations, &mut self.memo);
                let built = classifier(&program.equations[id.index()], &mut evaluator);
                slot.insert(built.map_err(|limit| LimitPassed::by_equation(program, id, limit))?)
            }
        })
    }

    pub fn intent(
        &mut self,
        program: &Program,
        locations: &LocationTable,
        number: usize,
    ) -> Result<&mut Product, LimitPassed> {
        self.refresh(locations);
        Ok(match self.intents.entry(number) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => {
                let intent = &program.intents[number];
                let built = intent_product(intent, &mut Evaluator::over_symbols(locations, &mut self.memo));
                slot.insert(built.map_err(|limit| LimitPassed::Spec(intent.items[0].span.clone(), limit))?)
            }
        })
    }
}

/// Runs all the patterns of an intent.
pub fn intent_product(intent: &Intent, evaluator: &mut Evaluator) -> Result<Product, TooLarge> {
    let machines = intent.patterns.iter().map(|pattern| evaluator.paths(pattern)).collect::<Result<_, _>>()?;
    Ok(Product::new(machines, evaluator.any_location()))
}
