//! The sentence beside the verdict. Where a pass says less than it seems to, the sentence says so too.

use super::format::words::{counted, flow_classes, grouped, in_words};
use super::model::{IDLE_ITEM, Summary, Verdict};
use crate::rir::{Action, Program};
use crate::verify::Tally;

/// Each `ignore` item that applied to something, as it is written.
pub fn ignored(program: &Program, tally: &Tally, summary: &Summary) -> Vec<String> {
    let mut lines = Vec::new();
    for ((sub_spec, counts), row) in program.sub_specs.iter().zip(&tally.coverage).zip(&summary.coverage) {
        if counts.entered > 0 && program.item(sub_spec).is_some_and(|item| matches!(item.action, Action::Ignore)) {
            let item = program.excerpt(&sub_spec.span);
            lines.push(format!("{item} (line {}) applies to {}", row.span.line, flow_classes(counts.entered)));
        }
    }
    lines
}

/// Of a pass, each after "but it". `harmed` is the number of classes with excused harm.
pub fn caveats(summary: &Summary, harmed: u64) -> Vec<String> {
    let mut caveats = Vec::new();
    if summary.verdict != Verdict::Pass {
        return caveats;
    }
    if harmed > 0 {
        caveats.push(format!("excuses new drops or loops in {}", flow_classes(harmed)));
    }
    if summary.coverage.iter().all(|row| row.entered == 0) {
        caveats.push("checked no path".to_owned());
    }
    match (summary.classes.unchecked, summary.ignored.is_empty()) {
        (0, true) => {}
        (0, false) => caveats.push("ignores some traffic".to_owned()),
        (unchecked, true) => caveats.push(format!("leaves {} unchecked", flow_classes(unchecked))),
        (unchecked, false) => caveats.push(format!("ignores {}", flow_classes(unchecked))),
    }
    if !summary.warnings.is_empty() {
        caveats.push(format!("has {}", counted(summary.warnings.len() as u64, "warning", "warnings")));
    }
    caveats
}

pub fn headline(summary: &Summary) -> String {
    let counts = summary.classes;
    let of_all = |number: u64, one, many| {
        format!("{} of {} {}", grouped(number), flow_classes(counts.total), if number == 1 { one } else { many })
    };
    match summary.verdict {
        Verdict::Fail => of_all(counts.failed, "breaks the spec", "break the spec"),
        Verdict::Pass => {
            let but = if summary.caveats.is_empty() { "" } else { ", but it " };
            of_all(counts.passed, "meets the spec", "meet the spec") + but + &in_words(&summary.caveats)
        }
        Verdict::Inconclusive if !summary.errors.is_empty() => "some input could not be read".to_owned(),
        Verdict::Inconclusive if counts.undecided > 0 => of_all(counts.undecided, "is undecided", "are undecided"),
        Verdict::Inconclusive if counts.passed == 0 => "no flow class was checked".to_owned(),
        Verdict::Inconclusive if summary.warnings.iter().any(|warning| warning.code == IDLE_ITEM) => {
            "no violation, but a part of the intent did nothing".to_owned()
        }
        Verdict::Inconclusive => "no violation, but a strict check allows no warnings".to_owned(),
    }
}
