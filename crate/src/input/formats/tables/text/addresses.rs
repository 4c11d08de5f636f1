//! Interfaces and their addresses, as each platform lists or describes them.
//!
//! A list has a row for each interface, and every row must be understood. A description is mostly
//! counters, so only the lines that start an interface or give an address are read.

use super::super::capture::Dialect;
use super::super::collector::Collector;
use super::super::words::{Words, address, is_interface, is_number, prefix, prefix_or_host};

#[derive(Clone)]
pub enum Addresses {
    /// `ip address`.
    Linux,
    /// `ip -brief address`.
    LinuxList,
    /// `show interface brief`.
    FrrList,
    /// `show vrf`.
    FrrVrfs,
    /// `show ip interface brief` of IOS, IOS XR and EOS.
    CiscoList {
        has_vrf: bool,
    },
    /// `show ipv6 interface brief` of IOS and IOS XR.
    CiscoIpv6List,
    NxosList {
        vrf: String,
    },
    /// `show interfaces`, `show ip interface` and `show ipv6 interface` of all the above.
    Described {
        vrf: String,
    },
    JunosList,
    JunosDescribed {
        is_up: bool,
    },
}

impl Addresses {
    pub fn opened_by(line: &str) -> Option<Self> {
        let mut words = Words::new(line);
        let first = words.next()?;
        let second = words.next()?;
        Some(match (first, second) {
            ("Interface", "Status") if words.eat("VRF") => Self::FrrList,
            ("Interface", "IP-Address" | "IP") if line.contains("Protocol") => {
                Self::CiscoList { has_vrf: line.contains("Vrf") }
            }
            ("Interface", "Admin") if words.eat("Link Proto") => Self::JunosList,
            ("Interface", "IP") if line.ends_with("Interface Status") => Self::NxosList { vrf: String::new() },
            ("Physical", "interface:") | ("Logical", "interface") => Self::JunosDescribed { is_up: true },
            ("vrf", _) if words.eat("id") => Self::FrrVrfs,
            (_, "UP" | "DOWN" | "UNKNOWN") if first == "lo" || prefix(words.peek()).is_some() => Self::LinuxList,
            _ if nxos_vrf(line).is_some() => Self::NxosList { vrf: String::new() },
            _ if linux_start(line).is_some() => Self::Linux,
            _ if ipv6_list_start(line).is_some() => Self::CiscoIpv6List,
            _ if described_start(line).is_some() => Self::Described { vrf: String::new() },
            _ => return None,
        })
    }

    pub fn dialect(&self) -> Dialect {
        match self {
            Self::Linux | Self::LinuxList => Dialect::Linux,
            Self::FrrList | Self::FrrVrfs => Dialect::Frr,
            Self::CiscoList { .. } | Self::CiscoIpv6List | Self::Described { .. } => Dialect::Ios,
            Self::NxosList { .. } => Dialect::Nxos,
            Self::JunosList | Self::JunosDescribed { .. } => Dialect::Junos,
        }
    }

    pub fn is_prose(&self) -> bool {
        matches!(self, Self::Linux | Self::FrrVrfs | Self::Described { .. } | Self::JunosDescribed { .. })
    }

    pub fn line(&mut self, line: &str, out: &mut Collector) -> Option<()> {
        let mut words = Words::new(line);
        if let Self::NxosList { vrf } | Self::Described { vrf } = self {
            if let Some(name) = nxos_vrf(line) {
                *self = Self::NxosList { vrf: name.to_owned() };
                return Some(());
            }
            if described_start(line).is_some() {
                *self = Self::Described { vrf: std::mem::take(vrf) };
            }
        }
        let is_own_header = |this: &Self| {
            let same = |other: Self| std::mem::discriminant(&other) == std::mem::discriminant(this);
            line.starts_with("Interface ") && Self::opened_by(line).is_some_and(same)
        };
        if !self.is_prose() && is_own_header(self) {
            return Some(());
        }
        match self {
            Self::Linux => linux(line, out),
            Self::LinuxList => {
                let name = words.next()?.split('@').next()?;
                let state = words.next().filter(|state| state.bytes().all(|byte| byte.is_ascii_uppercase()))?;
                out.interface(name, !state.contains("DOWN"));
                words.filter(|word| prefix(word).is_some()).try_for_each(|word| out.address_word(word))
            }
            Self::FrrList => frr_row(words, out),
            Self::FrrVrfs => {
                words.eat("vrf").then_some(())?;
                let name = words.next()?;
                words.filter(|word| is_number(word)).for_each(|number| out.vrf_number(number, name));
                Some(())
            }
            Self::CiscoList { has_vrf } => cisco_row(words, *has_vrf, out),
            Self::CiscoIpv6List => match ipv6_list_start(line) {
                Some((name, is_up)) => {
                    out.interface(name, is_up);
                    Some(())
                }
                None if words.eat("unassigned") || words.eat("unnumbered") => Some(()),
                None => {
                    let word = words.next()?;
                    if words.is_empty() { out.address_word(word) } else { None }
                }
            },
            Self::NxosList { vrf } => nxos_row(line, vrf, out),
            Self::Described { vrf } => described(line, vrf, out),
            Self::JunosList => junos_row(words, out),
            Self::JunosDescribed { is_up } => junos_described(line, is_up, out),
        }
    }
}

/// The name and flags of `2: eth1@if3: <BROADCAST,UP> mtu 1500`.
fn linux_start(line: &str) -> Option<(&str, &str)> {
    let (index, rest) = line.split_once(": ")?;
    let (name, rest) = rest.split_once(": <")?;
    if !is_number(index) {
        return None;
    }
    Some((name.split('@').next()?, rest.split_once('>')?.0))
}

fn linux(line: &str, out: &mut Collector) -> Option<()> {
    let mut words = Words::new(line);
    if let Some((name, flags)) = linux_start(line) {
        let master = words.by_ref().skip_while(|&word| word != "master").nth(1);
        super::super::linux_route::start_interface(name, &mut flags.split(','), master, out);
        return Some(());
    }
    (words.eat("inet") || words.eat("inet6")).then_some(())?;
    out.address_word(words.next()?)
}

fn frr_row(mut words: Words, out: &mut Collector) -> Option<()> {
    if words.peek() != "+" && prefix(words.peek()).is_none() {
        let name = words.next()?;
        let state = words.next().filter(|state| matches!(*state, "up" | "down"))?;
        out.interface(name, state == "up");
        out.interface_vrf(words.next()?)?;
    }
    words.filter(|&word| word != "+").try_for_each(|word| out.address_word(word))
}

fn cisco_row(mut words: Words, has_vrf: bool, out: &mut Collector) -> Option<()> {
    // EOS heads its last column over two lines.
    if words.rest() == "Address" {
        return Some(());
    }
    let name = words.next().filter(|name| is_interface(name))?;
    let own =
        words.next().filter(|&own| matches!(own, "unassigned" | "unnumbered") || prefix_or_host(own).is_some())?;
    out.interface(name, words.filter(|word| word.eq_ignore_ascii_case("up")).count() >= 2);
    if has_vrf {
        out.interface_vrf(words.last()?)?;
    }
    out.address_word(own).or(Some(()))
}

/// The name and state of `Vlan1 [up/up]`.
fn ipv6_list_start(line: &str) -> Option<(&str, bool)> {
    let (name, state) = line.split_once(" [")?;
    let state = state.split_once(']')?.0.to_ascii_lowercase();
    let is_state = state.contains('/') && (state.ends_with("up") || state.ends_with("down"));
    (is_state && is_interface(name) && !name.trim_end().contains(' ')).then(|| (name.trim_end(), state == "up/up"))
}

fn nxos_vrf(line: &str) -> Option<&str> {
    let (_, after) = line.strip_prefix("IP")?.split_once(" Interface Status for VRF \"")?;
    Some(after.rsplit_once('"')?.0)
}

fn nxos_row(line: &str, vrf: &str, out: &mut Collector) -> Option<()> {
    let mut words = Words::new(line);
    let first = words.next()?;
    if words.is_empty() {
        // A further address, or the interface that an unnumbered one borrows from.
        let is_note = first.starts_with('(') || first == "prot/link/admin";
        return if is_note { Some(()) } else { out.address_word(first) };
    }
    if line.starts_with("Interface ") && line.ends_with("Interface Status") {
        return Some(());
    }
    let own = words.next()?;
    let state = words.next().filter(|state| state.matches('/').count() == 2)?;
    out.interface(first, !state.contains("down"));
    if !vrf.is_empty() {
        out.interface_vrf(vrf)?;
    }
    if own.starts_with(|c: char| c.is_ascii_digit()) || own.contains(':') { out.address_word(own) } else { Some(()) }
}

/// The name and state of `Vlan1 is up, line protocol is down` and its like.
fn described_start(line: &str) -> Option<(&str, bool)> {
    let mut words = Words::new(line);
    let is_frr = words.eat("Interface");
    let name = words.next()?;
    let is_name = is_frr || (is_interface(name) && name.contains(|c: char| c.is_ascii_digit()) && name != "IPv6");
    if !is_name || !(words.eat("is") || words.eat("Interface status:")) {
        return None;
    }
    let state = words.rest().to_ascii_lowercase();
    let is_state =
        ["up", "down", "admin", "shutdown", "deleted", "protocol-"].iter().any(|word| state.starts_with(word));
    // The kernel under FRR keeps the routes of an interface that has only lost its link.
    let is_up = (state.starts_with("up") || state.starts_with("protocol-up")) && (is_frr || !state.contains("down"));
    is_state.then_some((name, is_up))
}

fn described(line: &str, vrf: &str, out: &mut Collector) -> Option<()> {
    if let Some((name, is_up)) = described_start(line) {
        out.interface(name, is_up);
        return if vrf.is_empty() { Some(()) } else { out.interface_vrf(vrf) };
    }
    let mut words = Words::new(line);
    if words.eat("vrf:") || words.eat("Vrf is") || words.eat("VPN Routing/Forwarding") {
        return out.interface_vrf(words.next()?.trim_matches('"'));
    }
    const LEADS: [&str; 10] = [
        "Internet address is",
        "Internet Address is",
        "Secondary address",
        "inet",
        "inet6",
        "IP address:",
        "IPv6 address:",
        "IPv6 link-local address is",
        "IPv6 link-local address:",
        "IPv6 is enabled, link-local address is",
    ];
    let has_lead = LEADS.iter().any(|lead| words.eat(lead));
    words.eat("virtual");
    let own = words.next()?;
    let is_subnet_next = words.eat("subnet is") || words.eat("IP subnet:");
    match prefix(words.peek()) {
        Some(subnet) if is_subnet_next => out.address(address(own)?, Some(subnet.prefix_len())),
        _ if has_lead || words.rest() == "[VALID]" => out.address_word(own),
        _ => None,
    }
}

fn junos_row(mut words: Words, out: &mut Collector) -> Option<()> {
    let mut after_name = words;
    let name = after_name.next()?;
    if matches!(after_name.peek(), "up" | "down") {
        let is_enabled = after_name.next()? == "up";
        out.interface(name, is_enabled && after_name.next()? == "up");
        words = after_name;
    }
    if prefix_or_host(words.peek()).is_none() {
        // A family, and addresses of its own kind.
        let family = words.next().unwrap_or("inet");
        if !family.starts_with("inet") {
            return (words.count() <= 3 && !family.contains('/')).then_some(());
        }
    }
    words.next().map_or(Some(()), |own| out.address_word(own))
}

fn junos_described(line: &str, is_up: &mut bool, out: &mut Collector) -> Option<()> {
    let mut words = Words::new(line);
    if words.eat("Physical interface:") {
        *is_up = line.contains("Enabled") && line.ends_with("is Up");
        out.interface(words.next()?, *is_up);
    } else if words.eat("Logical interface") {
        out.interface(words.next()?, *is_up);
    } else {
        let mut length = None;
        if words.eat("Destination:") {
            length = words.next()?.split_once('/').and_then(|(_, length)| length.parse().ok());
        }
        words.eat("Local:").then_some(())?;
        out.address(address(words.next()?)?, length)?;
    }
    Some(())
}
