//! Whole logs and folders: what rules out a pass, what is passed over, and how devices are named.

use super::super::assemble::{CapturedFile, assemble};
use super::super::session::{is_capture, read};
use super::{assembled, fixtures, shown, shown_files};
use crate::network::Side;

const ROUTE: &str = "S 10.0.0.0/8 [1/0] via 192.0.2.1\n";
const OTHER_ROUTE: &str = "S 10.0.0.0/8 [1/0] via 192.0.2.2\n";
const LINUX: &str = "10.0.0.0/8 via 192.0.2.1 dev a\n";

#[test]
fn what_is_not_a_whole_table_is_a_problem() {
    let rows = [
        (format!("r1#show ip route\n{ROUTE}what?\n"), "! line 3: this line of a table is not understood: what?"),
        (format!("r1#show ip route\nwhat?\n{ROUTE}"), "! line 2: this line of a table is not understood"),
        (format!("x 10.1.0.0/16 what\n{ROUTE}"), "! line 1: this line of a table is not understood"),
        (format!("r1#show ip route\n{ROUTE}O 10.1.0.0/16\n"), "! line 3: the route to 10.1.0.0/16 has no next hop"),
        (format!("r1#show ip route\n{ROUTE}[1/0] via 10.0.0.1,\n"), "the output is cut off"),
        (format!("r1#show ip route\n{ROUTE}[1/0] via 10.0.0.1,\nr1#\n"), "the output is cut off"),
        (format!("r1#show ip route\n{ROUTE}[1/0] via 10.0.0.1,\nr2#show ip route\n{ROUTE}"), "the output is cut off"),
        ("r1#show ip cef\nPrefix Next Hop Interface\n0.0.0.0/0 drop\n10.0.0.0/8\nr1#\n".to_owned(), "is cut off"),
        (format!("$ ip r; ip r show vrf red\n{LINUX}"), "several tables that cannot be told apart"),
        (format!("$ ip -n r1 r; ip -n r2 r\n{LINUX}"), "several tables that cannot be told apart"),
        (format!("$ ip a; ip r\n1: a: <UP> mtu 1500\ndefault from 10.1.0.0/16 dev a\n{LINUX}"), "! line 3: this line"),
        (r#"[{"dst":"::/0","from":"fd00::/8","encap":"ip","dev":"a"}]"#.to_owned(), "this entry of a table"),
        (
            "10.0.0.0/8 *[Static/5] 1d\n [OSPF/10] 1d\n > to 10.1.0.1 via ge-0/0/0.0\n".to_owned(),
            "the route to 10.0.0.0/8 has no next hop",
        ),
        (
            "10.0.0.0/8, ubest/mbest: 1/0\n *via 10.1.0.1, [200/0], 1d02h, bgp-1, internal\n segid: 5 encap: VXLAN\n"
                .to_owned(),
            "! line 3: this line",
        ),
        (format!("r1#show ip route\n{ROUTE}{OTHER_ROUTE}"), "! line 3: the table has two different routes"),
        (format!("r1#show ip route static\n{ROUTE}"), "! line 1: `show ip route static` shows only a part"),
        (format!("r1#show ip route | i 10\n{ROUTE}"), "shows only a part"),
        (format!("r1#show ip route\n{ROUTE} --More-- "), "! line 3: the output ends at a pager's prompt"),
        (format!("r1#show ip route\n{ROUTE} --More-- \x08\x08\nr1#"), "the output ends at a pager's prompt"),
        (format!("r1#show ip route\n{ROUTE}r1#show ip route\n{OTHER_ROUTE}"), "r1 has two different IPv4 tables"),
        (format!("r1#show ip route\n{ROUTE}r2#show version\nIOS\n"), "! r2 has no route at all"),
        (format!("r1#show ip route\n{ROUTE}r1#show ip route vrf a\n% Authorization failed\n"), "! line 4: this line"),
        ("Routing entry for 10.0.0.0/8\n  Known via static\n".to_owned(), "! line 1: this is a look-up of one prefix"),
        ("r1#show ip route json\n{\"10.0.0.0/8\": [\nr1#".to_owned(), "! line 3: the output is cut off"),
        ("r1#show ip route | json\n{\"errors\": [\"no\"]}".to_owned(), "! line 2: this entry of a table"),
    ];
    for (log, expected) in rows {
        let shown = shown(&log);
        assert!(shown.contains(expected), "{log}\n{shown}");
    }
}

#[test]
fn a_tunnel_counts_for_each_hop_that_forwards_and_for_no_other() {
    let eos = "Source Codes:\n S 10.0.0.0/8 [1/0] via 10.1.1.1, Tunnel1, Static Interface GRE tunnel index 1
        via 10.1.2.1, Tunnel2, Static Interface GRE tunnel index 2\n";
    assert!(shown(eos).ends_with("via 10.1.1.1, Tunnel1; via 10.1.2.1, Tunnel2"), "{}", shown(eos));
    let frr = |flag| {
        shown(&format!("B> 10.3.0.0/24 [200/0] via 10.255.0.3 (recursive), label 80\n {flag} via 10.0.0.1, eth1\n"))
    };
    assert!(frr('*').contains("tunnel to 10.255.0.3"));
    assert!(!frr('r').contains("tunnel"));
}

#[test]
fn the_same_table_twice_is_one() {
    let log = format!("r1#show ip route\n{ROUTE}r1#show ip route\n{ROUTE}");
    assert_eq!(shown(&log), "r1 Cisco IOS\ndefault: S 10.0.0.0/8 via 192.0.2.1");
    let main = "10.0.0.0/8 dev a\n";
    let log = format!("$ ip route\n{main}$ ip route show table all\n{main}local 10.0.0.1 dev a table local\n");
    assert_eq!(shown(&log), "r9 Linux\ndefault: 10.0.0.0/8 via a\ndefault: 10.0.0.1/32 local, a");
}

#[test]
fn other_output_is_listed_and_not_read() {
    let log = format!("r1#show ip route\n{ROUTE}r1#show ip ospf rib\n{OTHER_ROUTE}r1#");
    let file = &assembled(&[("r1.log", log.as_bytes())]).files[0];
    assert_eq!((file.routes, &file.problems[..]), (1, &[][..]));
    assert_eq!(file.passed_over, ["show ip ospf rib"]);
}

#[test]
fn a_table_is_found_under_an_alias_or_with_no_command() {
    for start in ["r9#sir\n", "", "### show ip route ###\n", "me@jump:~$ ssh r9 show ip route\n"] {
        assert_eq!(shown(&format!("{start}{ROUTE}")), "r9 Cisco IOS\ndefault: S 10.0.0.0/8 via 192.0.2.1");
    }
}

#[test]
fn a_prompt_names_the_other_files_of_its_folder() {
    let routes = format!("Core-1#show ip route\n{ROUTE}");
    let files = [
        ("a/routes.txt", routes.as_bytes()),
        ("a/show_interfaces.txt", b"Vlan1 is up, line protocol is up"),
        ("b/routes.txt", ROUTE.as_bytes()),
    ];
    let route = "default: S 10.0.0.0/8 via 192.0.2.1";
    assert_eq!(shown_files(&files), format!("Core-1 Cisco IOS\n{route}\nVlan1 up\nb Cisco IOS\n{route}"));
}

#[test]
fn other_output_makes_a_device_only_if_it_names_one() {
    let with = |path| shown_files(&[("x/r1.log", ROUTE.as_bytes()), (path, b"IOS")]);
    assert!(!with("x/show_version.txt").contains('!'));
    assert!(with("x/r2_show_version.txt").ends_with("! r2 has no route at all"));
    assert!(with("x/r2/show_version.txt").ends_with("! r2 has no route at all"));
}

#[test]
fn the_users_name_outranks_the_prompt_and_a_lone_pair_of_files_is_one_device() {
    let names = |log: &str, device: Option<&str>| {
        let file = |path, side| CapturedFile {
            capture: read(path, &mut log.as_bytes()),
            side: Some(side),
            device: device.map(str::to_owned),
        };
        let devices = assemble(vec![file("monday.txt", Side::Before), file("friday.txt", Side::After)]).devices;
        format!("{} {}", devices.before[0].name, devices.after[0].name)
    };
    assert_eq!(names(&format!("Router#show ip route\n{ROUTE}"), Some("edge")), "edge edge");
    assert_eq!(names(ROUTE, None), "monday monday");
}

#[test]
fn captures_are_told_from_other_files() {
    for fixture in fixtures::all().chain(["r1#show version\nIOS", "Vlan1 is up, line protocol is up"]) {
        assert!(is_capture(fixture.as_bytes()), "{fixture}");
    }
    let others = [
        "# show ip route\nspec same := .* : preserve",
        "flow 10.0.0.0/8\nbefore: a > b\nafter: a>c",
        "name,site,ip address\nr1,x,10.0.0.1",
        r#"{"r1": {"status": "up"}}"#,
    ];
    for other in others {
        assert!(!is_capture(other.as_bytes()), "{other}");
    }
}
