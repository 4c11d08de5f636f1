//! One spelling for each interface of a device. Vendors abbreviate a name in one command and not in
//! the next, and a side must not differ from the other by which commands were captured.

use super::capture::Dialect;
use crate::routing::table::{Device, Name, NextHop};
use crate::util::intern::Map;

/// The full spellings of each kind: that of IOS first, then any others. Where an abbreviation fits
/// several kinds, it means the first.
const KINDS: [&[&str]; 21] = [
    &["Ethernet"],
    &["GigabitEthernet"],
    &["FastEthernet"],
    &["TenGigabitEthernet", "TenGigE"],
    &["TwoGigabitEthernet"],
    &["TwentyFiveGigE", "TwentyFiveGigabitEthernet"],
    &["FortyGigabitEthernet", "FortyGigE"],
    &["FiveGigabitEthernet"],
    &["FiftyGigE"],
    &["HundredGigE", "HundredGigabitEthernet"],
    &["FourHundredGigE"],
    &["Loopback", "loopback"],
    &["Port-channel", "Port-Channel", "port-channel"],
    &["Vlan"],
    &["Tunnel"],
    &["Serial"],
    &["Management"],
    &["MgmtEth"],
    &["Bundle-Ether"],
    &["Dialer"],
    &["Vxlan"],
];

/// The kind of an interface, and what follows its letters.
fn split(name: &str) -> Option<(usize, &str)> {
    let (letters, number) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let is_abbreviation = letters.len() >= 2 && letters.starts_with(|c: char| c.is_ascii_uppercase());
    let fits = |full: &&str| {
        *full == letters
            || (is_abbreviation && full.get(..letters.len()).is_some_and(|start| start.eq_ignore_ascii_case(letters)))
    };
    let kind = KINDS.iter().position(|kind| kind.iter().any(fits) || (letters == "BE" && kind[0] == "Bundle-Ether"))?;
    Some((kind, number))
}

/// The full spellings that one device uses.
pub struct Spelling {
    dialect: Dialect,
    seen: Map<usize, &'static str>,
}

impl Spelling {
    pub fn of(device: &mut Device, dialect: Dialect) -> Self {
        let mut seen = Map::default();
        for_each_interface(device, &mut |name| {
            if let Some((kind, number)) = split(name)
                && let Some(&full) = KINDS[kind].iter().find(|&&full| full == &name[..name.len() - number.len()])
            {
                seen.entry(kind).and_modify(|known| *known = full.max(*known)).or_insert(full);
            }
        });
        Self { dialect, seen }
    }

    pub fn respell(&self, name: &mut Name) {
        // There an interface is called what its owner likes.
        if matches!(self.dialect, Dialect::Linux | Dialect::Frr) {
            return;
        }
        let Some((kind, number)) = split(name) else { return };
        let usual = match (self.dialect, KINDS[kind]) {
            (Dialect::Nxos, [.., last]) if last.starts_with(char::is_lowercase) => last,
            (Dialect::Xr, [_, own]) if own.ends_with("GigE") => own,
            (Dialect::Eos, [_, own, _]) => own,
            (_, spellings) => &spellings[0],
        };
        *name = format!("{}{number}", self.seen.get(&kind).unwrap_or(usual)).into();
    }
}

/// Visits each mention of one of the device's own interfaces.
pub fn for_each_interface(device: &mut Device, visit: &mut dyn FnMut(&mut Name)) {
    device.interfaces.iter_mut().for_each(|interface| visit(&mut interface.name));
    device.links.iter_mut().for_each(|link| visit(&mut link.interface));
    for hop in device.tables.iter_mut().flat_map(|table| &mut table.actions).flat_map(|action| &mut action.hops) {
        match hop {
            NextHop::Local { interface: Some(interface), .. }
            | NextHop::Connected { interface, .. }
            | NextHop::Neighbour { interface, .. }
            | NextHop::HiddenTunnel { interface, .. } => visit(interface),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn abbreviations_are_spelled_as_the_platform_does() {
        let rows = [
            (Dialect::Ios, "Te1/1.5", "TenGigabitEthernet1/1.5"),
            (Dialect::Ios, "Twe1/0/1", "TwentyFiveGigE1/0/1"),
            (Dialect::Xr, "Te0/0/0/1", "TenGigE0/0/0/1"),
            (Dialect::Xr, "BE7", "Bundle-Ether7"),
            (Dialect::Nxos, "Po1", "port-channel1"),
            (Dialect::Eos, "Po1", "Port-Channel1"),
            (Dialect::Junos, "lo0.0", "lo0.0"),
            (Dialect::Suzieq, "eth1", "eth1"),
            (Dialect::Linux, "Eth1", "Eth1"),
        ];
        for (dialect, short, full) in rows {
            let mut name = Name::from(short);
            Spelling::of(&mut Device::default(), dialect).respell(&mut name);
            assert_eq!(&*name, full);
        }
    }
}
