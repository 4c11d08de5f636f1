//! Users' text stays text in every format, and no format hides the verdict.

use super::harness::{SAME, assert_has, case, flow, flows, graph, record};

fn export(format: &str) -> String {
    let paths = flow("'=cmd()' '<img src=x onerror=alert(1)>'", "'=cmd()' '[x](y)|\u{1b}[2J\"&'");
    let mut hostile = case(SAME, paths);
    hostile.files[0].0 = "@file".to_owned();
    hostile.start().unwrap().export(format)
}

#[test]
fn csv_has_no_formula_and_parses_back() {
    let csv = export("csv");
    let rows: Vec<_> = csv::Reader::from_reader(csv.as_bytes()).into_records().map(Result::unwrap).collect();
    assert!(rows.iter().flatten().all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    assert_eq!(
        rows.iter().find(|row| &row[0] == "violation").unwrap().iter().take(8).collect::<Vec<_>>(),
        ["violation", "'@file", "0", "same", "10.0.0.1", "'=cmd()", "1", "1"]
    );
}

#[test]
fn markdown_and_junit_hold_no_markup_of_the_users() {
    for format in ["markdown", "junit"] {
        let text = export(format);
        assert_has(&text, "&lt;img src=x onerror=alert(1)&gt;");
        assert!(!text.contains("<img") && !text.contains('\u{1b}'), "{text}");
    }
    assert_has(&export("markdown"), "\\[x\\](y)\\|");
    assert_has(&export("junit"), "tests=\"2\" failures=\"1\" errors=\"0\"");
}

#[test]
fn an_inconclusive_run_does_not_look_like_a_pass() {
    let cut = case(SAME, flows(&[("10.0.0.1", "a", "a"); 2]).replace("end", ""));
    for (format, sign) in [("csv", "INCONCLUSIVE"), ("markdown", "# INCONCLUSIVE"), ("junit", "<error ")] {
        let text = cut.start().unwrap().export(format);
        assert_has(&text, sign);
        assert_has(&text, "cut off");
    }
}

#[test]
fn json_holds_nothing_that_a_terminal_obeys() {
    let name = "a\u{9b}2J\u{7f}\u{202e}\u{200f}é";
    let change = record("10.0.0.1", &graph("", name, name), &graph("", "b", "b")).to_string();
    let mut case = case(SAME, change);
    case.files[0].0 = name.to_owned();
    let json = case.start().unwrap().export("json");
    assert!(json.chars().all(|c| c == 'é' || c == '\n' || (' '..='~').contains(&c)), "{json}");
    let violation = &case.report()["violations"][0];
    assert_eq!((&violation["file"], &violation["before"]["paths"][0][0]), (&name.into(), &name.into()));
}
