//! Prefixes of either family as plain numbers, so that one sweep serves both.
//!
//! An address fills the upper bits. The order is that of a table: a prefix comes just before the longer
//! ones inside it.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use ipnet::{IpNet, Ipv4Net, Ipv6Net};

use super::table::Family;

const IPV4_SHIFT: u32 = 96;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Prefix {
    pub first: u128,
    pub length: u8,
}

fn host_bits(length: u8) -> u128 {
    u128::MAX.checked_shr(length.into()).unwrap_or(0)
}

pub fn is_host(prefix: IpNet) -> bool {
    prefix.prefix_len() == prefix.max_prefix_len()
}

pub fn is_link_local(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => address.is_link_local(),
        IpAddr::V6(address) => address.is_unicast_link_local(),
    }
}

impl Prefix {
    #[inline]
    pub fn v4(address: u32, length: u8) -> Self {
        Self { first: u128::from(address) << IPV4_SHIFT, length }
    }

    pub fn of(prefix: impl Into<IpNet>) -> Self {
        match prefix.into() {
            IpNet::V4(net) => Self::v4(net.network().into(), net.prefix_len()),
            IpNet::V6(net) => Self { first: net.network().into(), length: net.prefix_len() },
        }
    }

    pub fn to_net(self, family: Family) -> IpNet {
        match family {
            Family::V4 => {
                let [a, b, c, d, ..] = self.first.to_be_bytes();
                Ipv4Net::new(Ipv4Addr::new(a, b, c, d), self.length).unwrap_or_default().into()
            }
            Family::V6 => Ipv6Net::new(Ipv6Addr::from(self.first), self.length).unwrap_or_default().into(),
        }
    }

    #[inline]
    pub fn last(self) -> u128 {
        self.first | host_bits(self.length)
    }

    #[inline]
    pub fn contains(self, other: Self) -> bool {
        self.length <= other.length && other.first & !host_bits(self.length) == self.first
    }

    /// The longest prefix that contains both.
    pub fn common(self, other: Self) -> Self {
        let shared = u8::try_from((self.first ^ other.first).leading_zeros()).unwrap_or(u8::MAX);
        let length = shared.min(self.length).min(other.length);
        Self { first: self.first & !host_bits(length), length }
    }

    /// Gives the fewest prefixes that make up this one less its `holes`, which are disjoint and in order.
    pub fn subtract(self, holes: impl Iterator<Item = Self>, mut take: impl FnMut(Self)) {
        let mut next = Some(self.first);
        for hole in holes {
            if let Some(first) = next.filter(|&first| first < hole.first) {
                cover(first, hole.first - 1, &mut take);
            }
            next = hole.last().checked_add(1);
        }
        if let Some(first) = next {
            cover(first, self.last(), &mut take);
        }
    }
}

fn cover(mut first: u128, last: u128, take: &mut impl FnMut(Prefix)) {
    while first <= last {
        let aligned = first.trailing_zeros();
        let fitting = (last - first).checked_add(1).map_or(128, u128::ilog2);
        let prefix = Prefix { first, length: u8::try_from(128 - aligned.min(fitting)).unwrap_or(u8::MAX) };
        take(prefix);
        let Some(next) = prefix.last().checked_add(1) else { return };
        first = next;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn subtract(whole: &str, holes: &[&str]) -> Vec<String> {
        let net = |text: &str| text.parse::<IpNet>().unwrap();
        let family = Family::of(net(whole).addr());
        let mut left = Vec::new();
        let holes = holes.iter().map(|hole| Prefix::of(net(hole)));
        Prefix::of(net(whole)).subtract(holes, |prefix| left.push(prefix.to_net(family).to_string()));
        left
    }

    #[test]
    fn subtracts_up_to_the_ends_of_the_address_space() {
        assert_eq!(subtract("::/0", &[]), ["::/0"]);
        assert_eq!(subtract("::/0", &["::/2", "c000::/2"]), ["4000::/2", "8000::/2"]);
        assert_eq!(subtract("0.0.0.0/0", &["0.0.0.0/1", "128.0.0.0/1"]), [""; 0]);
        assert_eq!(
            subtract("255.255.255.252/30", &["255.255.255.253/32"]),
            ["255.255.255.252/32", "255.255.255.254/31"]
        );
    }
}
