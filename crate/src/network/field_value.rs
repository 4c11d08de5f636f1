//! The values of traffic fields, and how each kind is spelt.

use std::net::IpAddr;

use ipnet::IpNet;

use super::traffic::{Ports, parse_prefix, prefix_text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A prefix that stands for all its addresses.
    Addresses,
    /// A prefix that equals only itself.
    Prefix,
    Number,
    Protocol,
    Ports,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Prefix(IpNet),
    Numbers { first: u32, last: u32 },
}

/// Numbers and the addresses of both families on one line, IPv6 last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    is_ipv6: bool,
    bits: u128,
}

#[derive(Debug, thiserror::Error)]
#[error("`{text:.60}` is not {}", kind.description())]
pub struct BadValue {
    text: String,
    kind: Kind,
}

/// IANA's keywords, and the spellings of routers and of Batfish. The first of a number is the one shown.
#[rustfmt::skip]
pub const PROTOCOLS: [(&str, u8); 28] = [
    ("icmp", 1), ("igmp", 2), ("ipip", 4), ("ipinip", 4), ("tcp", 6), ("egp", 8), ("udp", 17), ("dccp", 33),
    ("ipv6", 41), ("rsvp", 46), ("gre", 47), ("esp", 50), ("ah", 51), ("ahp", 51), ("icmpv6", 58), ("icmp6", 58),
    ("ipv6-icmp", 58), ("ipv6_icmp", 58), ("eigrp", 88), ("ospf", 89), ("pim", 103), ("vrrp", 112), ("l2tp", 115),
    ("isis", 124), ("sctp", 132), ("udplite", 136), ("udp_lite", 136), ("mpls_in_ip", 137),
];

impl Kind {
    pub fn parse(self, text: &str) -> Result<Value, BadValue> {
        let value = match self {
            Self::Addresses | Self::Prefix => parse_prefix(text).map(Value::Prefix),
            Self::Number => text.parse().ok().map(Value::number),
            Self::Protocol => parse_protocol(text).map(|number| Value::number(number.into())),
            Self::Ports => parse_ports(text).map(Value::from),
        };
        value.ok_or_else(|| BadValue { text: text.to_owned(), kind: self })
    }

    /// The inverse of [`Kind::parse`].
    pub fn text(self, value: Value) -> String {
        match value {
            Value::Prefix(prefix) => prefix_text(prefix),
            Value::Numbers { first, last } if first < last => format!("{first}-{last}"),
            Value::Numbers { first, .. } => match PROTOCOLS.iter().find(|(_, number)| u32::from(*number) == first) {
                Some((name, _)) if self == Self::Protocol => (*name).to_owned(),
                _ => first.to_string(),
            },
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Addresses | Self::Prefix => "an IP address or prefix",
            Self::Number => "a whole number",
            Self::Protocol => "a protocol's name, or its number up to 255",
            Self::Ports => "a port up to 65535, or a rising range of ports",
        }
    }

    pub fn example(self) -> &'static str {
        match self {
            Self::Addresses | Self::Prefix => "192.0.2.0/24",
            Self::Number => "4",
            Self::Protocol => "tcp",
            Self::Ports => "8000-8080",
        }
    }
}

fn parse_protocol(text: &str) -> Option<u8> {
    let named = PROTOCOLS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    named.map(|&(_, number)| number).or_else(|| text.parse().ok())
}

fn parse_ports(text: &str) -> Option<Ports> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let ports = Ports { first: first.parse().ok()?, last: last.parse().ok()? };
    (ports.first <= ports.last).then_some(ports)
}

impl From<Ports> for Value {
    fn from(ports: Ports) -> Self {
        Self::Numbers { first: ports.first.into(), last: ports.last.into() }
    }
}

impl Value {
    pub fn number(number: u32) -> Self {
        Self::Numbers { first: number, last: number }
    }

    pub fn prefix(self) -> Option<IpNet> {
        if let Self::Prefix(prefix) = self { Some(prefix) } else { None }
    }

    /// The number, if it is just one.
    pub fn single(self) -> Option<u32> {
        match self {
            Self::Numbers { first, last } if first == last => Some(first),
            _ => None,
        }
    }

    pub fn ports(self) -> Option<Ports> {
        let Self::Numbers { first, last } = self else { return None };
        Some(Ports { first: first.try_into().ok()?, last: last.try_into().ok()? })
    }

    pub fn first(self) -> Point {
        match self {
            Self::Prefix(prefix) => Point::address(prefix.network()),
            Self::Numbers { first, .. } => Point::number(first),
        }
    }

    pub fn last(self) -> Point {
        match self {
            Self::Prefix(prefix) => Point::address(prefix.broadcast()),
            Self::Numbers { last, .. } => Point::number(last),
        }
    }
}

impl Point {
    pub fn number(number: u32) -> Self {
        Self { is_ipv6: false, bits: number.into() }
    }

    fn address(address: IpAddr) -> Self {
        match address {
            IpAddr::V4(address) => Self::number(address.to_bits()),
            IpAddr::V6(address) => Self { is_ipv6: true, bits: address.to_bits() },
        }
    }

    /// The point after it, unless it is the last IPv6 address.
    pub fn next(self) -> Option<Self> {
        Some(Self { bits: self.bits.checked_add(1)?, ..self })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_read_and_shown() {
        let rows = [
            (Kind::Protocol, "TCP", Some("tcp")),
            (Kind::Protocol, "58", Some("icmpv6")),
            (Kind::Protocol, "253", Some("253")),
            (Kind::Protocol, "256", None),
            (Kind::Ports, "6", Some("6")),
            (Kind::Ports, "0-65535", Some("0-65535")),
            (Kind::Ports, "65536", None),
            (Kind::Ports, "90-80", None),
            (Kind::Number, "1-2", None),
            (Kind::Addresses, "10.1.2.3/8", Some("10.0.0.0/8")),
        ];
        for (kind, text, shown) in rows {
            assert_eq!(kind.parse(text).ok().map(|value| kind.text(value)).as_deref(), shown, "{text}");
        }
    }
}
