//! The verdict, and all else that is said of a run as a whole.

use std::cmp::Reverse;

use super::model::{Cause, ClassPlace, Coverage, Span, Summary, Verdict};
use super::warnings::warnings;
use crate::input::{Plan, Problem, Receipt};
use crate::util::intern::Map;
use crate::verify::{CauseId, Change, ClassRef, Decider, Tally};

const LISTED_CAUSES: usize = 200;

/// A plan whose parts have all been read.
#[derive(Default)]
pub struct Reading {
    pub plan: Plan,
    receipts: Vec<Receipt>,
    first_indices: Vec<u64>,
}

impl Reading {
    /// `receipts` has one entry for each part.
    pub fn new(plan: Plan, receipts: Vec<Receipt>) -> Self {
        Self { first_indices: plan.first_indices(&receipts), plan, receipts }
    }

    pub fn place(&self, at: ClassRef) -> ClassPlace {
        ClassPlace { file: self.plan.file(at.part).to_owned(), index: self.first_indices[at.part.0] + at.offset }
    }

    /// Whatever a shell may have done, a class that was read and not ruled on is noticed here.
    fn errors(&self, ruled: u64) -> Vec<Problem> {
        let mut errors: Vec<Problem> =
            self.plan.errors.iter().chain(self.receipts.iter().flat_map(|receipt| &receipt.errors)).cloned().collect();
        let read: u64 = self.receipts.iter().map(|receipt| receipt.classes).sum();
        if self.receipts.len() != self.plan.parts().len() || read != ruled {
            errors.push(Problem::new(
                "",
                format!("the run is incomplete: {read} classes were read, and {ruled} checked"),
            ));
        }
        errors
    }
}

/// The causes that a summary lists, in its order, each with its first class.
pub fn largest_causes(tally: &Tally) -> Vec<(CauseId, ClassRef)> {
    let mut causes: Vec<_> =
        tally.causes.iter().map(|(id, (sample, _))| (Reverse(sample.classes), sample.first, *id)).collect();
    causes.sort();
    causes.iter().take(LISTED_CAUSES).map(|&(_, first, id)| (id, first)).collect()
}

/// `changes` describes the [`largest_causes`]. `paged` names location files that are one page of several.
pub fn summarize(
    decider: &mut Decider,
    tally: &Tally,
    reading: &Reading,
    mut changes: Map<CauseId, Change>,
    paged: &[String],
    strict: bool,
) -> Summary {
    let (errors, warnings) = (reading.errors(tally.counts.total), warnings(decider, tally, reading, paged));
    let (program, classes) = (&decider.program, tally.counts);
    let verdict = if classes.failed > 0 {
        Verdict::Fail
    } else if classes.passed == 0 || classes.undecided > 0 || !errors.is_empty() || (strict && !warnings.is_empty()) {
        Verdict::Inconclusive
    } else {
        Verdict::Pass
    };
    let undecided = tally.undecided.iter().map(|(at, message)| {
        let ClassPlace { file, index } = reading.place(*at);
        Problem { file, index: Some(index), message: message.clone() }
    });
    let coverage = program.sub_specs.iter().zip(&tally.coverage).map(|(sub_spec, &[entered, failed])| Coverage {
        spec: sub_spec.name.clone(),
        span: Span::new(&program.text, &sub_spec.span),
        entered,
        failed,
    });
    let causes = largest_causes(tally).into_iter().map(|(id, first)| {
        let ((sample, sub_spec), Change { lost, gained }) =
            (tally.causes[&id], changes.remove(&id).unwrap_or_default());
        let spec = program.sub_specs[sub_spec as usize].name.clone();
        Cause { id: id.to_string(), spec, classes: sample.classes, lost, gained, example: reading.place(first) }
    });
    Summary {
        version: 1,
        verdict,
        granularity: decider.places.granularity,
        classes,
        errors,
        undecided: undecided.collect(),
        warnings,
        coverage: coverage.collect(),
        causes: causes.collect(),
        cause_count: tally.causes.len(),
    }
}
