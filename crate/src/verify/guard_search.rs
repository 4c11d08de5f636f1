//! Finds which sets of guards the packets of a region can satisfy, without trying each packet.
//!
//! The region is halved again and again, and each half keeps only the tests that are still open in it.
//! So n pairs of a source and a destination cost about n log n, where their grid has n² cells.

use super::cells::{CellTest, Cells, Region, Stretch};
use crate::rir::{Bool, GuardId, Program, TrafficTest};
use crate::util::intern::Set;

/// How many tests may be looked at for one traffic key.
const MAX_WORK: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the guards cut one traffic key into too many cases, past the limit of {MAX_WORK} tests")]
pub struct TooManyCases;

/// What is left of a condition. Constants are `And` and `Or` of nothing.
type Rest<'a> = Bool<Open<'a>>;

/// A test that is not yet settled. Two are equal if they are the same test.
#[derive(Clone, Copy)]
struct Open<'a>(&'a CellTest);

impl PartialEq for Open<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Open<'_> {}

impl std::hash::Hash for Open<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

/// A part of the region, with the guards that may hold in it, in order.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Part<'a> {
    region: Region,
    guards: Vec<(GuardId, Rest<'a>)>,
}

/// Each set is in order. It leaves out the guards that an earlier one of the same pspec shadows.
pub fn satisfiable_sets(program: &Program, cells: &Cells, region: Region) -> Result<Vec<Vec<GuardId>>, TooManyCases> {
    satisfiable_sets_within(program, cells, region, MAX_WORK)
}

fn satisfiable_sets_within(
    program: &Program,
    cells: &Cells,
    region: Region,
    max_work: usize,
) -> Result<Vec<Vec<GuardId>>, TooManyCases> {
    let mut search = Search { program, work: 0 };
    let checked = program.guards.iter().enumerate().filter(|(_, guard)| guard.checked);
    let guards = checked.map(|(number, guard)| (GuardId::at(number), &guard.condition));
    let whole = search.narrow(guards, region, &|test: &TrafficTest| cells.test(test));
    let (mut pending, mut seen, mut sets) = (vec![whole], Set::default(), Vec::new());
    while let Some(mut part) = pending.pop() {
        let open: Vec<&CellTest> = part.guards.iter().flat_map(|(_, rest)| rest.tests()).map(|open| open.0).collect();
        search.work += open.len() + part.guards.len() + 1;
        if search.work > max_work {
            return Err(TooManyCases);
        }
        // Once a field is settled, parts that differ only in it are the same problem.
        let mut has_settled = open.is_empty();
        for (field, stretch) in part.region.0.iter_mut().enumerate() {
            if *stretch != Stretch::Nowhere && open.iter().all(|test| test.field != field) {
                *stretch = Stretch::Nowhere;
                has_settled = true;
            }
        }
        if has_settled && !seen.insert(part.clone()) {
            continue;
        }
        match halves(part.region, &open) {
            Some(halves) => {
                for half in halves {
                    let guards = part.guards.iter().map(|(guard, rest)| (*guard, rest));
                    pending.push(search.narrow(guards, half, &|open: &Open| Some(open.0)));
                }
            }
            None => sets.push(part.guards.iter().map(|(guard, _)| *guard).collect()),
        }
    }
    Ok(sets)
}

/// Cuts the field of the first open test, in the middle of what the open tests say of it.
fn halves(region: Region, open: &[&CellTest]) -> Option<[Region; 2]> {
    let field = open.first()?.field;
    let Stretch::Run { start, end } = region.0[field] else { return None };
    let mut cuts: Vec<u32> =
        open.iter().filter(|test| test.field == field).map(|test| test.middle_cut(start..end)).collect();
    let middle = cuts.len() / 2;
    let cut = *cuts.select_nth_unstable(middle).1;
    Some([Stretch::Run { start, end: cut }, Stretch::Run { start: cut, end }].map(|stretch| {
        let mut half = region;
        half.0[field] = stretch;
        half
    }))
}

struct Search<'p> {
    program: &'p Program,
    work: usize,
}

impl Search<'_> {
    fn narrow<'a, 'g, T: 'g>(
        &mut self,
        guards: impl Iterator<Item = (GuardId, &'g Bool<T>)>,
        region: Region,
        cells_of: &impl Fn(&T) -> Option<&'a CellTest>,
    ) -> Part<'a> {
        let mut part = Part { region, guards: Vec::new() };
        let mut first_unshadowed = GuardId(0);
        for (guard, condition) in guards {
            if guard < first_unshadowed {
                continue;
            }
            let rest = self.simplify(condition, &region, cells_of);
            match rest.constant() {
                Some(false) => continue,
                Some(true) => first_unshadowed = self.program.guards[guard.index()].shadows_until,
                None => {}
            }
            part.guards.push((guard, rest));
        }
        part
    }

    fn simplify<'a, T>(
        &mut self,
        condition: &Bool<T>,
        region: &Region,
        cells_of: &impl Fn(&T) -> Option<&'a CellTest>,
    ) -> Rest<'a> {
        let (parts, decisive) = match condition {
            Bool::Test(test) => {
                self.work += 1;
                let Some(test) = cells_of(test) else { return Bool::always(false) };
                return test.outcome(region).map_or(Bool::Test(Open(test)), Bool::always);
            }
            Bool::Not(inner) => {
                let rest = self.simplify(inner, region, cells_of);
                return rest.constant().map_or_else(|| Bool::Not(Box::new(rest)), |holds| Bool::always(!holds));
            }
            Bool::And(parts) => (parts, false),
            Bool::Or(parts) => (parts, true),
        };
        let mut rests = Vec::new();
        for part in parts {
            let rest = self.simplify(part, region, cells_of);
            match rest.constant() {
                Some(holds) if holds == decisive => return rest,
                Some(_) => {}
                None => rests.push(rest),
            }
        }
        match rests.len() {
            1 => rests.swap_remove(0),
            _ if decisive => Bool::Or(rests),
            _ => Bool::And(rests),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::network::{Field, TrafficKey};
    use crate::rir::compile;
    use crate::util::sort::sorted_set;

    fn condition() -> impl Strategy<Value = String> {
        let test = (prop::sample::select(&["srcPort", "dstPort"][..]), 0..8u32, 0..4u32, 0..8u32)
            .prop_map(|(field, first, more, other)| format!("{field} in ({first}-{}, {other})", first + more));
        test.prop_recursive(3, 8, 2, |inner| {
            let operator = prop::sample::select(&["and", "or", "and not"][..]);
            (inner.clone(), operator, inner).prop_map(|(left, operator, right)| format!("({left} {operator} {right})"))
        })
    }

    fn ports(source: &str, destination: &str) -> TrafficKey {
        let mut key = TrafficKey::default();
        Field::named("srcPort").unwrap().read(&mut key, source).unwrap();
        Field::named("dstPort").unwrap().read(&mut key, destination).unwrap();
        key
    }

    fn program(conditions: &[String]) -> Program {
        let arms: Vec<String> = conditions.iter().map(|condition| format!("({condition}) -> s")).collect();
        compile(&format!("spec s := .* : preserve pspec p := {}", arms.join(" otherwise "))).unwrap()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn the_search_finds_what_trying_each_packet_does(conditions in prop::collection::vec(condition(), 1..4)) {
            let program = program(&conditions);
            let mut tried = BTreeSet::new();
            for (source, destination) in (1..10).flat_map(|source| (2..7).map(move |destination| (source, destination))) {
                let packet = ports(&source.to_string(), &destination.to_string());
                let accepts = |test: &TrafficTest| {
                    let point = (test.field.get)(&packet).unwrap().first();
                    test.values.iter().any(|value| (value.first()..=value.last()).contains(&point))
                };
                let first = program.guards.iter().position(|guard| guard.condition.holds(&accepts));
                tried.insert(Vec::from_iter(first.map(GuardId::at)));
            }
            let cells = Cells::new(&program);
            let found = satisfiable_sets(&program, &cells, cells.region(&ports("1-9", "2-6"))).unwrap();
            prop_assert_eq!(sorted_set(found), tried);
        }
    }

    #[test]
    fn guards_that_cross_each_other_are_within_the_limit_or_name_it() {
        let outcome = |each: usize| {
            let items =
                ["srcPort", "dstPort"].map(|field| (0..each).map(move |port| format!("block for ({field} == {port})")));
            let items: Vec<String> = items.into_iter().flatten().collect();
            let program = compile(&format!("intent i := {}", items.join(", "))).unwrap();
            let cells = Cells::new(&program);
            satisfiable_sets_within(&program, &cells, cells.region(&TrafficKey::default()), 100_000)
                .map(|sets| sets.len())
        };
        assert_eq!([outcome(40), outcome(80)], [Ok(41 * 41), Err(TooManyCases)]);
    }

    #[test]
    fn thousands_of_pairs_stay_within_the_limit() {
        let pairs: Vec<String> = (0..5000).map(|i| format!("srcPort == {} and dstPort == {}", 2 * i, 3 * i)).collect();
        let list = (0..5000).map(|i| (2 * i).to_string()).collect::<Vec<_>>().join(", ");
        let grid = format!("srcPort in ({list}) and dstPort in ({list})");
        for (conditions, sets) in [(vec![pairs.join(" or ")], 2), (pairs, 5001), (vec![grid], 2)] {
            let program = program(&conditions);
            let cells = Cells::new(&program);
            assert_eq!(satisfiable_sets(&program, &cells, cells.region(&TrafficKey::default())).unwrap().len(), sets);
        }
    }
}
