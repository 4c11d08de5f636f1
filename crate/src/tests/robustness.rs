//! Bad input is named, costs only itself, and never passes.

use serde_json::{Value, json};

use super::formats::{batfish_answer, batfish_row, gzip, pair, snapshot, suzieq, trace, utf16, zip};
use super::harness::{Case, SAME, assert_has, case, flow, flows, graph, problems, record};

fn good() -> Value {
    record("10.0.0.1", &graph("s>t@e0", "s", "t"), &graph("s>t@e0", "s", "t"))
}

#[test]
fn a_file_cut_at_any_byte_never_passes() {
    let (change, row) = (json!([good(), good()]).to_string(), batfish_row(&[trace("s t", "ACCEPTED", false)], 1));
    let changes = [
        change.clone().into_bytes(),
        gzip(change.as_bytes()),
        zip(&[("c", change.as_bytes())]),
        utf16(&change, u16::to_le_bytes),
        flows(&[("10.0.0.1", "s", "s"); 2]).trim().into(),
    ];
    let snapshots = [
        snapshot(&[(&["10.0.0.1"], "s>t"), (&["10.0.0.2"], "s>t")]),
        batfish_answer(std::slice::from_ref(&row)),
        json!([row]),
        suzieq(&["s t"]),
    ];
    let locations = [json!({ "s": "G", "t": "G" }), json!({ "results": [{ "name": "s" }] })]
        .map(|locations| case(SAME, &change).file("l", locations.to_string()));
    // A sound file lies beside each, so that reading nothing of the cut one would pass.
    let cases = changes
        .iter()
        .map(|bytes| case(SAME, &change).file("cut", bytes))
        .chain(snapshots.iter().map(|each| pair(each, each)))
        .chain(locations);
    for whole in cases {
        assert_eq!(whole.verdict(), "pass");
        for end in 0..whole.files[1].1.len() {
            let mut cut = Case { workers: 2, part_bytes: 100, ..whole.clone() };
            cut.files[1].1.truncate(end);
            let report = cut.report();
            assert_eq!(report["verdict"], "inconclusive", "{}", String::from_utf8_lossy(&cut.files[1].1));
            assert!(!problems(&report).is_empty());
        }
    }
}

#[test]
fn json_lines_cut_within_a_line_never_pass() {
    let line = good().to_string();
    for end in 1..line.len() {
        assert_has(&problems(&case(SAME, format!("{line}\n{}", &line[..end])).report()), "cut off");
    }
}

#[test]
fn a_bad_record_is_undecided_and_the_others_are_checked() {
    let good = good().to_string();
    for (old, new, cause) in [
        ("graphAfter", "graph_after", "`graphAfter` is missing"),
        ("sourceNodes", "sources", "`sourceNodes` is missing"),
        ("[\"e0\"]", "\"e0\"", "expected a list of interfaces"),
        ("[\"e0\"]", "[\"e0\"],\"t\":[]", "the key \"t\" comes twice"),
        ("10.0.0.1", "10.0.0.256", "\"10.0.0.256\" is not an IP address"),
        ("\"qos\":0", "\"qos\":\"gold\"", "not a whole number"),
        ("[\"s\"]", "[\"\"]", "empty name"),
        ("[\"s\"]", "[\"s\",]", "expected a value, found `]`"),
        ("\"sinkNodes\"", "\"sinkNodes", "expected `:`"),
        (&good, "null", "expected a flow class"),
    ] {
        let records = [good.clone(), good.replacen(old, new, 1), good.clone()];
        for file in [format!("[{}]", records.join(",\n")), records.join("\n")] {
            let report = case(SAME, file).report();
            assert_eq!(
                (&report["verdict"], &report["classes"]["passed"], &report["undecided"][0]["index"]),
                (&json!("inconclusive"), &json!(2), &json!(1)),
                "{new}"
            );
            assert_has(&problems(&report), cause);
            assert_has(&problems(&report), "(line 2)");
        }
    }
}

#[test]
fn a_landmark_inside_a_record_does_not_split_it() {
    let mut outer = good();
    outer["note"] = json!([good(), good(), good()]);
    let whole = case(SAME, json!([outer, good()]).to_string());
    assert_eq!(whole.report()["classes"]["total"], 2);
    (10..400)
        .step_by(7)
        .for_each(|part_bytes| assert_eq!(Case { workers: 3, part_bytes, ..whole.clone() }.report(), whole.report()));
}

#[test]
fn files_that_are_not_ours_get_advice() {
    let mut flipped = zip(&[("c", json!([good()]).to_string().as_bytes())]);
    let directory = memchr::memmem::find(&flipped, b"PK\x01\x02").unwrap();
    flipped[directory + 16] ^= 1;
    let rows: Vec<(Vec<u8>, &str)> = vec![
        (format!("// export\n[{}]", good()).into(), "starts with a comment"),
        (b" \n".into(), "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0".into(), "not text"),
        (b"Dear team,\nthe change is fine.".into(), "not a change file"),
        (b"[1, 2]".into(), "not a change file"),
        (format!("[{}] x", good()).into(), "expected the end of the file"),
        (b"[{\"error\": \"Invalid src\"}]".into(), "failed export, which says: Invalid src"),
        (b",Flow,Traces,TraceCount\n0,a,b,1\n".into(), "to_json("),
        (b"[{\"Flow\": \"start=a\", \"Traces\": []}]".into(), "to_json("),
        (b"{\"answerElements\": [], \"status\": \"FAILURE\"}".into(), "no traces"),
        (b"pathid,hopCount,hostname\n1,0,a\n".into(), "--format=json"),
        (b"{\"ipTrafficKeys\": [], \"before\": {}}".into(), "neither `graphBefore`"),
        (zip(&[("[Content_Types].xml", b"")]), "save the sheet as CSV"),
        (zip(&[("inner.zip", &zip(&[("c", b"[]")]))]), "archive inside an archive"),
        (flipped, "checksum"),
    ];
    for (file, advice) in rows {
        let report = case(SAME, flow("a", "a")).file("other", file).report();
        assert_eq!(report["verdict"], "inconclusive");
        assert_has(&problems(&report), advice);
    }
}

#[test]
fn mistakes_in_a_path_list_name_their_line() {
    for (lines, cause) in [
        ("flow 10.0.0.1\nbefore a b", "the flow at line 1 has no `after` line"),
        ("flow 10.0.0\nboth a", "not an IP address or prefix at line 1"),
        ("flow\nbefor a\nafter a", "found `befor` at line 2"),
        ("both a {b c", "`}` is missing at line 1"),
        ("both a drop b", "last hop at line 1"),
        ("both “a”", "curly"),
        ("both", "expected a path, or `none`"),
    ] {
        assert_has(&problems(&case(SAME, format!("{lines}\nend")).report()), cause);
    }
}

#[test]
fn traffic_that_a_damaged_snapshot_may_hold_is_undecided() {
    let whole = snapshot(&[(&["10.0.0.1"], "s>t"), (&["10.0.0.2"], "s>t")]).to_string();
    let report = pair(&whole, whole.replace("10.0.0.2", "nonsense")).report();
    assert_eq!((&report["classes"]["passed"], &report["classes"]["failed"]), (&json!(1), &json!(0)));
    assert_has(&problems(&report), "record 1 of after.json");
    let keyless = snapshot(&[(&[], "s>t"), (&[], "s>a a>t")]);
    assert_has(&problems(&pair(&keyless, &keyless).report()), "no traffic keys");
}
