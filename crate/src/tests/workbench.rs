//! What the page asks of a finished run.

use serde_json::{Value, json};

use super::harness::{Case, SAME, assert_has, case, flow, flows, list, text};

fn first_class(request: &str, spec: &str, paths: &str) -> Value {
    let case = case(spec, paths).file("l", "name,group,owner\na,A,x\nb,B,x\nc,B,x\nsecret,S,x\n");
    case.start().unwrap().ask(request, json!({ "at": { "part": 0, "offset": 0 } }))
}

#[test]
fn only_the_links_that_break_the_spec_are_marked() {
    for (spec, before, after, breaking) in [
        (SAME, "s a t", "s b t", "a>t b>t s>a s>b"),
        (SAME, "u s t", "u s t, u s drop", "s>drop"),
        ("spec s := .* : any('s' 'b' 't')", "s a t", "s b c t", "b>c c>t"),
        ("spec s := { . : preserve; .* : any('s' 'b' 't') }", "u s a t", "u s a t", "a>t s>a"),
        ("spec s := .* : replace('s' 'a', 's' ('b' | 'c'))", "s a", "s b", "s>c"),
    ] {
        let detail = first_class("detail", spec, &flow(before, after));
        let links = list(&detail["graph"]["links"]).iter().filter(|link| link["breaks"] == true);
        assert_eq!(
            links.map(|link| format!("{}>{}", text(&link["from"]), text(&link["to"]))).collect::<Vec<_>>().join(" "),
            breaking,
            "{spec}"
        );
    }
}

#[test]
fn only_the_links_of_a_loop_are_marked_as_one() {
    let looping = |paths: &str| {
        let detail = first_class("detail", SAME, paths);
        let links = list(&detail["graph"]["links"]).iter().filter(|link| link["loops"] == true);
        links.map(|link| format!("{}>{}", text(&link["from"]), text(&link["to"]))).collect::<Vec<_>>().join(" ")
    };
    // Two loops, and a link from one to the other.
    let edges = json!({ "s": { "a": [] }, "a": { "b": [] }, "b": { "a": [], "c": [] }, "c": { "d": [] },
        "d": { "e": [] }, "e": { "c": [], "t": [] } });
    let graph = json!({ "nodeToOutEdgesMap": edges, "sourceNodes": ["s"], "sinkNodes": ["t"] });
    let change = json!([{ "ipTrafficKeys": [{ "dstIp": "10.0.0.1" }], "graphBefore": graph, "graphAfter": graph }]);
    assert_eq!(looping(&change.to_string()), "a>b b>a c>d d>e e>c");
    // A hairpin comes back to a node, and is no loop.
    assert_eq!(looping(&flow("s t", "s a s t")), "");
}

#[test]
fn each_item_and_branch_has_the_links_of_its_paths() {
    for (spec, before, after, sub_spec, expected) in [
        ("intent i := drain('a')", "s a t, u b t", "s b t, u b t", 0, "a>t s>a"),
        ("intent i := drain('a')", "s a t, u b t", "s b t, u b t", 1, "b>t s>b u>b"),
        ("intent i := via('b') from ('s')", "s a t, u c t", "s b t, u c t", 0, "a>t b>t s>a s>b"),
        ("intent i := rename('a', 'b')", "s a t, u t", "s b t, u t", 0, "a>t b>t s>a s>b"),
        ("intent i := keep(1) for (qos == 9)", "s a t", "s a t", 0, ""),
        ("spec s := { 's' .* : preserve } else { .* : preserve }", "s a t, u b t", "s a t, u b t", 1, "b>t u>b"),
    ] {
        let detail = first_class("detail", spec, &flow(before, after));
        let links =
            list(&detail["graph"]["links"]).iter().filter(|link| list(&link["subjectOf"]).contains(&json!(sub_spec)));
        let links: Vec<String> = links.map(|link| format!("{}>{}", text(&link["from"]), text(&link["to"]))).collect();
        assert_eq!(links.join(" "), expected, "{spec}");
    }
}

#[test]
fn a_class_that_did_not_fail_says_why() {
    let passed = first_class("detail", SAME, &flow("s a@e0@e1", "s a@e0@e1"));
    assert_eq!((&passed["entered"], &passed["graph"]["links"][0]["after"]), (&json!(["same"]), &json!(["e0", "e1"])));
    assert_has(
        text(&first_class("detail", "pspec p := (qos == 1) -> .* : drop", &flow("a", "a"))["notes"][0]),
        "no guard",
    );
    assert_has(text(&first_class("detail", SAME, "before a\nend")["notes"][0]), "no `after` line");
}

#[test]
fn a_class_is_cut_out_with_only_the_locations_that_it_needs() {
    let locations = |spec| {
        serde_json::from_str::<Value>(text(&first_class("extract", spec, &flow("a s a", "b"))[1]["text"])).unwrap()
    };
    assert_eq!(locations(SAME), json!({ "a": { "group": "A" }, "b": { "group": "B" } }));
    assert_eq!(
        locations("spec s := .* : replace(.*, where(group == 'B'))").as_object().unwrap().keys().collect::<Vec<_>>(),
        ["a", "b", "c"]
    );
}

#[test]
fn classes_are_filtered() {
    let paths = flows(&[("10.0.0.1", "s a", "s Core1"), ("10.1.0.0/16", "s a", "s a"), ("2001:db8::1", "s a", "none")]);
    let case = case("spec core := .* 'Core1' : preserve spec rest := .* : preserve spec s := core else rest", paths)
        .file("l", "{\"Core1\": \"spine\"}");
    let mut run = case.start().unwrap();
    let outcome = run.report()["outcomes"][0]["id"].take();
    for (query, expected) in [
        (json!({ "status": "failed" }), json!([0, 2])),
        (json!({ "changed": false }), json!([1])),
        (json!({ "spec": "core" }), json!([0])),
        (json!({ "outcome": outcome }), json!([2])),
        (json!({ "search": "10.1.2.3" }), json!([1])),
        (json!({ "search": "10.0.0.0/8", "status": "passed" }), json!([1])),
        (json!({ "search": "2001:d" }), json!([2])),
        (json!({ "search": "core" }), json!([0])),
        (json!({ "search": "SPINE" }), json!([0])),
        (json!({ "place": { "file": "paths", "index": 1 } }), json!([1])),
    ] {
        let rows = run.ask("list", json!({ "query": query, "offset": 0, "limit": 9 }))["rows"].take();
        assert_eq!(list(&rows).iter().map(|row| row["index"].clone()).collect::<Value>(), expected, "{query}");
    }
}

#[test]
fn a_question_that_the_next_check_overtakes_leaves_no_trace() {
    let paths = flows(&[("10.0.0.1", "s a", "s b"), ("10.0.0.2", "s a", "s a"), ("10.0.0.3", "s a", "s b")]);
    for workers in [1, 2] {
        let case = Case { workers, part_bytes: 16, ..case(SAME, &paths) };
        let mut run = case.start().unwrap();
        let report = run.report();
        for query in [json!({ "status": "failed" }), json!({ "outcome": report["outcomes"][0]["id"] })] {
            let question = json!({ "query": query, "offset": 0, "limit": 9 });
            for turns in 0..4 {
                run.recheck_during(json!({ "list": question }), turns, SAME);
                assert_eq!(run.ask("list", question.clone())["total"], 2, "{query} after {turns} turns");
                assert_eq!(run.report(), report);
            }
        }
    }
}
