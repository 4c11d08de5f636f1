//! What specs mean, as rows of a spec, paths and the answer.

use serde_json::json;

use super::harness::{SAME, case, column, flow, flows, graph, list, listed, record, words};

const SITES: &str = "name,group,site\na1,A,fra\na2,A,fra\nb1,B,lon\nb2,B,ams\n";

/// A spec's body, the paths before and after, and the missing and unexpected paths.
#[rustfmt::skip]
const MODIFIERS: &[[&str; 5]] = &[
    [".* : preserve",                                         "s a t",        "s a t",        "",             ""],
    [".* : preserve",                                         "s a t",        "s b t",        "s a t",        "s b t"],
    ["'u' .* : preserve",                                     "s a t",        "s b t",        "",             ""],
    ["'s' 'a' 't' : add('s' 'b' 't')",                        "s a t",        "s {a b} t",    "",             ""],
    ["'s' 'a' 't' : add('s' 'b' 't')",                        "s a t",        "s a t",        "s b t",        ""],
    ["'s' 'a' 't' : add('s' 'b' 't')",                        "none",         "s b t",        "",             "s b t"],
    [".* : remove(.* 'b' .*)",                                "s {a b} t",    "s a t",        "",             ""],
    [".* : remove(.* 'b' .*)",                                "s {a b} t",    "s b t",        "s a t",        "s b t"],
    ["{ . : preserve; . : replace('a', 'b'|'c'); . : preserve }", "s a t",    "s {b c} t",    "",             ""],
    ["{ . : preserve; . : replace('a', 'b'|'c'); . : preserve }", "s a t",    "s {a b} t",    "s c t",        "s a t"],
    ["{ . : preserve; .+ : drop }",                           "s a t",        "s drop",       "",             ""],
    ["{ . : preserve; .+ : drop }",                           "s a t",        "s a drop",     "s drop",       "s a drop"],
    ["'s' .* : any('s' ('b'|'c') 't')",                       "s a t",        "s c t",        "",             ""],
    ["'s' .* : any('s' 'b' 't')",                             "s a t",        "s a t",        "any('s' 'b' 't')", "s a t"],
    ["'s' .* : any('s' 'b') else 'u' .* : any('u' 'b')",      "s a",          "u b",          "any('s' 'b')", "any('u' 'b')"],
    ["'a' : preserve else 'b' : replace('b', 'a')",           "b",            "a",            "",             ""],
    [".* 'a' .* : remove(.*) else .* : preserve",             "s {a b} t",    "s b t",        "",             ""],
    ["[^'a' 'b']+ : remove(.*)",                              "s {a c} t",    "s {a c} t",    "",             "s c t"],
    [".* \\ .* 'a' .* & !(.* drop) : remove(.*)",             "none",         "s a, s b, s drop", "",         "s b"],
    ["image('a', cross(., 'b')) : remove(.*)",                "a, b",         "a, b",         "",             "b"],
];

#[test]
fn each_modifier_and_connective() {
    for [spec, before, after, missing, unexpected] in MODIFIERS {
        let report = case(&format!("spec s := {spec}"), flow(before, after)).report();
        let found = |side| {
            list(&report["violations"][0]["reasons"])
                .iter()
                .flat_map(|reason| listed(&reason[side]))
                .collect::<Vec<_>>()
                .join(", ")
        };
        assert_eq!([found("missing"), found("unexpected")], [*missing, *unexpected], "{spec} from {before} to {after}");
        assert_eq!(report["verdict"] == "pass", missing.is_empty() && unexpected.is_empty());
    }
}

#[test]
fn the_papers_table_1() {
    let groups = words("A1 A2 A3 B1 B2 B3 C1 C2 D1")
        .into_iter()
        .map(|name| format!("{name},{name},{}\n", &name[..1]))
        .collect::<String>();
    let spec = "regex a := where(region == 'A') regex d := where(region == 'D')
        regex a1 := where(group == 'A1') regex a2 := where(group == 'A2') regex a3 := where(group == 'A3') regex d1 := where(group == 'D1')
        spec pathShift := { a1.*d1 : any(a1a2a3d1); }
        spec e2e := { a* : preserve; pathShift; d* : preserve; }
        spec nochange := { .* : preserve; }
        spec change := e2e else nochange";
    let paths = flows(&[
        ("10.0.0.1", "x1 A1 B1 B2 B3 D1 y1", "x1 A1 A2 A3 B3 D1 y1"),
        ("10.0.0.2", "x2 C1 B1 B2 B3 D1 y2", "x2 C1 C2 D1 y2"),
    ]);
    let report = case(spec, paths)
        .file("locations", format!("name,group,region\n{groups}x1,X1,A\nx2,X2,C\ny1,Y1,D\ny2,Y2,D\n"))
        .report();
    let row = |i: usize| {
        let (violation, reason) = (&report["violations"][i], &report["violations"][i]["reasons"][0]);
        (
            reason["spec"].clone(),
            violation["ingress"].clone(),
            [&violation["before"], &reason["expected"], &reason["observed"]].map(listed).concat(),
        )
    };
    let paths = |paths: [&str; 3]| paths.map(str::to_owned).to_vec();
    assert_eq!(
        row(0),
        (json!("e2e"), json!(["x1"]), paths(["x1 A1 B1 B2 B3 D1 y1", "x1 any(a1a2a3d1) y1", "x1 A1 A2 A3 B3 D1 y1"]))
    );
    assert_eq!(
        row(1),
        (json!("nochange"), json!(["x2"]), paths(["x2 C1 B1 B2 B3 D1 y2", "x2 C1 B1 B2 B3 D1 y2", "x2 C1 C2 D1 y2"]))
    );
    assert_eq!(listed(&report["violations"][0]["reasons"][0]["fromBefore"]), ["x1 A1 B1 B2 B3 D1 y1"]);
}

#[test]
fn granularities() {
    let verdicts = |before, after| {
        ["interface", "device", "group"]
            .map(|level| case(SAME, flow(before, after)).file("l", SITES).at(level).verdict())
    };
    assert_eq!(verdicts("s a1@e0", "s a1@e1"), ["fail", "pass", "pass"]);
    assert_eq!(verdicts("s a1 t", "s a2 a1 t"), ["fail", "fail", "pass"]);
    assert_eq!(verdicts("s a1|red", "s a2|blue"), ["fail", "fail", "fail"]);
    let stated = case(&format!("granularity group\n{SAME}"), flow("a1", "a2")).file("l", SITES);
    assert_eq!([stated.verdict(), stated.at("device").verdict()], ["pass", "fail"]);
}

#[test]
fn where_selects_by_attribute() {
    for (condition, selected) in [
        ("site == 'fra'", "a1, a2"),
        ("Site != 'fra'", "b1, b2|v, x"),
        ("site in ('lon', 'ams') and not vrf == 'v'", "b1"),
        ("name =~ '2$' or device == 'x'", "a2, b2|v, x"),
    ] {
        let report =
            case(&format!("spec s := where({condition}) : remove(.)"), flow("none", "a1, a2, b1, b2|v, x, drop"))
                .file("l", SITES)
                .report();
        assert_eq!(listed(&report["violations"][0]["reasons"][0]["unexpected"]).join(", "), selected);
    }
}

#[test]
fn replace_demands_devices_that_the_class_never_visits() {
    let report = case("spec s := . : replace('a1', where(group == 'B'))", flow("a1", "b1")).file("l", SITES).report();
    assert_eq!(listed(&report["violations"][0]["reasons"][0]["missing"]), ["b2"]);
}

#[test]
fn names_without_spaces_read_as_with_them() {
    let verdict = |zone| {
        case(&format!("regex a := 'a' regex b := 'b' spec s := {zone} : remove(.*)"), flow("none", "a b b")).verdict()
    };
    assert_eq!([verdict("ab*"), verdict("(ab)*"), verdict("[^ab]+")], ["fail", "pass", "pass"]);
}

#[test]
fn black_holes_end_in_drop_and_loops_are_infinite() {
    let after = |edges| {
        let report =
            case(SAME, json!([record("10.0.0.1", &graph("", "", ""), &graph(edges, "s", "t"))]).to_string()).report();
        (report["violations"][0]["after"]["count"].clone(), listed(&report["violations"][0]["after"])[0].clone())
    };
    assert_eq!(after("s>a x>t"), (json!("1"), "s a drop".to_owned()));
    assert_eq!(after("s>t t>u"), (json!("2"), "s t".to_owned()));
    assert_eq!(after("s>a a>s"), (json!("infinite"), "s drop".to_owned()));
}

#[test]
fn counts_are_exact_past_64_bits() {
    let (wide, count) = (format!("s{}", " {a b c}".repeat(90)), num_bigint::BigUint::from(3u8).pow(90));
    let report = |spec: String| case(&spec, flow("none", &wide)).report();
    assert_eq!(report(format!("rir r := count(PostState) == {count}"))["verdict"], "pass");
    let comparison =
        &report(format!("rir r := ecmp(PostState) < {count}"))["violations"][0]["reasons"][0]["comparisons"][0];
    assert_eq!(comparison["value"], count.to_string());
}

#[test]
fn a_formula_names_the_comparisons_that_made_it_false() {
    let spec = format!("{SAME}rir r := count(PreState) == 1 and (same or not PostState <= .* 't')");
    let reason = &case(&spec, flow("s a t", "s b t")).report()["violations"][0]["reasons"][0];
    assert_eq!(column(&reason["comparisons"], "text"), ["same", "PostState <= .* 't'"]);
    assert_eq!(
        (listed(&reason["comparisons"][0]["unexpected"]), &reason["comparisons"][1]["holds"]),
        (vec!["s b t".to_owned()], &json!(true))
    );
}

#[test]
fn traffic_takes_the_first_arm_that_it_satisfies() {
    let spec = "spec one := .* : remove(.*) spec two := .* : remove(.*) spec three := .* : remove(.*)
        pspec inner := (qos in (1, 2)) -> two
        pspec p := (dstPrefix in (10.1.0.0/16, 2001:db8::/32) and srcPrefix != 192.0.2.0/24) -> one
            otherwise (dstPrefix == 10.0.0.0/8) -> inner otherwise three";
    for (key, arms) in [
        ("10.1.2.3 from 1.1.1.1", "one"),
        ("2001:db8::1", "one"),
        ("10.1.2.3 from 192.0.2.9 qos 2", "two"),
        ("10.1.2.3 qos 1", "one two"),
        ("10.0.0.0/7 from 1.1.1.1 qos 1", "one two three"),
        ("10.2.0.0/16 qos 3", ""),
        ("", "three"),
    ] {
        let report = case(spec, flows(&[(key, "a", "a")])).report();
        assert_eq!(column(&report["violations"][0]["reasons"], "spec"), words(arms), "{key}");
        assert_eq!(report["classes"]["unchecked"] == 1, arms.is_empty());
        assert_eq!(report["verdict"], if arms.is_empty() { "inconclusive" } else { "fail" });
    }
}

#[test]
fn causes_group_by_change_at_group_level_largest_first() {
    let paths = flows(&[
        ("10.0.0.1", "s t", "s drop"),
        ("10.0.0.2", "s a1 t", "s b1 t"),
        ("10.0.0.3", "s a2 t", "s b2 t"),
        ("10.0.0.4", "s t", "s t"),
    ]);
    let report = case(SAME, paths).file("l", SITES).report();
    assert_eq!(
        (&report["causeCount"], &report["causes"][0]["classes"], &report["causes"][0]["example"]["index"]),
        (&json!(2), &json!(2), &json!(1))
    );
    assert_eq!(report["causes"][0]["gained"], json!([{ "from": "B", "to": "t" }, { "from": "s", "to": "B" }]));
    assert_eq!((&report["coverage"][0]["entered"], &report["coverage"][0]["failed"]), (&json!(4), &json!(3)));
}
