//! What intents say, and the grammar that came with them.

use serde_json::{Value, json};

use super::harness::{Case, SAME, analyze, assert_has, case, column, flow, flows, graph, list, listed, record, text};

/// The items, the paths before and after, and the messages of the reasons.
#[rustfmt::skip]
const ROWS: &[[&str; 4]] = &[
    ["drain('c1')", "a c1 t, a c2 t", "a c2 t", ""],
    ["drain('c1')", "a c1 t, b c1 t", "a c2 t, b c1 t", "b still sends 10.0.0.1 through c1"],
    ["drain('c1')", "a c1 t, b c2 t", "a c2 t, b c1 t", "b now sends 10.0.0.1 through c1"],
    ["drain('c1')", "a c1 t, a c2 t", "a c3 t", "a also lost a path for 10.0.0.1 that went through nothing drained"],
    ["drain('c1')", "a c1 t, b t", "a t, b c2 t", "the paths from b for 10.0.0.1 changed, and no item allows that"],
    ["drain('c1')", "a c1 t, b c1 t", "none", "a and b no longer have a path for 10.0.0.1"],
    ["drain('c1')", "a c1 t", "a drop", "traffic from a to 10.0.0.1 is now dropped"],
    ["drain('c1')", "a c1 t", "a c2 t, a c3 drop", "a now sends 10.0.0.1 on a path that ends in a drop"],
    ["drain('c1')", "a c1 t", "a c2 u", "traffic from a to 10.0.0.1 now ends at u, where it did not end before"],
    ["drain('c1')", "a c1 t, c1 t", "a c2 t, c1 drop", ""],
    ["drain('a', 'c1')", "t c1 a", "t c1 a", "t still sends 10.0.0.1 through the link between a and c1"],
    ["drain('c1'), keep(2)", "a c1 t, a c2 t", "a c2 t", "a is left with 1 path, and keep(2) asks for 2"],
    ["drain('c1'), keep(2)", "a c1 t", "a c2 t", ""],
    ["drain('c1'), stretch(1)", "a c1 t", "a x y z t", "the longest path from a grows from 3 to 5 hops, more than stretch(1) allows"],
    ["add('c2')", "a c1 t", "a c2 t", ""],
    ["add('c2')", "a c1 t", "a c2 t, a c3 t", "a also gained a path for 10.0.0.1 that goes through nothing added"],
    ["via('fw')", "a t", "a fw t, a t", "a sends 10.0.0.1 on a path that does not pass fw"],
    ["via('fw')", "a t", "a fw drop", "traffic from a to 10.0.0.1 is dropped, and via('fw') asks that it is delivered"],
    ["via('fw')", "a t", "none", "a has no path for 10.0.0.1, and via('fw') asks for one"],
    ["via('fw') from ('a')", "a t, b t", "a fw t, b t", ""],
    ["block", "a t", "a drop, a t", "traffic from a to 10.0.0.1 is delivered, and should be blocked"],
    ["block", "a t, b t", "a drop", ""],
    ["rename('old', 'new')", "a old|red t", "a new|red t", ""],
    ["rename('x', 'y'), rename('y', 'x')", "a x y old:e0", "a y x old:e0", ""],
    ["rename('old', 'new')", "a old old:e0", "a new new:e0", ""],
    ["nochange, ignore from ('b')", "a t, b t", "a t, b drop", ""],
];

fn messages(report: &Value) -> String {
    list(&report["violations"])
        .iter()
        .flat_map(|found| column(&found["reasons"], "message"))
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn each_rule_has_its_sentence_and_a_correct_change_is_a_strict_pass() {
    for [items, before, after, expected] in ROWS {
        let report = Case { strict: true, ..case(&format!("intent i := {items}"), flow(before, after)) }.report();
        assert_eq!(messages(&report), *expected, "{items}");
        assert_eq!(report["verdict"], if expected.is_empty() { "pass" } else { "fail" }, "{items}: {report}");
    }
}

#[test]
fn loops() {
    let (line, ring) = (graph("a>c1 c1>t", "a", "t"), graph("a>c2 c2>x x>c2 c2>t", "a", "t"));
    let told = |items: &str, before, after| {
        messages(&case(&format!("intent i := {items}"), record("10.0.0.1", before, after).to_string()).report())
    };
    assert_eq!(told("drain('c1')", &line, &ring), "traffic from a to 10.0.0.1 now loops");
    assert_eq!(
        told("via('c2')", &ring, &ring),
        "traffic from a to 10.0.0.1 loops, and via('c2') asks that it is delivered"
    );
    assert_eq!(told("nochange", &ring, &ring), "");
}

#[test]
fn a_reason_names_only_the_traffic_and_the_paths_at_fault() {
    let spec = "intent i := drain('c1'), ignore for (dstPrefix == 10.0.0.2)";
    let paths =
        flows(&[("10.0.0.1, 10.0.0.2", "a c1 t, a c2 t, b c1 t", "a c1 t, a c2 t, b c2 t"), ("10.0.0.2", "a", "b")]);
    let report = case(spec, paths).report();
    let reason = &report["violations"][0]["reasons"][0];
    assert_eq!(messages(&report), "a still sends 10.0.0.1 through c1");
    assert_eq!((&reason["item"], listed(&reason["unexpected"])), (&json!("drain('c1')"), vec!["a c1 t".to_owned()]));
    let row = |row: &Value| format!("{} {} {}", text(&row["item"]), row["entered"], row["failed"]);
    let coverage: Vec<String> = list(&report["coverage"]).iter().map(row).collect();
    assert_eq!(coverage, ["drain('c1') 1 1", "ignore 2 0", "nochange 1 0"]);
    assert_eq!(report["classes"]["unchecked"], 1);
}

#[test]
fn the_graph_marks_the_links_at_fault() {
    let marked = |spec, before, after, flag: &str| {
        let case = case(spec, flow(before, after));
        let detail = case.start().unwrap().ask("detail", json!({ "at": { "part": 0, "offset": 0 } }));
        let links = list(&detail["graph"]["links"]).iter().filter(|link| link[flag] == true);
        links.map(|link| format!("{}>{}", text(&link["from"]), text(&link["to"]))).collect::<Vec<_>>().join(" ")
    };
    let both = "s a c1 t, s a c2 t";
    assert_eq!(marked("intent i := drain('c1')", both, both, "unexpected"), "a>c1 c1>t s>a");
    assert_eq!(marked("intent i := drain('c1')", both, both, "breaks"), "a>c1 c1>t");
    assert_eq!(marked("intent i := rename('x', 'y')", "s x|red t", "s y|blue t", "missing"), "s>y|red y|red>t");
}

#[test]
fn an_item_that_did_nothing_rules_out_a_pass_whatever_is_allowed() {
    for item in
        ["drain('t')", "add('c')", "rename('cc', 'x')", "via('c') from ('t')", "block for (dstPrefix == 9.9.9.9)"]
    {
        let report =
            case(&format!("intent i := {item} check i allowing ('idle-item')"), flow("a c t", "a c t")).report();
        assert_eq!((&report["verdict"], &report["classes"]["passed"]), (&json!("inconclusive"), &json!(1)), "{item}");
        assert!(column(&report["warnings"], "code").contains(&"idle-item"), "{item}");
    }
}

#[test]
fn interfaces_count_as_paths_and_survive_a_rename() {
    let verdict = |items: &str, before, after| {
        case(&format!("intent i := {items}"), flow(before, after)).at("interface").verdict()
    };
    assert_eq!(verdict("drain('a', 't|e1'), keep(2)", "a t@e1@e2@e3", "a t@e2@e3"), "pass");
    assert_eq!(verdict("drain('a', 't|e1'), keep(2)", "a t@e1@e2", "a t@e2"), "fail");
    assert_eq!(verdict("rename('x', 'y'), via('y|e1')", "a x@e1 t", "a y@e1 t"), "pass");
    assert_eq!(verdict("rename('x', 'y')", "a x@e1 t", "a y@e2 t"), "fail");
}

#[test]
fn an_intent_is_checked_beside_specs_and_stays_when_an_outcome_is_expected() {
    let spec = format!("{SAME}intent i := via('t') check same, i allowing ('loop')");
    let case = case(&spec, flows(&[("10.0.0.1", "a x", "a t"), ("10.0.0.2", "a x", "a x")]));
    let mut run = case.start().unwrap();
    let report = run.report();
    assert_eq!(column(&report["causes"], "spec"), ["same", "i"]);
    let extended = run.expect(&report["outcomes"][0], None).unwrap();
    assert_has(&extended, "check accepted1, i allowing (\"loop\")");
    assert_eq!(column(&case.with_spec(&extended).report()["causes"], "spec"), ["i"]);
}

#[test]
fn each_and_the_measures() {
    let (before, after) = ("a x t, a y t, b x t, b y t", "a x t, a y t, b x z t");
    let rows = [
        ("each(count(PostState) >= 2)", "b"),
        ("each(count(PostState) >= 1)", ""),
        ("each(length(PostState) <= length(PreState))", "b"),
        ("each(length(PostState) <= length(PreState) + 1)", ""),
        ("length(PostState) < 4", "b"),
        ("length(PostState & 'nowhere') == 0", ""),
        ("count(PostState) == ecmp(PreState) + 1", ""),
        ("each(same or each(PostState <= .* 'z' .*))", ""),
        ("not each(same)", ""),
        ("each(image(PreState, id(.*)) == PostState)", "b"),
    ];
    for (formula, ingress) in rows {
        let spec = format!("{SAME}rir r := {formula}");
        for spec in [&spec, text(&analyze(&spec)["rir"])] {
            let report = case(spec, flow(before, after)).report();
            let found: Vec<&str> = list(&report["violations"][0]["ingress"]).iter().map(text).collect();
            assert_eq!(found.join(" "), ingress, "{spec}");
        }
    }
    let report = case("rir r := each(count(PostState) >= count(PreState))", flow(before, after)).report();
    assert_eq!(
        report["violations"][0]["reasons"][0]["comparisons"][1],
        json!({ "text": "count(PostState) >= count(PreState)", "holds": false, "value": "1", "bound": "2", "ingress": "b" })
    );
}

#[test]
fn no_new_word_is_reserved() {
    let words = "intent drain via block ignore nochange rename keep stretch from for each length allowing route protocol dstPort";
    for word in words.split(' ') {
        for formula in [format!("{word}('t') <= {word}('t' | 'u')"), format!("PostState <= {word} 't'")] {
            let spec = format!("regex {word} := 'a' regex last := {word}\nrir r := {formula} check r");
            assert_eq!(case(&spec, flow("a t", "a t")).verdict(), "pass", "{spec}");
        }
        assert_eq!(
            case(&format!("rir {word} := length(PostState) == 2 check {word}"), flow("a t", "a t")).verdict(),
            "pass"
        );
    }
    assert_eq!(case("regex r := 'a' intent intent := via(r)", flow("a t", "a t")).verdict(), "pass");
}

#[test]
fn guards_on_routes_protocols_and_ports() {
    let rows = [
        (json!({ "dstIp": "10.0.0.0/8" }), "route == 10.0.0.0/8", "all"),
        (json!({ "dstIp": "10.0.0.0/9" }), "route == 10.0.0.0/8", "none"),
        (json!({ "dstIp": "10.0.0.0/9", "route": "0.0.0.0/0" }), "route == 0.0.0.0/0", "all"),
        (json!({ "dstIp": "10.0.0.0/9", "route": "0.0.0.0/0" }), "qos == 46", "some"),
        (json!({ "dstIp": "::1", "route": "::/0" }), "srcPrefix == 2001:db8::/32", "some"),
        (json!({ "dstIp": "10.0.0.1" }), "protocol == tcp and dstPort == 443", "some"),
        (json!({ "dstIp": "10.0.0.1" }), "dstPort in (0-99, 100-65535)", "all"),
        (
            json!({ "dstIp": "10.0.0.1", "protocol": "tcp", "dstPort": 443 }),
            "protocol == 6 and dstPort in (80, 440-450)",
            "all",
        ),
        (
            json!({ "dstIp": "10.0.0.1", "protocol": "udp", "dstPort": 443 }),
            "protocol == TCP or dstPort != 443",
            "none",
        ),
        (json!({ "dstIp": "10.0.0.1", "protocol": "udp", "srcPort": "1000-2000" }), "srcPort == 2000-3000", "some"),
        (json!({ "dstIp": "10.0.0.1", "protocol": "icmp" }), "dstPort == 0-65535", "none"),
    ];
    for (key, guard, expected) in rows {
        let paths = graph("a>t", "a", "t");
        let change = json!([{ "ipTrafficKeys": [key], "graphBefore": paths, "graphAfter": paths }]);
        let report = case(&format!("intent i := ignore for ({guard})"), change.to_string()).report();
        let found = match (&report["coverage"][0]["entered"], &report["classes"]["unchecked"]) {
            (_, unchecked) if unchecked == 1 => "all",
            (entered, _) if entered == 1 => "some",
            _ => "none",
        };
        assert_eq!((found, &report["classes"]["undecided"]), (expected, &json!(0)), "{guard} of {key}");
    }
}

#[test]
fn items_and_branches_are_explained_in_sentences() {
    let spec = "spec s := { . : preserve; 'a' : any('b') } else .* : remove(.* drop)\nintent i := block from ('a') for (qos == 1)\ncheck s, i";
    let info = analyze(spec);
    assert_eq!(
        column(&info["sentences"], "text")[..3],
        [
            "Of a path made of these parts: `.` must stay as it is; then `'a'` must become at least one of `'b'`, and nothing else.",
            "A path that matches `.*` must go if it matches `.* drop`, and else stay.",
            "For traffic from a with `qos == 1`, nothing may be delivered after the change. An ingress that already met this must not change.",
        ]
    );
    assert_eq!(info["sentences"][2]["span"]["line"], 2);
    assert_has(
        text(&info["rir"]),
        "    // An ingress that already met this must not change.\n    block from ('a') for (qos == 1),\n",
    );
}
