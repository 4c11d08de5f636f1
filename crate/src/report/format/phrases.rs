//! The wording that all formats for people share. It is plain text, for each format to escape.

use super::words::some_of;
pub use super::words::{counted, flow_classes, grouped, inert, is_active};
use crate::input::Problem;
use crate::report::file_use::{FileRole, FileUse};
use crate::report::model::{Comparison, Coverage, Note, PathSet, Reason, Summary, Verdict, Violation};
use crate::report::outcomes::Outcome;
use crate::report::traffic::{Traffic, by_piece};
use crate::routing::Understood;

const SHOWN_MARKS: usize = 20;

pub fn verdict_word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "PASS",
        Verdict::Fail => "FAIL",
        Verdict::Inconclusive => "INCONCLUSIVE",
    }
}

pub fn verdict_line(summary: &Summary) -> String {
    format!("{}: {}", verdict_word(summary.verdict), summary.headline)
}

/// What stands under an outcome's sentence.
pub fn outcome_detail(outcome: &Outcome) -> String {
    let classes = flow_classes(outcome.classes);
    if outcome.detail.is_empty() { classes } else { format!("{classes}; {}", outcome.detail) }
}

pub fn outcome(outcome: &Outcome) -> String {
    format!("{} ({})", outcome.text, outcome_detail(outcome))
}

pub fn outcome_lines(summary: &Summary) -> impl Iterator<Item = String> {
    let excused = summary.excused.iter().map(|one| format!("excused: {}", outcome(one)));
    summary.outcomes.iter().map(outcome).chain(excused)
}

/// What the spec asks nothing of.
pub fn waivers(summary: &Summary) -> Vec<String> {
    let mut lines = summary.ignored.clone();
    if summary.classes.unchecked > 0 {
        lines.push(format!(
            "{} not checked at all",
            counted(summary.classes.unchecked, "flow class is", "flow classes are")
        ));
    }
    let allowed = summary.warnings.iter().filter(|warning| warning.allowed);
    lines.extend(allowed.map(|warning| format!("the warning {} is allowed: {}", warning.code, warning.message)));
    lines
}

pub fn counts(summary: &Summary) -> String {
    let classes = summary.classes;
    let [passed, failed, unchecked, undecided] =
        [classes.passed, classes.failed, classes.unchecked, classes.undecided].map(grouped);
    format!(
        "{passed} passed, {failed} failed, {unchecked} unchecked, {undecided} undecided, at {} granularity",
        summary.granularity
    )
}

pub fn problem(problem: &Problem) -> String {
    match problem.index {
        Some(index) => format!("{} #{index}: {}", problem.file, problem.message),
        None if problem.file.is_empty() => problem.message.clone(),
        None => format!("{}: {}", problem.file, problem.message),
    }
}

/// What a file was taken for, and what it gave.
pub fn file_use(file: &FileUse) -> String {
    let mut facts = vec![file.capture.as_ref().map_or(&file.format, |capture| &capture.dialect).clone()];
    facts.extend(file.side.map(|side| side.to_string()));
    match (file.role, file.records) {
        (FileRole::Change, Some(classes)) => facts.push(flow_classes(classes)),
        (_, Some(records)) => facts.push(counted(records, "record", "records")),
        (FileRole::Unused, _) => facts.push("unused".to_owned()),
        _ => {}
    }
    facts.extend(file.devices.map(|devices| counted(devices, "device", "devices")));
    if let Some(capture) = &file.capture {
        facts.push(some_of(capture.devices.iter().cloned(), 3));
        facts.push(counted(capture.routes, "route", "routes"));
        if !capture.passed_over.is_empty() {
            facts.push(format!("passed over: {}", some_of(capture.passed_over.iter().cloned(), 5)));
        }
    }
    facts.retain(|fact| !fact.is_empty());
    facts.join(", ")
}

/// A warning on one line.
pub fn note(note: &Note) -> String {
    let line = note.span.as_ref().map(|span| format!(" (line {})", span.line));
    let example = note.example.as_ref().map(|place| format!(" (first: {} #{})", place.file, place.index));
    let help = note.help.as_ref().map(|help| format!("; {help}"));
    [Some(note.message.clone()), note.allowed.then(|| " (allowed)".to_owned()), line, example, help]
        .into_iter()
        .flatten()
        .collect()
}

/// A sub-spec's name, and for an intent, its item.
pub fn sub_spec(name: &str, item: Option<&str>) -> String {
    item.map_or_else(|| name.to_owned(), |item| format!("{name}: {item}"))
}

pub fn covered(row: &Coverage) -> String {
    sub_spec(&row.spec, row.item.as_deref())
}

pub fn comparison(comparison: &Comparison) -> String {
    let ingress = comparison.ingress.as_ref().map(|ingress| format!("from {ingress}, "));
    let value = comparison.value.as_ref().map(|value| format!(": it is {}", grouped(value)));
    let bound = comparison.bound.as_ref().map(|bound| format!(", against {}", grouped(bound)));
    let claim = format!("{} is {}", comparison.text, comparison.holds);
    [ingress, Some(claim), value, bound].into_iter().flatten().collect()
}

pub fn tables(tables: &Understood) -> String {
    format!(
        "{} worked out, and {} at which paths leave the captured devices; {}",
        counted(tables.links.len() as u64, "link", "links"),
        counted(tables.unknown_next_hops.len() as u64, "next hop", "next hops"),
        tables.note
    )
}

pub fn traffic(keys: &[Traffic], shown: usize) -> String {
    if keys.is_empty() {
        "(not given)".to_owned()
    } else {
        some_of(by_piece(keys).into_iter().map(Traffic::piece), shown)
    }
}

pub fn paths(set: &PathSet) -> impl Iterator<Item = String> {
    set.paths.iter().map(|path| if path.is_empty() { "(no hops)".to_owned() } else { path.join(" → ") })
}

/// A violation as an outline: each line with its depth. Each set shows at most `shown` paths.
pub fn outline(violation: &Violation, shown: usize) -> Vec<(usize, String)> {
    let mut outline = Outline { lines: vec![(0, format!("traffic: {}", traffic(&violation.traffic, shown)))], shown };
    if !violation.ingress.is_empty() {
        outline
            .lines
            .push((0, format!("ingress at fault: {}", some_of(violation.ingress.iter().map(ToString::to_string), 10))));
    }
    outline.set(0, "before", &violation.before);
    outline.set(0, "after", &violation.after);
    for end in &violation.dispositions {
        outline.lines.push((0, format!("{}: {} at {}", end.side, end.disposition, end.node)));
    }
    for mark in violation.marks.iter().take(SHOWN_MARKS) {
        outline.lines.push((0, format!("{}: {} {}", mark.side, mark.node, mark.mark)));
    }
    if violation.marks.len() > SHOWN_MARKS {
        outline.lines.push((0, format!("and {} more marks", grouped(violation.marks.len() - SHOWN_MARKS))));
    }
    outline.lines.extend(violation.routes.iter().flat_map(|routes| routes.outline(shown)));
    for reason in &violation.reasons {
        outline.reason(reason);
    }
    outline.lines
}

struct Outline {
    lines: Vec<(usize, String)>,
    shown: usize,
}

impl Outline {
    fn set(&mut self, depth: usize, title: &str, set: &PathSet) {
        let size = match set.count.as_str() {
            "0" => "no paths".to_owned(),
            "1" => "1 path".to_owned(),
            "infinite" => "infinitely many paths".to_owned(),
            count => format!("{} paths", grouped(count)),
        };
        let is_whole = set.count == set.paths.len().min(self.shown).to_string();
        self.lines.push((depth, format!("{title}: {size}{}", if is_whole { "" } else { ", such as" })));
        self.lines.extend(paths(set).take(self.shown).map(|path| (depth + 1, path)));
    }

    fn sets<const N: usize>(&mut self, depth: usize, sets: [(&str, Option<&PathSet>); N]) {
        for (title, set) in sets {
            if let Some(set) = set.filter(|set| set.count != "0") {
                self.set(depth, title, set);
            }
        }
    }

    fn reason(&mut self, reason: &Reason) {
        if let Some(message) = &reason.message {
            self.lines.push((0, format!("breaks {}: {message}", reason.spec)));
            self.sets(1, [("lost", Some(&reason.missing)), ("at fault", Some(&reason.unexpected))]);
            return;
        }
        self.lines.push((0, format!("breaks {}", reason.spec)));
        for comparison in &reason.comparisons {
            self.lines.push((1, self::comparison(comparison)));
            self.sets(
                2,
                [
                    ("only on the left", comparison.missing.as_ref()),
                    ("only on the right", comparison.unexpected.as_ref()),
                ],
            );
        }
        if reason.comparisons.is_empty() {
            let origin = reason.from_before.as_ref().filter(|&origin| *origin != reason.missing);
            let real = reason.from_after.as_ref().filter(|&real| *real != reason.unexpected);
            self.sets(
                1,
                [
                    ("missing", Some(&reason.missing)),
                    ("expected because of", origin),
                    ("unexpected", Some(&reason.unexpected)),
                    ("which stands for", real),
                ],
            );
        }
    }
}
