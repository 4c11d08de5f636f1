//! A change that only marks show is never a clean pass, and marks that go with their paths are no change.

use serde_json::json;

use super::harness::{Case, SAME, assert_has, case, column, graph, record, text};
use crate::network::Granularity;
use crate::report::describe;
use crate::verify::testing::{Fixture, fixture};
use crate::verify::{Decision, Status};

/// The messages if it fails, and else the marks that changed.
fn outcome(spec: &str, before: &str, after: &str) -> String {
    let Fixture { names, class, mut decider } = fixture(spec, Granularity::Device, before, after);
    let mut decision = Decision::default();
    decider.decide(&names, &class, &mut decision).unwrap();
    if decision.status == Status::Failed {
        let reasons = describe(&decider, &names, &class, &decision).unwrap().reasons;
        return reasons.into_iter().filter_map(|reason| reason.message).collect();
    }
    assert_eq!((decision.status, decision.concerns.is_empty()), (Status::Passed, decision.changed_marks.is_empty()));
    decision
        .changed_marks
        .iter()
        .map(|mark| format!("{} {} {}", mark.side, mark.node, mark.mark))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn under_an_intent_a_path_that_stays_keeps_its_marks() {
    #[rustfmt::skip]
    let rows = [
        ("nochange", "a f:NAT t, b t", "a f t, b t", "traffic from a takes the same hops, but fares otherwise (lost: f NAT)"),
        ("drain('x')", "a x t, a f t", "a f:NAT t", "traffic from a takes the same hops, but fares otherwise (new: f NAT)"),
        ("rename('f', 'g')", "a f:NAT t", "a g t", "traffic from a takes the same hops, but fares otherwise (lost: g NAT)"),
        ("rename('f', 'g')", "a f:NAT t", "a g:NAT t", ""),
        ("drain('f1')", "a f1:NAT t", "a f2 t", "before f1 NAT"),
        ("ignore from ('a')", "a f:NAT t, b t", "a f t, b t", ""),
        ("block", "a t:ACCEPTED", "a t:DENIED_IN drop", ""),
        ("via('t')", "a t:DENIED_IN drop", "a t:ACCEPTED", ""),
    ];
    for (items, before, after, expected) in rows {
        assert_eq!(outcome(&format!("intent i := {items}"), before, after), expected, "{items}: {before} to {after}");
    }
}

#[test]
fn a_class_that_is_cut_out_keeps_its_marks_and_its_ports() {
    for (hops, name) in [("a f@e1", "change.json"), ("a f a f@e1", "paths.txt")] {
        let paths = format!("flow 10.0.0.1 tcp port 443\nbefore {hops} ['NAT'] ['no host'] t\nafter {hops} t\nend\n");
        let original = case("intent i := ignore for (dstPort != 443)", paths);
        let files = original.start().unwrap().ask("extract", json!({ "at": { "part": 0, "offset": 0 } }));
        let again = case(&original.spec, text(&files[0]["text"])).report();
        assert_eq!(files[0]["name"], name);
        assert_eq!(again["violations"], original.report()["violations"]);
        assert_eq!(column(&again["violations"][0]["marks"], "mark"), ["NAT", "no host"]);
    }
}

#[test]
fn reports_show_marks_and_name_their_change() {
    let with_mark = |mark: &str| {
        let mut paths = graph("a>e", "a", "e");
        paths["pathMarks"] = json!([{ "node": "e", "marks": [mark] }]);
        paths
    };
    let change = record("10.0.0.1", &with_mark("leaves by 1"), &with_mark("leaves by 2")).to_string();
    let report = Case { strict: true, ..case(SAME, &change) }.report();
    assert_eq!(
        (text(&report["verdict"]), column(&report["warnings"], "code")),
        ("inconclusive", vec!["marks-changed"])
    );
    assert_has(text(&report["warnings"][0]["message"]), "(before: e leaves by 1; after: e leaves by 2)");
    let unchecked = case(&format!("{SAME}pspec p := (qos == 9) -> same"), &change).report();
    assert_eq!(unchecked["warnings"][0]["code"], "uncovered-traffic");
    let failing = case("intent i := nochange", &change);
    assert_eq!(
        failing.report()["violations"][0]["marks"][1],
        json!({ "side": "after", "node": "e", "mark": "leaves by 2" })
    );
    assert_has(&failing.start().unwrap().export("markdown"), "- after: e leaves by 2");
}
