//! Random specs and flow classes over a small network, and a seeded way to run properties on them.

use std::fmt::{self, Debug, Display};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::Value;

use super::harness::{Case, case, graph, record};
use crate::network::Sides;
use crate::util::sort::Sort;

/// A device's group is its letter in upper case.
pub const DEVICES: [&str; 5] = ["a1", "b1", "a2", "c1", "b2"];
const LOCATIONS: &str = "name,group\na1,A\na2,A\nb1,B\nb2,B\nc1,C\n";

/// Runs a property on the same cases every time.
#[track_caller]
pub fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, max_shrink_iters: 300, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Device(&'static str),
    Group(&'static str),
    Any,
    Drop,
    Or(Box<Pattern>, Box<Pattern>),
    Then(Box<Pattern>, Box<Pattern>),
    And(Box<Pattern>, Box<Pattern>),
    Not(Box<Pattern>),
    Star(Box<Pattern>),
}

impl Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Device(name) => write!(f, "\"{name}\""),
            Self::Group(name) => write!(f, "where(group == \"{name}\")"),
            Self::Any => write!(f, "."),
            Self::Drop => write!(f, "drop"),
            Self::Or(a, b) => write!(f, "({a} | {b})"),
            Self::Then(a, b) => write!(f, "({a} {b})"),
            Self::And(a, b) => write!(f, "({a} & {b})"),
            Self::Not(a) => write!(f, "(!{a})"),
            Self::Star(a) => write!(f, "{a}*"),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Spec {
    Preserve(Pattern),
    Add(Pattern, Pattern),
    Remove(Pattern, Pattern),
    Replace(Pattern, Pattern, Pattern),
    Drop(Pattern),
    Any(Pattern, Pattern),
    Then(Box<Spec>, Box<Spec>),
    Else(Box<Spec>, Box<Spec>),
}

impl Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Preserve(zone) => write!(f, "{zone} : preserve"),
            Self::Add(zone, p) => write!(f, "{zone} : add({p})"),
            Self::Remove(zone, p) => write!(f, "{zone} : remove({p})"),
            Self::Replace(zone, p, q) => write!(f, "{zone} : replace({p}, {q})"),
            Self::Drop(zone) => write!(f, "{zone} : drop"),
            Self::Any(zone, p) => write!(f, "{zone} : any({p})"),
            Self::Then(a, b) => write!(f, "{{ {a}; {b} }}"),
            Self::Else(a, b) => write!(f, "{{ {a} else {b} }}"),
        }
    }
}

fn pair<T: Debug + 'static>(
    inner: &BoxedStrategy<T>,
    join: fn(Box<T>, Box<T>) -> T,
) -> impl Strategy<Value = T> + use<T> {
    (inner.clone(), inner.clone()).prop_map(move |(a, b)| join(a.into(), b.into()))
}

fn hop(granularity: &str) -> BoxedStrategy<Pattern> {
    let group = select(&["A", "B", "C"][..]).prop_map(Pattern::Group);
    let device = if granularity == "group" {
        group.clone().boxed()
    } else {
        select(&DEVICES[..]).prop_map(Pattern::Device).boxed()
    };
    prop_oneof![3 => device, 3 => group, 1 => Just(Pattern::Drop)].boxed()
}

/// Few paths, so that they can be listed.
pub fn finite(granularity: &str) -> BoxedStrategy<Pattern> {
    hop(granularity)
        .prop_recursive(2, 3, 2, |inner| prop_oneof![pair(&inner, Pattern::Or), pair(&inner, Pattern::Then)])
        .boxed()
}

pub fn pattern(granularity: &str) -> BoxedStrategy<Pattern> {
    let all = || Box::new(Pattern::Star(Pattern::Any.into()));
    let through = hop(granularity).prop_map(move |hop| Pattern::Then(all(), Pattern::Then(hop.into(), all()).into()));
    let leaf = prop_oneof![2 => hop(granularity), 1 => Just(Pattern::Any), 3 => Just(*all()), 2 => through];
    let branch = |inner: BoxedStrategy<Pattern>| {
        let unary = |wrap: fn(Box<Pattern>) -> Pattern| inner.clone().prop_map(move |a| wrap(a.into()));
        prop_oneof![
            pair(&inner, Pattern::Or),
            pair(&inner, Pattern::Then),
            pair(&inner, Pattern::And),
            unary(Pattern::Not),
            unary(Pattern::Star)
        ]
    };
    leaf.prop_recursive(2, 3, 2, branch).boxed()
}

/// The top-level branches of a spec. `target` makes what `add` and `replace` demand.
fn branches(granularity: &str, target: BoxedStrategy<Pattern>) -> impl Strategy<Value = Vec<Spec>> + use<> {
    let p = || pattern(granularity);
    let atomic = prop_oneof![
        3 => p().prop_map(Spec::Preserve),
        1 => (p(), target.clone()).prop_map(|(zone, p)| Spec::Add(zone, p)),
        1 => (p(), p()).prop_map(|(zone, p)| Spec::Remove(zone, p)),
        1 => (p(), p(), target).prop_map(|(zone, p, q)| Spec::Replace(zone, p, q)),
        1 => p().prop_map(Spec::Drop),
        2 => (p(), p()).prop_map(|(zone, p)| Spec::Any(zone, p)),
    ];
    vec(
        atomic.prop_recursive(
            2,
            3,
            2,
            |inner| prop_oneof![2 => pair(&inner, Spec::Then), 1 => pair(&inner, Spec::Else)],
        ),
        1..4,
    )
}

/// Nodes are numbers: the devices, and then `drop`.
#[derive(Clone, Debug)]
pub struct Graph {
    /// From, to, and which of two interfaces as bits.
    pub edges: Vec<(usize, usize, u8)>,
    pub sources: Vec<usize>,
    pub sinks: Vec<usize>,
}

pub fn node(number: usize) -> &'static str {
    DEVICES.get(number).unwrap_or(&"drop")
}

pub fn interfaces(bits: u8) -> impl Iterator<Item = &'static str> + Clone {
    ["e0", "e1"].into_iter().zip([1, 2]).filter(move |(_, bit)| bits & bit != 0).map(|(name, _)| name)
}

impl Graph {
    fn json(&self) -> Value {
        let edge = |&(from, to, bits)| {
            format!(
                "{}>{}{} ",
                node(from),
                node(to),
                interfaces(bits).map(|name| format!("@{name}")).collect::<String>()
            )
        };
        let names = |nodes: &[usize]| nodes.iter().map(|&number| node(number)).collect::<Vec<_>>().join(" ");
        graph(&self.edges.iter().map(edge).collect::<String>(), &names(&self.sources), &names(&self.sinks))
    }
}

/// Before and after: often equal, and otherwise alike.
fn change(has_cycles: bool) -> impl Strategy<Value = Sides<Graph>> {
    let edge = (0..5usize, 0..6usize, 0..4u8);
    (
        vec(edge.clone(), 0..9),
        vec(0..3usize, 0..3),
        vec(2..5usize, 0..3),
        prop::option::of((0..3usize, vec(edge, 0..3))),
    )
        .prop_map(move |(edges, sources, sinks, edit)| {
            let mut after = edges.clone();
            if let Some((lost, gained)) = edit {
                after.truncate(after.len().saturating_sub(lost));
                after.extend(gained);
            }
            Sides { before: edges, after }.map(|mut edges| {
                for (from, to, _) in &mut edges {
                    if !has_cycles && from > to {
                        std::mem::swap(from, to);
                    }
                }
                edges.retain(|edge| has_cycles || edge.0 != edge.1);
                edges.order_by_key(|edge| (edge.0, edge.1));
                edges.dedup_by_key(|edge| (edge.0, edge.1));
                Graph { edges, sources: sources.clone(), sinks: sinks.clone() }
            })
        })
}

#[derive(Clone, Debug)]
pub struct Scenario {
    pub granularity: &'static str,
    pub branches: Vec<Spec>,
    pub classes: Vec<Sides<Graph>>,
}

impl Scenario {
    /// The branches are named `s0`, `s1` and so on.
    pub fn case(&self) -> Case {
        let names: Vec<String> = (0..self.branches.len()).map(|i| format!("s{i}")).collect();
        let specs: String =
            names.iter().zip(&self.branches).map(|(name, branch)| format!("spec {name} := {branch}\n")).collect();
        let records = self
            .classes
            .iter()
            .enumerate()
            .map(|(i, Sides { before, after })| record(&format!("10.0.0.{i}"), &before.json(), &after.json()));
        let spec = format!("{specs}spec all := {}\n", names.join(" else "));
        case(&spec, records.collect::<Value>().to_string()).file("locations", LOCATIONS).at(self.granularity)
    }
}

/// With `is_finite`, every set of paths that arises can be listed.
pub fn scenario(is_finite: bool) -> impl Strategy<Value = Scenario> {
    select(&["interface", "device", "group"][..]).prop_flat_map(move |granularity| {
        let target = if is_finite {
            finite(granularity)
        } else {
            prop_oneof![finite(granularity), pattern(granularity)].boxed()
        };
        (branches(granularity, target), vec(change(!is_finite), 1..6)).prop_map(move |(branches, classes)| Scenario {
            granularity,
            branches,
            classes,
        })
    })
}
