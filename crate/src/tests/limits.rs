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
