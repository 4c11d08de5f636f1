//! The traffic that a flow class carries.

use std::net::IpAddr;

use ipnet::IpNet;

use super::names::FlowId;

/// An address is a prefix of full length. A field that the input does not give is `None`. The table
/// [`FIELDS`](super::FIELDS) says what each field is called, and what a key without it stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TrafficKey {
    pub source: Option<IpNet>,
    pub destination: Option<IpNet>,
    /// The route that the destination is a piece of. Such a key comes from routing tables, and so
    /// stands for every value of the fields that it lacks.
    pub route: Option<IpNet>,
    /// How many longer routes are cut out of `route`, where that is known. It only serves the wording.
    pub longer_routes: u32,
    pub qos: Option<u32>,
    pub protocol: Option<u8>,
    pub source_ports: Option<Ports>,
    pub destination_ports: Option<Ports>,
    pub flow: Option<FlowId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ports {
    pub first: u16,
    pub last: u16,
}

impl TrafficKey {
    /// The sources that the key stands for: `0.0.0.0` and `::` mean any.
    pub fn sources(&self) -> Option<IpNet> {
        let all_like = |prefix: IpNet| IpNet::new(prefix.addr(), 0).ok().map(|all| all.trunc());
        let Some(source) = self.source else { return all_like(self.route?) };
        let is_any = source.addr().is_unspecified() && source.prefix_len() == source.max_prefix_len();
        if is_any { all_like(source) } else { Some(source) }
    }
}

/// Reads an address or a prefix, and clears its host bits.
pub fn parse_prefix(text: &str) -> Option<IpNet> {
    if let Ok(address) = text.parse::<IpAddr>() {
        return Some(address.into());
    }
    let (address, length) = text.split_once('/')?;
    if length.starts_with('+') {
        return None;
    }
    let length = length.parse().ok()?;
    Some(IpNet::new(address.parse().ok()?, length).ok()?.trunc())
}

/// The inverse of [`parse_prefix`].
pub fn prefix_text(prefix: IpNet) -> String {
    if prefix.prefix_len() == prefix.max_prefix_len() { prefix.addr().to_string() } else { prefix.to_string() }
}
