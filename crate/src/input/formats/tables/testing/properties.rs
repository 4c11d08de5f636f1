//! What must hold of every dialect: debris changes nothing, damage shows, and no input does harm.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::super::prompt::prompt;
use super::super::session::is_capture;
use super::super::words::address;
use super::{fixtures, shown, shown_files};

const PAGERS: [&str; 5] = [
    " --More-- \x08\x08\x08\x08\x08\x08\x08\x08\x08\x08          \x08\x08\x08\x08\x08\x08\x08\x08\x08\x08",
    "\x1b[7m--More--\x1b[m\r\x1b[K",
    "---(more 42%)---\r                \r",
    " --More--         ",
    "\x1b[1;32m\x1b[0m",
];

fn any_fixture() -> impl Strategy<Value = &'static str> {
    select(fixtures::all().collect::<Vec<_>>())
}

/// `PROPTEST_CASES` makes a run longer.
fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(12), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn pagers_colours_and_line_ends_change_nothing(
        fixture in any_fixture(),
        pager in select(&PAGERS[..]),
        end in select(&["\n", "\r\n", "\r", "\r\r\n"][..]),
        page in 1..9usize,
    ) {
        let mut log = String::new();
        for (index, line) in fixture.lines().enumerate() {
            let is_output = prompt(line.trim()).is_none() && !line.is_empty() && !line.starts_with("{master");
            if index % page == 0 && is_output {
                log += pager;
            }
            log += line;
            log += end;
        }
        prop_assert_eq!(shown(&log), shown(fixture));
    }

    #[test]
    fn no_mutation_does_harm(
        fixture in any_fixture(),
        donor in any_fixture(),
        edits in prop::collection::vec((0..6u8, any::<Index>(), any::<Index>(), 1..60usize, any::<u8>()), 1..8),
    ) {
        let mut bytes = fixture.as_bytes().to_vec();
        for (kind, place, source, length, byte) in edits {
            let at = place.index(bytes.len() + 1);
            let end = bytes.len().min(at + length);
            let from = source.index(donor.len());
            match kind {
                0 => bytes.insert(at, byte),
                1 => drop(bytes.drain(at..end)),
                2 => bytes.truncate(at),
                3 => drop(bytes.splice(at..at, donor.bytes().skip(from).take(length))),
                4 => drop(bytes.splice(at..at, ["é", "\n", "\"", "[", "(", "<", "/", "\x08", "€ "][length % 9].bytes())),
                _ => drop(bytes.splice(at..end, bytes[at..end].repeat(3))),
            }
        }
        is_capture(&bytes);
        let found = super::assembled(&[("r9.log", &bytes)]);
        for table in found.devices.before.iter().flat_map(|device| &device.tables) {
            prop_assert_eq!(table.iter().count(), table.len());
            prop_assert!(table.iter().map(|route| route.prefix).is_sorted_by(|a, b| a < b));
            prop_assert!(table.actions.iter().all(|action| !action.hops.is_empty() && action.hops.is_sorted()));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, ..seeded() })]

    #[test]
    fn the_order_of_files_changes_nothing(order in Just((0..2 * 9).collect::<Vec<usize>>()).prop_shuffle()) {
        // Each fixture is another device's, and each of its commands has a file to itself.
        let files = |order: &[usize]| {
            let mut files: Vec<(String, String)> = Vec::new();
            for &number in order {
                let fixture = fixtures::PRINTED[number / 2];
                let mut own = Vec::new();
                for line in fixture.lines() {
                    if let Some(found) = prompt(line) {
                        own.push(format!("d{}# {}\n", number / 2, found.command.text));
                    } else if let Some(last) = own.last_mut() {
                        *last += &format!("{line}\n");
                    }
                }
                let half = own.into_iter().enumerate().skip(number % 2).step_by(2);
                files.extend(half.map(|(part, text)| (format!("{number}-{part}.log"), text)));
            }
            shown_files(&files.iter().map(|(path, text)| (path.as_str(), text.as_bytes())).collect::<Vec<_>>())
        };
        let shuffled = files(&order);
        prop_assert!(!shuffled.contains("\n! "), "{}", shuffled);
        prop_assert_eq!(shuffled, files(&(0..2 * 9).collect::<Vec<usize>>()));
    }
}

#[test]
fn a_change_to_any_next_hop_that_forwards_shows() {
    for fixture in fixtures::all() {
        let expected = shown(fixture);
        let is_gap = |c: char| !c.is_ascii_hexdigit() && c != '.' && c != ':';
        let hops =
            expected.split([';', '\n']).filter_map(|hop| hop.split_once("via ").or(hop.split_once("tunnel to ")));
        let hops: Vec<&str> =
            hops.filter_map(|(_, next)| next.split(is_gap).next().filter(|word| address(word).is_some())).collect();
        let mut changes = 0;
        let mut start = 0;
        for word in fixture.split(is_gap) {
            let rest = &fixture[start + word.len()..];
            if address(word).is_some() {
                let new = if word.contains(':') { "fe80::99" } else { "10.99.99.99" };
                let changed = shown(&format!("{}{new}{rest}", &fixture[..start]));
                let is_hop = |line: &str| {
                    [format!("via {new}"), format!("tunnel to {new}")].iter().any(|hop| line.contains(hop))
                };
                changes += changed.split([';', '\n']).filter(|line| is_hop(line)).count();
            }
            start += word.len() + 1;
        }
        assert!(!hops.is_empty());
        assert_eq!(changes, hops.len(), "{fixture}");
    }
}

#[test]
fn a_strange_line_among_routes_is_reported_with_its_number() {
    for fixture in fixtures::PRINTED {
        let lines: Vec<&str> = fixture.lines().collect();
        let found = super::assembled(&[("r9.log", fixture.as_bytes())]);
        for route in found.devices.before.iter().flat_map(|device| &device.tables).flat_map(|table| table.iter()) {
            let (head, tail) = lines.split_at(route.line as usize);
            let shown = shown(&[head, &["some strange words"], tail].concat().join("\n"));
            assert!(shown.contains(&format!("! line {}: ", route.line + 1)), "{route}\n{shown}");
        }
    }
}

#[test]
fn lines_broken_at_the_terminals_edge_are_joined() {
    for fixture in [fixtures::EOS, fixtures::NXOS, fixtures::FRR, fixtures::JUNOS_FORWARDING] {
        let mut log = String::new();
        for line in fixture.lines() {
            let (head, tail) = line.split_at(line.len().min(80));
            log.extend([head, "\n", tail, "\n"]);
        }
        assert!(log.lines().any(|line| line.len() == 80));
        assert_eq!(shown(&log), shown(fixture));
    }
}
