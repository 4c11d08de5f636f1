//! Paths shown with no spec, and the routes behind them.

use serde_json::{Value, json};

use super::formats::{batfish_answer, batfish_row, pair, trace};
use super::harness::{
    Case, Run, SAME, assert_has, case, column, flow, flows, graph, list, no_files, problems, record, text,
};

fn paths(run: &mut Run, request: Value) -> Result<String, String> {
    let mut all = String::new();
    let mut from = Value::Null;
    loop {
        let mut piece = run.try_ask("paths", json!({ "request": request, "from": from }))?;
        all += text(&piece["text"]);
        from = piece["next"].take();
        if from.is_null() {
            return Ok(all);
        }
    }
}

fn shown(case: &Case, request: Value) -> Result<String, String> {
    let mut run = case.start().unwrap();
    run.look();
    paths(&mut run, request)
}

fn as_json(case: &Case) -> Result<String, String> {
    shown(case, json!({ "format": "json" }))
}

#[test]
fn a_list_of_paths_is_written_only_if_merging_invents_none() {
    let diamond = case(SAME, flow("a b d, a c d", "a b d"));
    let read_back = case(SAME, as_json(&diamond).unwrap());
    assert_eq!(read_back.report()["violations"][0]["reasons"], diamond.report()["violations"][0]["reasons"]);
    for crossing in ["a x c, b x d", "a f b f c", "a x, b x c"] {
        assert_has(&as_json(&case(SAME, flow(crossing, "a"))).unwrap_err(), "paths #0: a change file cannot hold");
    }
    assert_has(
        &shown(&case(SAME, flow("a f b f c", "a")), json!({ "format": "text" })).unwrap(),
        "path a → f → b → f → c",
    );
}

#[test]
fn marks_keys_and_black_holes_come_back_as_they_were() {
    let mut marked = graph("a>b@e1 a>c c>hole", "a", "a b drop");
    marked["pathMarks"] = json!([
        { "node": "a", "marks": ["leaves by lan"] },
        { "node": "a", "next": "b", "marks": ["leaves by wan"] },
    ]);
    let mut class = record("10.0.0.0/25", &marked, &graph("a>b b>a", "a", "drop"));
    class["ipTrafficKeys"][0] =
        json!({ "dstIp": "10.0.0.0/25", "route": "10.0.0.0/24", "protocol": "tcp", "dstPort": 22 });
    let written: Value = serde_json::from_str(&as_json(&case(SAME, class.to_string())).unwrap()).unwrap();
    assert_eq!(written, json!([class]));
}

#[test]
fn paths_are_narrowed_to_a_destination_and_an_ingress() {
    let change = case(SAME, flows(&[("10.0.0.0/24", "a c, b c", "a c"), ("10.0.1.1", "a d", "a d")]));
    let narrowed = |to: &str, from: &str| shown(&change, json!({ "format": "text", "to": to, "from": from }));
    let expected = "to 10.0.0.0/24\n  before\n    path b → c\n    b: to c\n  after\n    no paths\n\n";
    assert_eq!(narrowed("10.0.0.7", "b").unwrap(), expected);
    assert_has(&narrowed("10.0.1.1", "b").unwrap(), "no paths for that traffic");
    assert_has(&narrowed("10.0.0.0/8", "z").unwrap_err(), "no path starts at \"z\"");
    assert_has(&narrowed("ten", "a").unwrap_err(), "not an IP address");
}

#[test]
fn one_snapshot_can_be_looked_at_and_never_passes() {
    let snapshot = json!([{ "ipTrafficKeys": [{ "dstIp": "10.0.0.1" }], "graph": graph("a>b", "a", "b") }]);
    let lone = case(SAME, snapshot.to_string());
    let mut run = lone.start().unwrap();
    assert_eq!(run.look()["isLone"], true);
    assert_eq!(
        serde_json::from_str::<Value>(&paths(&mut run, json!({ "format": "json" })).unwrap()).unwrap(),
        snapshot
    );
    assert_eq!(run.ask("list", json!({ "query": { "search": "10.0.0.1" }, "offset": 0, "limit": 9 }))["total"], 1);
    assert_has(&problems(&run.report()), "only one snapshot");
    assert_eq!(run.report()["verdict"], "inconclusive");
    assert_eq!(run.recheck(SAME, None)["classes"]["total"], 0);
}

#[test]
fn nothing_is_written_of_input_that_was_not_read_whole() {
    let whole = json!([record("10.0.0.1", &graph("a>b", "a", "b"), &graph("a>b", "a", "b"))]).to_string();
    assert!(as_json(&case(SAME, &whole).file("other", "no paths here")).is_err());
    assert!(as_json(&case(SAME, whole.replace("\"sinkNodes\"", "\"sinks\""))).is_err());
}

fn tables(sides: &[(&str, &str)]) -> Case {
    let mut tables = no_files();
    for (side, default) in sides {
        let a = format!(
            "a$ ip route\ndefault via {default}\n10.0.0.0/31 dev e1 proto kernel\n192.0.2.0/24 dev wan proto kernel\n"
        );
        let b = "b$ ip route\ndefault via 198.51.100.1 dev wan\n10.0.0.0/31 dev e2 proto kernel\n198.51.100.0/24 dev wan proto kernel\n";
        tables = tables.file(&format!("{side}/a.log"), a).file(&format!("{side}/b.log"), b);
    }
    tables
}

#[test]
fn a_violation_of_tables_shows_the_routes_where_its_paths_part() {
    let change = tables(&[("before", "10.0.0.1 dev e1"), ("after", "192.0.2.1 dev wan")]);
    let mut run = change.start().unwrap();
    let report = run.report();
    let routes = &report["violations"][0]["routes"];
    assert_eq!(routes["pieces"], "0.0.0.0/0, less 3 longer routes");
    assert_eq!(column(&routes["nodes"], "node"), ["a"]);
    let after = &routes["nodes"][0]["after"];
    assert_eq!((text(&after["file"]), &after["line"]), ("after/a.log", &json!(2)));
    assert_has(&run.export("markdown"), "via 192.0.2.1, wan (after/a.log:2)");
    assert_eq!(list(&report["tables"]["links"]).len(), 1);
    assert_eq!(column(&report["tables"]["unknownNextHops"], "hop"), ["192.0.2.1", "198.51.100.1"]);

    let detail = run.ask("detail", json!({ "at": { "part": 0, "offset": 0 }, "to": "8.8.8.8" }));
    assert_eq!(detail["routes"]["address"], "8.8.8.8");
    assert_eq!(column(&detail["routes"]["nodes"], "node"), ["a", "b"]);
    assert_eq!(case(SAME, as_json(&change).unwrap()).report()["classes"], report["classes"]);
}

#[test]
fn the_note_on_tables_is_no_warning_and_one_side_is_no_change() {
    let unchanged = tables(&[("before", "10.0.0.1 dev e1"), ("after", "10.0.0.1 dev e1")]);
    assert_eq!(Case { strict: true, ..unchanged }.verdict(), "pass");
    let lone = tables(&[("before", "10.0.0.1 dev e1")]);
    assert_eq!(lone.verdict(), "inconclusive");
    let text = shown(&lone, json!({ "format": "text", "to": "8.8.8.8", "from": "a" })).unwrap();
    assert_has(&text, "path a → b → 198.51.100.1");
    assert_has(&text, "via 10.0.0.1, e1 (before/a.log:2)");
}

#[test]
fn a_next_hop_that_is_a_devices_name_is_followed() {
    let csv = "device,prefix,next hop,interface\nr1,10.0.0.0/24,r2,\nr2,10.0.0.0/24,r3,eth0\nr3,10.0.0.0/24,local,\n";
    let lone = no_files().file("before/routes.csv", csv);
    assert_has(&shown(&lone, json!({ "format": "text", "from": "r1" })).unwrap(), "path r1 → r2 → r3\n");
}

#[test]
fn workers_that_share_the_captures_report_what_one_does() {
    let change = || tables(&[("before", "10.0.0.1 dev e1"), ("after", "192.0.2.1 dev wan")]);
    let six = "c$ ip -6 route\n2001:db8::/64 dev e1 proto kernel\n";
    let with_six = || change().file("before/c.log", six).file("after/c.log", six);
    let unreadable = || change().file("after/c.log", "c$ ip route\n10.0.0.0/8 wherever\n");
    for make in [&with_six as &dyn Fn() -> Case, &unreadable] {
        for (workers, part_bytes) in [(1, 20), (2, 1 << 20), (2, 20), (3, 50)] {
            assert_eq!(Case { workers, part_bytes, ..make() }.report(), make().report());
        }
    }
}

#[test]
fn traces_that_did_not_change_are_the_same_whichever_worker_read_them() {
    let side = |first: &str| {
        let mut changed = batfish_row(&[trace(first, "ACCEPTED", false)], 1);
        changed["Flow"]["dstIp"] = json!("10.8.0.1");
        let same = batfish_row(&[trace("s b t", "ACCEPTED", false), trace("s c t", "ACCEPTED", false)], 2);
        batfish_answer(&[changed, same])
    };
    let alone = pair(side("s b t"), side("s c t"));
    let text = shown(&alone, json!({ "format": "text" })).unwrap();
    assert_has(&text, "before and after");
    assert_eq!(shown(&Case { workers: 2, part_bytes: 20, ..alone }, json!({ "format": "text" })).unwrap(), text);
}
