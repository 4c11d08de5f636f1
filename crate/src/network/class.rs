//! A flow class: some traffic, and its paths before and after the change.

use super::seal::Scratch;
use super::{Graph, Side, Sides, TrafficKey};

/// Readers fill one value again and again, so that a class costs no allocation.
#[derive(Clone, Default)]
pub struct FlowClass {
    pub keys: Vec<TrafficKey>,
    pub before: Graph,
    /// Meaningless while `same` is set: read it through [`FlowClass::sides`].
    pub after: Graph,
    /// The two graphs are equal. Graphs that are not may still have the same paths.
    pub same: bool,
    /// Its traffic is in only one of two snapshots.
    pub one_sided: bool,
    /// Why the class could not be read whole. It then has no graphs, and is undecided.
    pub flaw: Option<String>,
    scratch: Scratch,
}

impl FlowClass {
    pub fn clear(&mut self) {
        self.keys.clear();
        self.before.clear();
        self.after.clear();
        self.same = false;
        self.one_sided = false;
        self.flaw = None;
    }

    pub fn sides(&self) -> Sides<&Graph> {
        Sides { before: &self.before, after: if self.same { &self.before } else { &self.after } }
    }

    /// The graph before, and the graph after if that is another.
    pub fn distinct_graphs(&self) -> impl Iterator<Item = &Graph> + Clone {
        [&self.before, &self.after].into_iter().take(if self.same { 1 } else { 2 })
    }

    /// The graph for a reader to fill.
    pub fn graph_mut(&mut self, side: Side) -> &mut Graph {
        match side {
            Side::Before => &mut self.before,
            Side::After => &mut self.after,
        }
    }

    /// Ends the filling of the graphs. A reader that knows them to be equal sets `same` first.
    pub fn seal(&mut self) {
        if self.flaw.is_some() {
            self.before.clear();
            self.same = true;
        }
        self.before.sort_edges(&mut self.scratch.edges);
        if !self.same {
            self.after.sort_edges(&mut self.scratch.edges);
            self.same = self.before == self.after;
        }
        self.before.seal(&mut self.scratch);
        if !self.same {
            self.after.seal(&mut self.scratch);
        }
    }
}
