//! The wording that all formats for people share. It is plain text, for each format to escape.

use crate::input::Problem;
use crate::report::model::{Cause, Note, PathSet, Reason, Summary, Verdict, Violation};
use crate::report::traffic::{Traffic, by_piece};
use crate::routing::Understood;
use crate::verify::Link;

/// A decimal number with its digits in threes.
pub fn grouped(digits: impl ToString) -> String {
    let digits = digits.to_string();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return digits;
    }
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(",")
}

pub fn counted(number: u64, one: &str, many: &str) -> String {
    format!("{} {}", grouped(number), if number == 1 { one } else { many })
}

/// Text with nothing in it that a terminal would obey, or that would reorder what is around it.
pub fn inert(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if is_active(c) { out.extend(c.escape_unicode()) } else { out.push(c) }
    }
    out
}

pub fn is_active(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

fn some_of(items: impl ExactSizeIterator<Item = String>, shown: usize) -> String {
    let more = items.len().saturating_sub(shown);
    let listed = items.take(shown).collect::<Vec<_>>().join(", ");
    if more == 0 { listed } else { format!("{listed} and {} more", grouped(more)) }
}

pub fn verdict_word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "PASS",
        Verdict::Fail => "FAIL",
        Verdict::Inconclusive => "INCONCLUSIVE",
    }
}

/// One sentence that says why the verdict is what it is.
pub fn headline(summary: &Summary) -> String {
    let classes = summary.classes;
    let of_all = |number: u64, one, many| {
        format!(
            "{} of {} {}",
            grouped(number),
            counted(classes.total, "flow class", "flow classes"),
            if number == 1 { one } else { many }
        )
    };
    match summary.verdict {
        Verdict::Fail => of_all(classes.failed, "breaks the spec", "break the spec"),
        Verdict::Pass => of_all(classes.passed, "meets the spec", "meet the spec"),
        Verdict::Inconclusive if !summary.errors.is_empty() => "some input could not be read".to_owned(),
        Verdict::Inconclusive if classes.undecided > 0 => of_all(classes.undecided, "is undecided", "are undecided"),
        Verdict::Inconclusive if classes.passed == 0 => "no flow class was checked".to_owned(),
        Verdict::Inconclusive => "no violation, but a strict check allows no warnings".to_owned(),
    }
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

/// A warning on one line.
pub fn note(note: &Note) -> String {
    let line = note.span.as_ref().map(|span| format!(" (line {})", span.line));
    let example = note.example.as_ref().map(|place| format!(" (first: {} #{})", place.file, place.index));
    let help = note.help.as_ref().map(|help| format!("; {help}"));
    [Some(note.message.clone()), line, example, help].into_iter().flatten().collect()
}

pub fn cause(cause: &Cause) -> String {
    let link = |link: &Link| {
        format!("{} → {}", link.from.as_deref().unwrap_or("(ingress)"), link.to.as_deref().unwrap_or("(egress)"))
    };
    let parts = [("lost", &cause.lost), ("gained", &cause.gained)].into_iter().filter(|(_, links)| !links.is_empty());
    let parts: Vec<String> =
        parts.map(|(verb, links)| format!("{verb} {}", some_of(links.iter().map(link), 6))).collect();
    if parts.is_empty() { "no link changed".to_owned() } else { parts.join("; ") }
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
        self.lines.push((0, format!("breaks {}", reason.spec)));
        for comparison in &reason.comparisons {
            let value = comparison.value.as_ref().map_or(String::new(), |value| format!(": it is {}", grouped(value)));
            self.lines.push((1, format!("{} is {}{value}", comparison.text, comparison.holds)));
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
