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
        ("name,group\na,A\n\nb,B\na,C\n", "listed twice, with group \"A\" and \"C\" at line 5"),
        ("{\"a\": \"A\", \"a\": \"B\"}", "listed twice"),
        ("name,group,Group\na,A,B\n", "two columns"),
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
    assert_has(
        text(&two.clone().file("other", "{\"a\": \"B\"}").refusal()["message"]),
        "other: device \"a\" is listed twice",
    );
    assert_has(text(&Case { group_by: Some("role"), ..two }.refusal()["message"]), "they have: group");
}
