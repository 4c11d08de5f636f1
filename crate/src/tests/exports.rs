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
fn markdown_html_and_junit_hold_no_markup_of_the_users() {
    for format in ["markdown", "html", "junit"] {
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
    for (format, sign) in
        [("csv", "INCONCLUSIVE"), ("markdown", "# INCONCLUSIVE"), ("html", "<h1>INCONCLUSIVE"), ("junit", "<error ")]
    {
        let text = cut.start().unwrap().export(format);
        assert_has(&text, sign);
        assert_has(&text, "cut off");
    }
}

#[test]
fn a_ticket_has_the_spec_the_files_and_what_was_excused() {
    let spec =
        "// </pre> ``` <script>\nintent i := block for (dstPrefix == 10.0.0.1), ignore for (dstPrefix == 10.0.0.2)";
    let case =
        case(spec, flows(&[("10.0.0.1", "s t", "s drop"), ("10.0.0.2", "s t", "s t")])).file("abc", r#"{"s": "G"}"#);
    let mut run = case.start().unwrap();
    for format in ["markdown", "html", "csv", "junit"] {
        let text = run.export(format);
        assert_has(
            &text,
            "PASS: 1 of 2 flow classes meets the spec, but it excuses new drops or loops in 1 flow class",
        );
        assert_has(&text, "Traffic to 10.0.0.1 is now dropped at s");
    }
    let (markdown, html) = (run.export("markdown"), run.export("html"));
    assert_has(&markdown, &format!("````\n{spec}\n````\n"));
    // As `sha256sum` gives it.
    assert_has(&markdown, "| 10 | 3b1a8499ef07e5bc5d4759f4b75a251142911b8128255bf60313dce102cdefb4 |");
    assert_has(&html, "// &lt;/pre&gt; ``` &lt;script&gt;\n");
    for text in [markdown, html] {
        assert_has(&text, "ignore for (dstPrefix == 10.0.0.2) (line 2) applies to 1 flow class");
        assert_has(&text, concat!("Rela ", env!("CARGO_PKG_VERSION")));
    }
    assert!(!run.export("json").contains("sha"));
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
