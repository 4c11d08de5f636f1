//! CSV, for a spreadsheet. The verdict and whatever was not read have rows too, so that a sheet with
//! no violations cannot be taken for a pass.

use super::layout::Layout;
use super::phrases;
use crate::input::Problem;
use crate::report::model::{PathSet, Reason, Summary, Violation};

pub struct Csv;

/// The byte-order mark makes Excel read UTF-8.
const HEADER: &str = "\u{feff}kind,file,index,spec,traffic,ingress,missing,unexpected,details\r\n";
/// Excel refuses longer cells.
const MAX_CELL_CHARS: usize = 32_000;

/// Always quoted, and behind an apostrophe if a spreadsheet would take it for a formula.
fn cell(text: &str) -> String {
    let text: String = phrases::inert(text).chars().take(MAX_CELL_CHARS).collect();
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn row(kind: &str, file: &str, index: Option<u64>, details: &str) -> String {
    format!(
        "{kind},{},{},,,,,,{}\r\n",
        cell(file),
        index.map_or(String::new(), |index| index.to_string()),
        cell(details)
    )
}

fn details(reason: &Reason) -> String {
    let listed =
        |(title, set): (&str, &PathSet)| phrases::paths(set).map(|path| format!("{title}: {path}")).collect::<Vec<_>>();
    let comparisons = reason.comparisons.iter().map(phrases::comparison);
    reason
        .message
        .iter()
        .cloned()
        .chain(comparisons)
        .chain([("missing", &reason.missing), ("unexpected", &reason.unexpected)].into_iter().flat_map(listed))
        .collect::<Vec<_>>()
        .join("; ")
}

impl Layout for Csv {
    fn head(&self, summary: &Summary) -> String {
        let verdict = format!("{} ({})", phrases::verdict_line(summary), phrases::counts(summary));
        let problem = |kind, problem: &Problem| row(kind, &problem.file, problem.index, &problem.message);
        let mut head = HEADER.to_owned() + &row("verdict", "", None, &verdict);
        head.extend(summary.errors.iter().map(|error| problem("error", error)));
        head.extend(summary.undecided.iter().map(|class| problem("undecided", class)));
        for (kind, outcomes) in [("outcome", &summary.outcomes), ("excused", &summary.excused)] {
            head.extend(outcomes.iter().map(|outcome| row(kind, "", None, &phrases::outcome(outcome))));
        }
        head.extend(summary.ignored.iter().map(|line| row("note", "", None, line)));
        head.extend(summary.tables.iter().map(|tables| row("note", "", None, &phrases::tables(tables))));
        head.extend(summary.warnings.iter().map(|warning| row("warning", "", None, &phrases::note(warning))));
        head.extend(summary.files.iter().map(|file| row("file", &file.file, None, &phrases::file_use(file))));
        head
    }

    fn lead(&self, file: &str, index: u64, _: bool) -> String {
        format!("violation,{},{index},", cell(file))
    }

    fn body(&self, violation: &Violation, out: &mut Vec<u8>) {
        let each = |field: fn(&Reason) -> String| violation.reasons.iter().map(field).collect::<Vec<_>>().join("; ");
        let cells = [
            each(|reason| reason.spec.to_string()),
            phrases::traffic(&violation.traffic, 100),
            violation.ingress.join(", "),
            each(|reason| reason.missing.count.clone()),
            each(|reason| reason.unexpected.count.clone()),
            each(details),
        ];
        out.extend((cells.map(|text| cell(&text)).join(",") + "\r\n").bytes());
    }

    fn tail(&self, _: &Summary) -> String {
        String::new()
    }
}
