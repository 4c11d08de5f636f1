//! The layout that IOS, IOS XR and EOS share: a legend, then routes that start with a code, such as
//! `O E2`, and a prefix. Further next hops follow on lines of their own. The headers say which of
//! the three it is, and that dialect reads the next hops.

use ipnet::IpNet;

use super::super::capture::Dialect;
use super::super::collector::Collector;
use super::super::command::Command;
use super::super::hop::Hop;
use super::super::known_hops::HopWords;
use super::super::words::{Words, is_legend, prefix, prefix_v4};
use super::eos;
use super::ios::{self, Classful};
use super::xr;
use crate::routing::table::Family;

#[derive(Clone)]
pub struct Coded {
    /// What the command asked for.
    vrf: String,
    family: Option<Family>,
    is_eos: bool,
    has_routes: bool,
    classful: Classful,
    /// The first letter of the open route's code.
    code: u8,
    /// The open route leads into a tunnel, and further lines show the tunnel's own path.
    is_in_tunnel: bool,
    /// A line that ended in a comma.
    unfinished: String,
}

/// The start of a line that may be a route.
struct Start<'a> {
    code: &'a str,
    destination: &'a str,
    rest: Words<'a>,
}

impl Start<'_> {
    /// A mask after the destination is consumed.
    fn prefix(&mut self, classful: Classful) -> Option<IpNet> {
        prefix(self.destination).or_else(|| classful.prefix(self.destination, &mut self.rest))
    }
}

impl Coded {
    pub fn new(command: &Command) -> Self {
        Self {
            vrf: command.vrf.clone(),
            family: command.family,
            is_eos: false,
            has_routes: false,
            classful: Classful::default(),
            code: 0,
            is_in_tunnel: false,
            unfinished: String::new(),
        }
    }

    pub fn opens(line: &str) -> bool {
        let is_route = |mut start: Start| {
            start.prefix(Classful::default()).is_some()
                && (start.rest.rest().starts_with('[') || start.rest.peek() == "is")
        };
        is_legend_start(line)
            || line.starts_with("Gateway of last resort")
            || table_name(line).is_some()
            || Classful::default().read_header(line)
            || start(line).is_some_and(is_route)
    }

    pub fn is_in_mid_line(&self) -> bool {
        !self.unfinished.is_empty()
    }

    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        if self.is_in_mid_line() {
            let joined = std::mem::take(&mut self.unfinished) + " " + line;
            return self.hop(Words::new(&joined), false, out);
        }
        let is_unfinished = line.ends_with(',');
        if line.starts_with('[') || line.starts_with("via ") {
            if self.add_known_hop(line, out) {
                return Some(());
            }
            return self.hop(Words::new(line), is_unfinished, out);
        }
        if let Some(mut start) = start(line)
            && self.open_route(&mut start, out)
        {
            self.has_routes = true;
            self.code = start.code.as_bytes()[0];
            self.is_in_tunnel = false;
            if self.add_known_hop(start.rest.rest(), out) {
                return Some(());
            }
            let mut after = start.rest;
            after.eat_distance();
            // The next hops may all be on later lines.
            if ios::is_only_attributes(after) || eos::is_only_attributes(after) {
                return Some(());
            }
            return self.hop(start.rest, is_unfinished, out).or_else(|| out.idle_hop().and(None));
        }
        if self.classful.read_header(line) {
            out.end_route();
            return Some(());
        }
        if ["is directly ", "directly ", "backup via "].iter().any(|start| line.starts_with(start)) {
            return self.hop(Words::new(line), is_unfinished, out);
        }
        self.header(line, out)
    }

    /// False if the destination is none.
    #[inline(always)]
    fn open_route(&self, start: &mut Start, out: &mut Collector) -> bool {
        // Nearly all routes are of this kind, which fits in a register.
        if let Some(prefix) = prefix_v4(start.destination) {
            out.route(prefix.into(), start.code, 0);
            return true;
        }
        let Some(prefix) = start.prefix(self.classful) else { return false };
        out.route(prefix, start.code, 0);
        true
    }

    #[inline(always)]
    fn hop_words<'a>(&self, text: &'a str) -> HopWords<'a> {
        HopWords::new(u16::from_le_bytes([self.code, self.is_eos.into()]), text)
    }

    /// False if these words have not been seen before.
    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    fn add_known_hop(&self, text: &str, out: &mut Collector) -> bool {
        !self.is_in_tunnel && out.add_known_hop(self.hop_words(text))
    }

    fn hop(&mut self, words: Words, is_unfinished: bool, out: &mut Collector) -> Option<()> {
        out.open_prefix()?;
        if is_unfinished {
            self.unfinished.push_str(words.rest());
            return Some(());
        }
        let was_in_tunnel = self.is_in_tunnel;
        let mut hop: Option<Option<Hop>> = None;
        if !self.is_eos {
            hop = ios::hop(words, self.code);
        }
        if hop.is_none() && (self.is_eos || eos::has_own_words(words.rest())) {
            hop = eos::hop(words, self.code, &mut self.is_in_tunnel);
        }
        match hop? {
            Some(hop) if was_in_tunnel || self.is_in_tunnel => out.hop(hop),
            Some(hop) => out.new_hop(self.hop_words(words.rest()), hop),
            None => out.idle_hop(),
        }
    }

    fn header(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        if let Some(vrf) = table_name(line) {
            self.end_table(out);
            out.set_vrf(vrf);
            if line.starts_with("IPv6") {
                self.family = Some(Family::V6);
            }
        } else if is_legend_start(line) {
            if self.has_routes {
                // The output of a second command, with no prompt between.
                self.end_table(out);
                self.family = None;
                out.set_vrf(&self.vrf);
            }
        } else if line.starts_with("Last updated ") && self.has_routes {
            return Some(());
        } else if self.has_routes
            || !(is_legend(line) || line.starts_with("Gateway of last resort") || eos::is_header(line))
        {
            return None;
        }
        if eos::is_own_legend(line) {
            self.is_eos = true;
            out.dialect = Dialect::Eos;
        } else if xr::is_own_legend(line) {
            out.dialect = Dialect::Xr;
        }
        out.note_table(self.family);
        Some(())
    }

    fn end_table(&mut self, out: &mut Collector) {
        out.end_tables();
        self.has_routes = false;
        self.classful = Classful::default();
    }
}

fn is_legend_start(line: &str) -> bool {
    let is_cisco =
        |rest: &str| ["L - local", "C - connected", "C - Connected"].iter().any(|code| rest.starts_with(code));
    line == "Source Codes:" || line.strip_prefix("Codes: ").is_some_and(is_cisco)
}

fn table_name(line: &str) -> Option<&str> {
    ios::table_name(line).or_else(|| xr::table_name(line)).or_else(|| eos::table_name(line))
}

#[inline(always)]
fn start(line: &str) -> Option<Start<'_>> {
    const MAX_CODE_WORDS: usize = 4;
    const MAX_CODE_LETTERS: usize = 5;
    if !line.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let mut rest = Words::new(line);
    let mut code = "";
    for _ in 0..=MAX_CODE_WORDS {
        let end = line.len() - rest.rest().len();
        let word = rest.next()?;
        if word.len() <= MAX_CODE_LETTERS
            && word
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'*' | b'+' | b'%' | b'&' | b'#' | b'>'))
        {
            code = &line[..end + word.len()];
        } else if code.is_empty() {
            return None;
        } else {
            return Some(Start { code, destination: word, rest });
        }
    }
    None
}
