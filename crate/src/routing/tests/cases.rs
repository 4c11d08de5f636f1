//! One situation a test, each with what an engineer would say of it.

use super::{classes, devices, forwarding};
use crate::network::{Side, Sides};
use crate::routing::Forwarding;

fn ways_in(forwarding: &Forwarding, node: &str, address: &str) -> String {
    let address = address.parse().unwrap();
    let mut found = classes(forwarding);
    found.retain(|class| class.carries(address) && class.ingresses.before.contains(node));
    assert_eq!(found.len(), 1);
    Vec::from_iter(found[0].ways.before[node].clone()).join(", ")
}

/// What `node` does with a packet for `address`.
fn way(network: &str, node: &str, address: &str) -> String {
    ways_in(&forwarding(network, ""), node, address)
}

fn warnings(network: &str) -> Vec<String> {
    forwarding(network, "").warnings().into_iter().map(|warning| warning.code).collect()
}

const LINE: &str = "
    a: 10.0.0.0/31 on e1; 10.0.0.0 local e1; 10.9.0.3 via 10.0.0.1 e1
    b: 10.0.0.0/31 on e1; 10.0.0.1 local e1; 10.0.0.2/31 on e2; 10.0.0.2 local e2; 10.9.0.3 via 10.0.0.3 e2
    c: 10.0.0.2/31 on e1; 10.0.0.3 local e1; 10.9.0.3 on Loopback0; 192.0.2.0/24 on wan; 192.0.2.1 local wan
";

#[test]
fn a_subnet_leads_to_the_owner_of_the_address_or_ends() {
    assert_eq!(way(LINE, "a", "10.0.0.1"), "b@e1");
    assert_eq!(way(LINE, "b", "10.0.0.1"), "ends");
    assert_eq!(way(LINE, "c", "192.0.2.7"), "ends [leaves by wan]");
    assert_eq!(way(LINE, "c", "10.9.0.3"), "ends");
}

#[test]
fn one_address_is_looked_up_through_each_interface_that_leads_to_it() {
    let network = "
        a: 10.0.0.0/31 on e1; 10.0.0.2/31 on e2; 10.9.0.3 via 10.0.0.1 e1, via 10.0.0.3 e2
        a: 7.0.0.1 via 10.9.0.3 e1, via 10.9.0.3 e2; 8.0.0.0/8 via 7.0.0.1
        b: 10.0.0.0/31 on e1; 10.0.0.1 local e1; 8.0.0.0/8 on wan
        c: 10.0.0.2/31 on e1; 10.0.0.3 local e1; 8.0.0.0/8 on wan
    ";
    let ways = way(network, "a", "8.8.8.8");
    assert!(ways.contains("b@e1") && ways.contains("c@e1"), "{ways}");
}

#[test]
fn a_recursive_next_hop_leads_to_a_neighbour_that_looks_afresh() {
    let to_c = format!("{LINE} a: 8.0.0.0/8 via 10.9.0.3 \n c: 8.0.0.0/8 via 192.0.2.9");
    assert_eq!(way(&to_c, "a", "8.8.8.8"), "b@e1 [does not reach its next hop 10.9.0.3]");
    let whole = format!("{to_c} \n b: 8.0.0.0/8 via 10.9.0.3");
    assert_eq!(way(&whole, "a", "8.8.8.8"), "b@e1");
    assert_eq!(way(&whole, "c", "8.8.8.8"), "192.0.2.9 [leaves by wan]");
    assert_eq!(warnings(&whole), [""; 0]);
}

#[test]
fn recursion_ends_at_a_null_route_and_at_itself() {
    let network =
        format!("{LINE} a: 8.0.0.0/8 via 7.0.0.1; 7.0.0.1 discard; 6.0.0.0/8 via 6.0.0.1; 5.0.0.0/8 via 10.0.0.3");
    assert_eq!(way(&network, "a", "8.8.8.8"), "drop");
    assert_eq!(way(&network, "a", "6.6.6.6"), "6.0.0.1");
    assert_eq!(way(&network, "a", "5.5.5.5"), "10.0.0.3");
    assert_eq!(warnings(&network), ["unresolved-next-hop"]);
}

#[test]
fn a_remote_next_hop_beside_an_interface_leads_to_the_neighbour_and_stays_in_sight() {
    let network =
        format!("{LINE} a: 8.0.0.0/8 via 10.9.0.3 e1; 9.0.0.0/8 via 10.0.0.3 e1 \n b: 8.0.0.0/8 via 10.9.0.3");
    assert_eq!(way(&network, "a", "8.8.8.8"), "b@e1 [leaves by e1 for 10.9.0.3]");
    assert_eq!(way(&network, "a", "9.9.9.9"), "10.0.0.3 [leaves by e1]");
}

#[test]
fn each_exit_has_its_own_marks() {
    let network =
        format!("{LINE} c: 198.51.100.0/30 on wan2; 0.0.0.0/0 via 192.0.2.9 wan, via 198.51.100.1 wan2, out ppp0");
    assert_eq!(
        way(&network, "c", "8.8.8.8"),
        "192.0.2.9 [leaves by wan], 198.51.100.1 [leaves by wan2], c:ppp0 [leaves by ppp0]"
    );
}

#[test]
fn only_a_point_to_point_subnet_names_its_other_end() {
    let on = |subnet: &str| format!("a: {subnet} on e1; 8.0.0.0/8 via 10.0.0.2 e1 \n b: {subnet} on e7");
    assert_eq!(way(&on("10.0.0.0/30"), "a", "8.8.8.8"), "b@e7");
    assert_eq!(way(&on("10.0.0.0/29"), "a", "8.8.8.8"), "10.0.0.2 [leaves by e1]");
    assert_eq!(warnings(&on("10.0.0.0/29")), ["unknown-neighbour"]);
    assert_eq!(way(&format!("{} \n a: cable e1 b e7", on("10.0.0.0/29")), "a", "8.8.8.8"), "b@e7");
    assert_eq!(way(&format!("{} \n a: 10.0.0.1 local", on("10.0.0.0/30")), "a", "10.0.0.2"), "b@e7");
}

#[test]
fn a_virtual_address_leads_to_all_its_owners() {
    let network = "
        h: 10.0.0.0/24 on e0; 10.0.0.9 local e0; 0.0.0.0/0 via 10.0.0.254
        a: 10.0.0.0/24 on v1; 10.0.0.1 local v1; 10.0.0.254 local v1
        b: 10.0.0.0/24 on v2; 10.0.0.2 local v2; 10.0.0.254 local v2";
    assert_eq!(way(network, "h", "8.8.8.8"), "a@v1, b@v2");
    assert_eq!(way(network, "h", "10.0.0.254"), "a@v1, b@v2");
    assert_eq!(way(network, "a", "10.0.0.254"), "ends");
}

#[test]
fn a_subnet_that_is_used_twice_is_told_apart_by_vrf_or_cable_or_not_at_all() {
    let pe = "
        pe|red: 10.0.0.0/24 on e1; 10.0.0.1 local e1; 8.0.0.0/8 via 10.0.0.2 e1
        pe|blue: 10.0.0.0/24 on e2; 10.0.0.1 local e2";
    let with = |x: &str, y: &str| {
        format!("{pe} \n {x}: 10.0.0.0/24 on e1; 10.0.0.2 local e1 \n {y}: 10.0.0.0/24 on e2; 10.0.0.2 local e2")
    };
    assert_eq!(way(&with("ce|red", "ce|blue"), "pe|red", "8.8.8.8"), "ce|red@e1");
    assert_eq!(way(&with("x", "y"), "pe|red", "8.8.8.8"), "10.0.0.2 [leaves by e1]");
    assert_eq!(warnings(&with("x", "y")), ["ambiguous-neighbour"]);
    assert_eq!(way(&format!("{} \n pe: cable e1 y e2", with("x", "y")), "pe|red", "8.8.8.8"), "y@e2");
}

#[test]
fn an_unnumbered_link_is_paired_only_where_it_is_the_only_one() {
    let single = "
        a: 10.9.0.1 on lo; 10.9.0.2 via 10.9.0.2 e1; 8.0.0.0/8 via 10.9.0.2 e1
        b: 10.9.0.2 on lo; 10.9.0.1 out e5";
    assert_eq!(way(single, "a", "8.8.8.8"), "b@e5");
    assert_eq!(way(single, "b", "10.9.0.1"), "a@e1");
    let parallel = format!("{single} \n a: 9.0.0.0/8 via 10.9.0.2 e2");
    assert_eq!(way(&parallel, "a", "8.8.8.8"), "b [leaves by e1]");
    assert_eq!(way(&format!("{parallel} \n a: cable e1 b e5"), "a", "8.8.8.8"), "b@e5");
}

#[test]
fn a_link_local_next_hop_needs_its_owner() {
    let blind = "a: 10.9.0.1 on lo; 8.0.0.0/8 via fe80::a:b:c:d e1 \n b: 10.9.0.2 on lo";
    assert_eq!(way(blind, "a", "8.8.8.8"), "a:e1 [leaves by e1 for fe80::a:b:c:d]");
    assert_eq!(warnings(blind), ["unknown-neighbour"]);
    assert_eq!(way(&format!("{blind}; has e4 fe80::a:b:c:d/64"), "a", "8.8.8.8"), "b@e4");
    let elsewhere = "
        a: 2001:db8:1::/64 on wan; ::/0 via fe80::1 wan
        b: 2001:db8:2::/64 on lan; has lan fe80::1/64";
    assert_eq!(way(elsewhere, "a", "2001:db9::"), "a:wan [leaves by wan for fe80::1]");
}

#[test]
fn leaks_go_to_the_other_vrf_or_straight_to_its_neighbour() {
    let network = format!(
        "{LINE} a|red: 8.0.0.0/8 into default; 9.0.0.0/8 via 10.0.0.1 in default; 7.0.0.0/8 into green
         a|red: B 10.0.0.0/31 on e1; 10.0.0.0 local e1
         b: 6.0.0.0/8 via 10.0.0.0 e1"
    );
    assert_eq!(way(&network, "a|red", "8.8.8.8"), "a");
    assert_eq!(way(&network, "a|red", "9.9.9.9"), "b@e1");
    assert_eq!(way(&network, "a|red", "7.7.7.7"), "a|green");
    assert_eq!(way(&network, "b", "6.6.6.6"), "a@e1");
}

#[test]
fn a_tunnel_goes_to_the_far_vrf_of_the_same_name_or_the_only_one_with_the_route() {
    for route in ["8.0.0.0/8 tunnel 10.9.0.3", "B 8.0.0.0/8 via 10.9.0.3 in default", "B 8.0.0.0/8 via 10.9.0.3"] {
        let with = |far: &str| format!("{LINE} a|red: {route} \n c|mgmt: 0.0.0.0/0 discard \n {far}");
        let [blue, red, green] = ["blue", "red", "green"].map(|vrf| format!("c|{vrf}: 8.0.0.0/8 on {vrf} \n"));
        assert_eq!(way(&with(&format!("{blue}{red}")), "a|red", "8.8.8.8"), "c|red");
        assert_eq!(way(&with(&blue), "a|red", "8.8.8.8"), "c|blue");
        assert_eq!(way(&with(&format!("{blue}{green}")), "a|red", "8.8.8.8"), "10.9.0.3");
    }
}

#[test]
fn a_typed_table_without_subnets_is_followed_by_its_addresses() {
    let network = "
        a: has e1 10.0.0.1/32; 0.0.0.0/0 via 192.0.2.1; 8.0.0.0/8 via 10.0.0.2
        b: has e2 10.0.0.2/32; has lan 8.0.0.1/8; 0.0.0.0/0 via 10.0.0.1";
    assert_eq!(way(network, "a", "8.8.8.8"), "b@e2");
    assert_eq!(way(network, "a", "9.9.9.9"), "192.0.2.1");
    assert_eq!(way(network, "b", "8.8.8.8"), "ends [leaves by lan]");
    assert_eq!(warnings(network), [""; 0]);
    for hop in ["via 10.0.0.2", "via 10.0.0.2 e1"] {
        assert_eq!(warnings(&format!("a: 8.0.0.0/8 {hop} \n b: 8.0.0.0/8 discard")), ["unknown-neighbour"]);
    }
}

#[test]
fn only_linux_answers_for_an_interface_that_is_shut() {
    for (is_daemon_view, expected) in [(false, "drop"), (true, "ends")] {
        let mut before = devices("a: shut e1 10.0.0.1/24; 10.0.0.0/8 discard; 11.0.0.0/24 on e2");
        before[0].is_daemon_view = is_daemon_view;
        let forwarding = Forwarding::new(Sides { before, after: Vec::new() }).unwrap();
        assert_eq!(ways_in(&forwarding, "a", "10.0.0.1"), expected);
        assert_eq!(ways_in(&forwarding, "a", "10.0.0.2"), "drop");
    }
}

#[test]
fn a_loopback_of_no_stated_vrf_counts_unless_the_tables_would_show_it() {
    for (other, expected) in [("11.0.0.0/24 on e2", "ends"), ("10.9.0.2 on Loopback2", "drop")] {
        let mut before = devices(&format!("a: has Loopback1 10.9.0.1/32; 10.0.0.0/8 discard; {other}"));
        before[0].interfaces[0].vrf = None;
        let forwarding = Forwarding::new(Sides { before, after: Vec::new() }).unwrap();
        assert_eq!(ways_in(&forwarding, "a", "10.9.0.1"), expected);
    }
}

#[test]
fn what_is_on_one_side_only_is_named() {
    let before = "a: 8.0.0.0/8 discard; ::/0 discard \n a|red: 8.0.0.0/8 discard";
    let forwarding = forwarding(before, "a: 8.0.0.0/8 discard \n b: 8.0.0.0/8 discard");
    let messages: Vec<String> = forwarding.warnings().into_iter().map(|warning| warning.message).collect();
    assert_eq!(
        messages,
        ["captured only before the change: IPv6 of a, VRF red of a", "captured only after the change: device b"]
    );
    let first = &classes(&forwarding)[0];
    assert_eq!([first.ingresses.before.len(), first.ingresses.after.len()], [1, 2]);
}

#[test]
fn a_key_knows_its_route_and_a_hop_its_line() {
    let forwarding =
        forwarding("a: 0.0.0.0/0 out e1; 128.0.0.0/2 discard; 128.0.0.0/3 out e1; 192.0.0.0/2 discard", "");
    let describe = |key: &crate::network::TrafficKey| {
        format!("{} of {} less {}", key.destination.unwrap(), key.route.unwrap(), key.longer_routes)
    };
    let keys: Vec<String> = classes(&forwarding)[0].keys.iter().map(describe).collect();
    assert_eq!(keys, ["0.0.0.0/1 of 0.0.0.0/0 less 2", "128.0.0.0/3 of 128.0.0.0/3 less 0"]);
    let route = forwarding.route(Side::After, "a", [160, 0, 0, 1].into()).unwrap();
    assert_eq!((route.text.as_str(), route.line), ("128.0.0.0/2 discard", Some(2)));
}
