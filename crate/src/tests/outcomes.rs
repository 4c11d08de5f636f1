//! What a change did, in sentences.

use proptest::collection::vec;
use serde_json::{Value, json};

use super::generate::{for_all, scenario};
use super::harness::{Case, SAME, assert_has, case, column, flow, flows, graph, list, record, text};
use crate::run::NO_CHANGE;

fn said(case: &Case) -> Vec<String> {
    column(&case.report()["outcomes"], "text").into_iter().map(str::to_owned).collect()
}

/// Traffic that stays as it is, and keeps `a`, `b` and `c` in use.
const STEADY: (&str, &str, &str) = ("10.9.0.1", "u {a b c} v", "u {a b c} v");

#[test]
fn each_kind_has_its_sentence() {
    let rows = [
        ("s a t", "s a drop", "dropped", "is now dropped at a"),
        ("s {a b} t", "s a t, s b drop", "dropped", "is now dropped at b on some of its paths"),
        ("s a t, r a t", "s a t", "dropped", "has no path any more from r"),
        ("s a drop", "s a t", "delivered", "is now delivered; it was dropped at a"),
        ("none", "s a t", "delivered", "is now delivered from s, where it had no path"),
        ("s a t", "s b w", "ends-elsewhere", "now ends at w instead of t"),
        ("s a t", "s b t", "no-longer-used", "no longer goes through a"),
        ("s a t", "s {a b} t", "newly-used", "now goes through b"),
        ("s a b t, s b t", "s a b t", "no-longer-used", "no longer uses the link between b and s"),
        ("s {a b} t", "s a t", "fewer-paths", "has fewer paths: it no longer goes through b"),
        ("s a t", "s b c t", "longer-paths", "takes longer paths: it no longer goes through a"),
        ("s a t", "s a ['NAT'] t", "marks-changed", "keeps its paths, but not its marks; after: a NAT"),
        ("s {a b} drop", "s a drop", "still-dropped", "is dropped before and after, but no longer goes through b"),
    ];
    for (before, after, kind, sentence) in rows {
        let report = case(NO_CHANGE, flows(&[("10.0.0.1", before, after), STEADY])).report();
        assert_eq!(column(&report["outcomes"], "text"), [format!("Traffic to 10.0.0.1 {sentence}")]);
        assert_eq!(report["outcomes"][0]["kind"], kind);
    }
    let looping = record("10.0.0.1", &graph("s>a a>b b>t", "s", "t"), &graph("s>a a>b b>a", "s", "t"));
    assert_eq!(said(&case(NO_CHANGE, looping.to_string())), ["Traffic to 10.0.0.1 now loops between a and b"]);
}

#[test]
fn the_worst_comes_first_and_an_exception_stands_out() {
    let paths = flows(&[
        ("10.0.0.0", "s p x t", "s q t"),
        ("10.0.0.1", "r x t", "r q t"),
        ("10.0.0.2", "r x w, s p w", "r q w, s p w"),
        ("10.2.0.0/25", "branch x t", "branch x t"),
        ("10.0.0.9", "s q t", "s q drop"),
    ]);
    let outcomes = case(SAME, paths).report()["outcomes"].take();
    assert_eq!(
        column(&outcomes, "text"),
        ["Traffic to 10.0.0.9 is now dropped at q", "x no longer carries traffic, except 10.2.0.0/25 from branch"]
    );
    let drain = &outcomes[1];
    assert_eq!((&drain["classes"], &drain["traffic"]), (&json!(3), &json!(["10.0.0.0/31", "10.0.0.2"])));
    assert_eq!((&drain["ingress"], &drain["partings"]), (&json!(["r", "s"]), &json!(["r", "s"])));
    assert_eq!(drain["exception"]["example"]["index"], 3);
}

#[test]
fn a_group_is_named_only_if_all_of_it_changed() {
    let locations = r#"{"a": "G", "b": "G", "c": "H", "d": "H"}"#;
    let drained = |before| said(&case(SAME, flow(before, "s c t")).file("l", locations));
    assert_eq!(drained("s {a b c} t"), ["group G no longer carries traffic"]);
    assert_eq!(drained("s {a c} t"), ["a no longer carries traffic"]);
    assert_eq!(
        said(&case(SAME, flow("s {'a|red' 'a|blue' c} t", "s c t"))),
        ["a|blue and a|red no longer carry traffic"]
    );
}

#[test]
fn devices_side_by_side_are_one_outcome_and_each_broken_spec_has_its_own() {
    let paths = flows(&[
        ("10.0.0.1", "s {a b} t", "s {c d} t"),
        ("10.0.0.2", "r {a b} t", "r {c d} t"),
        STEADY,
        ("10.9.0.2", STEADY.1, STEADY.2),
    ]);
    let both = "Traffic to 10.0.0.1 and 10.0.0.2 no longer goes through a and b";
    assert_eq!(said(&case(SAME, &paths)), [both]);
    let spec = "spec one := 's' .* : preserve spec other := .* : preserve spec all := one else other";
    let outcomes = case(spec, &paths).report()["outcomes"].take();
    assert_eq!(
        column(&outcomes, "detail").iter().map(|detail| detail.rsplit(' ').next()).collect::<Vec<_>>(),
        [Some("one"), Some("other")]
    );
}

#[test]
fn only_what_breaks_the_spec_is_told() {
    let paths = flows(&[("10.0.0.1", "s a t, r a t", "s b t, r a t"), ("10.0.0.2", "s {a c} t", "s c t")]);
    let under = |spec| said(&case(spec, &paths));
    assert_eq!(under("intent i := drain('a')"), ["Traffic to 10.0.0.1 still goes through a"]);
    assert_eq!(
        under("intent i := drain('a') from ('s'), keep(2)"),
        ["Traffic to 10.0.0.2 has too few paths for keep(2)"]
    );
    assert_eq!(
        said(&case("spec gone := .* : remove(.*)", flow("s t", "s t"))),
        ["Traffic to 10.0.0.1 did not change, and does not meet gone"]
    );
}

#[test]
fn a_pass_says_what_it_excuses_ignores_and_never_looked_at() {
    let paths = flows(&[("10.0.0.1", "s a t", "s a drop"), ("10.0.0.2", "s t, r t", "s t, r t")]);
    let rows = [
        (
            "intent i := block for (dstPrefix == 10.0.0.1)",
            "2 of 2 flow classes meet the spec, but it excuses new drops or loops in 1 flow class",
        ),
        (
            "intent i := ignore for (dstPrefix == 10.0.0.1)",
            "1 of 2 flow classes meets the spec, but it excuses new drops or loops in 1 flow class and ignores 1 flow class",
        ),
        (
            "intent i := ignore from ('s')",
            "2 of 2 flow classes meet the spec, but it excuses new drops or loops in 1 flow class and ignores some traffic",
        ),
    ];
    for (spec, headline) in rows {
        let report = case(spec, &paths).report();
        assert_eq!((text(&report["verdict"]), text(&report["headline"])), ("pass", headline));
        assert_eq!(column(&report["excused"], "text"), ["Traffic to 10.0.0.1 is now dropped at a"]);
    }
    let caveats = |spec| case(spec, flow("s t", "s t")).report()["caveats"].take();
    assert_eq!(caveats(SAME), json!([]));
    assert_eq!(caveats("spec s := 't' 's' : preserve")[0], "checked no path");
    assert_has(&caveats("spec s := .* 'typo' : drop else .* : preserve").to_string(), "warning");
    assert_eq!(case("intent i := rename('s', 'r')", flow("s t", "r t")).report()["caveats"], json!([]));
}

/// Shortest paths from every router to one, as the graph of a change file. A drained router is dear to cross.
fn routed(links: &[(usize, usize)], routers: usize, to: usize, drained: Option<usize>) -> Value {
    let arcs: Vec<(usize, usize)> = links.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).filter(|(a, b)| a != b).collect();
    let cost = |next: usize| if Some(next) == drained && next != to { 100 } else { 1 };
    let mut distances = vec![usize::MAX / 2; routers];
    distances[to] = 0;
    for &(from, next) in arcs.iter().cycle().take(arcs.len() * routers) {
        distances[from] = distances[from].min(distances[next] + cost(next));
    }
    let used = arcs.iter().filter(|&&(from, next)| distances[from] == distances[next] + cost(next));
    let edges: String = used.map(|(from, next)| format!("r{from}>r{next} ")).collect();
    graph(&edges, &String::from_iter((0..routers).map(|router| format!("r{router} "))), &format!("r{to}"))
}

#[test]
fn one_drain_is_one_outcome_in_any_network() {
    const ROUTERS: usize = 9;
    let drains = std::cell::Cell::new(0);
    for_all(40, vec((0..ROUTERS, 0..ROUTERS), 0..8), |mut links| {
        links.extend((0..ROUTERS).map(|router| (router, (router + 1) % ROUTERS)));
        let class = |to| {
            record(&format!("10.0.{to}.1"), &routed(&links, ROUTERS, to, None), &routed(&links, ROUTERS, to, Some(0)))
        };
        let report = case(NO_CHANGE, (0..ROUTERS).map(class).collect::<Value>().to_string()).report();
        if report["verdict"] == "fail" {
            assert_eq!(column(&report["outcomes"], "text"), ["r0 no longer carries traffic"]);
            assert_eq!(report["outcomes"][0]["classes"], report["classes"]["failed"]);
            drains.set(drains.get() + 1);
        }
    });
    assert!(drains.get() >= 10);
}

/// The outcomes' filters select as many classes as they say, and between them every violation.
fn assert_accounted_for(case: &Case) -> Value {
    let mut run = case.start().unwrap();
    let report = run.report();
    let mut found = Vec::new();
    for outcome in list(&report["outcomes"]) {
        let indices = run.classes_of(outcome);
        assert_eq!(outcome["classes"], indices.len());
        assert_eq!(outcome["example"]["index"], indices[0]);
        found.extend(indices);
    }
    let violations = list(&report["violations"]).iter().map(|violation| violation["index"].as_u64().unwrap());
    assert_eq!(std::collections::BTreeSet::from_iter(found), violations.collect());
    report
}

#[test]
fn every_violation_is_in_an_outcome_whatever_the_workers() {
    for_all(60, scenario(false), |scenario| {
        for case in [scenario.case(), scenario.case().with_spec(NO_CHANGE)] {
            let report = assert_accounted_for(&case);
            assert_eq!(Case { workers: 3, part_bytes: 200, ..case }.report(), report);
        }
    });
}

#[test]
fn events_too_many_to_tell_apart_are_summed_up_in_the_same_way_by_any_workers() {
    let class = |number: usize| {
        let after = if number.is_multiple_of(50) {
            format!("s>d{number} d{number}>drop")
        } else {
            format!("s>x{number} x{number}>t")
        };
        record(
            &format!("10.0.{}.{}", number / 200, number % 200),
            &graph(&format!("s>y{number} y{number}>t"), "s", "t"),
            &graph(&after, "s", "t"),
        )
    };
    let case = case(SAME, (0..2300).map(class).collect::<Value>().to_string());
    let outcomes = assert_accounted_for(&case)["outcomes"].take();
    assert_eq!(list(&outcomes).len(), 62);
    assert_eq!((&outcomes[30]["kind"], &outcomes[30]["classes"]), (&json!("dropped"), &json!(16)));
    assert_has(text(&outcomes[61]["text"]), "changed in other ways");
    assert_eq!(Case { workers: 3, part_bytes: 30_000, ..case }.report()["outcomes"], outcomes);
}
