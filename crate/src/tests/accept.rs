//! Expecting an outcome under the paper's specs, as a side effect.

use serde_json::Value;

use super::generate::{for_all, scenario};
use super::harness::{Case, SAME, assert_has, case, column, flow, flows, list};

/// Each violation's index with each of its causes.
fn causes(report: &Value) -> Vec<(u64, String)> {
    let of = |violation: &Value| {
        column(&violation["reasons"], "cause")
            .into_iter()
            .map(|id| (violation["index"].as_u64().unwrap(), id.to_owned()))
            .collect::<Vec<_>>()
    };
    list(&report["violations"]).iter().flat_map(of).collect()
}

fn accept_first(case: &Case) -> Result<Case, String> {
    let mut run = case.start().unwrap();
    let outcome = run.report()["outcomes"][0].take();
    run.expect(&outcome, Some("it is planned")).map(|spec| case.with_spec(&spec))
}

#[test]
fn those_violations_go_others_stay_and_a_further_change_fails() {
    let change = |first_after| {
        flows(&[
            ("10.0.0.1", "s a t", first_after),
            ("10.0.0.2", "s a t", "s b t"),
            ("10.0.0.3", "s d t", "s c t"),
            ("10.0.0.4", "s a t", "s a t"),
        ])
    };
    let accepted = accept_first(&case(SAME, change("s b t"))).unwrap();
    assert_has(
        &accepted.spec,
        "regex lost1 := \"s\" \"a\" \"t\"\nregex gained1 := \"s\" \"b\" \"t\"\nspec sideEffect1 := lost1 : replace(lost1, gained1)",
    );
    assert_has(&accepted.spec, "// Expected: a no longer carries traffic\n// Reason: it is planned\n");
    assert_has(&accepted.spec, "(dstPrefix in (10.0.0.1, 10.0.0.2))");
    let failing = |paths| {
        causes(&case(&accepted.spec, paths).report())
            .into_iter()
            .map(|cause| cause.0)
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(failing(change("s b t")), [2].into());
    for further in ["s b t, s c t", "s b t, s a t", "s b drop", "none", "s b t, u t"] {
        assert_eq!(failing(change(further)), [0, 2].into(), "{further}");
    }
    assert_eq!(failing(flows(&[("10.0.0.4", "s a t", "s b t")])), [0].into(), "other traffic may not do the same");
}

#[test]
fn every_kind_of_violation_can_be_accepted() {
    let rows = [
        (SAME, "s a t", "s a t, s b t", "s a t, s b t, s c t"),
        (SAME, "s a t, s b t", "s a t", "none"),
        (SAME, "none", "s a t", "s b t"),
        ("spec s := .* : any(\"s\" \"b\" \"t\")", "s a t", "s a t", "s c t"),
        ("rir few := count(PostState) < 2", "s a t", "s {a b} t", "s {a c} t"),
        ("spec same := .* : preserve\nrir r := PostState <= .* \"t\"\ncheck same, r;", "s a t", "s b t", "s b u"),
        ("pspec p := (dstPrefix == 10.0.0.0/8) -> .* : remove(.*)", "s a t", "s a t", "s a t, s b t"),
    ];
    for (spec, before, after, further) in rows {
        let accepted = accept_first(&case(spec, flow(before, after))).unwrap();
        assert_eq!(accepted.verdict(), "pass", "{}", accepted.spec);
        assert_eq!(case(&accepted.spec, flow(before, further)).verdict(), "fail", "{}", accepted.spec);
    }
}

#[test]
fn a_prefix_that_straddles_two_arms_is_refused() {
    let spec =
        format!("{SAME}spec gone := .* : remove(.*)\npspec p := (dstPrefix == 10.1.0.0/16) -> gone otherwise same");
    assert_has(&accept_first(&case(&spec, flows(&[("10.0.0.0/8", "a", "a")]))).unwrap_err(), "straddles");
}

#[test]
fn a_clause_for_a_harmless_outcome_excuses_no_drop() {
    let case = case(SAME, flow("s a t, r t", "s b t, r drop"));
    let mut run = case.start().unwrap();
    let outcomes = run.report()["outcomes"].take();
    assert_eq!(column(&outcomes, "kind"), ["dropped", "no-longer-used"]);
    assert_has(&run.expect(&outcomes[1], None).unwrap_err(), "also newly dropped");
    assert_has(&run.expect(&outcomes[0], None).unwrap_err(), "needs a reason");
    assert_has(&accept_first(&case).unwrap().report()["headline"].to_string(), "excuses new drops");
}

#[test]
fn outcomes_can_be_expected_one_after_another_until_none_is_left() {
    for_all(250, scenario(false), |scenario| {
        let mut case = Case { workers: 2, part_bytes: 500, ..scenario.case() };
        for _ in 0..60 {
            let mut run = case.start().unwrap();
            let report = run.report();
            let Some(first) = list(&report["outcomes"]).first() else { return assert_ne!(report["verdict"], "fail") };
            let touched = run.classes_of(first);
            case = accept_first(&case).unwrap();
            let others =
                |report| causes(report).into_iter().filter(|cause| !touched.contains(&cause.0)).collect::<Vec<_>>();
            assert_eq!(others(&case.report()), others(&report), "{}", case.spec);
        }
        panic!("violations are left: {}", case.spec);
    });
}
