//! Routes, addresses and links that come as rows with named columns: Batfish's `routes()` and
//! `ipOwners()`, SuzieQ's tables, and anyone's CSV.

use ipnet::IpNet;

use super::capture::{Cause, Dialect};
use super::collector::Collector;
use super::draft::Rank;
use super::hop::Hop;
use super::words::{Words, address, is_number, mask_length, prefix, prefix_or_host};
use crate::util::intern::Map;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Device,
    Namespace,
    Vrf,
    Prefix,
    Length,
    NextHop,
    NextAddress,
    NextVrf,
    Interface,
    Protocol,
    Action,
    Distance,
    Metric,
    Address,
    Address6,
    State,
    Neighbour,
    NeighbourInterface,
    /// Only a table of BGP's own has it.
    AsPath,
}

const COLUMNS: usize = Column::AsPath as usize + 1;

impl Column {
    /// Only a header's letters and digits count, in either case.
    pub fn named(header: &str) -> Option<Self> {
        let mut letters = [0; 24];
        let mut count = 0;
        for byte in header.bytes().filter(u8::is_ascii_alphanumeric) {
            *letters.get_mut(count)? = byte.to_ascii_lowercase();
            count += 1;
        }
        Some(match &letters[..count] {
            b"device" | b"hostname" | b"host" | b"node" | b"router" | b"devicea" | b"localdevice" => Self::Device,
            b"namespace" => Self::Namespace,
            b"vrf" => Self::Vrf,
            b"prefix" | b"network" | b"destination" | b"route" => Self::Prefix,
            b"mask" | b"netmask" | b"prefixlength" | b"prefixlen" => Self::Length,
            b"nexthop" | b"nexthops" | b"gateway" | b"via" => Self::NextHop,
            b"nexthopip" | b"nexthopips" | b"nexthopaddress" => Self::NextAddress,
            b"nexthopvrf" => Self::NextVrf,
            b"interface" | b"ifname" | b"port" | b"oif" | b"oifs" | b"nexthopinterface" | b"nexthopif"
            | b"outgoinginterface" | b"interfacea" | b"localinterface" | b"localport" => Self::Interface,
            b"protocol" => Self::Protocol,
            b"action" => Self::Action,
            b"distance" | b"admindistance" | b"preference" => Self::Distance,
            b"metric" => Self::Metric,
            b"address" | b"ip" | b"ipaddress" | b"ipaddresslist" => Self::Address,
            b"ip6addresslist" => Self::Address6,
            b"state" | b"active" => Self::State,
            b"neighbour" | b"neighbor" | b"peer" | b"peerhostname" | b"peerdevice" | b"remotedevice" | b"deviceb"
            | b"neighbordevice" | b"neighbourdevice" => Self::Neighbour,
            b"neighbourinterface"
            | b"neighborinterface"
            | b"peerinterface"
            | b"peerifname"
            | b"remoteinterface"
            | b"interfaceb"
            | b"peerport"
            | b"remoteport"
            | b"neighborport" => Self::NeighbourInterface,
            b"aspath" => Self::AsPath,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum RowKind {
    Route,
    Address,
    Link,
}

/// Its buffers are used again for each row.
#[derive(Clone, Default)]
pub struct Row {
    cells: [String; COLUMNS],
    present: [bool; COLUMNS],
    is_batfish: bool,
}

impl Row {
    pub fn clear(&mut self) {
        self.cells.iter_mut().for_each(String::clear);
        self.present = [false; COLUMNS];
        self.is_batfish = false;
    }

    pub fn note_header(&mut self, header: &str) {
        self.is_batfish |= header == "Node";
    }

    pub fn has(&self, column: Column) -> bool {
        self.present[column as usize]
    }

    pub fn set(&mut self, column: Column, text: &str) {
        text.clone_into(self.cell_mut(column));
    }

    pub fn cell_mut(&mut self, column: Column) -> &mut String {
        self.present[column as usize] = true;
        &mut self.cells[column as usize]
    }

    /// Empty where an export writes that there is nothing.
    fn get(&self, column: Column) -> &str {
        match self.cells[column as usize].as_str() {
            "-" | "None" | "dynamic" | "AUTO/NONE(-1l)" | "[]" => "",
            text => text,
        }
    }

    pub fn kind(&self) -> Option<RowKind> {
        if !self.has(Column::Device) || self.has(Column::AsPath) {
            None
        } else if self.has(Column::Prefix) && (self.has(Column::NextHop) || self.has(Column::NextAddress)) {
            Some(RowKind::Route)
        } else if self.has(Column::Interface) && self.has(Column::Neighbour) {
            Some(RowKind::Link)
        } else {
            (self.has(Column::Interface) && self.has(Column::Address)).then_some(RowKind::Address)
        }
    }
}

/// What is kept from one row to the next.
#[derive(Clone, Default)]
pub struct Rows {
    namespaces: Map<String, String>,
}

impl Rows {
    pub fn add(&mut self, row: &Row, out: &mut Collector) -> Option<()> {
        let kind = row.kind()?;
        let device = Some(row.get(Column::Device)).filter(|name| !name.is_empty())?;
        out.dialect = if row.is_batfish { Dialect::Batfish } else { Dialect::Csv };
        if row.has(Column::Namespace) {
            out.dialect = Dialect::Suzieq;
            let namespace = row.get(Column::Namespace);
            if self.namespaces.entry_ref(device).or_insert_with(|| namespace.to_owned()) != namespace {
                out.problem(Cause::TwoNamespaces(device.to_owned()));
            }
        }
        out.set_host(device);
        let is_down = ["down", "false", "admindown", "notconnected"]
            .iter()
            .any(|word| row.get(Column::State).eq_ignore_ascii_case(word));
        let interface = row.get(Column::Interface);
        match kind {
            RowKind::Route if is_down || is_label(row) => Some(()),
            RowKind::Route => add_route(row, out),
            _ if interface.is_empty() => None,
            RowKind::Link if row.get(Column::Neighbour).is_empty() => Some(()),
            RowKind::Link => {
                out.link(interface, row.get(Column::Neighbour), row.get(Column::NeighbourInterface));
                Some(())
            }
            RowKind::Address => {
                out.interface(interface, !is_down);
                if !row.get(Column::Vrf).is_empty() {
                    out.interface_vrf(row.get(Column::Vrf))?;
                }
                let own = items(row.get(Column::Address)).chain(items(row.get(Column::Address6)));
                for word in own.filter(|word| !matches!(*word, "" | "unnumbered" | "unassigned")) {
                    match mask_length(row.get(Column::Length)) {
                        Some(length) if !word.contains('/') => out.address(address(word)?, Some(length))?,
                        _ => out.address_word(word)?,
                    }
                }
                Some(())
            }
        }
    }
}

/// The items of a list, as JSON, Python or a person writes it in one cell.
fn items(cell: &str) -> impl Iterator<Item = &str> {
    let is_quoted = cell.contains('\'');
    let parts = cell.trim_matches(['[', ']']).split(move |c| if is_quoted { c == '\'' } else { c == ',' || c == ';' });
    parts.skip(usize::from(is_quoted)).step_by(1 + usize::from(is_quoted)).map(str::trim)
}

fn add_route(row: &Row, out: &mut Collector) -> Option<()> {
    let destination = row.get(Column::Prefix);
    let prefix = match row.get(Column::Length) {
        _ if destination == "default" => prefix("0.0.0.0/0")?,
        "" => prefix_or_host(destination)?,
        length => prefix(destination).or_else(|| IpNet::new(address(destination)?, mask_length(length)?).ok())?,
    };
    let number = |column| match row.get(column).trim_end_matches(".0") {
        "" => Some(0),
        text => text.parse::<u32>().ok().map(Rank::from),
    };
    // Batfish and SuzieQ list only the routes that won.
    let rank = if out.dialect == Dialect::Csv { number(Column::Distance)? << 32 | number(Column::Metric)? } else { 0 };
    out.set_vrf(row.get(Column::Vrf));
    out.route(prefix, row.get(Column::Protocol), rank);
    let added = add_hops(row, out);
    out.idle_hop();
    added
}

fn add_hops(row: &Row, out: &mut Collector) -> Option<()> {
    match row.get(Column::Action) {
        "" | "forward" => {}
        "local" | "receive" => return out.hop(Hop::local(row.get(Column::Interface).trim_matches(['[', ']', '\'']))),
        "drop" | "discard" | "reject" | "blackhole" | "unreachable" | "prohibit" => return out.hop(Hop::DISCARD),
        "multirecv" | "multicast" | "broadcast" | "anycast" => return Some(()),
        _ => return None,
    }
    // Batfish words a next hop as pairs of key and value. Old releases put a node's name there.
    let mut words = Words::new(row.get(Column::NextHop));
    if row.is_batfish && matches!(words.peek(), "interface" | "ip" | "vrf" | "vni" | "vtep") {
        let value = |key| Words::new(words.rest()).skip_while(|&word| word != key).nth(1).unwrap_or_default();
        return match words.peek() {
            "vrf" => out.hop(Hop::lookup(value("vrf"))?),
            "vni" | "vtep" => out.hop(Hop::tunnel(address(value("vtep"))?)),
            _ => add_hop(row, value("ip"), value("interface"), out),
        };
    }
    let has_addresses = row.has(Column::NextAddress) && !words.eat("discard");
    let mut targets = items(row.get(if has_addresses { Column::NextAddress } else { Column::NextHop }));
    let mut interfaces = items(row.get(Column::Interface));
    let mut has_hop = false;
    loop {
        let target = targets.next();
        let interface = interfaces.next();
        if target.is_none() && interface.is_none() && has_hop {
            return Some(());
        }
        add_hop(row, target.unwrap_or_default(), interface.unwrap_or_default(), out)?;
        has_hop = true;
    }
}

fn add_hop(row: &Row, target: &str, interface: &str, out: &mut Collector) -> Option<()> {
    let says = |words: &[&str]| {
        words
            .iter()
            .any(|word| target.eq_ignore_ascii_case(word) || row.get(Column::Protocol).eq_ignore_ascii_case(word))
    };
    // These could as well be devices' names, so they count only as a protocol.
    let has_code = |codes: &[&str]| codes.iter().any(|code| row.get(Column::Protocol).eq_ignore_ascii_case(code));
    let next = address(target).filter(|next| !next.is_unspecified());
    let hop = if let Some(vrf) = interface.strip_prefix("_nexthopVrf:") {
        // SuzieQ's way to name the table in which a next hop is resolved.
        Hop::via(next, "").map(|hop| hop.in_vrf(vrf)).or_else(|| Hop::lookup(vrf))?
    } else if let Some((_, vrf)) = interface.strip_suffix(')').and_then(|inside| inside.split_once(" (")) {
        Hop::lookup(vrf)?
    } else if says(&["drop", "discard", "reject", "null", "null0", "blackhole", "unreachable"]) {
        Hop::DISCARD
    } else if says(&["local", "receive", "hsrp", "vrrp"]) || has_code(&["l"]) {
        Hop::local(interface)
    } else if says(&["connected", "direct", "attached", "directly connected"])
        || has_code(&["c", "hmm", "am"])
        || (next.is_none() && says(&["kernel", "evpn"]))
        || (target.is_empty() && row.get(Column::Protocol).is_empty() && !interface.is_empty())
    {
        // A subnet whose interface is not given stands for it.
        Hop::connected(if interface.is_empty() { row.get(Column::Prefix) } else { interface })?
    } else if target.is_empty() || address(target).is_some() {
        Hop::via(next, interface)?
    } else if target.starts_with(char::is_alphabetic) && !target.contains([' ', ':']) {
        // The name of an interface or of a device.
        if !interface.is_empty() {
            out.link(interface, target, "");
        }
        Hop::via(None, if interface.is_empty() { target } else { interface })?
    } else {
        return None;
    };
    out.hop(hop.in_vrf(row.get(Column::NextVrf)))
}

/// SuzieQ lists the label table of Junos as a VRF.
fn is_label(row: &Row) -> bool {
    row.get(Column::Vrf) == "mpls" && row.get(Column::Prefix).split('(').next().is_some_and(is_number)
}
