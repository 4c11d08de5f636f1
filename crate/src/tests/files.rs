//! Every file is accounted for, and no near miss becomes data.

use serde_json::{Value, json};

use super::formats::{gzip, snapshot};
use super::harness::{Case, SAME, assert_has, case, column, flow, graph, list, listed, problems, record};

fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        builder.append_data(&mut header, name, *content).unwrap();
    }
    builder.into_inner().unwrap()
}

fn beside_paths(content: impl AsRef<[u8]>) -> Case {
    case(SAME, flow("a b", "a b")).file("other", content)
}

#[test]
fn the_report_lists_each_file_with_its_role_and_what_it_gave() {
    let one = snapshot(&[(&["10.0.0.1"], "s>t")]).to_string();
    let case = beside_paths("name,group\na,A\nz,Z\n").file("pre", &one).file("post", &one).file("same", SAME);
    let report = case.file("second", "spec gone := .* : drop").file("junk", "?").report();
    assert_eq!(
        report["files"],
        json!([
            { "file": "paths", "role": "change", "format": "path list", "records": 1 },
            { "file": "pre", "role": "snapshot", "format": "snapshot", "side": "before", "records": 1 },
            { "file": "post", "role": "snapshot", "format": "snapshot", "side": "after", "records": 1 },
            { "file": "junk", "role": "unreadable", "format": "unreadable file" },
            { "file": "other", "role": "locations", "format": "location table", "devices": 2 },
            { "file": "same", "role": "spec", "format": "spec" },
            { "file": "second", "role": "unused", "format": "spec" },
        ])
    );
    assert_eq!(column(&report["errors"], "file"), ["junk"]);
}

#[test]
fn every_format_of_the_report_lists_the_files() {
    let case = beside_paths("name,group\na,A\n");
    for format in ["markdown", "csv", "junit"] {
        assert_has(&case.start().unwrap().export(format), "location table, 1 device");
    }
}

#[test]
fn a_file_that_is_something_else_rules_out_a_pass() {
    for (content, said) in [
        (r#"{"message": "Internal Server Error", "code": 500}"#, "failed export, which says: Internal Server Error"),
        (r#"{"errors": [{"message": "no"}], "data": {"device_list": []}}"#, "failed export"),
        (r#"{"state": "pending", "job": "17"}"#, "names no device on any path"),
        ("name,owner\nticket-1,ann\n", "names no device on any path"),
        (r#"{"a": {"10.0.0.0/8": {"via": "b"}}}"#, "not a change file"),
        (r#"[{"hostname": "a", "iif": "e0", "oif": "e1"}]"#, "without `pathid`"),
        ("hostname,iif,oif\na,e0,e1\n", "SuzieQ's paths as a table"),
        ("spec gone := .* : dorp", "looks like a spec, but does not parse"),
        ("<!DOCTYPE html>\n<html><body>Sign in</body></html>", "web page"),
        ("traceroute to 10.0.0.1 (10.0.0.1), 30 hops max\n 1  a  0.3 ms\n", "it is a traceroute"),
        ("!\nhostname a\n!\ninterface e0\n", "a router's configuration"),
        ("%PDF-1.7\n", "it is a PDF"),
        (r#"{"10.0.0.0/8": [{"current_active": true, "outgoing_interface": "e0"}]}"#, "NAPALM"),
        (r#"{"vrf": {"default": {"address_family": {"ipv4": {"routes": {}}}}}}"#, "Genie"),
    ] {
        let report = beside_paths(content).report();
        assert_eq!(
            (&report["verdict"], column(&report["errors"], "file")),
            (&json!("inconclusive"), vec!["other"]),
            "{content}"
        );
        assert_has(&problems(&report), said);
    }
}

#[test]
fn a_path_list_is_no_table_whatever_its_comments_say() {
    assert_eq!(beside_paths(format!("# hops: role, device\n{}", flow("a b", "a drop"))).verdict(), "fail");
}

#[test]
fn a_word_that_is_hardly_a_router_is_refused_unless_it_is_quoted() {
    for word in ["DROP", "Null0", "blackhole", "discard", "none", "--", "...", "<-", "(lost)", "b;", "|", "b|", ".*"] {
        assert_has(&problems(&case(SAME, flow("a", &format!("a > {word}"))).report()), "is not taken for a router");
        assert_eq!(
            listed(&case(SAME, flow("a", &format!("a > '{word}'"))).report()["violations"][0]["after"]),
            [format!("a {word}")]
        );
    }
    assert_has(&problems(&case(SAME, flow("a b", "a b >")).report()), "ends in an arrow");
    assert_eq!(
        column(&case(SAME, flow("a 'blackhole'", "a 'blackhole'")).report()["warnings"], "code"),
        ["drop-like-name"]
    );
}

#[test]
fn a_record_with_a_near_miss_is_undecided() {
    let good = record("10.0.0.1", &graph("s>t", "s", "t"), &graph("s>t", "s", "t")).to_string();
    for (old, new, said) in [
        ("dstIp", "dstIP", "`dstIP` should be `dstIp`"),
        ("srcIp", "src_ip", "`src_ip` should be `srcIp`"),
        ("ipTrafficKeys", "IPTrafficKeys", "should be `ipTrafficKeys`"),
        ("\"t\"", "\"DROP\"", "is not taken for a router"),
        ("\"t\"", "\"Null0\"", "is not taken for a router"),
        ("\"s\"", "\"drop\"", "`drop` has an edge out of it"),
    ] {
        let report = case(SAME, format!("{good}\n{}", good.replace(old, new))).report();
        assert_eq!((&report["classes"]["passed"], &report["classes"]["undecided"]), (&json!(1), &json!(1)), "{new}");
        assert_has(&problems(&report), said);
    }
    assert_eq!(case(SAME, good.replace("\"qos\"", "\"destination\":\"web\",\"qos\"")).verdict(), "pass");
}

#[test]
fn a_path_list_carries_protocol_ports_and_marks() {
    let traffic = |line: &str| {
        case(SAME, format!("flow {line}\nbefore a\nafter b\nend")).report()["violations"][0]["traffic"][0].take()
    };
    let expected =
        json!({ "dstIp": "10.0.0.1", "srcIp": "0.0.0.0", "protocol": "tcp", "srcPort": 5, "dstPort": "80-88" });
    for line in [
        "10.0.0.1 tcp from port 5 to port 80-88",
        "10.0.0.1 protocol 6 srcPort 5 dstPort 80-88",
        "TCP port 80-88, 10.0.0.1 srcport 5",
    ] {
        assert_eq!(traffic(line), expected, "{line}");
    }
    assert_has(&case(SAME, flow("a b ['NAT']", "a b")).report()["warnings"].to_string(), "NAT");
}

#[test]
fn the_members_of_a_tar_each_find_their_place() {
    let [before, after] = ["s>a a>t", "s>b b>t"].map(|edges| snapshot(&[(&["10.0.0.1"], edges)]).to_string());
    let long_name = format!("{}/post.json", "folder".repeat(30));
    let padded = after + &" ".repeat(5 << 20);
    let plain = tar(&[
        (&long_name, padded.as_bytes()),
        ("./pre.json.gz", &gzip(before.as_bytes())),
        ("l", b"name,group\na,G\nb,G\n"),
    ]);
    for archive in [gzip(&plain), [gzip(&plain), vec![0; 100]].concat(), plain] {
        let case = case(SAME, archive);
        let report = case.report();
        assert_eq!(column(&report["files"], "file"), [&format!("paths/{long_name}"), "paths/pre.json.gz", "paths/l"]);
        assert_eq!((&report["verdict"], case.at("group").verdict().as_str()), (&json!("fail"), "pass"));
    }
}

#[test]
fn a_tar_that_is_cut_off_or_has_a_link_never_passes() {
    let paths = flow("a", "a");
    let whole = tar(&[("one", paths.as_bytes()), ("two", paths.as_bytes())]);
    for end in (0..=2048).step_by(64) {
        assert_eq!(beside_paths(&whole[..end]).verdict(), "inconclusive", "{end}");
    }
    let zipped = gzip(&whole);
    for end in 0..zipped.len() {
        assert_eq!(beside_paths(&zipped[..end]).verdict(), "inconclusive", "{end}");
    }
    let mut builder = tar::Builder::new(whole[..2048].to_vec());
    let mut header = tar::Header::new_gnu();
    header.set_entry_type(tar::EntryType::Symlink);
    header.set_size(0);
    builder.append_link(&mut header, "three", "/elsewhere").unwrap();
    let report: Value = beside_paths(builder.into_inner().unwrap()).report();
    assert_eq!((list(&report["files"]).len(), column(&report["errors"], "file")), (4, vec!["other/three"]));
}
