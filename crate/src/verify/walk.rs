//! Walks one graph against a product, to learn where its paths end without building any automaton.
//! It is linear in the edges, times the few positions that reach one vertex.

use super::locations::LocationTable;
use super::product::{Position, Product};
use crate::network::{BundleId, Flags, Granularity, Graph, Names, VertexId};
use crate::util::id::narrow;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Visit {
    vertex: VertexId,
    position: Position,
    /// The vertex's visit before this one.
    previous: u32,
}

/// Its buffers are kept from one walk to the next.
#[derive(Default)]
pub struct Walker {
    visits: Vec<Visit>,
    last_visit: Vec<u32>,
}

impl Walker {
    /// Calls `take` with the machines that accept each kind of path, for as long as it returns true.
    /// Returns whether every path was taken, which is also not so if the walk grew too long.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn all_paths(
        &mut self,
        product: &mut Product,
        locations: &LocationTable,
        names: &Names,
        graph: &Graph,
        mut take: impl FnMut(&[u32]) -> bool,
    ) -> bool {
        if product.is_constant {
            return graph.vertices.is_empty() || take(product.accepting(Product::START));
        }
        product.tidy();
        // Most graphs lack some hop that each of the spec's patterns needs.
        if let Some(end) = symbols_of(graph, locations).and_then(|symbols| product.constant_over(symbols)) {
            return product.check().is_ok() && take(product.accepting(end));
        }
        self.visits.clear();
        self.last_visit.clear();
        self.last_visit.resize(graph.vertices.len(), NONE);
        for source in graph.sources() {
            self.arrive(source, product.step(Product::START, locations.of_node(graph.vertex(source).node).symbol));
        }
        let by_group = locations.granularity == Granularity::Group;
        let mut done = 0;
        while let Some(&Visit { vertex: from, position, .. }) = self.visits.get(done) {
            done += 1;
            let vertex = graph.vertex(from);
            if vertex.flags.has(Flags::SINK) && !take(product.accepting(position)) {
                return false;
            }
            for edge in graph.edges_from(from) {
                let there = locations.of_node(graph.vertex(edge.to).node);
                if by_group && there.location == locations.of_node(vertex.node).location {
                    self.arrive(edge.to, position);
                } else if there.by_interface && edge.bundle != BundleId::NONE {
                    for &member in names.members(edge.bundle) {
                        self.arrive(edge.to, product.step(position, locations.interface_symbol(there, member)));
                    }
                } else {
                    self.arrive(edge.to, product.step(position, there.symbol));
                }
            }
            // The lists of visits are searched one by one, which suits only short ones.
            if self.visits.len() > 1024 + 16 * graph.vertices.len() {
                return false;
            }
        }
        product.check().is_ok()
    }

    #[inline(always)]
    fn arrive(&mut self, vertex: VertexId, position: Position) {
        let last = self.last_visit[vertex.index()];
        let mut link = last;
        while let Some(visit) = self.visits.get(link as usize) {
            if visit.position == position {
                return;
            }
            link = visit.previous;
        }
        self.last_visit[vertex.index()] = narrow(self.visits.len());
        self.visits.push(Visit { vertex, position, previous: last });
    }
}

/// Each as a bit. `None` if one does not fit, or if a hop's symbol depends on its interface.
#[inline(always)]
fn symbols_of(graph: &Graph, locations: &LocationTable) -> Option<u64> {
    let mut symbols = 0;
    for vertex in &graph.vertices {
        let hop = locations.of_node(vertex.node);
        if hop.by_interface {
            return None;
        }
        symbols |= 1u64.checked_shl(hop.symbol.0)?;
    }
    Some(symbols)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::sort::Sort;
    use crate::verify::compiled::Compiled;
    use crate::verify::testing::{Fixture, fixture};

    #[test]
    fn each_kind_of_path_is_met_until_the_walk_is_stopped() {
        let spec = "intent i := via('x'), via('y|e2')";
        let Fixture { names, class, decider } = fixture(spec, Granularity::Interface, "a x y@e1@e2, a drop", "a");
        let mut compiled = Compiled::default();
        let product = compiled.intent(&decider.program, &decider.locations, 0).ok().unwrap();
        let mut walk = |take: &mut dyn FnMut(&[u32]) -> bool| {
            Walker::default().all_paths(product, &decider.locations, &names, &class.before, take)
        };
        let mut met = Vec::new();
        assert!(walk(&mut |accepting| {
            met.push(accepting.to_vec());
            true
        }));
        met.order();
        assert_eq!(met, [vec![0], vec![1], vec![1, 2]]);
        assert!(!walk(&mut |accepting| accepting != [1, 2]));
    }
}
