//! Cisco IOS XR: what `show route` adds to the wording of IOS.

/// The VRF that a header names.
pub fn table_name(line: &str) -> Option<&str> {
    line.strip_prefix("VRF: ").map(str::trim).filter(|name| !name.contains(' '))
}

pub fn is_own_legend(line: &str) -> bool {
    line.contains("(>) - Diversion path") || line.contains("(!) - FRR Backup")
}

/// The remarks below are what stands in round brackets after a next hop.
pub fn is_backup(remark: &str) -> bool {
    remark == "!"
}

pub fn is_idle_remark(remark: &str) -> bool {
    remark == ">"
}

pub fn next_hop_vrf(remark: &str) -> Option<&str> {
    remark.strip_prefix("nexthop in vrf ")
}

#[cfg(test)]
mod tests {
    use super::super::super::testing::{fixtures, shown};

    #[test]
    fn reads_backups_vpns_and_wrapped_routes() {
        assert_eq!(
            shown(fixtures::XR),
            "pe1 Cisco IOS XR
blue: empty
default: C 10.0.0.0/31 directly connected, GigabitEthernet0/0/0/0
default: B 10.8.0.0/16 discard
default: i L2 10.255.0.2/32 via 10.0.0.1, GigabitEthernet0/0/0/0
default: C 2001:db8::/64 directly connected, TenGigE0/0/0/1
default: O 2001:db8:2::/64 via fe80::2, TenGigE0/0/0/1
red: B 10.2.0.0/24 tunnel to 10.255.0.2
red: S 10.3.0.0/24 via 10.0.0.1 (VRF default)
TenGigE0/0/0/1 up red 10.1.0.1"
        );
    }
}
