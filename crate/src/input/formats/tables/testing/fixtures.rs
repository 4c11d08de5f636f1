//! A small capture in each dialect, with one of each thing that the dialect can say.

pub const IOS: &str = include_str!("fixtures/ios.log");
pub const XR: &str = include_str!("fixtures/xr.log");
pub const EOS: &str = include_str!("fixtures/eos.log");
pub const CEF: &str = include_str!("fixtures/cef.log");
pub const NXOS: &str = include_str!("fixtures/nxos.log");
pub const FRR: &str = include_str!("fixtures/frr.log");
pub const LINUX: &str = include_str!("fixtures/linux.log");
pub const JUNOS: &str = include_str!("fixtures/junos.log");
pub const JUNOS_FORWARDING: &str = include_str!("fixtures/junos-forwarding.log");
pub const CSV: &str = include_str!("fixtures/tables.csv");
pub const LINUX_JSON: &str = include_str!("fixtures/linux-json.log");
pub const FRR_JSON: &str = include_str!("fixtures/frr-json.log");
pub const EOS_JSON: &str = include_str!("fixtures/eos-json.log");
pub const NXOS_JSON: &str = include_str!("fixtures/nxos-json.log");
pub const JUNOS_JSON: &str = include_str!("fixtures/junos-json.log");
pub const JUNOS_XML: &str = include_str!("fixtures/junos-xml.log");
pub const BATFISH: &str = include_str!("fixtures/batfish.json");
pub const SUZIEQ: &str = include_str!("fixtures/suzieq.json");

pub const PRINTED: [&str; 9] = [IOS, XR, EOS, CEF, NXOS, FRR, LINUX, JUNOS, JUNOS_FORWARDING];
pub const STRUCTURED: [&str; 9] =
    [CSV, LINUX_JSON, FRR_JSON, EOS_JSON, NXOS_JSON, JUNOS_JSON, JUNOS_XML, BATFISH, SUZIEQ];

pub fn all() -> impl Iterator<Item = &'static str> {
    PRINTED.into_iter().chain(STRUCTURED)
}
