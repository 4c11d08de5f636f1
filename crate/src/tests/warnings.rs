//! Each way in which a pass can be empty earns its warning, and a sound pass earns none.

use serde_json::json;

use super::harness::{Case, SAME, assert_has, case, column, flow, flows, graph, record, text, words};

const LOCATIONS: &str = "name,group\ns,edge\nu,edge\na,core\nb,core\nt,dc\n";

/// A spec, the paths before and after, the warnings' codes, and a part of the first one's help.
#[rustfmt::skip]
const ROWS: &[[&str; 5]] = &[
    ["spec s := .* : preserve", "s a t", "s a t", "", ""],
    ["spec s := 'u' .* : preserve else .* : preserve", "s a t", "s a t", "unmatched-zone", "whole path"],
    ["spec s := 's' .* : preserve", "s t, u a", "s t, u b", "uncovered-paths", "else nochange"],
    ["spec s := 's' .* : preserve", "s t, u a", "s t, u a", "", ""],
    ["spec s := .* : remove(.* 'egde' .*)", "s t", "s t", "unmatched-location", "did you mean \"edge\""],
    ["spec s := .* : remove(.* where(group == 'Core') .*)", "s t", "s t", "unmatched-location", "did you mean \"core\""],
    ["regex r := 'a' spec s := .* : preserve", "s t", "s t", "unused-definition", "remove it"],
    ["spec first := .* : remove(.*) spec s := .* : preserve", "s t", "s t", "unused-definition", "`check first, s`"],
    ["spec s := .* : any(.*)", "s t", "s drop", "newly-dropped", "[^drop]"],
    ["spec s := .* : any(.*)", "s t, u t", "s t", "lost-ingress", "each ingress"],
    ["spec s := 'u' : add('s' .) else .* : preserve", "s t, s a", "s t, s a", "unmeetable-target", "`any`"],
    ["spec s := 'u' : replace('u', 's' 't'*) else .* : preserve", "s t, a", "s t, a", "unmatched-pattern unmeetable-target", "`any`"],
    ["spec s := { 's' .* : preserve; .* 't' : preserve }", "s t", "s t", "semicolon-as-and", "`check a, b`"],
    ["spec s := .* : preserve pspec p := (dstPrefix == 9.9.9.9) -> s otherwise s", "s t", "s t", "unmatched-guard", "no flow"],
    ["spec s := .* : preserve pspec p := (qos != 9) -> s otherwise s", "s t", "s t", "missing-field", "tests: qos"],
    ["spec s := 's' .* : preserve else .* : preserve", "s t", "s t", "", ""],
    ["spec n := .* : preserve pspec p := (dstPrefix == 10.0.0.1) -> 's' 't' : preserve otherwise n", "s t", "s t", "", ""],
    ["spec s := .* : preserve", "none", "none", "unmatched-zone", "checked nothing"],
    ["spec s := .* : remove('a')", "s a t", "s a t", "unmatched-pattern", "`.* 'a' .*`"],
    ["spec s := .* : remove(('a' | 'b') .*)", "s a t", "s a t", "unmatched-pattern", "`.* ('a' | 'b') .*`"],
    ["spec s := .* : replace('a', 'b')", "s a t", "s a t", "unmatched-pattern", "{ .* : preserve; 'a' : …"],
    ["spec s := { . : preserve; .* : remove('a') }", "s a t", "s a t", "unmatched-pattern", "`.* 'a' .*`"],
    ["spec s := { . : preserve; .* : replace('a', 'b'); . : preserve }", "s a t", "s b t", "", ""],
    ["spec s := .* : remove(.* 'a' 's' .*)", "s a t", "s a t", "unmatched-pattern", "in this order"],
    ["rir r := PostState <= !'a'", "s a t", "s a t", "unmatched-pattern", "`.* 'a' .*`"],
    ["rir r := each(count(PostState & 'a') == 0)", "s a t", "s a t", "unmatched-pattern", "`.* 'a' .*`"],
    ["regex core := 'a' rir r := PostState \\ core == PostState", "s a t", "s a t", "unmatched-pattern", "`.* core .*`"],
    ["rir r := count(PostState & .* 'b' .*) == 0", "s a t", "s a t", "", ""],
    ["rir r := PostState <= (!'a')*", "s a t", "s a t", "negated-hop", "`[^'a']*`"],
    ["regex other := !drop rir r := PostState <= 's' other", "s t", "s t", "negated-hop", "`[^drop]*`"],
    ["rir r := PostState <= [^'b']*", "s a t", "s a t", "", ""],
    ["rir r := ecmp(PostState) >= 2", "s t", "s a t, s b t", "ecmp-lower-bound", "`each(count(PostState) >= 2)`"],
    ["rir r := not ecmp(PostState) < 2", "s t", "s a t, s b t", "ecmp-lower-bound", "each"],
    ["rir r := ecmp(PreState) <= ecmp(PostState)", "s t", "s t", "ecmp-lower-bound", "each"],
    ["rir r := ecmp(PostState) <= ecmp(PreState) and ecmp(PostState) == 1 and each(ecmp(PostState) > 0)", "s t", "s t", "", ""],
    ["spec s := .* : any(.*) check s allowing ('lost-ingress')", "s t", "s drop", "newly-dropped", "allowing"],
    ["intent i := keep(2) from ('a')", "s a t", "s a t", "unmatched-zone", "first hop"],
    ["intent i := ignore for (dstPrefix == 9.9.9.9)", "s a t", "s a t", "unmatched-guard", "applies to no traffic"],
    ["spec s := .* : preserve", "s x y", "s x y", "unknown-devices", "no group"],
];

#[test]
fn a_pass_carries_its_warnings_and_strict_makes_it_inconclusive() {
    for [spec, before, after, codes, help] in ROWS {
        let case = case(spec, flow(before, after)).file("l", LOCATIONS);
        let report = case.report();
        let found: Vec<_> = column(&report["warnings"], "code")
            .into_iter()
            .filter(|code| *codes != "unmeetable-target" || *code != "unmatched-zone")
            .collect();
        assert_eq!((found, text(&report["verdict"])), (words(codes), "pass"), "{spec}");
        assert_has(&report["warnings"].to_string().replace('\\', ""), help);
        assert_eq!(Case { strict: true, ..case }.verdict(), if codes.is_empty() { "pass" } else { "inconclusive" });
    }
}

#[test]
fn changed_traffic_that_no_arm_covers() {
    let spec = format!("{SAME}pspec p := (dstPrefix == 10.0.0.0/8) -> same");
    let report = case(&spec, flows(&[("10.0.0.1", "a", "a"), ("11.0.0.1", "a", "a"), ("11.0.0.2", "a", "b")])).report();
    assert_eq!((&report["verdict"], &report["classes"]["unchecked"]), (&json!("pass"), &json!(2)));
    assert_eq!(column(&report["warnings"], "code"), ["uncovered-traffic"]);
    assert_eq!((&report["warnings"][0]["classes"], &report["warnings"][0]["example"]["index"]), (&json!(1), &json!(2)));
}

#[test]
fn black_holes_and_loops() {
    let odd = graph("s>a s>b b>s s>t", "s", "t");
    assert_eq!(
        column(&case(SAME, record("10.0.0.1", &odd, &odd).to_string()).report()["warnings"], "code"),
        ["black-hole", "loop"]
    );
}

#[test]
fn an_allowed_warning_is_listed_and_passes_a_strict_check() {
    let spec = "spec s := .* : any(.*) check s allowing ('loop', 'newly-dropped')";
    let report = Case { strict: true, ..case(spec, flow("s t", "s drop")) }.report();
    assert_eq!((&report["verdict"], &report["warnings"][0]["allowed"]), (&json!("pass"), &json!(true)));
}

#[test]
fn many_allowed_warnings_do_not_crowd_out_another() {
    let unused: String = (0..300).map(|i| format!("regex r{i} := (!drop)*\n")).collect();
    let spec = format!("{unused}{SAME}check same allowing ('negated-hop')");
    assert_eq!(Case { strict: true, ..case(&spec, flow("s t", "s t")) }.verdict(), "inconclusive");
}
