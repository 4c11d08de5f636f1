//! Compares what each ingress's delivered paths go through, whichever hops they take.
//!
//! Exit marks are compared where both sides take the same step. The other marks are gathered along
//! each path, and the ingress must have the same collections on both sides.

use std::collections::{BTreeMap, BTreeSet};

use super::mark::Mark;
use crate::automata::TooLarge;
use crate::network::{Flags, MarksId, Names, Sides, VertexId};
use crate::util::intern::{Interner, Map, Set};
use crate::util::sort::Sort;
use crate::verify::locations::{LocatedGraph, LocationId, LocationTable};

/// How many edges may be followed for one class.
const MAX_WORK: usize = 100_000_000;
/// How many pairs of a vertex and a collection one ingress may reach.
const MAX_VISITS: usize = 4_000_000;

/// Whether a mark says by which link a path leaves, so that it goes with its hop.
pub fn is_exit(mark: &str) -> bool {
    mark.starts_with("leaves ")
}

/// The marks of one ingress on one side.
#[derive(Default)]
struct Reached<'a> {
    /// Of each delivered path, the number of its collection.
    collections: BTreeSet<u32>,
    /// The marks that are collected, each with where it was met.
    collected: BTreeSet<(&'a str, LocationId)>,
    /// By a hop and the next, if any: the exit marks there.
    exits: Map<(LocationId, Option<LocationId>), BTreeSet<&'a str>>,
}

struct Search<'a> {
    names: &'a Names,
    /// Where some vertex of either side has an exit mark.
    exits: Set<LocationId>,
    collections: Interner<&'a str>,
    work: usize,
}

pub fn moved_changes(
    locations: &LocationTable,
    names: &Names,
    graphs: &Sides<LocatedGraph>,
    is_asked: impl Fn(LocationId) -> bool,
) -> Result<Vec<Mark>, TooLarge> {
    let mut search = Search { names, exits: Set::default(), collections: Interner::default(), work: 0 };
    let mut ingresses: BTreeMap<LocationId, Sides<Vec<VertexId>>> = BTreeMap::new();
    for (side, LocatedGraph { graph, nodes }) in graphs.iter() {
        for source in graph.sources().filter(|source| is_asked(nodes[source.index()].location)) {
            ingresses.entry(nodes[source.index()].location).or_default()[side].push(source);
        }
        let exits = graph.ids().filter(|&id| names.mark_texts(graph.vertex(id).marks).any(is_exit));
        search.exits.extend(exits.map(|id| nodes[id.index()].location));
    }
    let mut changed = BTreeSet::new();
    for sources in ingresses.values() {
        let before = search.reach(&graphs.before, &sources.before)?;
        let both = Sides { before, after: search.reach(&graphs.after, &sources.after)? };
        for (side, reached) in both.iter() {
            let other = &both[side.other()];
            for (step, marks) in &reached.exits {
                let only_here = other.exits.get(step).into_iter().flat_map(|others| marks.difference(others));
                changed.extend(only_here.map(|&mark| (side, step.0, mark)));
            }
            if reached.collections != other.collections
                && !reached.collections.is_empty()
                && !other.collections.is_empty()
            {
                let all =
                    || reached.collections.union(&other.collections).map(|&number| search.collections.get(number));
                let varies = |mark| all().any(|marks| marks.contains(mark)) && !all().all(|marks| marks.contains(mark));
                let varying = reached.collected.iter().filter(|(mark, _)| varies(mark));
                changed.extend(varying.map(|&(mark, location)| (side, location, mark)));
            }
        }
    }
    let named =
        |(side, location, mark): (_, _, &str)| Mark { side, node: locations.name(location), mark: mark.to_owned() };
    Ok(changed.into_iter().map(named).collect())
}

impl<'a> Search<'a> {
    fn reach(&mut self, located: &LocatedGraph, sources: &[VertexId]) -> Result<Reached<'a>, TooLarge> {
        let LocatedGraph { graph, nodes } = located;
        let mut reached = Reached::default();
        let nothing = self.collections.intern(&[]);
        let mut pending: Vec<(VertexId, u32)> = sources.iter().map(|&source| (source, nothing)).collect();
        let mut seen: Set<(VertexId, u32)> = pending.iter().copied().collect();
        while let Some((id, collection)) = pending.pop() {
            let (vertex, here) = (graph.vertex(id), nodes[id.index()].location);
            if here == LocationId::DROP {
                continue;
            }
            let collection = self.collect(collection, vertex.marks, here, &mut reached);
            let is_last = vertex.flags.has(Flags::SINK);
            if is_last {
                reached.collections.insert(collection);
            }
            if self.exits.contains(&here) {
                let onward = graph.edges_from(id).iter().map(|edge| Some(nodes[edge.to.index()].location));
                for next in onward.chain(is_last.then_some(None)) {
                    let marks = self.names.mark_texts(vertex.marks).filter(|mark| is_exit(mark));
                    reached.exits.entry((here, next)).or_default().extend(marks);
                }
            }
            pending.extend(
                graph.edges_from(id).iter().map(|edge| (edge.to, collection)).filter(|&next| seen.insert(next)),
            );
            self.work += 1 + graph.edges_from(id).len();
            if self.work > MAX_WORK {
                return Err(TooLarge::Work(MAX_WORK));
            }
            if seen.len() + self.collections.volume() > MAX_VISITS {
                return Err(TooLarge::Table(MAX_VISITS));
            }
        }
        Ok(reached)
    }

    /// The collection with one vertex's marks added.
    fn collect(&mut self, collection: u32, marks: MarksId, here: LocationId, reached: &mut Reached<'a>) -> u32 {
        if marks == MarksId::NONE {
            return collection;
        }
        let mut all = self.collections.get(collection).to_vec();
        for mark in self.names.mark_texts(marks).filter(|mark| !is_exit(mark)) {
            all.push(mark);
            reached.collected.insert((mark, here));
        }
        all.order();
        all.dedup();
        self.collections.intern(&all)
    }
}
