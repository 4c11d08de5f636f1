//! Junos: `show route`. A destination has an entry for each protocol that knows it, and each entry
//! its next hops on the lines below.

use ipnet::IpNet;

use super::super::collector::Collector;
use super::super::junos_entry::{Entry, add_table_hop, add_typed_hop, unicast_table};
use super::super::words::{Words, address, is_number, prefix};

#[derive(Clone, Default)]
pub struct Junos {
    pub is_in_other_table: bool,
    destination: Option<IpNet>,
    entry: Entry,
    /// The open route only stands for the entry that is to follow.
    awaits_entry: bool,
}

impl Junos {
    pub fn opens(line: &str) -> bool {
        let mut words = Words::new(line);
        table_name(line).is_some() || (words.next().and_then(prefix).is_some() && words.peek().starts_with("*["))
    }

    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        let mut words = Words::new(line);
        if let Some(name) = table_name(line) {
            out.end_tables();
            *self = Self::default();
            match unicast_table(name) {
                Some(table) => {
                    out.set_vrf(table.vrf);
                    out.note_table(Some(table.family));
                }
                None => self.is_in_other_table = true,
            }
            return Some(());
        }
        if self.is_in_other_table {
            return None;
        }
        if words.eat(">") || line.starts_with("to ") || line.starts_with("via ") {
            return self.hop(words, out);
        }
        if let Some(destination) = prefix(words.peek()) {
            words.next();
            self.destination = Some(destination);
            if words.is_empty() {
                // The entries follow. Until one does, the route has no next hop.
                out.route(destination, "", 0);
                self.awaits_entry = true;
                return Some(());
            }
            out.end_route();
            return self.entry(words, out);
        }
        if words.peek().contains('[') {
            if self.awaits_entry {
                out.idle_hop();
            }
            return self.entry(words, out);
        }
        const NOTES: [&str; 6] = [
            "AS path:",
            "validation-state:",
            "+ = Active Route",
            "@ = Routing Use",
            "Restart Complete",
            "Restart Pending",
        ];
        if NOTES.iter().any(|note| line.starts_with(note)) {
            return Some(());
        }
        let kind = words.next()?;
        words.eat("via");
        let interface = words.next().unwrap_or_default();
        words.is_empty().then_some(())?;
        add_typed_hop(kind, interface, out)
    }

    /// Reads `*[BGP/170] 1d 02:03:04, localpref 100, from 10.0.0.1`.
    fn entry(&mut self, mut words: Words, out: &mut Collector) -> Option<()> {
        let (tag, inside) = words.next()?.split_once('[')?;
        let (protocol, _) = inside.split_once('/')?;
        if !tag.bytes().all(|byte| b"*+-@#".contains(&byte)) || !inside.ends_with(']') {
            return None;
        }
        self.entry.start(self.destination?, tag, protocol, out);
        self.awaits_entry = tag.contains('@');
        if words.any(|word| word == "from") {
            self.entry.peer = address(words.peek());
        }
        Some(())
    }

    fn hop(&self, mut words: Words, out: &mut Collector) -> Option<()> {
        if words.eat("to table") {
            return add_table_hop(words.next()?, out);
        }
        let next = if words.eat("to") { Some(address(words.next()?)?) } else { None };
        words.eat("via").then_some(())?;
        let interface = words.next()?;
        let has_label = words.eat("Push");
        if words.eat("label-switched-path") {
            let is_backup = words.peek().starts_with("Bypass->");
            return if is_backup { out.idle_hop() } else { self.entry.add_hop(next, interface, true, out) };
        }
        words.all(|word| word == "Push" || is_number(word.trim_end_matches("(top)"))).then_some(())?;
        self.entry.add_hop(next, interface, has_label, out)
    }
}

/// The name in `inet.0: 5 destinations, 6 routes (5 active, 0 holddown, 0 hidden)`.
#[inline]
fn table_name(line: &str) -> Option<&str> {
    let (name, counts) = line.strip_suffix("hidden)")?.split_once(": ")?;
    counts.contains(" destinations, ").then_some(name)
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_active_entries_of_unicast_tables() {
        assert_eq!(
            shown(fixtures::JUNOS),
            "pe1 Junos
default: Direct 10.0.0.0/31 directly connected, ge-0/0/0.0
default: Local 10.0.0.0/32 local, ge-0/0/0.0
default: Aggregate 10.8.0.0/16 discard
default: OSPF 10.9.0.0/16 via 10.0.0.1, ge-0/0/0.0; via 10.0.0.3, ge-0/0/1.0
default: Static 2001:db8:1234:5678::/64 via 2001:db8::2, ge-0/0/0.0
red: Static 0.0.0.0/0 look up in VRF default
red: BGP 10.2.0.0/24 tunnel via 10.0.0.1, ge-0/0/0.0, from 10.255.0.2
ge-0/0/0 up
ge-0/0/0.0 up 10.0.0.0/31 fe80::1/64
lo0.0 up 10.255.0.1"
        );
    }
}
