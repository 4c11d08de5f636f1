//! JUnit XML, for CI dashboards: one test for the run as a whole, and a failing one for each violation.

use super::layout::Layout;
use super::phrases;
use super::words::markup_escaped as escape;
use crate::report::model::{Summary, Verdict, Violation};

pub struct Junit;

fn lines(lines: impl Iterator<Item = String>) -> String {
    lines.map(|line| escape(&line) + "\n").collect()
}

impl Layout for Junit {
    fn head(&self, summary: &Summary) -> String {
        let problems = lines(summary.errors.iter().chain(&summary.undecided).map(phrases::problem));
        let has_error = summary.verdict == Verdict::Inconclusive || !problems.is_empty();
        let headline = escape(&summary.headline);
        let error = if has_error { format!("<error message=\"{headline}\">{problems}</error>") } else { String::new() };
        let files = summary.files.iter().map(|file| format!("{}: {}", file.file, phrases::file_use(file)));
        let notes = lines(
            [phrases::verdict_line(summary), phrases::counts(summary)]
                .into_iter()
                .chain(phrases::outcome_lines(summary))
                .chain(summary.ignored.iter().cloned())
                .chain(summary.warnings.iter().map(phrases::note))
                .chain(files),
        );
        let failed = summary.classes.failed;
        let counts =
            format!("name=\"rela\" tests=\"{}\" failures=\"{failed}\" errors=\"{}\"", failed + 1, u8::from(has_error));
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n<testsuite {counts}>\n\
             <testcase classname=\"rela\" name=\"the input is read and decided\">{error}<system-out>{notes}</system-out></testcase>\n"
        )
    }

    fn lead(&self, file: &str, index: u64, _: bool) -> String {
        format!("<testcase classname=\"{}\" name=\"flow class {index}\">", escape(file))
    }

    fn body(&self, violation: &Violation, out: &mut Vec<u8>) {
        let specs = escape(&violation.reasons.iter().map(|reason| &*reason.spec).collect::<Vec<_>>().join(", "));
        let text = lines(phrases::outline(violation, 10).into_iter().map(|(depth, line)| "  ".repeat(depth) + &line));
        out.extend(format!("<failure message=\"breaks {specs}\">{text}</failure></testcase>\n").bytes());
    }

    fn tail(&self, _: &Summary) -> String {
        "</testsuite>\n</testsuites>\n".to_owned()
    }
}
