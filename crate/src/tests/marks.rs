//! A change that only marks show is never a clean pass, and marks that go with their paths are no change.

use std::sync::Arc;

use serde_json::json;

use super::harness::{Case, SAME, assert_has, case, column, graph, record, text};
use crate::network::{BundleId, FlowClass, Hop, Names, Side};
use crate::report::describe;
use crate::verify::{Decider, Decision, Status};

/// Paths are parted by commas, and `e:leaves_by_1` is a hop with a mark.
fn class(names: &mut Names, before: &str, after: &str) -> FlowClass {
    let mut class = FlowClass::default();
    for (side, paths) in [(Side::Before, before), (Side::After, after)] {
        for path in paths.split(',') {
            let hop = |word: &str| {
                let parts: Vec<String> = word.split(':').map(|part| part.replace('_', " ")).collect();
                [Hop {
                    node: names.node(&parts[0]).unwrap(),
                    bundle: BundleId::NONE,
                    marks: names.marks(&parts[1..]).unwrap(),
                }]
            };
            let hops: Vec<[Hop; 1]> = path.split_whitespace().map(hop).collect();
            class.graph_mut(side).add_paths(hops.iter().map(|hop| &hop[..]));
        }
    }
    class.seal();
    class
}

/// The messages if it fails, and else the marks that changed.
fn outcome(spec: &str, before: &str, after: &str) -> String {
    let (mut names, mut decision) = (Names::default(), Decision::default());
    let class = class(&mut names, before, after);
    let mut decider = Decider::new(spec, Arc::default(), None).unwrap();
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
fn a_passing_class_names_the_marks_that_changed() {
    #[rustfmt::skip]
    let rows = [
        ("a e:leaves_by_1", "a e:leaves_by_2", "before e leaves by 1, after e leaves by 2"),
        ("a f:NAT t", "a f t", "before f NAT"),
        ("a f:NAT t, a f t", "a f t, a f:NAT t, a f t", ""),
        // From one path to another.
        ("a f:NAT t, b f t", "a f t, b f:NAT t", "before f NAT, after f NAT"),
        ("a x e:leaves_by_1, a y e:leaves_by_2", "a x e:leaves_by_2, a y e:leaves_by_1", "before e leaves by 1, before e leaves by 2, after e leaves by 1, after e leaves by 2"),
        // With the path moving too.
        ("a f1:NAT t", "a f2 t", "before f1 NAT"),
        ("a f1:NAT t", "a f2:NAT t", ""),
        ("a f1:NAT t", "a f2:NAT t, a f3 t", "before f1 NAT, after f2 NAT"),
        ("a x e:leaves_by_1", "a y e:leaves_by_2", "before e leaves by 1, after e leaves by 2"),
        ("a e1:leaves_by_1 isp", "a e2:leaves_by_2 isp", ""),
        ("a e:leaves_by_1 isp1, a e:leaves_by_2 isp2", "a e:leaves_by_2 isp2", ""),
    ];
    for (before, after, expected) in rows {
        assert_eq!(outcome("spec s := .* : any(.*)", before, after), expected, "{before} to {after}");
    }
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
