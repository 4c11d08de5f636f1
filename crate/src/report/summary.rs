//! The verdict, and all else that is said of a run as a whole.

use std::cmp::Reverse;

use super::files::account;
use super::headline::{caveats, headline, ignored};
use super::model::{Cause, Coverage, EditorSpan, IDLE_ITEM, Note, Summary, Verdict};
use super::outcomes::Outcomes;
use super::place::ClassPlace;
use super::reading::Reading;
use super::warnings::warnings;
use crate::input::{Inventory, Problem};
use crate::util::intern::Map;
use crate::util::sort::Sort;
use crate::verify::{CauseId, Change, ClassRef, Decider, Tally};

const LISTED_CAUSES: usize = 200;

/// The causes that a summary lists, in its order, each with its first class.
pub fn largest_causes(tally: &Tally) -> Vec<(CauseId, ClassRef)> {
    let mut causes: Vec<_> =
        tally.causes.iter().map(|(id, (sample, _))| (Reverse(sample.classes), sample.first, *id)).collect();
    causes.order();
    causes.iter().take(LISTED_CAUSES).map(|&(_, first, id)| (id, first)).collect()
}

/// `changes` describes the [`largest_causes`].
pub fn summarize(
    decider: &mut Decider,
    tally: &Tally,
    reading: &Reading,
    mut changes: Map<CauseId, Change>,
    outcomes: Outcomes,
    inventory: &Inventory,
    strict: bool,
) -> Summary {
    let mut errors = reading.errors(tally.counts.total);
    let files = account(reading, inventory, decider, tally, &mut errors);
    let warnings = warnings(decider, tally, reading, inventory);
    let (program, classes) = (&decider.program, tally.counts);
    let rules_out_pass = |warning: &Note| warning.code == IDLE_ITEM || (strict && !warning.allowed);
    let verdict = if classes.failed > 0 {
        Verdict::Fail
    } else if classes.passed == 0 || classes.undecided > 0 || !errors.is_empty() || warnings.iter().any(rules_out_pass)
    {
        Verdict::Inconclusive
    } else {
        Verdict::Pass
    };
    let undecided = tally.undecided.iter().map(|(at, message)| {
        let ClassPlace { file, index } = reading.place(*at);
        Problem { file, index: Some(index), message: message.clone() }
    });
    let coverage = program.sub_specs.iter().zip(&tally.coverage).map(|(sub_spec, counts)| Coverage {
        spec: sub_spec.name.clone(),
        item: sub_spec.item_label().map(str::to_owned),
        span: EditorSpan::new(&program.text, &sub_spec.span),
        entered: counts.entered,
        failed: counts.failed,
    });
    let causes = largest_causes(tally).into_iter().map(|(id, first)| {
        let (sample, sub_spec) = tally.causes[&id];
        let sub_spec = &program.sub_specs[sub_spec as usize];
        let Change { lost, gained } = changes.remove(&id).unwrap_or_default();
        let (spec, item) = (sub_spec.name.clone(), sub_spec.item_label().map(str::to_owned));
        Cause { id: id.to_string(), spec, item, classes: sample.classes, lost, gained, example: reading.place(first) }
    });
    let mut summary = Summary {
        version: 1,
        verdict,
        headline: String::new(),
        caveats: Vec::new(),
        outcomes: outcomes.at_fault,
        excused: outcomes.excused,
        ignored: Vec::new(),
        granularity: decider.locations.granularity,
        classes,
        errors,
        undecided: undecided.collect(),
        warnings,
        coverage: coverage.collect(),
        causes: causes.collect(),
        cause_count: tally.causes.len(),
        files,
        tables: reading.tables().cloned(),
        spec: program.text.clone(),
        figures: Vec::new(),
    };
    summary.ignored = ignored(program, tally, &summary);
    summary.caveats = caveats(&summary, outcomes.excused_classes);
    summary.headline = headline(&summary);
    summary
}
