//! The traffic that a flow class carries.

use std::net::IpAddr;

use ipnet::IpNet;

use super::FlowId;

/// An address is a prefix of full length. A field that the input does not give is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TrafficKey {
    pub source: Option<IpNet>,
    pub destination: Option<IpNet>,
    pub qos: Option<u32>,
    pub flow: Option<FlowId>,
}

impl TrafficKey {
    /// The sources that the key stands for: `0.0.0.0` and `::` mean any.
    pub fn sources(&self) -> Option<IpNet> {
        let source = self.source?;
        let is_any = source.addr().is_unspecified() && source.prefix_len() == source.max_prefix_len();
        if is_any { IpNet::new(source.addr(), 0).ok() } else { Some(source) }
    }
}

/// Reads an address or a prefix, and clears its host bits.
pub fn parse_prefix(text: &str) -> Option<IpNet> {
    if let Ok(address) = text.parse::<IpAddr>() {
        return Some(address.into());
    }
    let (address, length) = text.split_once('/')?;
    let length = length.parse().ok().filter(|_| !length.starts_with('+'))?;
    Some(IpNet::new(address.parse().ok()?, length).ok()?.trunc())
}

/// The inverse of [`parse_prefix`].
pub fn prefix_text(prefix: IpNet) -> String {
    if prefix.prefix_len() == prefix.max_prefix_len() { prefix.addr().to_string() } else { prefix.to_string() }
}
