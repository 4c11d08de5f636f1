//! Location databases in each form.

use serde_json::json;

use super::formats::utf16;
use super::harness::{Case, SAME, assert_has, case, column, flow, problems, text};

/// Passes only if both devices are found, whatever their letter case, with the same site.
fn by_site(locations: impl AsRef<[u8]>) -> Case {
    let spec = "spec s := .* : any(where(site_name == 'Zürich, CH')+)";
    case(spec, flow("core1", "core1 core2")).file("locations", locations)
}

#[test]
fn every_form_gives_the_same_database() {
    let device =
        |name| json!({ "name": name, "site_name": { "id": 1, "name": "Zürich, CH" }, "tags": [], "rack": null });
    let forms: Vec<Vec<u8>> = vec![
        "Name,Site Name\nCore1,\"Zürich, CH\"\nCore2,\"Zürich, CH\"".into(),
        "Inventory; 2026\r\n\r\nID; HOSTNAME ;site name;\r\n1;core1; Zürich, CH;\r\n;;;\r\n2;CORE2;Zürich, CH;\r\n".into(),
        "| device | site_name |\n|---|---|\n| core1 | Zürich, CH |\n| core2 | Zürich,\u{a0}CH |\n".into(),
        b"name\tsite-name\rcore1\tZ\xfcrich, CH\rcore2\tZ\xfcrich, CH\r".into(),
        utf16("\u{feff}sep=;\nname;site name\ncore1;Zürich, CH\ncore2;Zürich, CH\ncore1;Zürich, CH\n", u16::to_le_bytes),
        json!({ "core1": { "site_name": "Zürich, CH" }, "Core2": { "site_name": "Zürich, CH", "rack": 4 } }).to_string().into(),
        json!({ "count": 3, "next": null, "results": [device(json!("core1")), device(json!(null)), device(json!("core2"))] }).to_string().into(),
        json!([device(json!("core1")), { "name": "core2", "custom_fields": { "site_name": "Zürich, CH" } }]).to_string().into(),
    ];
    for form in forms {
        let strict = Case { strict: true, ..by_site(&form) };
        assert_eq!(strict.verdict(), "pass", "{}", String::from_utf8_lossy(&form));
        assert_eq!(Case { group_by: Some("Site Name"), ..strict.with_spec(SAME).at("group") }.verdict(), "pass");
    }
}

#[test]
fn a_name_that_differs_only_in_case_from_two_devices_is_neither() {
    let report = by_site("name;site_name\ncore1;Zürich, CH\nCore2;Zürich, CH\nCORE2;Zürich, CH\n").report();
    assert_eq!((text(&report["verdict"]), column(&report["warnings"], "code")), ("fail", vec!["unknown-devices"]));
}

#[test]
fn one_page_of_a_longer_reply_earns_a_warning() {
    let page = json!({ "next": "?offset=50", "results": [{ "name": "a" }] }).to_string();
    assert_eq!(
        column(&case(SAME, flow("a", "a")).file("page", page).report()["warnings"], "code"),
        ["partial-locations"]
    );
}

#[test]
fn what_would_be_a_guess_is_refused() {
    for (locations, cause) in [
        ("name,group\na,A\n\nb,B\na,C\n", "listed twice, with group \"A\" and \"C\""),
        ("{\"a\": \"A\", \"a\": \"B\"}", "listed twice"),
        ("name,group,Name\na,A,B\n", "two columns"),
        ("name,site,group\na,Frankfurt, DE,A\n", "a row has 4 at line 2"),
        ("name,site,group\na,fra\n", "a row has 2 at line 2"),
        ("name,group\na,\"A\nb,B\n", "quote is not closed"),
        ("router,group\na,A\n", "needs a column headed `name`"),
    ] {
        let report = case(SAME, flow("a", "a")).file("locations", locations).report();
        assert_eq!(report["verdict"], "inconclusive");
        assert_has(&problems(&report), cause);
    }
    let two = case(SAME, flow("a", "a")).file("one", "name,group\na,A\n");
    let report = two.clone().file("other", "{\"a\": \"B\"}").report();
    assert_eq!(column(&report["errors"], "file"), ["other"]);
    assert_has(&problems(&report), "device \"a\" is listed twice");
    assert_has(text(&Case { group_by: Some("role"), ..two }.refusal()["message"]), "they have: group");
}

const NO_LAB: &str = "rir safe := PostState <= where(zone != 'lab')+";

/// A path that crosses the device `lab1`.
fn through_the_lab(spec: &str, locations: impl ToString) -> Case {
    case(spec, flow("a", "a lab1")).file("locations", locations.to_string())
}

#[test]
fn a_value_equals_each_of_its_spellings_and_items() {
    let listed = |zone| json!({ "results": [{ "name": "a", "zone": "prod" }, { "name": "lab1", "zone": zone }] });
    let ansible =
        json!({ "_meta": { "hostvars": { "lab1": { "zone": ["lab", "test"] } } }, "all": { "children": [] } });
    let graphql = json!({ "data": { "device_list": [{ "name": "lab1", "zone": { "name": "lab" } }] } });
    for locations in [
        listed(json!(["test", "lab"])),
        listed(json!({ "value": "lab", "label": "Laboratory" })),
        listed(json!([{ "name": "The Lab", "slug": "lab" }, { "name": "Test" }])),
        json!([{ "name": "lab1", "custom_fields": { "zone": ["lab"] } }]),
        json!({ "lab1": { "zone": ["lab", "test"] } }),
        ansible,
        graphql,
    ] {
        assert_eq!(through_the_lab(NO_LAB, &locations).verdict(), "fail", "{locations}");
    }
    assert_eq!(through_the_lab(&NO_LAB.replace("zone", "tags"), "Name,Tags\nlab1,\"test, lab\"\n").verdict(), "fail");
}

#[test]
fn a_comparison_that_says_nothing_is_refused_or_earns_a_warning() {
    let no_depth = json!({ "results": [{ "name": "lab1", "zone": { "id": "0", "url": "/0/" } }] });
    let refusal = through_the_lab(NO_LAB, no_depth).refusal();
    assert_has(&format!("{} {}", refusal["message"], refusal["help"]), "no location has a value for `zone`");
    for (table, said) in [
        ("name,zone\na,prod\nlab1,Lab\n", "did you mean \\\"Lab\\\""),
        ("name,zone\na,prod\nlab1,\"lab,test\"\nlab2,lab\n", "does not equal a part of itself"),
    ] {
        let report = through_the_lab(NO_LAB, table).report();
        assert_eq!((text(&report["verdict"]), column(&report["warnings"], "code")), ("pass", vec!["unmatched-value"]));
        assert_has(&report["warnings"].to_string(), said);
    }
}

#[test]
fn a_device_is_found_by_either_spelling() {
    for pattern in ["^lab", "^LAB"] {
        let spec = format!("rir safe := PostState & (.* where(name =~ '{pattern}')) == empty");
        assert_eq!(through_the_lab(&spec, "name,site\nLAB1,fra\n").verdict(), "fail");
    }
}

#[test]
fn a_name_listed_twice_matters_only_if_it_is_used() {
    let table =
        |name| format!("Name,Zone\na,prod\nlab1,prod\n{name},lab\n{name},test\nUnnamed device,x\nUnnamed device,y\n");
    assert_eq!(Case { strict: true, ..through_the_lab(NO_LAB, table("pdu")) }.verdict(), "pass");
    let on_a_path = through_the_lab(SAME, table("a")).report();
    let in_the_spec = through_the_lab("rir safe := PostState & 'pdu' == empty", table("pdu")).report();
    assert_has(&problems(&on_a_path), "device \"a\" is listed twice");
    assert_has(&problems(&in_the_spec), "device \"pdu\" is listed twice");
}

#[test]
fn pages_are_whole_once_all_are_given() {
    let page =
        |id: u32, name| json!({ "count": 3, "next": "?more", "results": [{ "id": id, "name": name }] }).to_string();
    let two = case(SAME, flow("a", "a")).file("1", page(1, json!("a"))).file("2", page(2, json!("b")));
    assert_eq!(
        column(&two.clone().file("again", page(2, json!("b"))).report()["warnings"], "code"),
        ["partial-locations"]
    );
    assert_eq!(Case { strict: true, ..two.file("3", page(3, json!(null))) }.verdict(), "pass");
}

#[test]
fn tables_in_other_languages_and_in_fences() {
    let spec = "rir safe := PostState <= where(rôle != 'lab')+";
    for table in [
        "Nom,Site,Site,Rôle\nlab1,x,y,lab\n",
        "Our devices:\n\n```csv\nname,rôle\nlab1,lab\n```\nAsk us for more.\n",
        "Имя;rôle\nlab1;lab",
    ] {
        assert_eq!(through_the_lab(spec, table).verdict(), "fail", "{table}");
    }
    let refusal = through_the_lab("rir r := PostState <= where(site == 'x')+", "Nom,Site,Site\nlab1,x,y\n").refusal();
    assert_has(text(&refusal["message"]), "two columns");
}

#[test]
fn ansible_groups_nest_and_secrets_stay_out() {
    let inventory = json!({
        "_meta": { "hostvars": { "a": { "ansible_password": "hunter2" } } },
        "all": { "children": ["ungrouped", "fra"] },
        "fra": { "children": ["edge", "lab"], "vars": { "region": "eu" } },
        "edge": { "hosts": ["a"] },
        "lab": { "hosts": ["lab1"] },
    });
    let spec = "rir r := PostState == 'edge' where(groups == 'fra' and group == 'lab' and region == 'eu')";
    let case = through_the_lab(spec, inventory);
    assert_eq!([case.verdict(), case.clone().at("group").verdict()], ["pass", "pass"]);
    assert!(!case.start().unwrap().ask("vocabulary", json!({})).to_string().contains("hunter2"));
}
