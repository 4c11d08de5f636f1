//! One record of the authors' format, parsed straight into a flow class. This is the hot loop.

use std::ops::Range;

use super::extensions::{MARKS, marked_steps};
use super::keys::traffic;
use super::known_edges::{KnownEdges, OutEdge};
use super::once::{once, twice};
use super::spellings::Spellings;
use crate::input::json::{Cursor, Stop, same_bytes};
use crate::input::near_miss::{is_misspelt_drop, is_misspelt_keys};
use crate::network::{
    BundleId, Edge, Flags, FlowClass, Graph, InterfaceId, MarkedStep, Names, NodeId, Side, Sides, VertexId,
};

/// The graphs of a change's record, and of a snapshot's.
pub const CHANGE: &[&str] = &["graphBefore", "graphAfter"];
pub const SNAPSHOT: &[&str] = &["graph"];
pub const KEYS: &str = "ipTrafficKeys";
const GRAPH_FIELDS: [&str; 3] = ["nodeToOutEdgesMap", "sourceNodes", "sinkNodes"];

/// What the parser knows of a node, valid while `record` is the current one.
#[derive(Clone, Copy, Default)]
struct Seen {
    record: u64,
    vertex: VertexId,
    /// The last graph in which it had an entry, and the last entry in which it was a next hop.
    graph: u64,
    entry: u64,
}

impl Seen {
    /// Gives the node a vertex, if this record has not yet.
    #[inline(always)]
    fn enter(&mut self, record: u64, node: NodeId, graph: &mut Graph) {
        if self.record != record {
            self.record = record;
            self.vertex = graph.add_vertex(node);
        }
    }
}

#[derive(Default)]
pub struct RecordParser {
    nodes: Spellings<b'"'>,
    bundles: Spellings<b']'>,
    known_edges: KnownEdges,
    seen: Vec<Seen>,
    /// Records, graphs and entries are numbered by one clock, so that `seen` is never cleared.
    clock: u64,
    record: u64,
    members: Vec<InterfaceId>,
    /// Whether the last record's traffic keys were all read.
    pub keys_read: bool,
}

impl RecordParser {
    /// Fills `class`, and leaves it unsealed. A snapshot's one graph goes in `before`.
    #[cfg_attr(small_build, optimize(speed))]
    pub fn parse(
        &mut self,
        cursor: &mut Cursor,
        graphs: &[&str],
        names: &mut Names,
        class: &mut FlowClass,
    ) -> Result<(), Stop> {
        class.clear();
        self.record = self.tick();
        self.keys_read = false;
        let mut found = Sides::<bool>::default();
        let mut first: Option<(Side, Range<usize>)> = None;
        let mut misspelt_keys = None;
        let mut marked = Sides::<Vec<MarkedStep>>::default();
        cursor.object("a flow class, which is an object", |cursor, key| {
            if key.is(KEYS) {
                once(cursor, &mut self.keys_read, KEYS)?;
                self.keys_read = false;
                traffic(cursor, names, &mut class.keys)?;
                self.keys_read = true;
                return Ok(());
            }
            let Some((side, name)) = Side::BOTH.into_iter().zip(graphs).find(|(_, name)| key.is(name)) else {
                if is_misspelt_keys(&key.text()) {
                    misspelt_keys = Some(key);
                }
                return cursor.value().map(drop);
            };
            once(cursor, &mut found[side], name)?;
            cursor.peek()?;
            let start = cursor.at;
            let Some((_, earlier)) = &first else {
                marked.before = self.graph(cursor, names, &mut class.before)?;
                first = Some((side, start..cursor.at));
                return Ok(());
            };
            let next = cursor.bytes.get(start..start + earlier.len());
            class.same = next.is_some_and(|next| same_bytes(next, &cursor.bytes[earlier.clone()]));
            if class.same {
                cursor.at += earlier.len();
                return Ok(());
            }
            // Both graphs number their vertices alike, so equal graphs come out identical.
            for vertex in &class.before.vertices {
                class.after.add_vertex(vertex.node);
            }
            marked.after = self.graph(cursor, names, &mut class.after)?;
            Ok(())
        })?;
        if let Some((_, name)) = Side::BOTH.into_iter().zip(graphs).find(|&(side, _)| !found[side]) {
            return Err(cursor.bad(format_args!("`{name}` is missing from the record that ends")));
        }
        class.before.mark_steps(&marked.before).map_err(|error| cursor.bad(error))?;
        class.after.mark_steps(&marked.after).map_err(|error| cursor.bad(error))?;
        if let Some(key) = misspelt_keys
            && !self.keys_read
        {
            return Err(cursor.bad(format_args!("`{:.40}` should be `{KEYS}` in the record that ends", key.text())));
        }
        if matches!(first, Some((Side::After, _))) && !class.same {
            std::mem::swap(&mut class.before, &mut class.after);
        }
        Ok(())
    }

    fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    /// Gives the graph's marks, which would upset the numbering of vertices if they were set now.
    #[cfg_attr(small_build, optimize(speed))]
    fn graph(&mut self, cursor: &mut Cursor, names: &mut Names, graph: &mut Graph) -> Result<Vec<MarkedStep>, Stop> {
        let mut found = [false; 3];
        let mut marked = Vec::new();
        cursor.object("a graph, which is an object", |cursor, key| {
            let Some(field) = GRAPH_FIELDS.iter().position(|name| key.is(name)) else {
                if !key.is(MARKS) {
                    return cursor.value().map(drop);
                }
                marked.extend(marked_steps(cursor, names, |cursor, names| {
                    Ok(self.vertex(cursor, names, graph)?.1.vertex)
                })?);
                return Ok(());
            };
            once(cursor, &mut found[field], GRAPH_FIELDS[field])?;
            let marks = match field {
                0 => return self.edges(cursor, names, graph),
                1 => Flags::SOURCE,
                _ => Flags::SINK,
            };
            cursor.array("a list of nodes", |cursor| {
                let vertex = self.vertex(cursor, names, graph)?.1.vertex;
                graph.flag(vertex, marks);
                Ok(())
            })
        })?;
        match GRAPH_FIELDS.iter().zip(found).find(|(_, found)| !found) {
            Some((name, _)) => Err(cursor.bad(format_args!("`{name}` is missing from the graph that ends"))),
            None => Ok(marked),
        }
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn edges(&mut self, cursor: &mut Cursor, names: &mut Names, graph: &mut Graph) -> Result<(), Stop> {
        let this_graph = self.tick();
        let mut more_nodes = cursor.open(b'{', b'}', "an object of nodes")?;
        while more_nodes {
            let (node, seen) = self.vertex(cursor, names, graph)?;
            if std::mem::replace(&mut seen.graph, this_graph) == this_graph {
                return Err(twice(cursor, names.node_name(node)));
            }
            let from = seen.vertex;
            cursor.expect(b':', "`:`")?;
            if let Some(known) = self.known_edges.get(node, cursor.rest()) {
                cursor.at += known.text.len();
                for &OutEdge { to, bundle } in &known.edges {
                    let seen = &mut self.seen[to.index()];
                    seen.enter(self.record, to, graph);
                    graph.edges.push(Edge { from, to: seen.vertex, bundle });
                }
            } else {
                let (start, first_edge) = (cursor.at, graph.edges.len());
                self.next_hops(cursor, names, graph, from)?;
                let out_edge = |edge: &Edge| OutEdge { to: graph.vertex(edge.to).node, bundle: edge.bundle };
                let edges = graph.edges[first_edge..].iter().map(out_edge);
                self.known_edges.insert(node, &cursor.bytes[start..cursor.at], edges);
            }
            more_nodes = cursor.has_next(b'}')?;
        }
        Ok(())
    }

    #[inline(always)]
    fn next_hops(
        &mut self,
        cursor: &mut Cursor,
        names: &mut Names,
        graph: &mut Graph,
        from: VertexId,
    ) -> Result<(), Stop> {
        let this_entry = self.tick();
        let mut more_hops = cursor.open(b'{', b'}', "an object of next hops")?;
        if more_hops && graph.vertex(from).node == NodeId::DROP {
            return Err(cursor.bad("`drop` has an edge out of it; if it is a router, rename it"));
        }
        while more_hops {
            let (node, seen) = self.vertex(cursor, names, graph)?;
            if std::mem::replace(&mut seen.entry, this_entry) == this_entry {
                return Err(twice(cursor, names.node_name(node)));
            }
            let to = seen.vertex;
            cursor.expect(b':', "`:`")?;
            graph.edges.push(Edge { from, to, bundle: self.bundle(cursor, names)? });
            more_hops = cursor.has_next(b'}')?;
        }
        Ok(())
    }

    /// Reads a node's name.
    #[inline(always)]
    fn vertex(
        &mut self,
        cursor: &mut Cursor,
        names: &mut Names,
        graph: &mut Graph,
    ) -> Result<(NodeId, &mut Seen), Stop> {
        cursor.expect(b'"', "a node's name in double quotes")?;
        let node = match self.nodes.get(cursor.rest()) {
            Some((node, length)) => {
                cursor.at += length;
                NodeId(node)
            }
            None => self.new_node(cursor, names)?,
        };
        let seen = &mut self.seen[node.index()];
        seen.enter(self.record, node, graph);
        Ok((node, seen))
    }

    #[cold]
    fn new_node(&mut self, cursor: &mut Cursor, names: &mut Names) -> Result<NodeId, Stop> {
        let start = cursor.at;
        cursor.at -= 1;
        let name = cursor.string("")?.text();
        if name.is_empty() {
            return Err(cursor.bad("a node has an empty name"));
        }
        if is_misspelt_drop(&name) {
            return Err(
                cursor.bad(format_args!("\"{name}\" is not taken for a router; dropped traffic goes to \"drop\""))
            );
        }
        let node = names.node(&name).map_err(|error| cursor.bad(error))?;
        self.nodes.insert(&cursor.bytes[start..cursor.at], node.0);
        self.seen.resize(names.node_count(), Seen::default());
        Ok(node)
    }

    #[inline(always)]
    fn bundle(&mut self, cursor: &mut Cursor, names: &mut Names) -> Result<BundleId, Stop> {
        if !cursor.open(b'[', b']', "a list of interfaces")? {
            return Ok(BundleId::NONE);
        }
        let Some((bundle, length)) = self.bundles.get(cursor.rest()) else { return self.new_bundle(cursor, names) };
        cursor.at += length;
        Ok(BundleId(bundle))
    }

    /// Reads a list from its first item on.
    #[inline(never)]
    #[cfg_attr(small_build, optimize(speed))]
    fn new_bundle(&mut self, cursor: &mut Cursor, names: &mut Names) -> Result<BundleId, Stop> {
        let start = cursor.at;
        self.members.clear();
        while self.members.is_empty() || cursor.has_next(b']')? {
            let name = cursor.string("an interface's name")?.text();
            self.members.push(names.interface(&name).map_err(|error| cursor.bad(error))?);
        }
        let bundle = names.bundle(&mut self.members);
        self.bundles.insert(&cursor.bytes[start..cursor.at], bundle.0);
        Ok(bundle)
    }
}
