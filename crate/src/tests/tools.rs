//! What Batfish and SuzieQ say beyond hops, and how their files are kept apart.

use serde_json::{Value, json};

use super::formats::{batfish_row, pair, snapshot, suzieq, trace};
use super::harness::{Case, assert_has, column, list, listed, no_files, problems};

fn step(action: &str, detail: Value) -> Value {
    json!({ "action": action, "detail": detail })
}

/// An answer whose one trace goes from s to fw, and takes these steps there.
fn at_firewall(disposition: &str, steps: &[Value]) -> Value {
    let mut trace = trace("s fw@e0", disposition, true);
    trace["hops"][1]["steps"].as_array_mut().unwrap().extend_from_slice(steps);
    json!([batfish_row(&[trace], 1)])
}

fn files(files: &[(&str, &Value)]) -> Case {
    let none = no_files();
    files.iter().fold(none, |case, (name, content)| case.file(name, content.to_string()))
}

/// The warnings of a run that passes, and so would be no pass if it were strict.
fn warnings_of_pass(case: &Case) -> String {
    let report = case.report();
    assert_eq!(report["verdict"], "pass", "{report:#}");
    report["warnings"].to_string()
}

#[test]
fn what_batfish_says_of_a_fate_is_a_mark() {
    let exit = |interface, neighbour| {
        step("EXITS_NETWORK", json!({ "outputInterface": interface, "resolvedNexthopIp": neighbour }))
    };
    let diffs = json!([{ "fieldName": "srcIp", "oldValue": "10.0.0.1", "newValue": "203.0.113.5" }]);
    let usual = at_firewall("EXITS_NETWORK", &[exit("e1", "192.0.2.1")]);
    for (steps, said) in [
        (vec![exit("e2", "192.0.2.1")], "leaves by e2 to 192.0.2.1"),
        (vec![exit("e1", "192.0.2.9")], "leaves by e1 to 192.0.2.9"),
        (vec![step("TRANSMITTED", json!({ "outputInterface": { "interface": "e3" } }))], "leaves by e3"),
        (
            vec![step("TRANSFORMED", json!({ "flowDiffs": diffs })), exit("e1", "192.0.2.1")],
            "NAT of srcIp 10.0.0.1 to 203.0.113.5",
        ),
        (vec![step("MATCHED_SESSION", json!({ "transformation": diffs })), exit("e1", "192.0.2.1")], "NAT of srcIp"),
        (
            vec![step("TRANSMITTED", json!({ "transformedFlow": { "dstPort": 2222.0 } })), exit("e1", "192.0.2.1")],
            "NAT of dstPort 22 to 2222",
        ),
        (vec![step("TELEPORTED", json!({})), exit("e1", "192.0.2.1")], "takes the step TELEPORTED"),
    ] {
        assert_has(&warnings_of_pass(&pair(&usual, at_firewall("EXITS_NETWORK", &steps))), said);
    }
}

#[test]
fn a_rewrite_is_the_same_mark_in_old_and_new_answers() {
    let sent = step("TRANSMITTED", json!({ "transformedFlow": { "srcIp": "203.0.113.5", "dstPort": 22 } }));
    let diffs = json!([{ "fieldName": "srcIp", "oldValue": "10.0.0.1", "newValue": "203.0.113.5" }]);
    let new = at_firewall("ACCEPTED", &[step("TRANSFORMED", json!({ "flowDiffs": diffs })), sent.clone()]);
    assert_eq!(warnings_of_pass(&pair(at_firewall("ACCEPTED", &[sent]), new)), "[]");
}

#[test]
fn a_leak_is_a_hop() {
    let leak = |detail| step("FORWARDED_TO_NEXT_VRF", detail);
    for steps in [
        vec![leak(json!({ "forwardingDetail": { "nextVrf": "corp" } }))],
        vec![leak(json!({ "routes": [{ "nextVrf": "corp" }] }))],
        vec![leak(json!({ "routes": [{ "nextHop": { "vrf": "corp" } }] }))],
        vec![leak(json!({})), step("FORWARDED", json!({ "vrf": "corp" }))],
    ] {
        let report = pair(at_firewall("ACCEPTED", &[]), at_firewall("ACCEPTED", &steps)).report();
        assert_eq!(listed(&report["violations"][0]["after"]), ["s fw fw|corp"]);
    }
    let nameless = at_firewall("ACCEPTED", &[leak(json!({}))]);
    assert_has(&problems(&pair(&nameless, &nameless).report()), "does not name it");
}

#[test]
fn a_bidirectional_row_is_two_flows() {
    let flow = &batfish_row(&[], 0)["Flow"];
    let row = |forward: Vec<Value>, reverse: Vec<Value>| json!({ "Forward_Flow": flow, "Forward_Traces": forward, "Reverse_Flow": flow, "Reverse_Traces": reverse });
    let answer = |back: &str| {
        let rows =
            ["s a t", "s b t"].map(|way| row(vec![trace(way, "ACCEPTED", true)], vec![trace(back, "ACCEPTED", true)]));
        json!(rows)
    };
    let report = pair(answer("t a s"), answer("t b s")).report();
    assert_eq!((&report["classes"]["passed"], problems(&report).as_str()), (&json!(1), ""));
    assert_eq!(report["violations"][0]["traffic"][0]["flow"], "reply at s TCP 1→22");

    let ways = |count| Vec::from_iter((0..count).map(|i| trace(&format!("s r{i} t"), "ACCEPTED", true)));
    let verdict = |forward, reverse| {
        pair(json!([row(ways(forward), ways(reverse))]), json!([row(ways(forward), ways(reverse))])).verdict()
    };
    assert_eq!([verdict(31, 1), verdict(8, 4), verdict(33, 1)], ["pass", "inconclusive", "pass"]);
}

#[test]
fn a_flow_that_comes_twice_is_undecided_unless_it_is_the_same() {
    let [one, both] = [&["s a t"][..], &["s a t", "s b t"]].map(|ways| {
        json!([batfish_row(&Vec::from_iter(ways.iter().map(|way| trace(way, "ACCEPTED", true))), ways.len())])
    });
    let with_second = |second| files(&[("before/x", &both), ("after/x", &both), ("after/y", second)]).report();
    assert_has(&problems(&with_second(&one)), "twice after the change, with different paths, in after/x and after/y");
    assert_eq!(with_second(&both)["verdict"], "pass");
}

#[test]
fn the_last_row_of_suzieq_tells_the_fate() {
    let with_last = |column: &str, value: Value| {
        let mut rows = suzieq(&["s a t"]);
        rows[0][column] = value;
        pair(suzieq(&["s a t"]), rows)
    };
    for no_time in [Value::Null, json!("NaT"), json!("")] {
        assert_eq!(listed(&with_last("timestamp", no_time).report()["violations"][0]["after"]), ["s a t drop"]);
    }
    assert_has(&warnings_of_pass(&with_last("ipLookup", json!("10.0.0.0/24"))), "but not the host");
    assert_has(
        &warnings_of_pass(&with_last("hopError", json!("no reverse path, Dst MTU != Src MTU"))),
        "no reverse path",
    );
    assert_eq!(warnings_of_pass(&with_last("hopError", json!("Dst MTU != Src MTU"))), "[]");

    let bare = json!([{ "pathid": 1, "hopCount": 0, "hostname": "s" }, { "pathid": 1, "hopCount": 0, "hostname": "s", "iif": "lo" }]);
    assert_has(&warnings_of_pass(&pair(&bare, &bare)), "has no `timestamp`");
}

#[test]
fn suzieq_flows_with_one_name_in_two_folders_stay_two() {
    let [both, one] = [suzieq(&["s a t", "s b t"]), suzieq(&["s a t"])];
    let report =
        files(&[("pre/x/web", &both), ("pre/y/web", &both), ("post/x/web", &both), ("post/y/web", &one)]).report();
    assert_eq!(column(&report["violations"][0]["traffic"], "flow"), ["y/web"]);
    let twice = files(&[("pre/web", &both), ("post/web", &one), ("web-post", &both)]).report();
    assert_has(&problems(&twice), "comes twice after the change");
}

#[test]
fn a_stale_copy_earns_a_warning() {
    let [both, one] = ["s>a s>b a>t b>t", "s>a a>t"].map(|edges| snapshot(&[(&["10.0.0.1"], edges)]));
    let warnings = |name, copy| warnings_of_pass(&files(&[("before", &both), ("after", &both), (name, copy)]));
    assert_has(&warnings("after-2", &one), "after and after-2 give the same traffic different paths");
    assert_has(&warnings("after.bak", &both), "after.bak looks like a copy of after");
    assert_eq!(warnings("after-2", &snapshot(&[(&["10.0.0.1"], "b>t a>t s>b s>a")])), "[]");
}

#[test]
fn prefixes_compare_by_address() {
    let whole = snapshot(&[(&["10.0.0.0/23"], "s>a a>t")]);
    let halves = |second| snapshot(&[(&["10.0.0.0/24"], "s>a a>t"), (&["10.0.1.0/24"], second)]);
    assert_eq!(warnings_of_pass(&pair(&whole, halves("s>a a>t"))), "[]");
    let failing = |after| {
        let report = pair(&whole, after).report();
        Vec::from_iter(
            list(&report["violations"]).iter().map(|violation| column(&violation["traffic"], "dstIp").join(" ")),
        )
    };
    assert_eq!(failing(halves("s>b b>t")), ["10.0.1.0/24"]);
    assert_eq!(failing(snapshot(&[(&["10.0.0.0/24"], "s>a a>t")])), ["10.0.1.0/24"]);

    let from = |sources: &[&str]| {
        let mut records = whole.clone();
        records[0]["ipTrafficKeys"] =
            sources.iter().map(|source| json!({ "srcIp": source, "dstIp": "10.0.0.1" })).collect();
        records
    };
    assert_eq!(warnings_of_pass(&pair(from(&["0.0.0.0"]), from(&["0.0.0.0/1", "128.0.0.0/1"]))), "[]");
}
