//! Tells whether a class has just the paths of the one before it, so that its decision stands for both.
//! Routing tables abound in such classes: a subnet, its gateway's address, and the subnets beside it.

use super::locations::LocationTable;
use super::marks::are_idle;
use super::selector::Selection;
use crate::network::{FlowClass, Graph, Names, Sides};

/// Below this many edges, deciding a class costs little more than remembering it.
const MIN_EDGES: usize = if cfg!(test) { 1 } else { 200 };

/// All that the decision on a changed class rests on, but for its marks and its guards.
pub struct Basis {
    graphs: Sides<Graph>,
    one_sided: bool,
    /// An alphabet is of use only until new symbol classes come.
    symbols: u32,
}

impl Basis {
    /// `None` if the class is not worth remembering, or its marks may have had a part in its decision.
    pub fn of(locations: &LocationTable, names: &Names, class: &FlowClass) -> Option<Self> {
        if class.same || class.before.edges.len() < MIN_EDGES || !are_idle(locations, names, class) {
            return None;
        }
        let symbols = locations.matcher.classes().end;
        Some(Self { graphs: class.sides().map(Graph::clone), one_sided: class.one_sided, symbols })
    }

    pub fn is_repeated_by(&self, locations: &LocationTable, names: &Names, class: &FlowClass) -> bool {
        !class.same
            && self.one_sided == class.one_sided
            && self.symbols == locations.matcher.classes().end
            && class.sides().iter().all(|(side, graph)| graph.has_same_paths(&self.graphs[side]))
            && are_idle(locations, names, class)
    }
}

/// Whether the guards make the same of two classes.
pub fn select_alike(one: &Selection, other: &Selection) -> bool {
    let fields = |selection: &Selection| Vec::from_iter(selection.unknown_fields.iter().map(|field| field.name));
    one.ways == other.ways && fields(one) == fields(other)
}
