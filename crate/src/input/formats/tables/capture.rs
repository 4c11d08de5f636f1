//! What one file held. It is plain data, so files can be read on any thread and merged afterwards.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::routing::table::{Family, Interface, Link, MAX_ACTIONS, Name, Table};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Capture {
    pub file: Name,
    pub parts: Vec<Part>,
    /// Any of these rules out a pass.
    pub problems: Vec<Problem>,
    /// The commands whose output was passed over, each once.
    pub passed_over: Vec<String>,
}

/// What a file says of one device.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Part {
    /// From a prompt or a column. Without one, the file's path names the device.
    pub host: Option<Name>,
    /// That of its routes, else of whatever was read.
    pub dialect: Option<Dialect>,
    pub tables: Vec<Table>,
    pub interfaces: Vec<Interface>,
    pub links: Vec<Link>,
    pub vrf_numbers: Vec<VrfNumber>,
}

/// Linux and old releases of FRR print a number where a VRF's name belongs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VrfNumber {
    pub number: Name,
    pub vrf: Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Dialect {
    Linux,
    Frr,
    Ios,
    Cef,
    Xr,
    Nxos,
    Eos,
    Junos,
    JunosForwarding,
    Batfish,
    Suzieq,
    Csv,
}

impl Dialect {
    /// What shows every address of a device, link-local ones too.
    pub fn address_command(self) -> &'static str {
        match self {
            Self::Linux => "ip address",
            Self::Frr => "show interface vrf all",
            Self::Ios | Self::Cef | Self::Xr => "show interfaces, and show ipv6 interface brief",
            Self::Nxos => "show ip interface vrf all, and show ipv6 interface brief vrf all",
            Self::Eos => "show interfaces",
            Self::Junos | Self::JunosForwarding => "show interfaces terse",
            Self::Batfish => "ipOwners()",
            Self::Suzieq => "address show, and lldp show",
            Self::Csv => "a table of device, interface and address",
        }
    }

    /// Whether a route's next hops may come as several routes, which are then one.
    pub fn repeats_prefixes(self) -> bool {
        matches!(self, Self::Linux | Self::Batfish | Self::Suzieq | Self::Csv | Self::JunosForwarding | Self::Junos)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Linux => "Linux",
            Self::Frr => "FRR",
            Self::Ios => "Cisco IOS",
            Self::Cef => "Cisco CEF",
            Self::Xr => "Cisco IOS XR",
            Self::Nxos => "Cisco NX-OS",
            Self::Eos => "Arista EOS",
            Self::Junos => "Junos",
            Self::JunosForwarding => "Junos forwarding table",
            Self::Batfish => "Batfish",
            Self::Suzieq => "SuzieQ",
            Self::Csv => "CSV",
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// From 1. `None` where the fault is in no one line.
    pub line: Option<u32>,
    pub cause: Cause,
}

/// The most problems listed for one file.
pub const MAX_PROBLEMS: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Cause {
    #[error("this line of a table is not understood: {0}")]
    Line(String),
    #[error("this entry of a table is not understood")]
    Record,
    #[error("the route to {0} has no next hop, so the table may be cut off")]
    NoNextHop(String),
    #[error("the table has two different routes to {0}")]
    TwoRoutes(String),
    #[error("`{0}` shows only a part of the table; capture the whole table")]
    Filtered(String),
    #[error("`{0}` prints several tables that cannot be told apart; run each command on its own")]
    MixedTables(String),
    #[error("this is a look-up of one prefix; capture the whole table")]
    Lookup,
    #[error("the output ends at a pager's prompt; turn paging off and capture it again")]
    Pager,
    #[error("the output is cut off")]
    Cut,
    #[error("the JSON is not valid")]
    InvalidJson,
    #[error("the XML is not valid")]
    InvalidXml,
    #[error("it passes the nesting limit of {0} levels")]
    TooDeep(usize),
    #[error("an entry passes the size limit of {0} MB")]
    TooLarge(usize),
    #[error("a table passes the limit of {MAX_ACTIONS} distinct sets of next hops")]
    TooManyActions,
    #[error("the file has further problems, beyond the first {MAX_PROBLEMS}")]
    More,
    #[error("{0} is in two namespaces; export one namespace at a time")]
    TwoNamespaces(String),
    #[error("{0}")]
    Io(String),
    #[error("it holds routing tables; say whether they are from before or after the change")]
    NoSide,
    #[error("{0} has no route at all")]
    NoRoutes(Name),
    #[error("{device} has two different {family} tables for VRF {vrf} on one side, here and in {other}; keep one")]
    TwoTables { device: Name, vrf: Name, family: Family, other: Name },
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.cause),
            None => self.cause.fmt(f),
        }
    }
}

/// Users' text, short enough for a message.
pub fn excerpt(text: &str) -> String {
    format!("{text:.120}")
}
