//! The engine against an evaluator that lists every path. It shares no code with the engine.

use std::collections::BTreeSet;

use proptest::prelude::*;
use serde_json::Value;

use super::generate::{DEVICES, Graph, Pattern, Scenario, Spec, finite, for_all, interfaces, node, pattern, scenario};
use super::harness::{column, list, listed};
use crate::network::{Side, Sides};
use crate::util::sort::Sort;

type Path = Vec<String>;
type Paths = BTreeSet<Path>;

fn group(hop: &str) -> String {
    if hop == "drop" { hop.to_owned() } else { hop[..1].to_uppercase() }
}

fn paths(graph: &Graph, granularity: &str) -> Paths {
    let mut pending: Vec<(usize, Path)> =
        graph.sources.iter().map(|&source| (source, vec![node(source).to_owned()])).collect();
    let mut found = Paths::new();
    while let Some((at, path)) = pending.pop() {
        let mut edges: Vec<_> = graph.edges.iter().filter(|edge| edge.0 == at).map(|edge| (edge.1, edge.2)).collect();
        if at == DEVICES.len() || graph.sinks.contains(&at) {
            let mut path = path.clone();
            if granularity == "group" {
                path = path.iter().map(|hop| group(hop)).collect();
                path.dedup();
            }
            found.insert(path);
        } else if edges.is_empty() {
            edges.push((DEVICES.len(), 0));
        }
        for (to, bits) in edges {
            let is_named = granularity == "interface" && bits != 0 && to < DEVICES.len();
            let hops = if is_named {
                interfaces(bits).map(|name| format!("{}|{name}", node(to))).collect()
            } else {
                vec![node(to).to_owned()]
            };
            pending.extend(hops.into_iter().map(|hop| (to, [&path[..], &[hop]].concat())));
        }
    }
    found
}

fn matches(pattern: &Pattern, path: &[String]) -> bool {
    let splits = |from: usize, a, b| (from..=path.len()).any(|i| matches(a, &path[..i]) && matches(b, &path[i..]));
    match (pattern, path) {
        (Pattern::Device(name), [hop]) => hop.split('|').next() == Some(name),
        (Pattern::Group(name), [hop]) => group(hop) == *name,
        (Pattern::Any, [_]) => true,
        (Pattern::Drop, [hop]) => hop == "drop",
        (Pattern::Or(a, b), _) => matches(a, path) || matches(b, path),
        (Pattern::And(a, b), _) => matches(a, path) && matches(b, path),
        (Pattern::Not(a), _) => !matches(a, path),
        (Pattern::Then(a, b), _) => splits(0, a, b),
        (Pattern::Star(a), _) => path.is_empty() || splits(1, a, pattern),
        _ => false,
    }
}

fn product(firsts: &Paths, seconds: &Paths) -> Paths {
    firsts.iter().flat_map(|first| seconds.iter().map(move |second| [&first[..], second].concat())).collect()
}

/// One class: its paths before and after, and its alphabet.
struct Class {
    sides: Sides<Paths>,
    alphabet: BTreeSet<String>,
}

impl Class {
    fn new(graphs: &Sides<Graph>, granularity: &str) -> Self {
        let sides = Sides::from_fn(|side| paths(&graphs[side], granularity));
        let mut alphabet: BTreeSet<String> =
            sides.before.iter().chain(&sides.after).flatten().cloned().chain(["drop".to_owned()]).collect();
        for device in DEVICES.map(|device| if granularity == "group" { group(device) } else { device.to_owned() }) {
            if !alphabet.iter().any(|hop| hop.starts_with(&device)) {
                alphabet.insert(device);
            }
        }
        Self { sides, alphabet }
    }

    fn all(&self, pattern: &Pattern) -> Paths {
        match pattern {
            Pattern::Or(a, b) => &self.all(a) | &self.all(b),
            Pattern::Then(a, b) => product(&self.all(a), &self.all(b)),
            hop => {
                self.alphabet.iter().map(|location| vec![location.clone()]).filter(|path| matches(hop, path)).collect()
            }
        }
    }

    /// What one side's relation makes of a path, or `None` outside the spec's zone.
    fn apply(&self, spec: &Spec, is_before: bool, path: &[String]) -> Option<Paths> {
        let has = |pattern| matches(pattern, path);
        let (kept, when) =
            (Paths::from([path.to_vec()]), |holds: bool, paths: Paths| if holds { paths } else { Paths::new() });
        let one = |hop: String| Paths::from([vec![hop]]);
        match spec {
            Spec::Preserve(zone) => has(zone).then_some(kept),
            Spec::Add(zone, p) => (has(zone) || has(p)).then(|| &kept | &when(is_before && has(zone), self.all(p))),
            Spec::Remove(zone, p) => has(zone).then(|| when(!(is_before && has(p)), kept)),
            Spec::Replace(zone, p, q) => {
                (has(zone) || has(q)).then(|| if is_before && has(p) { when(has(zone), self.all(q)) } else { kept })
            }
            Spec::Drop(zone) => {
                (has(zone) || has(&Pattern::Drop)).then(|| if is_before { one("drop".to_owned()) } else { kept })
            }
            Spec::Any(zone, p) => (has(zone) || has(p))
                .then(|| if is_before || has(p) { one(format!("any({p})#{spec:p}")) } else { kept }),
            Spec::Else(a, b) => self.apply(a, is_before, path).or_else(|| self.apply(b, is_before, path)),
            Spec::Then(a, b) => (0..=path.len())
                .filter_map(|i| {
                    Some(product(&self.apply(a, is_before, &path[..i])?, &self.apply(b, is_before, &path[i..])?))
                })
                .reduce(|a, b| &a | &b),
        }
    }

    /// For each broken branch: its name, and the paths that only one side has.
    fn reasons(&self, branches: &[(String, &Spec)]) -> Vec<(String, Sides<Paths>)> {
        let mut images = vec![Sides::<Paths>::default(); branches.len()];
        let mut whole = Sides::<Paths>::default();
        for (side, paths) in self.sides.iter() {
            for path in paths {
                let apply = |(i, (_, spec)): (usize, &(String, &Spec))| {
                    Some((i, self.apply(spec, side == Side::Before, path)?))
                };
                if let Some((i, image)) = branches.iter().enumerate().find_map(apply) {
                    whole[side].extend(image.clone());
                    images[i][side].extend(image);
                }
            }
        }
        let reasons = branches
            .iter()
            .zip(&images)
            .map(|((name, _), image)| (name.clone(), Sides::from_fn(|side| &image[side] - &whole[side.other()])));
        reasons.filter(|(_, differences)| differences.iter().any(|(_, paths)| !paths.is_empty())).collect()
    }
}

fn flatten<'a>(name: &str, spec: &'a Spec) -> Vec<(String, &'a Spec)> {
    if let Spec::Else(a, b) = spec {
        [flatten(name, a), flatten(name, b)].concat()
    } else {
        vec![(name.to_owned(), spec)]
    }
}

/// The count is exact, and the listed paths are distinct, real, and the shortest.
#[track_caller]
fn assert_describes(set: &Value, paths: &Paths) {
    assert_eq!(set["count"], paths.len().to_string());
    let shown = |path: &Path| path.iter().map(|hop| hop.split('#').next().unwrap()).collect::<Vec<_>>().join(" ");
    let mut real: Vec<(usize, String)> = paths.iter().map(|path| (path.len(), shown(path))).collect();
    real.order();
    let lengths: Vec<usize> = list(&set["paths"]).iter().map(|path| list(path).len()).collect();
    assert_eq!(lengths, real.iter().take(10).map(|path| path.0).collect::<Vec<_>>());
    for path in listed(set) {
        real.remove(real.iter().position(|other| other.1 == path).unwrap_or_else(|| panic!("{path} is no such path")));
    }
}

fn violation(report: &Value, index: usize) -> &Value {
    list(&report["violations"]).iter().find(|violation| violation["index"] == index).unwrap_or(&Value::Null)
}

#[test]
fn specs_mean_what_listing_every_path_says() {
    let outcomes = std::cell::Cell::new([0, 0]);
    for_all(1500, scenario(true), |scenario| {
        let report = scenario.case().report();
        let branches: Vec<_> =
            scenario.branches.iter().enumerate().flat_map(|(i, spec)| flatten(&format!("s{i}"), spec)).collect();
        for (index, graphs) in scenario.classes.iter().enumerate() {
            let (class, violation) = (Class::new(graphs, scenario.granularity), violation(&report, index));
            let reasons = class.reasons(&branches);
            assert_eq!(
                column(&violation["reasons"], "spec"),
                reasons.iter().map(|reason| &reason.0).collect::<Vec<_>>()
            );
            for (reported, (_, Sides { before: missing, after: unexpected })) in
                list(&violation["reasons"]).iter().zip(&reasons)
            {
                assert_describes(&reported["missing"], missing);
                assert_describes(&reported["unexpected"], unexpected);
                assert_describes(&violation["before"], &class.sides.before);
                assert_describes(&violation["after"], &class.sides.after);
                for (field, side) in [("fromBefore", &class.sides.before), ("fromAfter", &class.sides.after)] {
                    assert!(
                        listed(&reported[field]).iter().all(|path| side.iter().any(|real| real.join(" ") == *path))
                    );
                }
                assert!(!list(&violation["ingress"]).is_empty());
            }
            outcomes.update(
                |[passed, failed]| if reasons.is_empty() { [passed + 1, failed] } else { [passed, failed + 1] },
            );
        }
    });
    assert!(outcomes.get().iter().all(|&count| count > 500), "the cases are lopsided: {outcomes:?}");
}

#[test]
fn formulas_mean_what_listing_every_path_says() {
    let with_patterns =
        |scenario: Scenario| (pattern(scenario.granularity), finite(scenario.granularity), 0..5usize, Just(scenario));
    for_all(400, scenario(true).prop_flat_map(with_patterns), |(zone, target, bound, scenario)| {
        let spec = format!(
            "rel moved := cross({zone}, {target}) else id(.*)
             rir image_ := image(PreState, moved) == PostState
             rir back := PreState & preimage(compose(id(.*), moved), PostState) <= {zone}
             rir numbers := count(PostState \\ {zone}) > {bound} or not ecmp(PreState) <= {bound}
             check image_, back, numbers"
        );
        let report = scenario.case().with_spec(&spec).report();
        for (index, graphs) in scenario.classes.iter().enumerate() {
            let class = Class::new(graphs, scenario.granularity);
            let Sides { before, after } = &class.sides;
            let moved =
                |path: &Path| if matches(&zone, path) { class.all(&target) } else { Paths::from([path.clone()]) };
            let image: Paths = before.iter().flat_map(moved).collect();
            let strays: Paths = before
                .iter()
                .filter(|path| !moved(path).is_disjoint(after) && !matches(&zone, path))
                .cloned()
                .collect();
            let ecmp =
                before.iter().map(|path| before.iter().filter(|other| other[0] == path[0]).count()).max().unwrap_or(0);
            let numbers = after.iter().filter(|path| !matches(&zone, path)).count() > bound || ecmp > bound;
            let expected = [
                (image != *after).then(|| ("image_", &image - after, after - &image)),
                (!strays.is_empty()).then(|| ("back", strays, Paths::new())),
                (!numbers).then(|| ("numbers", Paths::new(), Paths::new())),
            ];
            let reasons = &violation(&report, index)["reasons"];
            assert_eq!(column(reasons, "spec"), expected.iter().flatten().map(|reason| reason.0).collect::<Vec<_>>());
            for (reported, (_, missing, unexpected)) in list(reasons).iter().zip(expected.iter().flatten()) {
                assert_describes(&reported["missing"], missing);
                assert_describes(&reported["unexpected"], unexpected);
            }
        }
    });
}
