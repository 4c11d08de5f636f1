//! Different ways to the same answer.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::generate::{for_all, scenario};
use super::harness::{Case, SAME, analyze, list, text};

#[test]
fn the_shortcuts_agree_with_the_plain_procedure() {
    for_all(1000, scenario(false), |scenario| {
        assert_eq!(scenario.case().report(), Case { takes_shortcuts: false, ..scenario.case() }.report());
    });
}

#[test]
fn a_class_that_repeats_the_last_ones_paths_is_decided_as_it_would_be_alone() {
    let specs = select(
        &[
            SAME,
            "intent i := nochange",
            r#"intent i := drain("B") for (dstPrefix == 10.0.0.0/31)"#,
            "spec a := .* : any(.*)\nspec b := .* : preserve\npspec p := (dstPrefix == 10.0.0.0/31) -> a otherwise b",
        ][..],
    );
    let marks = proptest::collection::vec(select(&["", "", "leaves by x", "leaves by y", "is rewritten"][..]), 8);
    for_all(400, (scenario(false), specs, marks), |(mut scenario, spec, marks)| {
        scenario.classes = vec![scenario.classes[0].clone(); 4];
        let mut fast = scenario.case().with_spec(spec);
        let mut records: Value = serde_json::from_slice(&fast.files[0].1).unwrap();
        for (number, mark) in marks.iter().enumerate().filter(|(_, mark)| !mark.is_empty()) {
            let graph = &mut records[number / 2][["graphBefore", "graphAfter"][number % 2]];
            if let Some(node) = list(&graph["sinkNodes"]).first().cloned() {
                graph["pathMarks"] = json!([{ "node": node, "marks": [mark] }]);
            }
        }
        fast.files[0].1 = records.to_string().into();
        assert_eq!(fast.report(), Case { takes_shortcuts: false, ..fast }.report());
    });
}

#[test]
fn the_shortcuts_for_formulas_agree_with_the_plain_procedure() {
    let set = || {
        select(
            &[
                "PreState",
                "PostState",
                "(PreState | PostState)",
                "(PostState & .* drop)",
                "(PreState & .* drop)",
                "(PostState & !PreState)",
                "(PostState | drop)",
                "image(PreState, first)",
                "image(PostState, first)",
                "(. . .*)",
            ][..],
        )
    };
    let measure = || (select(&["count", "ecmp", "length"][..]), set()).prop_map(|(kind, set)| format!("{kind}({set})"));
    let order = || select(&["<", "<=", "==", "!=", ">=", ">"][..]);
    let comparison = prop_oneof![
        (set(), select(&["==", "<="][..]), set()).prop_map(|(left, order, right)| format!("{left} {order} {right}")),
        (measure(), order(), 0..4).prop_map(|(left, order, bound)| format!("{left} {order} {bound}")),
        (measure(), order(), measure(), 0..2).prop_map(|(a, order, b, more)| format!("{a} {order} {b} + {more}")),
    ];
    let formula = comparison.prop_recursive(3, 4, 2, |inner| {
        prop_oneof![
            3 => inner.clone().prop_map(|inner| format!("each({inner})")),
            1 => inner.clone().prop_map(|inner| format!("not ({inner})")),
            2 => (inner.clone(), select(&["and", "or"][..]), inner).prop_map(|(a, word, b)| format!("({a} {word} {b})")),
        ]
    });
    for_all(1500, (scenario(false), formula), |(scenario, formula)| {
        let spec = format!("rel first := id(.) cross(.*, epsilon)\nrir r := {formula}\ncheck r");
        let fast = scenario.case().with_spec(&spec);
        assert_eq!(fast.report(), Case { takes_shortcuts: false, ..fast }.report());
    });
}

#[test]
fn the_shortcuts_hold_as_the_data_brings_new_symbol_classes() {
    let spec = r#"spec s := .* where(interface =~ "1") .* : remove(.* "b1|e1" .*) else where(name =~ "2") .* : any(.* "nowhere"?) else .* : preserve"#;
    for_all(150, scenario(false), |scenario| {
        let mut fast = scenario.case().with_spec(spec).at("interface");
        fast.files.truncate(1);
        assert_eq!(fast.report(), Case { takes_shortcuts: false, ..fast }.report());
    });
}

#[test]
fn workers_that_share_two_snapshots_report_what_one_does() {
    let keys =
        proptest::collection::vec(select(&["10.0.0.0/24", "10.0.0.0/25", "10.0.0.1", "10.0.0.2", "::1"][..]), 10);
    for_all(200, (scenario(false), keys, 2..4usize, 20..900u64), |(scenario, keys, workers, part_bytes)| {
        let mut alone = scenario.case();
        let records: Value = serde_json::from_slice(&alone.files.remove(0).1).unwrap();
        let mut keys = keys.iter();
        for (name, side) in [("before/a", "graphBefore"), ("after/a", "graphAfter")] {
            let mut own = Vec::new();
            for (record, key) in list(&records).iter().zip(&mut keys) {
                let mut graph = record[side].clone();
                graph["pathMarks"] =
                    list(&graph["sinkNodes"]).iter().map(|node| json!({ "node": node, "marks": [key] })).collect();
                own.push(json!({ "ipTrafficKeys": [{ "dstIp": key, "flow": &key[..2] }], "graph": graph }));
            }
            let second = own.split_off(own.len().div_ceil(2));
            alone = alone.file(name, json!(own).to_string());
            if !second.is_empty() {
                alone = alone.file(&name.replace("/a", "/b"), json!(second).to_string());
            }
        }
        let report = alone.report();
        assert_ne!(report["classes"]["total"], 0, "{report}");
        assert_eq!(Case { workers, part_bytes, ..alone }.report(), report);
    });
}

#[test]
fn reports_do_not_depend_on_workers_parts_or_slices() {
    for_all(
        300,
        (scenario(false), 1..5usize, 20..900u64, 1..9usize),
        |(scenario, workers, part_bytes, slice_bytes)| {
            let split = Case { workers, part_bytes, slice_bytes: Some(slice_bytes), ..scenario.case() };
            assert_eq!(split.start().unwrap().export("json"), scenario.case().start().unwrap().export("json"));
        },
    );
}

#[test]
fn stored_classes_give_the_report_that_reading_gives() {
    for_all(200, scenario(false), |scenario| {
        let (wanted, other) =
            (scenario.case(), Case { workers: 2, part_bytes: 400, ..scenario.case().with_spec(SAME).at("device") });
        assert_eq!(other.start().unwrap().recheck(&wanted.spec, wanted.granularity), wanted.report());
    });
}

#[test]
fn the_printed_rir_is_the_same_check() {
    let failing = |report: Value| {
        list(&report["violations"]).iter().map(|violation| violation["index"].clone()).collect::<Vec<_>>()
    };
    // The marker of an `any` has no syntax.
    for_all(
        200,
        scenario(false).prop_filter("has no any", |scenario| !scenario.case().spec.contains("any(")),
        |scenario| {
            let original = scenario.case();
            let rir = analyze(&original.spec)["rir"].take();
            assert_eq!(failing(original.with_spec(text(&rir)).report()), failing(original.report()));
        },
    );
}

#[test]
fn a_class_cut_out_gives_its_own_result() {
    for_all(200, scenario(false), |scenario| {
        let whole = scenario.case();
        let mut run = whole.start().unwrap();
        for violation in list(&run.report()["violations"]) {
            let files = run.ask("extract", json!({ "at": { "part": 0, "offset": violation["index"] } }));
            let files =
                list(&files).iter().map(|file| (text(&file["name"]).to_owned(), text(&file["text"]).into())).collect();
            assert_eq!(Case { files, ..whole.clone() }.report()["violations"][0]["reasons"], violation["reasons"]);
        }
    });
}

#[test]
fn no_text_makes_the_compiler_panic() {
    const TOKENS: &str = "regex spec pspec rel rir check granularity group a b ab := : ; , ( ) { } [^ ] . * + ? ! | & \\ -> else otherwise \
        preserve any add replace drop where \"x\" 'y \" “ é 1 10.0.0.0/8 :: == != =~ <= in not and or id cross image PreState count qos dstPrefix // # \n \r \0";
    let tokens: Vec<&str> = TOKENS.split(' ').collect();
    let soup = prop::collection::vec((prop::sample::select(tokens), prop::sample::select(&["", " "][..])), 0..6);
    for_all(
        4000,
        (scenario(false), soup, any::<prop::sample::Index>(), 0..12usize, ".{0,3}"),
        |(scenario, soup, at, cut, noise)| {
            let spec = scenario.case().spec;
            let at = at.index(spec.len());
            let inserted: String = soup.into_iter().flat_map(|(token, space)| [token, space]).collect();
            let spec =
                [&spec[..at], &inserted, if cut == 0 { &noise } else { "" }, spec.get(at + cut..).unwrap_or_default()]
                    .concat();
            let answer = analyze(&spec);
            assert!(answer["rir"].is_string() || answer["diagnostics"][0]["severity"] == "error");
        },
    );
}
