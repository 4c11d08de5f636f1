//! Junos: `show route forwarding-table`. Its columns are a destination, a type and a count, then a
//! next hop, its type, two counts and an interface. A long cell pushes the rest onto the next line.

use ipnet::IpNet;

use super::super::collector::Collector;
use super::super::junos_entry::{add_forwarding_hop, forwarding_prefix, start_forwarding, unicast_table};
use super::super::words::{Words, is_number};
use crate::routing::table::Family;

#[derive(Clone, Default)]
pub struct JunosForwarding {
    pub is_in_other_table: bool,
    is_ipv6: bool,
    /// The cells that stood at the end of the last line.
    destination: Option<IpNet>,
    next: String,
}

impl JunosForwarding {
    pub fn opens(line: &str) -> bool {
        line.starts_with("Routing table: ")
    }

    pub fn is_in_mid_line(&self) -> bool {
        self.destination.is_some() || !self.next.is_empty()
    }

    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        if let Some(name) = line.strip_prefix("Routing table: ") {
            if self.is_in_mid_line() {
                return None;
            }
            out.end_tables();
            let table = unicast_table(Words::new(name).peek());
            self.is_in_other_table = table.is_none();
            if let Some(table) = table {
                self.is_ipv6 = table.family == Family::V6;
                out.set_vrf(table.vrf);
                out.note_table(Some(table.family));
            }
            return Some(());
        }
        if self.is_in_other_table {
            return None;
        }
        if ["Internet:", "Internet6:", "Destination ", "Enabled protocols:"].iter().any(|start| line.starts_with(start))
        {
            return Some(());
        }
        let mut words = Words::new(line);
        let first = words.peek();
        if first == "default" || (first.contains('/') && !self.is_in_mid_line()) {
            let family = if self.is_ipv6 { Family::V6 } else { Family::V4 };
            self.destination = Some(forwarding_prefix(words.next()?, family)?);
            if words.is_empty() {
                return Some(());
            }
        }
        if let Some(destination) = self.destination.take() {
            start_forwarding(destination, words.next()?, out)?;
            words.next().filter(|count| is_number(count))?;
        }
        self.hop(words, out)
    }

    fn hop(&mut self, mut words: Words, out: &mut Collector) -> Option<()> {
        let mut next = "";
        if words.peek().contains(['.', ':']) {
            next = words.next()?;
            let is_address = next.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'.' || byte == b':');
            if words.is_empty() && is_address && self.next.is_empty() {
                self.next.push_str(next);
                return Some(());
            }
        }
        let kind = words.next()?;
        // Labels and counts stand before the interface.
        let is_figure = |word: &str| word == "Push" || word.starts_with(|c: char| c.is_ascii_digit());
        is_figure(words.peek()).then_some(())?;
        let interface = words.find(|word| !is_figure(word)).unwrap_or_default();
        words.is_empty().then_some(())?;
        let result = add_forwarding_hop(kind, if next.is_empty() { &self.next } else { next }, interface, out);
        self.next.clear();
        result
    }
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_routes_and_leaves_out_hosts_and_labels() {
        assert_eq!(
            shown(fixtures::JUNOS_FORWARDING),
            "pe1 Junos forwarding table
default: intf 10.0.0.0/30 directly connected, ae0.0
default: intf 10.0.0.1/32 local
default: user 10.8.0.0/16 discard
default: user 10.9.0.0/16 via 10.0.0.2, ae0.0; via 10.0.0.6, ae1.0
default: user 2001:db8:1234:5678::/64 via fe80::1234:5678:9abc:def0, ae0.0"
        );
    }
}
