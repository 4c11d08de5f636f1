//! Large real inputs work, and past a limit there is a refusal that names it.

use serde_json::json;

use super::formats::gzip;
use super::harness::{SAME, assert_has, case, flow, flows, graph, problems, record, text};

fn chain(first: &str, next: impl Fn(usize) -> String, length: usize) -> String {
    std::iter::once(first.to_owned()).chain((1..=length).map(next)).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_spec_of_200_terms_works_however_it_is_written() {
    let term = |i: usize| format!(".* 'r{i}' 'r{}' .* : any(.* 'r{}' .*)", i + 1, i + 1);
    let flat = (0..200).map(term).collect::<Vec<_>>().join(" else ") + " else .* : preserve";
    let zones = (0..200).map(|i| format!(".* 'r{i}' 'r{}' .*", i + 1)).collect::<Vec<_>>().join(" | ");
    let specs = [
        format!("spec s := {flat}"),
        chain("spec s0 := .* : preserve", |i| format!("spec s{i} := {} else s{}", term(i), i - 1), 200),
        format!("spec s := {{ . : preserve; {flat} }}"),
        format!("spec s := {zones} : any(.* 'r151' .*) else .* : preserve"),
    ];
    for spec in specs {
        let report =
            case(&spec, flows(&[("10.0.0.1", "s r150 r151 t", "s r150 r151 u"), ("10.0.0.2", "s t", "s u")])).report();
        assert_eq!(
            (&report["classes"]["passed"], &report["violations"][0]["index"]),
            (&json!(1), &json!(1)),
            "{spec:.80}"
        );
    }
}

#[test]
fn specs_past_a_limit_are_refused() {
    let rows = [
        (format!("spec s := {}.{} : drop", "(".repeat(100_000), ")".repeat(100_000)), "nesting limit of 64"),
        (chain("regex r0 := 'a'", |i| format!("regex r{i} := r{0} r{0}", i - 1), 60), "expansion limit"),
        (chain("regex r0 := 'a'", |i| format!("regex r{i} := r{}*", i - 1), 5000), "nesting limit of 1000"),
        (format!("spec s := .* 'a' {}: preserve", ". ".repeat(40)), "size limit of 250000 states"),
        (format!("rir r := PreState <= .* 'a' {}", ". ".repeat(40)), "size limit of 250000 states"),
        (" ".repeat(2 << 20), "size limit of 1 MB"),
    ];
    for (spec, limit) in rows {
        let refusal = case(&spec, flows(&[("10.0.0.1", "a", "a"); 6])).refusal();
        assert_eq!(refusal["code"], "limit");
        assert_has(text(&refusal["message"]), limit);
    }
}

#[test]
fn each_limit_of_a_spec_holds_just_below_and_just_above() {
    let padded = |bytes: usize| format!("{SAME}{}", " ".repeat(bytes - SAME.len()));
    let nested = |depth: usize| format!("spec s := {}.{} : preserve", "(".repeat(depth), ")".repeat(depth));
    // A hop is 1 part, a name 1 and its own, a row 1 and its members, `: preserve` 3.
    let with_parts = |parts: usize| {
        let row = format!("regex row := {}", ". ".repeat(998));
        format!("{row} spec s := {}{}: preserve", "row ".repeat((parts - 4) / 1000), ". ".repeat((parts - 4) % 1000))
    };
    // Each name is 1 level, and so are the first hop and the spec.
    let with_levels = |levels: usize| {
        chain("regex r0 := .", |i| format!("regex r{i} := r{}", i - 1), levels - 3)
            + &format!("\nspec s := r{} : preserve", levels - 3)
    };
    type SpecOfSize<'a> = &'a dyn Fn(usize) -> String;
    let rows: [(SpecOfSize, usize, &str); 4] = [
        (&padded, 1 << 20, "size limit of 1 MB"),
        (&nested, 64, "nesting limit of 64"),
        (&with_parts, 1_000_000, "expansion limit of 1000000"),
        (&with_levels, 1000, "nesting limit of 1000"),
    ];
    for (spec, limit, message) in rows {
        assert_eq!(crate::rir::compile(&spec(limit)).err(), None, "{message}");
        assert_has(&crate::rir::compile(&spec(limit + 1)).err().unwrap().message, message);
    }
    for spec in [nested(64), with_levels(1000)] {
        assert_eq!(case(&spec, flow("a", "b")).verdict(), "fail");
    }
}

#[test]
fn four_classes_past_a_limit_are_undecided_and_the_fifth_refuses_the_spec() {
    let spec = format!("rir r := PreState <= {}", "row ".repeat(251));
    let spec = format!("regex row := {} {spec}", ". ".repeat(1000));
    let report = case(&spec, flows(&[("10.0.0.1", "a", "a"); 4])).report();
    assert_eq!((&report["verdict"], &report["classes"]["undecided"]), (&json!("inconclusive"), &json!(4)));
    assert_has(text(&case(&spec, flows(&[("10.0.0.1", "a", "a"); 5])).refusal()["message"]), "250000 states");
}

#[test]
fn devices_that_where_names_bring_no_new_symbol_classes() {
    let branch =
        |i: usize| format!(".* where(name {} 'r{i}x') .* : preserve", if i.is_multiple_of(2) { "==" } else { "=~" });
    let spec = format!("spec s := {}", (0..40).map(branch).collect::<Vec<_>>().join(" else "));
    let mut decider = crate::verify::Decider::new(&spec, Default::default(), None).unwrap();
    let known = decider.locations.matcher.classes();
    for i in 0..50 {
        decider.locations.locate_node(&format!("r{i}x"));
    }
    assert_eq!(decider.locations.matcher.classes(), known);
}

#[test]
fn a_graph_with_more_hops_than_the_limit_of_states_is_decided() {
    let path = |i: usize| format!("r{} r{} r{} r{} r{} t", i % 434, i / 434, i % 431, i % 421, i % 419);
    let many = (0..45_000).map(path).collect::<Vec<_>>().join(",");
    let report = case(SAME, flow(&many, "r0 t")).report();
    assert_eq!(report["violations"][0]["reasons"][0]["missing"]["count"], "45000");
}

#[test]
fn long_runs_of_operators_do_not_overflow_the_stack() {
    let spec = format!(
        "rir r := {}PreState == {}PostState{} & .",
        "not ".repeat(50_000),
        "!".repeat(100_000),
        "?".repeat(100_000)
    );
    assert_eq!(case(&spec, flow("a", "a")).verdict(), "pass");
    let long = (0..20_000).map(|i| format!("r{i} ")).collect::<String>();
    assert_eq!(case(SAME, flow(&long, &(long.clone() + "x"))).verdict(), "fail");
}

#[test]
fn inputs_past_a_limit_are_named_and_never_pass() {
    let good = record("10.0.0.1", &graph("a>b", "a", "b"), &graph("a>b", "a", "b")).to_string();
    let with = |value: String| format!("[{good},{},\"x\":{value}}}]", &good[..good.len() - 1]);
    let rows = [
        (with("[".repeat(200_000) + &"]".repeat(200_000)).into_bytes(), "nesting limit of 100"),
        (with(format!("\"{}\"", "x".repeat(65 << 20))).into_bytes(), "size limit of 64 MB"),
        (
            format!("[{good},{}]", good.replace("\"b\"", &format!("\"{}\"", "b".repeat(5000)))).into_bytes(),
            "limit of 4096 bytes",
        ),
        (
            [gzip(format!("[{good}").as_bytes()), gzip(&vec![b' '; 8 << 20]).repeat(20), gzip(b"]")].concat(),
            "decompression limit",
        ),
    ];
    for (file, limit) in rows {
        let report = case(SAME, file).report();
        assert_eq!((&report["verdict"], &report["classes"]["passed"]), (&json!("inconclusive"), &json!(1)), "{limit}");
        assert_has(&problems(&report), limit);
    }
}
