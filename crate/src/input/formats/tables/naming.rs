//! What a capture's path says: the command whose output it is, and the device that it is from.
//!
//! A device's name is the part of the path that varies between devices, less the side, the command
//! and any time stamp.

use super::command::{Asks, Command};
use super::words::is_number;
use crate::input::identify::names::side_of_word;
use crate::network::Side;
use crate::util::intern::{Map, Set};

const EXTENSIONS: [&str; 12] = ["txt", "text", "log", "json", "jsonl", "xml", "csv", "tsv", "gz", "zip", "out", "raw"];
/// Words that name what a file holds.
#[rustfmt::skip]
const NOUNS: [&str; 22] = [
    "route", "routes", "route6", "routes6", "route4", "routes4", "routing", "rib", "fib", "cef", "table",
    "tables", "interface", "interfaces", "int", "intf", "address", "addresses", "addr", "addrs", "output", "outputs",
];
const FAMILIES: [&str; 5] = ["ip", "ipv4", "ipv6", "v4", "v6"];
/// Words that may stand beside those.
const QUALIFIERS: [&str; 13] =
    ["vrf", "all", "brief", "br", "terse", "json", "xml", "display", "forwarding", "default", "|", "detail", "show"];

/// A word of a name, with the punctuation before it.
#[derive(Clone, Copy)]
struct Word<'a> {
    gap: &'a str,
    text: &'a str,
}

fn words(mut part: &str) -> Vec<Word<'_>> {
    while let Some((stem, extension)) = part.rsplit_once('.')
        && EXTENSIONS.contains(&&*extension.to_ascii_lowercase())
    {
        part = stem;
    }
    let is_gap = |c: char| matches!(c, '_' | '-' | '.' | ' ' | '\'' | '"' | ':' | '+' | '(' | ')');
    let mut found = Vec::new();
    while let Some(start) = part.find(|c| !is_gap(c)) {
        let end = part[start..].find(is_gap).map_or(part.len(), |length| start + length);
        found.push(Word { gap: &part[..start], text: &part[start..end] });
        part = &part[end..];
    }
    without_time_stamps(found)
}

/// A stamp starts with a date or at least six digits, and goes on in groups of digits.
fn without_time_stamps(words: Vec<Word<'_>>) -> Vec<Word<'_>> {
    let digits = |word: &Word| {
        let is_stamp = word.text.starts_with(|c: char| c.is_ascii_digit())
            && word.text.bytes().all(|byte| byte.is_ascii_digit() || b"TZhms".contains(&byte));
        if is_stamp { word.text.len() } else { 0 }
    };
    let is_year = |word: &Word| word.text.len() == 4 && word.text.starts_with("20") && is_number(word.text);
    let mut kept = Vec::new();
    let mut at = 0;
    while at < words.len() {
        let run = &words[at..at + words[at..].iter().take_while(|word| digits(word) >= 2).count()];
        let is_date = run.len() >= 3 && (is_year(&run[0]) || (is_year(&run[2]) && run.len() != 5));
        if is_date || run.first().is_some_and(|first| digits(first) >= 6 && words.len() > 1) {
            at += run.len();
        } else {
            kept.push(words[at]);
            at += 1;
        }
    }
    kept
}

fn without_sides(mut words: Vec<Word<'_>>) -> Vec<Word<'_>> {
    let mut follows_side = false;
    words.retain(|word| {
        let is_tail =
            follows_side && ["check", "checks", "change"].iter().any(|tail| word.text.eq_ignore_ascii_case(tail));
        follows_side = side_of_word(word.text).is_some();
        !follows_side && !is_tail
    });
    words
}

fn is_one_of(word: &Word, list: &[&str]) -> bool {
    list.iter().any(|known| word.text.eq_ignore_ascii_case(known))
}

fn is_vocabulary(word: &Word) -> bool {
    is_one_of(word, &NOUNS) || is_one_of(word, &FAMILIES) || is_one_of(word, &QUALIFIERS)
}

fn joined(words: &[Word]) -> String {
    let mut text = String::new();
    for word in words {
        text.extend([if text.is_empty() { "" } else { word.gap }, word.text]);
    }
    text
}

/// Where a command that is spelled out starts.
fn command_start(words: &[Word]) -> Option<usize> {
    (0..words.len()).find(|&at| {
        let next_is = |list: &[&str]| words.get(at + 1).is_some_and(|next| is_one_of(next, list));
        is_one_of(&words[at], &["show", "vtysh"])
            || (is_one_of(&words[at], &["sh"]) && next_is(&["ip", "ipv6", "route", "int", "run", "ver", "vrf"]))
            || (words[at].text == "ip" && next_is(&["route", "address", "addr", "6", "j"]))
    })
}

/// The command that a file's name spells, if any.
pub fn command_of_file(path: &str) -> Command {
    let words = without_sides(words(file_name(path)));
    let Some(start) = command_start(&words) else { return Command::default() };
    let texts = words[start..].iter().map(|word| if word.text == "6" { "-6" } else { word.text });
    let mut texts: Vec<&str> = texts.skip_while(|&word| matches!(word, "vtysh" | "c")).collect();
    // This is one word of Junos's, whose second half would name a VRF.
    if let Some(at) = texts.windows(2).position(|pair| pair == ["forwarding", "table"]) {
        texts.remove(at + 1);
    }
    Command::named(&texts)
}

/// Whether the file's name is a command that asks for no table, with no device before it.
pub fn is_other_output_alone(path: &str) -> bool {
    command_of_file(path).asks == Asks::Other && command_start(&without_sides(words(file_name(path)))) == Some(0)
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// Whether the name alone says that the file holds routes or addresses.
pub fn names_a_table(path: &str) -> bool {
    words(file_name(path)).iter().any(|word| is_one_of(word, &NOUNS))
}

/// One part of a path, less the command.
fn without_command(words: &[Word]) -> String {
    if let Some(start) = command_start(words) {
        return joined(&words[..start]);
    }
    let tail = words.len() - words.iter().rev().take_while(|word| is_vocabulary(word)).count();
    let is_command = |run: &[Word]| run.iter().any(|word| is_one_of(word, &NOUNS) || is_one_of(word, &FAMILIES));
    let words = if is_command(&words[tail..]) { &words[..tail] } else { words };
    // A device may well be called `route-server1`.
    let head = words.iter().take_while(|word| is_vocabulary(word)).count();
    let is_set_off = words.get(head).is_some_and(|next| next.gap != "-");
    joined(if is_set_off && is_command(&words[..head]) { &words[head..] } else { words })
}

/// What a path offers for a name.
struct Clues {
    /// The nearest folder whose name is more than a side, a command or a time stamp.
    folder: String,
    /// The file's name up to the command.
    stem: String,
    /// What follows a command for routes or addresses, as in `show_ip_route_r1`.
    suffix: String,
}

fn clues(path: &str, is_on_both_sides: &dyn Fn(&str) -> bool) -> Clues {
    let mut parts = path.rsplit(['/', '\\']).map(|part| {
        // A name that is the same on both sides does not say the side, whatever its words.
        let mut words = words(part);
        if !is_on_both_sides(part) {
            words = without_sides(words);
        }
        words
    });
    let file = parts.next().unwrap_or_default();
    let mut suffix = String::new();
    if let Some(start) = command_start(&file)
        && command_of_file(path).asks != Asks::Other
    {
        let is_command = |word: &&Word| is_vocabulary(word) || word.text.len() == 1;
        let count = file[start + 1..].iter().take_while(is_command).count();
        if command_of_file(path).vrf.is_empty() {
            suffix = joined(&file[start + 1 + count..]);
        }
    }
    let folder = parts.map(|words| without_command(&words)).find(|name| !name.is_empty()).unwrap_or_default();
    Clues { folder, stem: without_command(&file), suffix }
}

pub struct FilePath<'a> {
    pub path: &'a str,
    pub side: Option<Side>,
}

/// The device that each path names.
pub fn device_names(files: &[FilePath]) -> Vec<String> {
    let mut parts_by_side: Set<(Option<Side>, &str)> = Set::default();
    for file in files {
        parts_by_side.extend(file.path.split(['/', '\\']).map(|part| (file.side, part)));
    }
    let is_on_both_sides = |part: &str| Side::BOTH.iter().all(|&side| parts_by_side.contains(&(Some(side), part)));
    let clues: Vec<Clues> = files.iter().map(|file| clues(file.path, &is_on_both_sides)).collect();

    // A folder is a device's if a file in it names no device, or has a namesake in another folder.
    let mut first_folders: Map<(Option<Side>, &str, &str), &str> = Map::default();
    let mut device_folders: Set<&str> = Set::default();
    for (file, own) in files.iter().zip(&clues) {
        let first = *first_folders.entry((file.side, &own.stem, &own.suffix)).or_insert(&own.folder);
        if first != own.folder {
            device_folders.extend([first, &own.folder]);
        }
    }
    let mut names = Vec::new();
    for own in &clues {
        let choices = [&own.stem, &own.suffix, &own.folder];
        let first = if device_folders.contains(&*own.folder) { 2 } else { 0 };
        names.push(choices[first..].iter().find(|name| !name.is_empty()).map_or("router", |name| name).to_owned());
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::identify::names::guess_side;

    fn names(paths: &[&str]) -> String {
        let files: Vec<FilePath> = paths.iter().map(|path| FilePath { path, side: guess_side(path) }).collect();
        device_names(&files).join(" ")
    }

    #[test]
    fn the_part_that_varies_names_the_device() {
        let layouts: [&[&str]; 11] = [
            &["x/before/r1.log", "x/before/r-2.log"],
            &["r1/routes.json", "r-2/routes6.json"],
            &["r1/a.txt", "r-2/a.txt"],
            &["x/r1/show/show_vrf.txt", "x/r-2/show/show_ip_route_vrf_a_b.txt"],
            &["routes/r1.txt", "interfaces/r-2.txt"],
            &["r1_PRE_2026-01-02_10-11-12.txt", "r-2.post"],
            &["20260102T101112Z-r1-pre-check.log", "r-2_ip_route.txt.gz"],
            &["x/show_ip_route_r1.txt", "x/routes_r-2.txt"],
            &["site1/r1.txt", "site2/r-2.txt"],
            &["r1/precheck/show ip route.txt", "r-2/postcheck/vtysh_-c_'show_ip_route'.txt"],
            &["r1-show_route_forwarding-table.txt", "r-2_route.txt"],
        ];
        for paths in layouts {
            assert_eq!(names(paths), "r1 r-2", "{paths:?}");
        }
    }

    #[test]
    fn a_name_keeps_words_that_only_look_like_more() {
        assert_eq!(
            names(&["route-server1.txt", "10.20.30.40.log", "sw-2024.log"]),
            "route-server1 10.20.30.40 sw-2024"
        );
        let files = Side::BOTH.map(|side| FilePath { path: "new-york.log", side: Some(side) });
        assert_eq!(device_names(&files), ["new-york", "new-york"]);
    }

    #[test]
    fn a_name_spells_a_command() {
        assert_eq!(command_of_file("r1/show_route_vrf_d1_ce_post.txt").vrf, "d1_ce");
        assert_eq!(command_of_file("r1-show_route_forwarding-table_table_default.xml.gz").vrf, "default");
        assert_eq!(command_of_file("show_route_protocol_bgp_|_display_json.txt").asks, Asks::SomeRoutes);
        assert_eq!(command_of_file("show_route_instance_|_display_json.txt").asks, Asks::Other);
        assert_eq!(command_of_file("r1.log").asks, Asks::Unknown);
    }
}
