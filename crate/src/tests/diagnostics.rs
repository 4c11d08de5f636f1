//! Refusals: what is underlined, and what is said.

use serde_json::Value;

use super::harness::{assert_has, case, flow, text};

/// A spec, the text to be underlined, and a part of the message or the help.
#[rustfmt::skip]
const ROWS: &[[&str; 3]] = &[
    ["spec s := .* core1 .* : preserve", "core1", "write \"core1\" in quotes"],
    ["spec s := .* core-1.fra .* : preserve", "core-1.fra", "\"core-1.fra\""],
    ["spec s := 10gw : preserve", "10gw", "\"10gw\""],
    ["spec s := where(group == core) : preserve", "core", "\"core\""],
    ["// é😀\nspec s := “core1” : preserve", "“", "curl"],
    ["spec s := \"core1 : preserve", "\"", "not closed"],
    ["spec s := 'a' : drop; .* : preserve", ".", "does not mean \"and\""],
    ["spec s := { 'a' : drop; else .* : preserve }", "else", "remove the `;`"],
    ["spec s := 'a' : drop and .* : preserve", "and", "`check a, b`"],
    ["spec a := .* : drop\npspec p := (qos == 1) -> a else a", "else", "otherwise b"],
    ["spec s := 'a' : drop else nochange", "nochange", "spec nochange := .* : preserve"],
    ["spec s := .* : presrve", "presrve", "did you mean `preserve`"],
    ["spec s := .* : keep", "keep", "the modifiers are"],
    ["spec s := .* : replace('a')", ")", "expected `,`"],
    ["spec s := * : preserve", "*", "`.*`"],
    ["spec s := .*", "*", "expected `:` and a modifier"],
    ["spec s = .* : preserve", "=", "expected `:=`"],
    ["spec s := { .* : preserve\nspec t := s", "{", "not closed"],
    ["spek s := .* : preserve", "spek", "did you mean `spec`"],
    ["regex a := 'a'\nregx b := 'b'", "regx", "did you mean `regex`"],
    ["spec drop := .* : preserve", "drop", "word of the language"],
    ["regex core := 'a' spec s := cire : preserve", "cire", "did you mean `core`"],
    ["spec s := t spec t := .* : preserve", "t", "further down"],
    ["regex r := 'a' r", "r", "itself"],
    ["regex a := 'a'\nregex a := 'b'", "a", "on line 1"],
    ["regex a := 'a' regex b := 'b' regex ab := 'c' spec s := aab : drop", "aab", "could be"],
    ["regex a := 'a' spec s := a", "a", "`a : preserve`"],
    ["regex p := PreState spec s := p : preserve", "p", "cannot use PreState"],
    ["spec s := where(gruop == 'A') : drop", "gruop", "did you mean `group`"],
    ["spec s := where(interface == 'e0') : drop", "interface", "finer than device"],
    ["spec s := where(name =~ '(') : drop", "'('", "not a regular expression"],
    ["spec s := where(group == 'A' && site == 'x') : drop", "&&", "`and`"],
    ["granularity group spec s := 'a1' : drop", "'a1'", "name its group, \"A\""],
    ["granularity group spec s := where(site == 'x') : drop", "site", "differ"],
    ["granularity devise", "devise", "did you mean `device`"],
    ["pspec p := (dstPrefix == 10.0.0.0/33) -> .* : drop", "10.0.0.0/33", "not an IP address"],
    ["pspec p := (dstprefix == 10.0.0.0/8) -> .* : drop", "dstprefix", "did you mean `dstPrefix`"],
    ["pspec p := (dstPrefix == \"10.0.0.0/8\") -> .* : drop", "\"", "without quotes"],
    ["spec p := (dstPrefix == 10.0.0.0/8) -> .* : drop", "dstPrefix", "pspec"],
    ["pspec p := (dstIp == 10.0.0.0/8) -> .* : drop", "dstIp", "did you mean `dstPrefix`"],
    ["pspec p := (protocol == tpc) -> .* : drop", "tpc", "like tcp"],
    ["pspec p := (dstPort == 90-80) -> .* : drop", "90-80", "rising range"],
    ["rir r := loops(PostState) == 0", "loops", "the measures are"],
    ["rir r := lenght (PostState & ('a')) > 3", "lenght", "did you mean `length`"],
    ["rir r := each(cont(PostState) <= count(PreState))", "cont", "did you mean `count`"],
    ["rir r := count(PostState) >=", "=", "a whole number"],
    ["intent i := drian('a')", "drian", "did you mean `drain`"],
    ["intent i := drain('a'), preserve", "preserve", "the items are"],
    ["intent i := drain('a') keep(2)", "keep", "parted by commas"],
    ["intent i := drain('a') and keep(2)", "and", "parted by commas"],
    ["intent i := drain('a'),", ",", "an item such as"],
    ["intent i := drain(core1)", "core1", "write \"core1\" in quotes"],
    ["intent i := drain('a', 'b', 'c')", ",", "expected `)`"],
    ["intent i := rename(old, new)", "old", "needs quotes"],
    ["intent i := keep('a')", "'", "a whole number"],
    ["intent i := block for dstPort == 22", "dstPort", "expected `(`"],
    ["intent i := block for (port == 22)", "port", "dstPort"],
    ["intent i := block for (qos == 1) from ('a')", "from", "and then one `for"],
    ["intent i := nochange for (qos == 1)", "for (qos == 1)", "an `ignore` item"],
    ["intent i := rename('a', 'b'), rename('a', 'c')", "'a'", "already renamed"],
    ["intent i := rename('a|red', 'b')", "'a|red'", "two devices"],
    ["intent i := via(PreState)", "PreState", "an intent cannot"],
    ["intnet i := block", "intnet", "did you mean `intent`"],
    ["intent i := block pspec p := (qos == 1) -> i", "i", "is an intent"],
];

fn underlined(spec: &str, span: &Value) -> String {
    let units: Vec<u16> = spec.encode_utf16().collect();
    let place = |field: &str| usize::try_from(span[field].as_u64().unwrap()).unwrap();
    String::from_utf16(&units[place("from")..place("to")]).unwrap()
}

#[test]
fn each_mistake_is_underlined_and_explained() {
    let mut wrong = Vec::new();
    for [spec, span, advice] in ROWS {
        let error = case(spec, flow("a1", "a1")).file("l", "name,group,site\na1,A,x\na2,A,y\n").refusal();
        let said = format!("{} {}", text(&error["message"]), error["help"].as_str().unwrap_or_default());
        if underlined(spec, &error["span"]) != *span || !said.contains(advice) {
            wrong.push(format!("{spec}\n  [{}] {said}", underlined(spec, &error["span"])));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn refusals_that_have_no_place() {
    assert_eq!(case("// nothing", flow("a", "a")).refusal()["code"], "nothing-to-check");
    assert_has(
        text(&case("spec s := .* : preserve", flow("a", "a")).at("group").refusal()["help"]),
        "add a file of locations",
    );
}
