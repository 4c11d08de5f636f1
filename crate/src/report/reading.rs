//! What came of reading a run's paths.

use super::place::ClassPlace;
use crate::input::{Contribution, InputWarning, Plan, Problem, Receipt};
use crate::routing::Understood;
use crate::verify::ClassRef;

/// A plan whose parts have all been read.
#[derive(Default)]
pub struct Reading {
    pub plan: Plan,
    receipts: Vec<Receipt>,
    first_indices: Vec<u64>,
    mismatch: Option<Problem>,
}

impl Reading {
    /// `receipts` has one entry for each part.
    pub fn new(plan: Plan, receipts: Vec<Receipt>) -> Self {
        let mismatch = (!plan.do_shares_add_up(&receipts))
            .then(|| Problem::new("", "the workers did not find the same flow classes"));
        Self { first_indices: plan.first_indices(&receipts), mismatch, plan, receipts }
    }

    pub fn place(&self, at: ClassRef) -> ClassPlace {
        ClassPlace { file: self.plan.file(at.part).to_owned(), index: self.first_indices[at.part.0] + at.offset }
    }

    /// What each of the plan's inputs gave.
    pub fn contributions(&self) -> Vec<Contribution> {
        let mut all = vec![Contribution::default(); self.plan.inputs.len()];
        for (part, receipt) in self.plan.parts().zip(&self.receipts) {
            for (&input, gave) in self.plan.inputs_of(part).iter().zip(&receipt.contributions) {
                // A file that is cut into parts gives some records in each.
                let records = gave.records.map(|records| records + all[input].records.unwrap_or(0));
                all[input] = Contribution { records, ..gave.clone() };
            }
        }
        all
    }

    pub fn warnings(&self) -> impl Iterator<Item = &InputWarning> {
        self.receipts.iter().flat_map(|receipt| &receipt.warnings)
    }

    /// What was understood of the network, if the paths are from routing tables.
    pub fn tables(&self) -> Option<&Understood> {
        self.receipts.iter().find_map(|receipt| receipt.tables.as_ref())
    }

    pub fn class_count(&self) -> u64 {
        self.receipts.iter().map(|receipt| receipt.classes).sum()
    }

    pub fn read_errors(&self) -> impl Iterator<Item = &Problem> {
        self.plan.errors.iter().chain(self.receipts.iter().flat_map(|receipt| &receipt.errors)).chain(&self.mismatch)
    }

    /// Whatever a shell may have done, a class that was read and not decided is noticed here.
    pub fn errors(&self, decided: u64) -> Vec<Problem> {
        let mut errors: Vec<Problem> = self.read_errors().cloned().collect();
        if self.plan.is_lone {
            errors.push(Problem::new("", "there is only one snapshot, so no change was checked"));
        }
        let read = self.class_count();
        if self.receipts.len() != self.plan.parts().len() || read != decided {
            errors.push(Problem::new(
                "",
                format!("the run is incomplete: {read} classes were read, and {decided} checked"),
            ));
        }
        errors
    }
}
