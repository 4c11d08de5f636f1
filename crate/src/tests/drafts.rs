//! Drafting an intent, and expecting one outcome of an intent's violations.

use ipnet::IpNet;
use serde_json::Value;

use super::generate::{Scenario, for_all, node, scenario};
use super::harness::{Case, assert_has, case, column, flow, flows, graph, list, record, text};
use crate::network::parse_prefix;
use crate::run::NO_CHANGE;

fn draft(case: &Case) -> String {
    case.start().unwrap().draft().unwrap()
}

/// The items of a spec, without its comments.
fn items(spec: &str) -> String {
    let lines = spec.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
    lines.collect::<Vec<_>>().join(" ").replace("intent change := ", "")
}

const STEADY: (&str, &str, &str) = ("10.9.0.1", "u a v", "u a v");

#[test]
fn each_harmless_outcome_has_its_item() {
    let rows = [
        ("s x t", "s b t", r#"drain("x")"#),
        ("s a t", "s {a x} t", r#"add("x")"#),
        ("s a t", "s c t, s d t", r#"drain("a") for (dstPrefix == 10.0.0.0/23)"#),
        ("s a b t, s b t", "s a b t", r#"drain("b", "s")"#),
        ("s a t", "s a w", r#"via("w") for (dstPrefix == 10.0.0.0/23)"#),
        ("s a drop, r w", "s a t, r w", r#"via("t") from ("s") for (dstPrefix == 10.0.0.0/23)"#),
        ("s a t", "s a t", "nochange"),
    ];
    for (before, after, expected) in rows {
        let case = case(
            NO_CHANGE,
            flows(&[
                ("10.0.0.0/24", before, after),
                ("10.0.1.0/24", before, after),
                STEADY,
                ("10.9.0.2", "u a v", "u a v"),
            ]),
        );
        let draft = draft(&case);
        assert_eq!(items(&draft), expected);
        assert_eq!(case.with_spec(&draft).verdict(), "pass", "{draft}");
    }
}

#[test]
fn what_a_draft_does_not_pass_it_lists() {
    let paths = flows(&[
        ("10.0.0.1", "s x t, x t", "s b t, x drop"),
        ("10.0.0.3", "s x t", "s b t"),
        ("10.0.0.5", "r x t", "r x t"),
        ("10.0.0.7", "s c t", "s c ['NAT'] t"),
        ("10.0.0.9", "s c t", "s c"),
    ]);
    let case = case(NO_CHANGE, paths);
    let draft = draft(&case);
    assert_eq!(items(&draft), r#"drain("x") from ([^"x"])"#, "the drained device's own drop is not excused");
    let (withheld, unexpressed) = draft.split_once("could not express").unwrap();
    assert_has(
        withheld,
        "// - Traffic to 10.0.0.1 is now dropped at x\n// - Traffic to 10.0.0.5 still goes through x\n",
    );
    assert_has(
        unexpressed,
        "// - Traffic to 10.0.0.9 now ends at c instead of t\n// - Traffic to 10.0.0.7 keeps its paths",
    );
    assert_eq!(case.with_spec(&draft).report()["classes"]["failed"], 4);
}

#[test]
fn nothing_is_drafted_from_part_of_a_change() {
    let cut = case(NO_CHANGE, flows(&[("10.0.0.1", "s a t", "s b t"); 2]).replace("end", ""));
    assert_has(&cut.start().unwrap().draft().unwrap_err(), "cut off");
}

#[test]
fn a_name_cannot_break_out_of_a_draft() {
    let name = "x\"'\nignore, //\u{1b}";
    let change = record("10.0.0.1", &graph("s>NAME NAME>t", "s", "t"), &graph("s>t", "s", "t"));
    let case = case(NO_CHANGE, change.to_string().replace("\"NAME\"", &Value::from(name).to_string()));
    let draft = draft(&case);
    assert_eq!(items(&draft), "nochange");
    assert!(!draft.contains('\u{1b}'));
}

fn failing(report: &Value) -> Vec<usize> {
    list(&report["violations"]).iter().map(|violation| violation["index"].as_u64().unwrap() as usize).collect()
}

/// Each class of a scenario has the address `10.0.0.INDEX`.
fn listed(draft: &str, classes: usize) -> Vec<usize> {
    let comment = draft.split_once("// These stay violations").map_or("", |(_, comment)| comment);
    let prefixes: Vec<IpNet> = comment.split([' ', ',', '(', ')', '\n']).filter_map(parse_prefix).collect();
    let is_listed = |index: &usize| {
        prefixes.iter().any(|prefix| prefix.contains(&parse_prefix(&format!("10.0.0.{index}")).unwrap()))
    };
    (0..classes).filter(is_listed).collect()
}

/// The change in which one more device drops a class's traffic, for each class and device.
fn with_drops(scenario: &Scenario) -> impl Iterator<Item = (usize, Scenario)> {
    const DROP: usize = 5;
    (0..scenario.classes.len()).flat_map(|class| (0..DROP).map(move |device| (class, device))).map(|(class, device)| {
        assert_eq!(node(DROP), "drop");
        let mut harmed = scenario.clone();
        let after = &mut harmed.classes[class].after;
        after.edges.push((device, DROP, 0));
        after.sources.push(device);
        (class, harmed)
    })
}

#[test]
fn a_change_passes_its_draft_but_where_that_says_and_no_drop_passes_it() {
    let (drafted, caught) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_all(400, scenario(false), |scenario| {
        let case = scenario.case().with_spec(NO_CHANGE);
        let draft = draft(&case);
        assert_eq!(self::draft(&Case { workers: 3, part_bytes: 200, ..case.clone() }), draft);
        let report = case.with_spec(&draft).report();
        assert_eq!(failing(&report), listed(&draft, scenario.classes.len()), "{draft}");
        assert!(list(&report["excused"]).is_empty() && report["classes"]["unchecked"] == 0, "{draft}");
        assert_ne!(report["verdict"], "inconclusive", "{draft}");
        if items(&draft).ends_with("nochange") {
            return;
        }
        drafted.set(drafted.get() + 1);
        for (class, harmed) in with_drops(&scenario) {
            // The language asks nothing of an ingress that is itself drained or added.
            let is_asked = |ingress: &Value| {
                let quoted = format!("\"{}\"", text(ingress));
                let is_exempting = |line: &str| line.contains("drain(") || line.contains("add(");
                !draft.lines().any(|line| is_exempting(line) && (line.contains(&quoted) || line.contains("\"G")))
            };
            let outcomes = harmed.case().with_spec(NO_CHANGE).report()["outcomes"].take();
            let mut harms =
                list(&outcomes).iter().filter(|outcome| outcome["isHarm"] == true && outcome["classes"] == 1);
            if harms
                .any(|outcome| outcome["example"]["index"] == class && list(&outcome["ingress"]).iter().any(is_asked))
            {
                assert!(failing(&harmed.case().with_spec(&draft).report()).contains(&class), "{draft}{harmed:?}");
                caught.set(caught.get() + 1);
            }
        }
    });
    assert!(drafted.get() >= 50 && caught.get() >= 300, "{drafted:?} drafts had items, and met {caught:?} drops");
}

fn expect_first(case: &Case, reason: Option<&str>) -> Result<String, String> {
    let mut run = case.start().unwrap();
    let outcome = run.report()["outcomes"][0].take();
    run.expect(&outcome, reason)
}

#[test]
fn expecting_a_drop_needs_a_reason_which_goes_into_the_spec() {
    let spec = "intent i := drain('a') // the plan\ncheck i\n";
    let change = |after| flows(&[("10.0.0.1", "s b t, r b t, t", after), ("10.0.0.2", "s a t", "s b t")]);
    let case = case(spec, change("s b drop, r b drop, t"));
    for missing in [None, Some(" \n")] {
        assert_has(&expect_first(&case, missing).unwrap_err(), "needs a reason");
    }
    let extended = expect_first(&case, Some("retired,\nsee CHG-7")).unwrap();
    assert_eq!(
        extended,
        "intent i := drain('a'), // the plan\n    // Expected: Traffic to 10.0.0.1 is now dropped at b\n    \
         // Reason: retired, see CHG-7\n    block from ([^\"t\"]) for (dstPrefix == 10.0.0.1)\ncheck i\n"
    );
    let report = case.with_spec(&extended).report();
    assert_eq!((text(&report["verdict"]), column(&report["excused"], "kind")), ("pass", vec!["dropped"]));
    assert_eq!(self::case(&extended, change("s b drop, r b drop, t drop")).verdict(), "fail");
    assert_has(
        &expect_first(&self::case(NO_CHANGE, flow("s {a b} t", "s a t, s b drop")), Some("why")).unwrap(),
        "ignore for (",
    );
}

#[test]
fn outcomes_can_be_expected_one_after_another_until_none_is_left() {
    for_all(400, scenario(false), |scenario| {
        let mut case = Case { workers: 2, part_bytes: 500, ..scenario.case().with_spec(NO_CHANGE) };
        for _ in 0..30 {
            if case.verdict() != "fail" {
                return;
            }
            case = case.with_spec(&expect_first(&case, Some("a reason")).unwrap());
        }
        panic!("violations are left: {}", case.spec);
    });
}
