//! Flow classes packed as variable-length integers, so that a million fit in a browser tab.
//!
//! Blocks are never grown, because doubling a large buffer would need its size three times over.

use std::net::IpAddr;

use ipnet::IpNet;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::field::FIELDS;
use super::field_value::Value;
use super::{BundleId, Edge, Flags, FlowClass, FlowId, Graph, MarksId, NodeId, TrafficKey, Vertex, VertexId};
use crate::util::id::narrow;

/// A snapshot may be thousands of small files, each with a store.
const FIRST_BLOCK_BYTES: usize = 1 << 10;
const BLOCK_BYTES: usize = 1 << 20;
/// Set in the byte of a vertex's flags if its marks follow.
const HAS_MARKS: u8 = 0x80;

#[derive(Default, Serialize, Deserialize)]
pub struct Store {
    blocks: Vec<ByteBuf>,
    /// Each class's block, and its start there.
    places: Vec<(u32, u32)>,
    #[serde(skip)]
    packed: Packer,
}

impl Store {
    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Appends a sealed class.
    pub fn push(&mut self, class: &FlowClass) {
        self.packed.0.clear();
        self.packed.class(class);
        let bytes = &self.packed.0;
        if self.blocks.last().is_none_or(|block| block.capacity() - block.len() < bytes.len()) {
            let room = BLOCK_BYTES.min(FIRST_BLOCK_BYTES << self.blocks.len().min(16));
            self.blocks.push(ByteBuf::with_capacity(room.max(bytes.len())));
        }
        let last = self.blocks.len() - 1;
        self.places.push((narrow(last), narrow(self.blocks[last].len())));
        self.blocks[last].extend_from_slice(bytes);
    }

    /// Overwrites `class` with the one at `position`.
    pub fn load(&self, position: usize, class: &mut FlowClass) {
        let (block, start) = self.places[position];
        Unpacker(&self.blocks[block as usize][start as usize..]).class(class);
    }
}

#[derive(Default)]
struct Packer(Vec<u8>);

impl Packer {
    #[inline]
    fn number(&mut self, mut value: u32) {
        while value >= 0x80 {
            self.0.push(value.to_le_bytes()[0] | 0x80);
            value >>= 7;
        }
        self.0.push(value.to_le_bytes()[0]);
    }

    fn optional(&mut self, value: Option<u32>) {
        self.0.push(value.is_some().into());
        if let Some(value) = value {
            self.number(value);
        }
    }

    /// The number of address bytes, then the length and the bytes.
    fn prefix(&mut self, prefix: Option<IpNet>) {
        match prefix {
            None => self.0.push(0),
            Some(IpNet::V4(net)) => {
                self.0.extend([4, net.prefix_len()]);
                self.0.extend(net.addr().octets());
            }
            Some(IpNet::V6(net)) => {
                self.0.extend([16, net.prefix_len()]);
                self.0.extend(net.addr().octets());
            }
        }
    }

    /// All but the destination. A byte says of each field whether it is absent, a prefix or numbers.
    fn other_fields(&mut self, key: &TrafficKey) {
        for field in &FIELDS[1..] {
            match (field.get)(key) {
                None => self.0.push(0),
                Some(Value::Prefix(prefix)) => {
                    self.0.push(1);
                    self.prefix(Some(prefix));
                }
                Some(Value::Numbers { first, last }) => {
                    self.0.push(2);
                    self.number(first);
                    self.number(last - first);
                }
            }
        }
        self.optional(key.flow.map(|flow| flow.0));
        self.number(key.longer_routes);
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn graph(&mut self, graph: &Graph) {
        self.0.push(graph.has_cycle.into());
        self.number(narrow(graph.vertices.len()));
        for id in graph.ids() {
            let (vertex, edges) = (graph.vertex(id), graph.edges_from(id));
            self.number(vertex.node.0);
            let has_marks = vertex.marks != MarksId::NONE;
            self.0.push(vertex.flags.0 | if has_marks { HAS_MARKS } else { 0 });
            if has_marks {
                self.number(vertex.marks.0);
            }
            self.number(narrow(edges.len()));
            for edge in edges {
                self.number(edge.to.0);
                self.number(edge.bundle.0);
            }
        }
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn class(&mut self, class: &FlowClass) {
        self.0.extend([u8::from(class.same), u8::from(class.one_sided)]);
        self.optional(class.flaw.as_ref().map(|flaw| narrow(flaw.len())));
        self.0.extend(class.flaw.iter().flat_map(|flaw| flaw.bytes()));
        self.number(narrow(class.keys.len()));
        // Keys in a row mostly differ in their destination alone.
        let mut previous = TrafficKey::default();
        for key in &class.keys {
            let differs = TrafficKey { destination: key.destination, ..previous } != *key;
            self.prefix(key.destination);
            self.0.push(differs.into());
            if differs {
                self.other_fields(key);
            }
            previous = *key;
        }
        self.graph(&class.before);
        if !class.same {
            self.graph(&class.after);
        }
    }
}

struct Unpacker<'a>(&'a [u8]);

impl<'a> Unpacker<'a> {
    fn bytes(&mut self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    #[inline(always)]
    fn byte(&mut self) -> u8 {
        let byte = self.0[0];
        self.0 = &self.0[1..];
        byte
    }

    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    fn number(&mut self) -> u32 {
        let (mut value, mut shift) = (0, 0);
        loop {
            let byte = self.byte();
            value |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return value;
            }
            shift += 7;
        }
    }

    fn optional(&mut self) -> Option<u32> {
        (self.byte() != 0).then(|| self.number())
    }

    fn prefix(&mut self) -> Option<IpNet> {
        let size = Some(self.byte()).filter(|&size| size != 0)?;
        let (length, octets) = (self.byte(), self.bytes(size.into()));
        let address = <[u8; 4]>::try_from(octets).map(IpAddr::from).or(<[u8; 16]>::try_from(octets).map(IpAddr::from));
        IpNet::new(address.ok()?, length).ok()
    }

    fn other_fields(&mut self) -> TrafficKey {
        let mut key = TrafficKey::default();
        for field in &FIELDS[1..] {
            let value = match self.byte() {
                0 => None,
                1 => self.prefix().map(Value::Prefix),
                _ => {
                    let first = self.number();
                    Some(Value::Numbers { first, last: first + self.number() })
                }
            };
            if let Some(value) = value {
                (field.set)(&mut key, value);
            }
        }
        TrafficKey { flow: self.optional().map(FlowId), longer_routes: self.number(), ..key }
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn graph(&mut self, graph: &mut Graph) {
        graph.has_cycle = self.byte() != 0;
        graph.bounds.push(0);
        for from in (0..self.number()).map(VertexId) {
            let node = NodeId(self.number());
            let flags = self.byte();
            let marks = if flags & HAS_MARKS == 0 { MarksId::NONE } else { MarksId(self.number()) };
            graph.vertices.push(Vertex { node, flags: Flags(flags & !HAS_MARKS), marks });
            for _ in 0..self.number() {
                graph.edges.push(Edge { from, to: VertexId(self.number()), bundle: BundleId(self.number()) });
            }
            graph.bounds.push(narrow(graph.edges.len()));
        }
    }

    #[cfg_attr(small_build, optimize(speed))]
    fn class(&mut self, class: &mut FlowClass) {
        class.clear();
        class.same = self.byte() != 0;
        class.one_sided = self.byte() != 0;
        class.flaw = self.optional().map(|size| String::from_utf8_lossy(self.bytes(size as usize)).into_owned());
        let mut key = TrafficKey::default();
        for _ in 0..self.number() {
            let destination = self.prefix();
            if self.byte() != 0 {
                key = self.other_fields();
            }
            class.keys.push(TrafficKey { destination, ..key });
        }
        self.graph(&mut class.before);
        if !class.same {
            self.graph(&mut class.after);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_field_of_a_key_comes_back() {
        let mut class = FlowClass::default();
        let mut key = TrafficKey { flow: Some(FlowId(300)), longer_routes: 200, ..TrafficKey::default() };
        for field in &FIELDS {
            field.read(&mut key, field.kind.example()).unwrap();
            class.keys.extend([key, key, TrafficKey::default()]);
        }
        class.seal();
        let (mut store, mut loaded) = (Store::default(), FlowClass::default());
        store.push(&class);
        store.load(0, &mut loaded);
        assert_eq!(loaded.keys, class.keys);
    }
}
