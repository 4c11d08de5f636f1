//! Our JSON scanner and record parser against serde_json, on valid and on damaged text.

use proptest::prelude::*;
use proptest::sample::Index;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::generate::{for_all, scenario};
use super::harness::{Case, SAME, case, graph, list, record};
use crate::input::{Cursor, Stop};

fn value() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i32>().prop_map(Value::from),
        any::<f32>().prop_map(Value::from),
        any::<String>().prop_map(Value::from),
        "[\"\\\\\n\\]a]{0,40}".prop_map(Value::from)
    ];
    leaf.prop_recursive(4, 24, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::vec((".{0,4}", inner), 0..4).prop_map(Value::from_iter)
        ]
    })
}

/// Edits, each a place, how many characters to take out, and what to put in.
fn damage() -> impl Strategy<Value = Vec<(Index, usize, String)>> {
    prop::collection::vec((any::<Index>(), 0..3usize, "[\\[\\]{}\",:\\\\ \n\t\x00\x0c0-9eEuntf.+-]{0,2}"), 0..3)
}

fn damaged(text: &str, edits: &[(Index, usize, String)]) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for (at, taken, put) in edits {
        let at = at.index(chars.len() + 1);
        chars.splice(at..chars.len().min(at + taken), put.chars());
    }
    chars.into_iter().collect()
}

#[test]
fn the_scanner_accepts_what_serde_json_accepts() {
    for_all(6000, (value(), any::<bool>(), damage()), |(value, is_pretty, edits)| {
        let text = damaged(&if is_pretty { format!("{value:#}") } else { value.to_string() }, &edits);
        let mut cursor = Cursor::new(text.as_bytes(), true);
        let is_accepted = cursor.value().is_ok() && cursor.peek().is_err();
        // serde_json's own two readers differ on huge numbers and lone surrogates.
        assert!(is_accepted || serde_json::from_str::<Value>(&text).is_err(), "{text}");
        assert!(!is_accepted || serde_json::from_str::<IgnoredAny>(&text).is_ok(), "{text}");
    });
}

#[test]
fn the_start_of_a_value_asks_for_more() {
    for_all(300, value(), |value| {
        let text = format!("{value:#}");
        for end in 0..text.len() {
            assert!(
                matches!(Cursor::new(&text.as_bytes()[..end], false).value(), Err(Stop::More)),
                "{text} cut at {end}"
            );
        }
    });
}

#[test]
fn a_damaged_change_file_means_what_serde_json_reads_or_is_not_all_decided() {
    for_all(2500, (scenario(false), damage(), 30..2000u64), |(scenario, edits, part_bytes)| {
        let with =
            |text: String| Case { files: vec![("paths".to_owned(), text.into())], ..case(SAME, "").at("interface") };
        let text = damaged(std::str::from_utf8(&scenario.case().files[0].1).unwrap(), &edits);
        let report = with(text.clone()).report();
        assert_eq!(
            Case { workers: 3, part_bytes, slice_bytes: Some(5), ..with(text.clone()) }.report(),
            report,
            "{text}"
        );
        if report["classes"]["undecided"] == 0 && list(&report["errors"]).is_empty() && report["classes"]["total"] != 0
        {
            let values: Vec<Value> = serde_json::Deserializer::from_str(&text)
                .into_iter()
                .collect::<Result<_, _>>()
                .unwrap_or_else(|_| panic!("{text}"));
            assert_eq!(with(values.iter().map(|value| format!("{value:#}")).collect()).report(), report, "{text}");
        }
    });
}

#[test]
fn addresses_are_read_as_the_standard_library_reads_them() {
    for_all(1500, "([0-9]|0[0-9]|[12][0-9]{2}|25[0-9]|[0-9]{4}|)(\\.([0-9]|00|25[0-9]|1[0-9]{1,2})){2,4}", |address| {
        let report = case(SAME, record(&address, &graph("", "a", "a"), &graph("", "", "")).to_string()).report();
        let expected = address.parse::<std::net::Ipv4Addr>().ok().map(|address| address.to_string());
        assert_eq!(report["violations"][0]["traffic"][0]["dstIp"].as_str(), expected.as_deref());
    });
}

#[test]
fn next_hops_that_recur_word_for_word_give_the_same_classes() {
    // `s` keeps its edges while the nodes before it change, and `a` has one more in some graphs.
    let edges = ["s>a@e1 s>b a>t b>t", "b>t k>s s>a@e1 s>b a>t", "s>a@e2 s>b a>t a>u b>t", "s>a@e1 s>b a>t b>t"];
    let graphs = edges.map(|edges| graph(edges, "k s", "t u"));
    let records = (0..16).map(|i| record(&format!("10.0.0.{i}"), &graphs[i / 4], &graphs[i % 4]));
    let recurring = Value::from_iter(records).to_string();
    let mut distinct = String::new();
    for (number, piece) in recurring.split_inclusive(":{").enumerate() {
        distinct += &(piece.to_owned() + &" ".repeat(number));
    }
    let [recurring, distinct] = [recurring, distinct].map(|text| case(SAME, text).at("interface").report());
    assert_eq!(recurring["classes"]["failed"], 10);
    assert_eq!(recurring["violations"], distinct["violations"]);
}
