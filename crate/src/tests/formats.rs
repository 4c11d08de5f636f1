//! Each format of paths, and each way of packing and encoding one.

use std::io::Write;

use serde_json::{Value, json};

use super::harness::{Case, SAME, assert_has, case, column, flow, graph, list, listed, no_files, problems, record};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, content) in members {
        let (mut entry, config) =
            archive.new_file(*name).compression_method(rawzip::CompressionMethod::DEFLATE).start().unwrap();
        let mut writer = config.wrap(flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::default()));
        writer.write_all(content).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

pub fn pair(before: impl ToString, after: impl ToString) -> Case {
    no_files().file("before.json", before.to_string()).file("after.json", after.to_string())
}

/// Hops are `node`, `node@interface` or `node@interface@vrf`. With `is_frame`, as pybatfish exports it.
pub fn trace(hops: &str, disposition: &str, is_frame: bool) -> Value {
    let hop = |hop: &str| {
        let parts: Vec<&str> = hop.split('@').collect();
        let named = |field: &str, name: Option<&&str>| if is_frame { json!(name) } else { json!({ field: name }) };
        let detail = json!({ "inputInterface": named("interface", parts.get(1)), "inputVrf": parts.get(2).unwrap_or(&"default") });
        json!({ "node": named("name", parts.first()), "steps": [{ "action": "RECEIVED", "detail": detail }, { "action": "FORWARDED", "detail": {} }] })
    };
    json!({ "disposition": disposition, "hops": hops.split(' ').map(hop).collect::<Value>() })
}

pub fn batfish_row(traces: &[Value], count: usize) -> Value {
    let flow = json!({ "srcIp": "10.0.0.1", "dstIp": "10.9.0.1", "dscp": 8, "ipProtocol": "TCP", "srcPort": 1, "dstPort": 22, "ingressNode": "s", "tag": count });
    json!({ "Flow": flow, "Traces": traces, "TraceCount": count })
}

pub fn batfish_answer(rows: &[Value]) -> Value {
    json!({ "answerElements": [{ "metadata": { "columnMetadata": [{ "name": "Flow" }, { "name": "Traces" }] }, "rows": rows }], "status": "SUCCESS" })
}

pub fn suzieq(paths: &[&str]) -> Value {
    let row = |id: usize, (count, hop): (usize, &str)| {
        let error = if hop.ends_with('!') { "Hop MTU < Src Mtu, L3 loop" } else { "Hop MTU < Src Mtu" };
        json!({ "pathid": id, "hopCount": count, "hostname": hop.trim_end_matches('!'), "vrf": "default", "iif": "swp1", "hopError": error, "timestamp": 1 })
    };
    paths
        .iter()
        .enumerate()
        .flat_map(|(id, path)| path.split(' ').enumerate().map(move |hop| row(id, hop)))
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .collect()
}

pub fn snapshot(records: &[(&[&str], &str)]) -> Value {
    let keys = |keys: &[&str]| keys.iter().map(|key| json!({ "dstIp": key })).collect::<Value>();
    records
        .iter()
        .map(|(traffic, edges)| json!({ "ipTrafficKeys": keys(traffic), "graph": graph(edges, "s", "t") }))
        .collect()
}

#[test]
fn every_encoding_and_packing_gives_the_clean_result() {
    let records = json!([
        record("10.0.0.1", &graph("s>zürich@e/1 zürich>t", "s", "t"), &graph("s>€@e] €>t", "s", "t")),
        record("::1", &graph("", "s", "s"), &graph("", "s", "s"))
    ]);
    let (json, lines) =
        (format!("{records:#}"), list(&records).iter().map(|record| format!("{record}\n")).collect::<String>());
    let typed =
        "flow 10.0.0.1 qos 0\nbefore: s -> zürich@e/1 → t # why\nAFTER s>'€'@e]>t\n\nflow ::1 qos 0\nboth s\nend";
    let violations = |bytes: &[u8]| {
        let report = case(SAME, bytes).at("interface").report();
        assert_eq!((problems(&report).as_str(), &report["classes"]["total"]), ("", &json!(2)));
        let mut violation = report["violations"][0].clone();
        violation["file"].take();
        violation
    };
    let clean = violations(json.as_bytes());
    assert_eq!(listed(&clean["after"]), ["s €|e] t"]);
    for text in
        [&json, &lines, typed, &json.replace('ü', "\\u00fc").replace('/', "\\/").replace("graphA", "graph\\u0041")]
    {
        let (marked, bytes) = (format!("\u{feff}{text}"), text.as_bytes());
        let windows = text.chars().map(|c| if c == '€' { 0x80 } else { u8::try_from(c).unwrap_or(b'>') }).collect();
        let variants: [Vec<u8>; 10] = [
            marked.clone().into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            windows,
            utf16(&marked, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            [gzip(&bytes[..50]), gzip(&bytes[50..])].concat(),
            gzip(&utf16(&marked, u16::to_le_bytes)),
            zip(&[("a/change", bytes), ("__MACOSX/a/._change", b"\0")]),
            zip(&[("change.gz", &gzip(bytes))]),
        ];
        variants.iter().for_each(|variant| assert_eq!(violations(variant), clean));
    }
}

#[test]
fn the_members_of_a_zip_each_find_their_place() {
    let (before, after) =
        (snapshot(&[(&["10.0.0.1"], "s>a a>t")]).to_string(), snapshot(&[(&["10.0.0.1"], "s>b b>t")]).to_string());
    let members: [(&str, &[u8]); 4] = [
        ("pre/1.json", before.as_bytes()),
        ("post/1.json", after.as_bytes()),
        ("l", b"name;group\na;G\nb;G\n"),
        ("x", SAME.as_bytes()),
    ];
    assert_eq!(["device", "group"].map(|level| case(SAME, zip(&members)).at(level).verdict()), ["fail", "pass"]);
}

#[test]
fn a_list_of_paths_is_exactly_those_paths() {
    assert_eq!(case(SAME, flow("a x c, b x d", "a x d, b x c")).verdict(), "fail");
    assert_eq!(case(SAME, flow("s a fw a t", "s a t")).report()["violations"][0]["before"]["count"], "1");
}

#[test]
fn snapshots_are_joined_by_key_and_regrouped() {
    let before = snapshot(&[(&["10.0.0.1", "10.0.0.2", "10.0.0.3"], "s>a a>t"), (&["10.0.0.3"], "s>b b>t")]);
    let after =
        snapshot(&[(&["10.0.0.4"], "s>t"), (&["10.0.0.3"], "s>a s>b a>t b>t"), (&["10.0.0.2", "10.0.0.1"], "s>c c>t")]);
    let report = pair(before, after).report();
    let keys: Vec<_> = list(&report["violations"])
        .iter()
        .map(|violation| (violation["index"].clone(), column(&violation["traffic"], "dstIp")))
        .collect();
    assert_eq!(keys, [(json!(0), vec!["10.0.0.1", "10.0.0.2"]), (json!(2), vec!["10.0.0.4"])]);
    assert_eq!(column(&report["warnings"], "code"), ["one-sided-traffic"]);
}

#[test]
fn sides_are_guessed_only_from_clear_names() {
    let one = snapshot(&[(&["10.0.0.1"], "s>t")]).to_string();
    let report = |first, second| no_files().file(first, &one).file(second, &one).report();
    assert_eq!(report("net_old.json", "net_NEW.json")["verdict"], "pass");
    for names in [
        ["a.json", "b.json"],
        ["prefixes.json", "postgres.json"],
        ["before-after.json", "after.json"],
        ["after/before.json", "after.json"],
    ] {
        assert_has(&problems(&report(names[0], names[1])), "say whether it is from before or after");
    }
    assert_has(&problems(&report("before1", "before2")), "the one from after it is missing");
}

#[test]
fn batfish_reads_alike_in_each_form() {
    let row = |is_frame| {
        batfish_row(&[trace("s a@e0@red t@e1", "ACCEPTED", is_frame), trace("s b@e0", "NO_ROUTE", is_frame)], 2)
    };
    let by_column: Value =
        row(true).as_object().unwrap().iter().map(|(name, cell)| (name, json!({ "0": cell }))).collect();
    let answer = batfish_answer(&[row(false)]);
    let floats = serde_json::from_str(&answer.to_string().replace(":22", ":22.0").replace(":8", ":\"8\"")).unwrap();
    for form in [floats, answer.clone(), answer["answerElements"].clone(), json!([row(true)]), row(true), by_column] {
        assert_eq!(pair(&answer, &form).at("interface").verdict(), "pass", "{form}");
        let violation = &pair(&form, batfish_answer(&[batfish_row(&[], 0)])).at("interface").report()["violations"][0];
        assert_eq!(listed(&violation["before"]), ["s a|red|e0 t|e1", "s b|e0 drop"]);
        assert_eq!(
            violation["traffic"],
            json!([{ "srcIp": "10.0.0.1", "dstIp": "10.9.0.1", "qos": 8, "protocol": "tcp", "srcPort": 1, "dstPort": 22, "flow": "at s TCP 1→22" }])
        );
        assert_eq!(violation["dispositions"][0], json!({ "side": "before", "node": "b", "disposition": "NO_ROUTE" }));
    }
}

#[test]
fn batfish_differential_answers_pruning_and_dispositions() {
    let differential = |after: &str, count: usize| {
        let traces = |disposition| json!([trace("s t", disposition, false)]);
        let row = json!({ "Flow": batfish_row(&[], 0)["Flow"], "Reference_Traces": traces("DELIVERED_TO_SUBNET"), "Reference_TraceCount": 1, "Snapshot_Traces": traces(after), "Snapshot_TraceCount": count });
        case(SAME, json!([{ "rows": [row] }]).to_string()).report()
    };
    assert_eq!(listed(&differential("DENIED_OUT", 1)["violations"][0]["after"]), ["s t drop"]);
    assert_eq!(column(&differential("EXITS_NETWORK", 1)["warnings"], "code"), ["disposition-changed"]);
    assert_has(&problems(&differential("DELIVERED_TO_SUBNET", 40)), "maxTraces=40");
    assert_has(&problems(&differential("TELEPORTED", 1)), "unknown disposition");
    let no_rows = json!([{ "metadata": { "columnMetadata": [{ "name": "Reference_Traces" }] } }]);
    let report = case(SAME, no_rows.to_string()).report();
    assert_eq!((problems(&report).as_str(), &report["verdict"]), ("", &json!("inconclusive")));
}

#[test]
fn suzieq_paths() {
    let report = pair(suzieq(&["s a t", "s b t"]), suzieq(&["s a t", "s b s!"])).at("interface").report();
    assert_eq!(listed(&report["violations"][0]["reasons"][0]["unexpected"]), ["s b|swp1 s|swp1 drop"]);
    let mut sets = no_files();
    for (name, path) in
        [("before/web.json", "s a"), ("before/dns.json", "s b"), ("web-after.json", "s b"), ("after_dns.json", "s a")]
    {
        sets = sets.file(name, suzieq(&[path]).to_string());
    }
    assert_eq!(
        list(&sets.report()["violations"])
            .iter()
            .flat_map(|violation| column(&violation["traffic"], "flow"))
            .collect::<Vec<_>>(),
        ["web", "dns"]
    );
}

#[test]
fn a_flow_whose_number_is_none_is_undecided() {
    let answer = batfish_answer(&[batfish_row(&[], 0)]).to_string();
    assert_has(&problems(&pair(&answer, answer.replace(":22", ":\"n/a\"")).report()), "in the flow's `dstPort`");
}

#[test]
fn a_flow_may_be_a_number_and_a_marked_step_needs_its_marks() {
    let flows = |first: &str, second: &str| {
        let record = |flow, to: &str| json!({ "ipTrafficKeys": [{ "dstIp": "10.0.0.1", "flow": flow }], "graph": graph(&format!("a>{to}"), "a", to) });
        json!([record(1, first), record(2, second)])
    };
    assert_eq!(pair(flows("b", "c"), flows("c", "b")).report()["classes"]["failed"], 2);
    let mut marked = graph("a>b", "a", "b");
    marked["pathMarks"] = json!([{ "node": "b", "mark": ["denied"] }]);
    let report = case(SAME, json!([record("10.0.0.1", &marked, &marked)]).to_string()).report();
    assert_has(&problems(&report), "`marks` is missing");
}
