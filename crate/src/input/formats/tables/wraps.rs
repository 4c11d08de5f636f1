//! Lines that a terminal broke at its right edge, even within a word.
//!
//! While no line of a file has been wider, one that is exactly as wide as a usual terminal is held
//! back. The next line is joined to it only if the table understands them together and not apart.

use ipnet::IpNet;

use super::collector::Collector;
use super::prompt::prompt;
use super::text::reader::Reader;

const WIDTHS: [usize; 3] = [80, 120, 132];
/// After this many lines of a terminal's width that were all whole, none is held any more.
const MAX_WHOLE_LINES: usize = 200;

#[derive(Default)]
pub struct Wraps {
    widest: usize,
    whole_lines: usize,
    has_joined: bool,
    held: String,
    number: u32,
}

impl Wraps {
    /// Says whether the line is now held.
    #[inline]
    pub fn hold(&mut self, line: &str, number: u32) -> bool {
        self.widest = self.widest.max(line.len());
        let is_at_edge = line.len() == self.widest && WIDTHS.contains(&line.len());
        if !is_at_edge || (self.whole_lines > MAX_WHOLE_LINES && !self.has_joined) || prompt(line.trim()).is_some() {
            return false;
        }
        self.whole_lines += 1;
        self.held.push_str(line);
        self.number = number;
        true
    }

    /// Says whether the line has been added to the one that is held.
    #[inline]
    pub fn join(&mut self, line: &str, reader: &Reader) -> bool {
        if self.held.is_empty() || !self.held.len().is_multiple_of(self.widest) || self.held.len() > 3 * self.widest {
            return false;
        }
        if line.len() > self.widest || prompt(line.trim()).is_some() || understands(reader, &[&self.held, line]) {
            return false;
        }
        let joined = self.held.clone() + line;
        let may_go_on = line.len() == self.widest && !understands(reader, &[line]);
        if !may_go_on && !understands(reader, &[&joined]) {
            return false;
        }
        self.held = joined;
        self.has_joined = true;
        true
    }

    /// The line that is held, and its number.
    #[inline]
    pub fn take(&mut self) -> Option<(String, u32)> {
        (!self.held.is_empty()).then(|| (std::mem::take(&mut self.held), self.number))
    }
}

fn understands(reader: &Reader, lines: &[&str]) -> bool {
    let mut copy = reader.clone();
    let mut scratch = Collector::new("");
    scratch.idle_route(IpNet::default());
    lines.iter().all(|line| copy.line(line.trim_ascii(), &mut scratch).is_some())
}
