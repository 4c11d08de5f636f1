//! What a command asks for, as it was typed or as a file's name spells it.

use super::words::{is_number, prefix_or_host};
use crate::routing::table::Family;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Asks {
    /// Nothing is known of it, so its output is read if it looks like ours.
    #[default]
    Unknown,
    Routes,
    /// One prefix, one protocol, or what a filter let through.
    SomeRoutes,
    Addresses,
    /// Something else, whose output may look like a table and is not one.
    Other,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Command {
    pub asks: Asks,
    pub text: String,
    /// It was in the log. One that comes from a file's name is only a hint.
    pub is_typed: bool,
    pub family: Option<Family>,
    /// Empty if none is named, or all are.
    pub vrf: String,
    /// Where it ran, if that is not where it was typed.
    pub host: Option<String>,
    /// It is several commands, whose outputs do not say which device's or VRF's they are.
    pub mixes_tables: bool,
}

/// Words after `route` that select some routes.
#[rustfmt::skip]
const FILTERS: [&str; 23] = [
    "bgp", "ospf", "ospf3", "ospfv3", "static", "connected", "direct", "local", "isis", "eigrp", "rip", "kernel",
    "protocol", "proto", "include", "exclude", "match", "grep", "section", "begin", "get", "longer", "hidden",
];
/// Words after `route` that ask for something other than the routes.
#[rustfmt::skip]
const NOT_ROUTES: [&str; 13] = [
    "summary", "instance", "advertising-protocol", "receive-protocol", "resolution", "multicast", "nexthop", "count",
    "?", "flush", "add", "del", "replace",
];
/// Words after `route` that leave the table whole.
#[rustfmt::skip]
const WHOLE: [&str; 22] = [
    "show", "list", "ls", "all", "*", "json", "unicast", "afi-all", "safi-all", "detail", "extensive", "brief",
    "updated", "forwarding-table", "family", "active-path", "ip", "ipv4", "inet", "ipv6", "inet6", "nexthop-group",
];
/// What a pipe may lead to, and leave the table whole.
const HARMLESS_PIPES: [&str; 10] =
    ["json", "json-pretty", "xml", "display", "no-more", "nomore", "more", "cat", "tee", "less"];

/// Whether `word` is `full`, cut to no fewer than `least` letters.
fn abbreviates(word: &str, full: &str, least: usize) -> bool {
    word.len() >= least && full.starts_with(word)
}

pub fn is_show(word: &str) -> bool {
    abbreviates(&word.to_ascii_lowercase(), "show", 2)
}

impl Command {
    pub fn typed(text: &str) -> Self {
        let mut command = Self { text: text.trim().to_owned(), is_typed: true, ..Self::default() };
        let spaced = text.replace(['\'', '"'], " ").replace('|', " | ").replace(';', " ; ").replace("&&", " ; ");
        let words: Vec<&str> = spaced.split_whitespace().collect();
        let start = words.iter().enumerate().position(|(at, word)| {
            is_show(word) && words.get(at + 1) != Some(&"-c") || (is_ip(word) && words.get(at + 1) != Some(&"netns"))
        });
        let Some(start) = start else { return command };
        if !command.read_wrapper(&words[..start]) {
            return command;
        }
        let wrapper_host = command.host.clone();
        let mut requests = requests(&words[start..]).into_iter();
        command.read_request(requests.next().unwrap_or_default());
        let mut has_routes = command.asks == Asks::Routes;
        for request in requests {
            // The outputs of several commands follow each other, and are told apart by their looks.
            let mut next = Self { is_typed: true, host: wrapper_host.clone(), ..Self::default() };
            next.read_request(request);
            // Linux's tables have no heading to say whose they are.
            if is_ip(request[0]) && next.asks == Asks::Routes {
                command.mixes_tables |= has_routes && own_table(&next.vrf) != own_table(&command.vrf);
                if !has_routes {
                    command.vrf = next.vrf;
                }
            }
            command.mixes_tables |= next.asks == Asks::Routes && next.host != command.host;
            has_routes |= next.asks == Asks::Routes;
            let is_partial = command.asks == Asks::SomeRoutes || next.asks == Asks::SomeRoutes;
            command.asks = if is_partial { Asks::SomeRoutes } else { Asks::Unknown };
            command.family = None;
        }
        command
    }

    /// From words such as `show`, `ip`, `route`, `vrf`, `red`.
    pub fn named(words: &[&str]) -> Self {
        let mut command = Self { text: words.join(" "), ..Self::default() };
        command.read_request(words);
        command
    }

    /// Reads what leads up to the command proper. False if it is some other program's argument.
    fn read_wrapper(&mut self, words: &[&str]) -> bool {
        let is_runner = |word: &&str| matches!(*word, "sudo" | "do" | "run" | "vtysh" | "net" | "cli" | "Cli" | "-c");
        let Some(first) = words.iter().position(|word| !is_runner(word)) else { return true };
        if !matches!(words[first], "ssh" | "docker" | "podman" | "ip") {
            return false;
        }
        let target = words[first + 1..].iter().rfind(|word| !is_runner(word) && !word.starts_with('-'));
        self.host = target.and_then(|word| word.rsplit('@').next()).map(str::to_owned);
        true
    }

    fn read_request(&mut self, words: &[&str]) {
        let Some((&first, mut rest)) = words.split_first() else { return };
        let is_linux = is_ip(first);
        if is_linux {
            self.family = Some(Family::V4);
        } else if !is_show(first) {
            return;
        }
        self.asks = Asks::Other;
        while let Some((word, after)) = rest.split_first() {
            rest = after;
            match word.to_ascii_lowercase().as_str() {
                "-6" | "ipv6" => self.family = Some(Family::V6),
                "-4" | "ip" | "ipv4" => self.family = Some(Family::V4),
                "-n" | "-netns" | "vrf" if !rest.is_empty() => {
                    if *word == "vrf" {
                        self.set_vrf(rest[0])
                    } else {
                        self.host = Some(rest[0].to_owned())
                    }
                    rest = &rest[1..];
                }
                "kernel" => {}
                word if word.starts_with('-') || is_number(word) || matches!(word, "j" | "json") => {}
                word if abbreviates(word, "route", if is_linux { 1 } else { 2 })
                    || matches!(word, "cef" | "routing") =>
                {
                    self.asks = Asks::Routes;
                    return self.read_route_options(rest);
                }
                word if abbreviates(word, "interfaces", 3) || (is_linux && abbreviates(word, "address", 1)) => {
                    self.asks = Asks::Addresses;
                    return;
                }
                // FRR's list of VRFs gives their numbers.
                "vrf" => self.asks = Asks::Addresses,
                // These hold the output of many commands.
                "tech" | "tech-support" => self.asks = Asks::Unknown,
                _ => return,
            }
        }
    }

    fn read_route_options(&mut self, mut rest: &[&str]) {
        while let Some((word, after)) = rest.split_first() {
            rest = after;
            let word = word.to_ascii_lowercase();
            let next = rest.first().copied().unwrap_or_default();
            let is_one_of = |list: &[&str]| list.iter().any(|full| word == *full || abbreviates(&word, full, 3));
            if matches!(word.as_str(), "vrf" | "table" | "vpn") {
                // In a file's name, a VRF's name may hold what parts the words.
                let is_name = |word: &&&str| !matches!(**word, "|" | "json" | "ipv4" | "ipv6" | "detail");
                let count = if self.is_typed || next == "all" { 1 } else { rest.iter().take_while(is_name).count() };
                let (name, after) = rest.split_at(count.min(rest.len()));
                self.set_vrf(&name.join("_"));
                rest = after;
            } else if word == "|" && self.is_typed {
                let is_plain_jq = next == "jq" && matches!(rest, [_] | [_, "."]);
                if !is_plain_jq && !HARMLESS_PIPES.iter().any(|pipe| abbreviates(next, pipe, 3)) {
                    self.asks = if next == "count" { Asks::Other } else { Asks::SomeRoutes };
                    return;
                }
                rest = from_next_pipe(rest);
            } else if word.starts_with('>') || word.starts_with("2>") {
                rest = from_next_pipe(rest);
            } else if is_one_of(&WHOLE) && !NOT_ROUTES.contains(&word.as_str()) || matches!(&*word, "s" | "sh" | "l") {
                match word.as_str() {
                    "ipv6" | "inet6" => self.family = Some(Family::V6),
                    "ipv4" | "inet" => self.family = Some(Family::V4),
                    _ => {}
                }
            } else if is_one_of(&NOT_ROUTES) || (!self.is_typed && word == "map") {
                self.asks = Asks::Other;
                return;
            } else if self.is_typed || FILTERS.contains(&word.as_str()) || prefix_or_host(&word).is_some() {
                self.asks = Asks::SomeRoutes;
            }
        }
    }

    fn set_vrf(&mut self, name: &str) {
        self.vrf = if matches!(name, "all" | "*" | "0") { String::new() } else { name.to_owned() };
    }
}

/// The commands on one line. `-c` gives `vtysh` a further one, and asks `ip` for colour.
fn requests<'a>(words: &'a [&'a str]) -> Vec<&'a [&'a str]> {
    let mut requests = Vec::new();
    for part in words.split(|&word| word == ";") {
        let part = part.strip_prefix(&["sudo"]).unwrap_or(part);
        if part.first().is_some_and(|first| is_ip(first)) {
            requests.push(part);
        } else {
            requests.extend(part.split(|&word| word == "-c").filter(|request| !request.is_empty()));
        }
    }
    requests
}

fn from_next_pipe<'a, 'b>(words: &'a [&'b str]) -> &'a [&'b str] {
    &words[words.iter().take_while(|&&word| word != "|").count()..]
}

/// `None` for the tables of Linux that are the default VRF's.
fn own_table(name: &str) -> Option<&str> {
    if matches!(name, "" | "main" | "local" | "default") { None } else { Some(name) }
}

fn is_ip(word: &str) -> bool {
    word == "ip" || word.ends_with("bin/ip")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_told_apart() {
        let rows: [(Asks, &[&str]); 5] = [
            (
                Asks::Routes,
                &[
                    "sh ip ro",
                    "do show ip route vrf *",
                    "show route | display json | no-more",
                    "ip -6 -j r s table all",
                    "sudo vtysh -c 'show ipv6 route vrf all json'",
                    "show route forwarding-table family inet",
                    "show route vrf all ipv6",
                    "show ip cef vrf red",
                    "ssh -q admin@r1 ip route",
                    "show route table inet.0",
                    "ip -c route 2>/dev/null",
                ],
            ),
            (
                Asks::SomeRoutes,
                &[
                    "show ip route ospf",
                    "show ip route 10.0.0.1",
                    "show ip route vrf red | i 10",
                    "ip route get 1.1.1.1",
                    "ip route | grep eth0",
                    "show route protocol bgp | no-more",
                    "ip a; ip r | head",
                    "ip route show dev eth0",
                    "ip -c route show proto bgp",
                    "ip route 2>&1 | head",
                    "sudo ip a; sudo ip r | head",
                ],
            ),
            (
                Asks::Addresses,
                &["ip -br a", "sh ip int br", "show interfaces terse", "show ipv4 vrf all interface brief"],
            ),
            (Asks::Other, &["show ip route summary", "show route-map", "show ip bgp", "show ip mroute", "ip rule"]),
            (Asks::Unknown, &["", "cat routes.txt", "sir", "ip a && ip r", "echo show ip route"]),
        ];
        for (asks, commands) in rows {
            for command in commands {
                assert_eq!(Command::typed(command).asks, asks, "{command}");
            }
        }
    }

    #[test]
    fn a_command_names_its_vrf_family_and_host() {
        let command = Command::typed("ssh admin@r1 ip -6 route show vrf Red");
        assert_eq!((&*command.vrf, command.family, command.host.as_deref()), ("Red", Some(Family::V6), Some("r1")));
        assert_eq!(Command::typed("ip a; ip -c route show vrf red").vrf, "red");
        assert_eq!(Command::named(&["show", "route", "vrf", "a", "b"]).vrf, "a_b");
        assert_eq!(Command::named(&["show", "ip", "route", "r1"]).asks, Asks::Routes);
        assert_eq!(Command::named(&["show", "ip", "route", "bgp"]).asks, Asks::SomeRoutes);
    }
}
