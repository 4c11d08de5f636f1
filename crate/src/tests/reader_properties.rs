//! For each reader: a change to any one value that bears on forwarding is no clean pass, and a stray file
//! is always listed.

use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use super::formats::{batfish_answer, batfish_row, pair, suzieq, trace};
use super::generate::for_all;
use super::harness::{Case, SAME, case, column, flow, graph, list};

/// Up to three paths from s to t, each through routers of its own, so that no hop is on two.
fn ways() -> impl Strategy<Value = Vec<Vec<String>>> {
    prop::collection::vec(1..4usize, 1..4).prop_map(|lengths| {
        let way = |(way, length)| (0..length).map(|hop| format!("r{way}{hop}")).collect();
        lengths.into_iter().enumerate().map(way).collect()
    })
}

/// The JSON pointer of every string and number that lies under one of these keys.
fn values_under(value: &Value, keys: &[&str], pointer: &str, is_under: bool, found: &mut Vec<String>) {
    match value {
        Value::Object(fields) => {
            for (key, inner) in fields {
                values_under(inner, keys, &format!("{pointer}/{key}"), keys.contains(&key.as_str()), found);
            }
        }
        Value::Array(items) => {
            for (i, inner) in items.iter().enumerate() {
                values_under(inner, keys, &format!("{pointer}/{i}"), is_under, found);
            }
        }
        Value::Null => {}
        _ if is_under => found.push(pointer.to_owned()),
        _ => {}
    }
}

/// With one of those values changed: to another of its kind, or to nothing.
fn changed(original: &Value, keys: &[&str], which: Index, erases: bool) -> Value {
    let mut pointers = Vec::new();
    values_under(original, keys, "", false, &mut pointers);
    let mut copy = original.clone();
    let value = copy.pointer_mut(&pointers[which.index(pointers.len())]).unwrap();
    *value = match &*value {
        Value::String(text) if text.parse::<std::net::IpAddr>().is_ok() => json!("198.18.0.1"),
        Value::String(text) if erases && !["", "default"].contains(&text.as_str()) => Value::Null,
        Value::String(text) if text == "EXITS_NETWORK" => json!("DELIVERED_TO_SUBNET"),
        Value::String(_) => json!("other"),
        Value::Bool(flag) => json!(!flag),
        number => json!(number.as_u64().unwrap() + 7),
    };
    copy
}

#[track_caller]
fn assert_shows(unchanged: Case, changed: Case) {
    let verdict = |case: &Case| Case { strict: true, ..case.clone().at("interface") }.verdict();
    assert_eq!(verdict(&unchanged), "pass");
    let after = String::from_utf8_lossy(&changed.files.last().unwrap().1).into_owned();
    assert_ne!(verdict(&changed), "pass", "{after}");
}

fn any_change() -> impl Strategy<Value = (Vec<Vec<String>>, Index, bool)> {
    (ways(), any::<Index>(), any::<bool>())
}

#[test]
fn batfish_shows_any_change() {
    const KEYS: [&str; 15] = [
        "node",
        "inputInterface",
        "inputVrf",
        "nextVrf",
        "outputInterface",
        "resolvedNexthopIp",
        "fieldName",
        "newValue",
        "disposition",
        "srcIp",
        "dstIp",
        "dscp",
        "dstPort",
        "ipProtocol",
        "ingressNode",
    ];
    for_all(300, any_change(), |(ways, which, erases)| {
        let traces: Vec<Value> = ways
            .iter()
            .map(|way| {
                let mut trace = trace(&format!("s@e0 {}@e1@red t@e2", way.join("@e1 ")), "EXITS_NETWORK", true);
                trace["hops"][0]["steps"][0] = json!({ "action": "ORIGINATED", "detail": {} });
                trace["hops"][way.len() + 1]["steps"].as_array_mut().unwrap().extend([
                    json!({ "action": "TRANSFORMED", "detail": { "flowDiffs": [{ "fieldName": "srcPort", "oldValue": "1", "newValue": "9" }] } }),
                    json!({ "action": "FORWARDED_TO_NEXT_VRF", "detail": { "forwardingDetail": { "nextVrf": "blue" } } }),
                    json!({ "action": "EXITS_NETWORK", "detail": { "outputInterface": "e9", "resolvedNexthopIp": "192.0.2.1" } }),
                ]);
                trace
            })
            .collect();
        let row = batfish_row(&traces, traces.len());
        let plain = batfish_answer(std::slice::from_ref(&row));
        assert_shows(pair(&plain, &plain), pair(&plain, changed(&plain, &KEYS, which, erases)));

        let differential = |after: Value| {
            let row = json!({ "Flow": row["Flow"], "Reference_Traces": traces, "Reference_TraceCount": traces.len(), "Snapshot_Traces": after, "Snapshot_TraceCount": traces.len() });
            case(SAME, row.to_string())
        };
        assert_shows(differential(json!(traces)), differential(changed(&json!(traces), &KEYS, which, erases)));

        let both = json!([{ "Forward_Flow": row["Flow"], "Forward_Traces": traces, "Reverse_Flow": row["Flow"], "Reverse_Traces": traces }]);
        assert_shows(pair(&both, &both), pair(&both, changed(&both, &KEYS, which, erases)));
    });
}

#[test]
fn suzieq_shows_any_change() {
    const KEYS: [&str; 8] = ["pathid", "hopCount", "hostname", "vrf", "iif", "hopError", "vtepLookup", "isL2"];
    for_all(300, any_change(), |(ways, which, erases)| {
        let paths: Vec<String> = ways.iter().map(|way| format!("s {} t", way.join(" "))).collect();
        let mut rows = suzieq(&Vec::from_iter(paths.iter().map(String::as_str)));
        for row in rows.as_array_mut().unwrap() {
            (row["hopError"], row["vtepLookup"], row["isL2"]) = (json!(""), json!(""), json!(false));
            // A first hop is entered from outside, by no interface that paths show.
            if row["hopCount"] == 0 {
                row["iif"] = Value::Null;
            }
        }
        assert_shows(pair(&rows, &rows), pair(&rows, changed(&rows, &KEYS, which, erases)));
    });
}

/// The edges of the ways, as `graph` takes them.
fn edges(ways: &[Vec<String>]) -> Vec<String> {
    let hops = |way: &Vec<String>| [vec!["s".to_owned()], way.clone(), vec!["t".to_owned()]].concat();
    ways.iter()
        .flat_map(|way| Vec::from_iter(hops(way).windows(2).map(|pair| format!("{}>{}@e0", pair[0], pair[1]))))
        .collect()
}

/// With the nth word that is a name made another.
fn with_one_word_changed(text: &str, is_name: fn(&str) -> bool, which: Index) -> String {
    let mut words: Vec<&str> = text.split_inclusive(['"', ' ', '\n', '@']).collect();
    let names: Vec<usize> = (0..words.len()).filter(|&i| is_name(&words[i][..words[i].len() - 1])).collect();
    let chosen = *which.get(&names);
    let new = words[chosen].replacen(|c: char| c.is_alphanumeric(), "9", 1);
    words[chosen] = &new;
    words.concat()
}

fn is_hop_or_address(word: &str) -> bool {
    ["s", "t", "e0", "10.0.0.1"].contains(&word) || (word.starts_with('r') && word.len() == 3)
}

#[test]
fn the_authors_format_shows_any_change() {
    for_all(300, any_change(), |(ways, which, _)| {
        let graph = graph(&edges(&ways).join(" "), "s", "t").to_string();
        let change = |after: &str| case(SAME, format!(r#"{{"graphBefore": {graph}, "graphAfter": {after}}}"#));
        assert_shows(change(&graph), change(&with_one_word_changed(&graph, is_hop_or_address, which)));
        let snapshot = format!(r#"{{"ipTrafficKeys": [{{"dstIp": "10.0.0.1"}}], "graph": {graph}}}"#);
        assert_shows(
            pair(&snapshot, &snapshot),
            pair(&snapshot, with_one_word_changed(&snapshot, is_hop_or_address, which)),
        );
    });
}

#[test]
fn a_path_list_shows_any_change() {
    for_all(200, any_change(), |(ways, which, _)| {
        let paths = Vec::from_iter(ways.iter().map(|way| format!("s {}@e0 t@e0 ", way.join("@e0 ")))).join(", ");
        let after = with_one_word_changed(&paths, is_hop_or_address, which);
        assert_shows(case(SAME, flow(&paths, &paths)), case(SAME, flow(&paths, &after)));
    });
}

#[test]
fn any_stray_file_is_listed_and_passes_only_if_it_plays_a_part() {
    const PIECES: [&str; 24] = [
        "{",
        "}",
        "[",
        "]",
        ":",
        ",",
        "\n",
        " ",
        "\"name\"",
        "\"a\"",
        "\"x\"",
        "\"results\"",
        "\"error\"",
        "name",
        "a",
        "x",
        "1",
        "spec s := .* : drop",
        "both a\nend",
        "#",
        "```",
        "null",
        "\0",
        "r1# show ip route\n",
    ];
    let soup =
        prop::collection::vec(prop::sample::select(&PIECES[..]), 0..8).prop_map(|pieces| pieces.concat().into_bytes());
    let stray = prop_oneof![4 => soup, 1 => prop::collection::vec(any::<u8>(), 0..40)];
    for_all(1500, (stray, "(before-|after/|)[a-z]{1,6}(\\.json|\\.txt|)"), |(content, name)| {
        let report = case(SAME, flow("a", "a")).file(&name, &content).report();
        let listed = list(&report["files"]).iter().skip(1).find(|file| file["file"] == name.as_str()).unwrap();
        let is_named = |field: &str| column(&report[field], "message").iter().any(|message| message.contains(&name));
        let plays_a_part =
            listed["records"].as_u64() > Some(0) || listed["role"] == "locations" || listed["role"] == "unused";
        assert!(report["verdict"] != "pass" || plays_a_part || is_named("warnings"), "{report:#}");
    });
}
