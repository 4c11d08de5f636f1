//! Random networks, held to a look-up that goes hop by hop and knows the true cabling.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::net::IpAddr;

use ipnet::IpNet;

use super::{Class, classes, devices, forwarding};
use crate::network::{Side, Sides};
use crate::routing::Forwarding;

const SEEDS: u64 = 40;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T: Clone>(&mut self, from: &[T]) -> T {
        from[self.below(from.len())].clone()
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Hop {
    Local,
    On(String),
    Via(IpAddr, String),
    Recursive(IpAddr),
    Into(&'static str),
    Discard,
}

#[derive(Clone)]
struct Plug {
    node: String,
    interface: String,
    address: IpAddr,
    subnet: IpNet,
}

#[derive(Clone, Default)]
struct Model {
    plugs: Vec<Plug>,
    tables: BTreeMap<String, BTreeMap<IpNet, Vec<Hop>>>,
}

fn net(text: &str) -> IpNet {
    text.parse::<IpNet>().unwrap().trunc()
}

fn vrf_of(node: &str) -> &str {
    node.split_once('|').map_or("default", |(_, vrf)| vrf)
}

impl Model {
    fn new(random: &mut Random) -> Self {
        let mut model = Self::default();
        let nodes = ["a", "a|red", "b", "b|red", "c", "d", "e"];
        for link in 0..10 {
            let length = random.pick(&[29, 30, 31]);
            let subnet = net(&format!("10.0.0.{}/{length}", link * 8));
            let mut members = BTreeSet::from([nodes[link % nodes.len()]]);
            members.extend((0..if length == 29 { 3 } else { 1 }).map(|_| random.pick(&nodes)));
            for (node, address) in members.into_iter().zip(subnet.hosts()) {
                let interface = format!("eth{}", model.plugs.len());
                let table = model.tables.entry(node.to_owned()).or_default();
                table.insert(subnet, vec![Hop::On(interface.clone())]);
                table.insert(address.into(), vec![Hop::Local]);
                model.plugs.push(Plug { node: node.to_owned(), interface, address, subnet });
            }
        }
        model.add_routes(random, 50);
        model
    }

    fn add_routes(&mut self, random: &mut Random, count: usize) {
        for _ in 0..count {
            let node = random.pick(&self.plugs).node;
            let prefix = match random.below(8) {
                0 => net(random.pick(&["0.0.0.0/0", "::/0", "10.0.0.0/8"])),
                1 => net(&format!("2001:db8::{:x}/{}", random.below(16), 124 + random.below(5))),
                2 => net(&format!("10.0.0.{}/{}", random.below(80), 26 + random.below(7))),
                _ => net(&format!("10.0.1.{}/{}", random.below(16), 28 + random.below(5))),
            };
            let hops = (0..=random.below(2)).map(|_| self.random_hop(random, &node)).collect();
            if !self.plugs.iter().any(|plug| plug.node == node && plug.subnet.contains(&prefix)) {
                self.tables.entry(node).or_default().insert(prefix, hops);
            }
        }
    }

    fn random_hop(&self, random: &mut Random, node: &str) -> Hop {
        let own: Vec<Plug> = self.plugs.iter().filter(|plug| plug.node == node).cloned().collect();
        let plug = random.pick(&own);
        let next = random.pick(&plug.subnet.hosts().filter(|&host| host != plug.address).take(3).collect::<Vec<_>>());
        match random.below(10) {
            0 => Hop::Discard,
            1 if node.contains('|') => Hop::Into("default"),
            2 => Hop::Recursive(next),
            3 => Hop::Recursive([10, 0, 1, random.pick(&[1, 9])].into()),
            _ => Hop::Via(next, plug.interface),
        }
    }

    fn text(&self) -> String {
        let mut text = String::new();
        for (node, table) in &self.tables {
            for (prefix, hops) in table {
                let words = hops.iter().map(|hop| match hop {
                    Hop::Local => "local".to_owned(),
                    Hop::On(interface) => format!("on {interface}"),
                    Hop::Via(address, interface) => format!("via {address} {interface}"),
                    Hop::Recursive(address) => format!("via {address}"),
                    Hop::Into(vrf) => format!("into {vrf}"),
                    Hop::Discard => "discard".to_owned(),
                });
                writeln!(text, "{node}: {prefix} {}", words.collect::<Vec<_>>().join(", ")).unwrap();
            }
        }
        text
    }

    fn route(&self, node: &str, address: IpAddr) -> Option<&Vec<Hop>> {
        let covering = self.tables[node].iter().filter(|(prefix, _)| prefix.contains(&address));
        covering.max_by_key(|(prefix, _)| prefix.prefix_len()).map(|(_, hops)| hops)
    }

    fn owner(&self, address: IpAddr) -> Option<String> {
        self.plugs.iter().find(|plug| plug.address == address).map(|plug| format!("{}@{}", plug.node, plug.interface))
    }

    /// What a node does, but for the marks.
    fn ways(&self, node: &str, address: IpAddr) -> BTreeSet<String> {
        let mut ways = BTreeSet::new();
        for hop in self.route(node, address).unwrap_or(&vec![Hop::Discard]) {
            match hop {
                Hop::On(_) => _ = ways.insert(self.owner(address).unwrap_or("ends".to_owned())),
                Hop::Into(_) => _ = ways.insert(node[..1].to_owned()),
                Hop::Recursive(next) => {
                    let resolved = self.resolve(node, *next, &mut Vec::new());
                    ways.extend(resolved.is_empty().then(|| next.to_string()));
                    ways.extend(resolved);
                }
                _ => ways.extend(self.follow(node, hop, address, &mut Vec::new())),
            }
        }
        ways
    }

    fn resolve(&self, node: &str, next: IpAddr, seen: &mut Vec<(String, IpAddr)>) -> Vec<String> {
        if seen.contains(&(node.to_owned(), next)) {
            return Vec::new();
        }
        seen.push((node.to_owned(), next));
        let Some(hops) = self.route(node, next) else { return vec![next.to_string()] };
        hops.iter().flat_map(|hop| self.follow(node, hop, next, seen)).collect()
    }

    fn follow(&self, node: &str, hop: &Hop, resolving: IpAddr, seen: &mut Vec<(String, IpAddr)>) -> Vec<String> {
        let neighbour = |address: IpAddr| vec![self.owner(address).unwrap_or(address.to_string())];
        match hop {
            Hop::Local => vec!["ends".to_owned()],
            Hop::Discard => vec!["drop".to_owned()],
            Hop::On(_) => neighbour(resolving),
            Hop::Via(address, _) => neighbour(*address),
            Hop::Recursive(address) => self.resolve(node, *address, seen),
            Hop::Into(_) => self.resolve(&node[..1], resolving, seen),
        }
    }
}

fn probes() -> Vec<IpAddr> {
    let texts = (0..82).map(|n| format!("10.0.0.{n}")).chain((0..17).map(|n| format!("10.0.1.{n}")));
    let texts = texts.chain((0..17).map(|n| format!("2001:db8::{n:x}")));
    texts.chain(["0.0.0.0", "255.255.255.255", "::"].map(String::from)).map(|text| text.parse().unwrap()).collect()
}

/// One edge cannot have both an interface and none, so marks are dropped and such a pair is one way.
fn plain(ways: &BTreeSet<String>) -> BTreeSet<String> {
    let ways: BTreeSet<&str> = ways.iter().map(|way| way.split(" [").next().unwrap()).collect();
    let is_hidden = |way: &str| ways.iter().any(|other| other.starts_with(&format!("{way}@")));
    ways.iter().filter(|way| !is_hidden(way)).map(|way| way.to_string()).collect()
}

fn change(seed: u64) -> Sides<Model> {
    let mut random = Random(seed);
    let before = Model::new(&mut random);
    let mut after = before.clone();
    after.add_routes(&mut random, 5);
    Sides { before, after }
}

#[test]
fn classes_agree_with_a_look_up_hop_by_hop() {
    for seed in 0..SEEDS {
        let models = change(seed);
        let all = classes(&forwarding(&models.before.text(), &models.after.text()));
        for (index, class) in all.iter().enumerate() {
            let is_twin = |other: &Class| other.ways == class.ways && other.ingresses == class.ingresses;
            assert!(!all[..index].iter().any(is_twin), "seed {seed}: two classes have the same graphs");
        }
        for address in probes() {
            for vrf in ["default", "red"] {
                let is_routed = |node: &&String| models.iter().any(|(_, model)| model.route(node, address).is_some());
                let nodes = models.before.tables.keys().filter(|node| vrf_of(node) == vrf);
                let ingresses: BTreeSet<String> = nodes.filter(is_routed).cloned().collect();
                let of_vrf = all.iter().filter(|class| class.ingresses.before.iter().any(|node| vrf_of(node) == vrf));
                let keys = of_vrf.flat_map(|class| class.keys.iter().map(move |key| (class, key)));
                let own: Vec<_> = keys.filter(|(_, key)| key.destination.unwrap().contains(&address)).collect();
                assert_eq!(own.len(), usize::from(!ingresses.is_empty()), "seed {seed}: {address} in {vrf}");
                let Some((class, _)) = own.first() else { continue };
                for side in Side::BOTH {
                    assert_eq!(class.ingresses[side], ingresses, "seed {seed}: {address}");
                    for (node, ways) in
                        class.ways[side].iter().filter(|(node, _)| models[side].tables.contains_key(*node))
                    {
                        let expected = plain(&models[side].ways(node, address));
                        assert_eq!(plain(ways), expected, "seed {seed}: {address} at {node}, {side}");
                    }
                }
            }
        }
    }
}

#[test]
fn a_change_to_one_next_hop_that_forwards_shows() {
    let mut shown = 0;
    for seed in 0..SEEDS * 3 {
        let mut random = Random(seed);
        let before = Model::new(&mut random);
        let node = random.pick(&before.plugs).node;
        let prefix = random.pick(&Vec::from_iter(before.tables[&node].keys().copied()));
        let mut after = before.clone();
        let hop = before.random_hop(&mut random, &node);
        let hops = after.tables.get_mut(&node).unwrap().get_mut(&prefix).unwrap();
        if matches!(hops[0], Hop::Local | Hop::On(_)) {
            continue;
        }
        hops[0] = hop;
        let all = classes(&forwarding(&before.text(), &after.text()));
        for address in probes().into_iter().filter(|&address| before.ways(&node, address) != after.ways(&node, address))
        {
            let class =
                all.iter().find(|class| class.carries(address) && class.ingresses.before.contains(&node)).unwrap();
            assert_ne!(class.ways.before[&node], class.ways.after[&node], "seed {seed}: {address} at {node}");
            shown += 1;
        }
    }
    assert!(shown > SEEDS, "only {shown} changes forwarded anything");
}

#[test]
fn the_order_of_devices_changes_nothing() {
    for seed in 0..SEEDS {
        let given = change(seed).map(|model| devices(&model.text()));
        let mut shuffled = given.clone();
        shuffled.before.reverse();
        shuffled.after.rotate_left(seed as usize % 5);
        let [one, other] = [given, shuffled].map(|devices| Forwarding::new(devices).unwrap());
        assert_eq!(classes(&one), classes(&other));
        assert_eq!(one.understood(), other.understood());
    }
}
