//! Finds the arms that a class's traffic takes through the guards.

use ipnet::IpNet;

use crate::network::TrafficKey;
use crate::rir::{ArmId, Field, GuardId, Point, Program, Route, TrafficTest, address_range};

/// Source, destination and qos, in the order of [`Field`].
type Packet = [Option<Point>; 3];

pub struct Router {
    /// For sources and destinations, the addresses at which some guard may change its mind, sorted.
    cuts: [Vec<Point>; 2],
    has_guards: bool,
}

#[derive(Default)]
pub struct Routing {
    /// The distinct ways that packets go. Each way is one entry for each check: its arm, if any.
    ways: Vec<Option<ArmId>>,
    checks: usize,
    /// Every arm taken, once, in the order of the checks.
    pub arms: Vec<ArmId>,
    /// The guards that some packet satisfied, some more than once.
    pub guards: Vec<GuardId>,
}

impl Routing {
    pub fn ways(&self) -> impl Iterator<Item = &[Option<ArmId>]> {
        self.ways.chunks(self.checks.max(1))
    }

    pub fn clear(&mut self) {
        self.ways.clear();
        self.arms.clear();
        self.guards.clear();
    }
}

impl Router {
    pub fn new(program: &Program) -> Self {
        let guards = || program.guards.iter().filter(|guard| guard.checked);
        let cuts = [Field::Source, Field::Destination].map(|field| {
            let ranges = guards()
                .flat_map(|guard| guard.condition.tests())
                .filter(|test| test.field == field)
                .flat_map(|test| &test.ranges);
            let mut cuts: Vec<Point> =
                ranges.flat_map(|range| [*range.start(), (range.end().0, range.end().1.saturating_add(1))]).collect();
            cuts.sort();
            cuts.dedup();
            cuts
        });
        Self { cuts, has_guards: guards().next().is_some() }
    }

    pub fn route(&self, program: &Program, keys: &[TrafficKey], routing: &mut Routing) {
        routing.clear();
        routing.checks = program.checks.len();
        if keys.is_empty() || !self.has_guards {
            add_way(program, None, routing);
        }
        for key in keys.iter().take_while(|_| self.has_guards) {
            for source in self.samples(Field::Source, key.sources()) {
                for destination in self.samples(Field::Destination, key.destination) {
                    add_way(program, Some([source, destination, key.qos.map(|qos| (false, qos.into()))]), routing);
                }
            }
        }
        for check in 0..routing.checks {
            let first = routing.arms.len();
            for arm in routing.ways.iter().skip(check).step_by(routing.checks).flatten() {
                if !routing.arms.contains(arm) {
                    routing.arms.push(*arm);
                }
            }
            routing.arms[first..].sort();
        }
    }

    /// One address from each stretch of a prefix that the guards may tell apart.
    fn samples(&self, field: Field, prefix: Option<IpNet>) -> impl Iterator<Item = Option<Point>> {
        let (range, cuts) = (prefix.map(address_range), &self.cuts[field as usize]);
        let within = range.as_ref().map_or(0..0, |range| {
            cuts.partition_point(|cut| cut <= range.start())..cuts.partition_point(|cut| cut <= range.end())
        });
        std::iter::once(range.map(|range| *range.start())).chain(cuts[within].iter().copied().map(Some))
    }
}

fn add_way(program: &Program, packet: Option<Packet>, routing: &mut Routing) {
    let known = routing.ways.len();
    for check in &program.checks {
        let arm = follow(program, &check.route, packet, &mut routing.guards);
        routing.ways.push(arm);
    }
    let (old, new) = routing.ways.split_at(known);
    if old.chunks(new.len()).any(|way| way == new) {
        routing.ways.truncate(known);
    }
}

/// Traffic with no keys satisfies no guard.
fn follow(program: &Program, mut route: &Route, packet: Option<Packet>, satisfied: &mut Vec<GuardId>) -> Option<ArmId> {
    loop {
        let (cases, otherwise) = match route {
            Route::Arm(arm) => return Some(*arm),
            Route::Cases(cases, otherwise) => (cases, otherwise),
        };
        let case = packet.and_then(|packet| {
            let accepts = |test: &TrafficTest| packet[test.field as usize].is_some_and(|point| test.accepts(point));
            cases.iter().find(|(guard, _)| program.guards[guard.index()].condition.holds(&accepts))
        });
        satisfied.extend(case.map(|case| case.0).filter(|guard| satisfied.last() != Some(guard)));
        route = case.map(|case| &case.1).or(otherwise.as_ref())?;
    }
}
