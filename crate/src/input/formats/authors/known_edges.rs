//! The edges that each node had in the last graph that listed it, and their text.
//!
//! A router sends most destinations the same few ways, so its next hops recur word for word. One comparison then
//! stands for a lookup of each name and bundle. As with spellings, only text that was read without error is entered.

use crate::input::json::same_bytes;
use crate::network::{BundleId, NodeId};

/// When it holds this much text it starts afresh.
const MAX_BYTES: usize = 16 << 20;
/// Remembering has its cost. If under a third of so many lookups find anything, it pauses for many more.
const TRIAL_LOOKUPS: u32 = 1 << 12;
const PAUSED_LOOKUPS: u32 = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OutEdge {
    pub to: NodeId,
    pub bundle: BundleId,
}

#[derive(Clone, Default)]
pub struct OutEdges {
    /// Through the closing brace. Empty until the node is entered.
    pub text: Vec<u8>,
    pub edges: Vec<OutEdge>,
}

#[derive(Default)]
pub struct KnownEdges {
    by_node: Vec<OutEdges>,
    bytes: usize,
    /// Of the trial that is under way.
    lookups: u32,
    hits: u32,
    /// The lookups until the next trial.
    pause: u32,
}

impl KnownEdges {
    /// The node's edges, if `text` starts with them.
    #[inline(always)]
    pub fn get(&mut self, node: NodeId, text: &[u8]) -> Option<&OutEdges> {
        if self.pause > 0 {
            self.pause -= 1;
            return None;
        }
        self.lookups += 1;
        if self.lookups == TRIAL_LOOKUPS {
            self.end_trial();
        }
        let known = self.by_node.get(node.index())?;
        if known.text.is_empty() || !same_bytes(text.get(..known.text.len())?, &known.text) {
            return None;
        }
        self.hits += 1;
        Some(known)
    }

    #[inline(always)]
    pub fn insert(&mut self, node: NodeId, text: &[u8], edges: impl Iterator<Item = OutEdge>) {
        if self.pause > 0 {
            return;
        }
        if self.by_node.len() <= node.index() {
            self.by_node.resize(node.index() + 1, OutEdges::default());
        }
        let known = &mut self.by_node[node.index()];
        self.bytes += text.len().saturating_sub(known.text.capacity());
        known.text.clear();
        known.text.extend_from_slice(text);
        known.edges.clear();
        known.edges.extend(edges);
        if self.bytes > MAX_BYTES {
            *self = Self::default();
        }
    }

    fn end_trial(&mut self) {
        if self.hits < TRIAL_LOOKUPS / 3 {
            self.pause = PAUSED_LOOKUPS;
        }
        self.lookups = 0;
        self.hits = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDGE: OutEdge = OutEdge { to: NodeId(7), bundle: BundleId::NONE };
    const TEXT: &[u8] = br#"{"b":[]}"#;

    fn with_one_node() -> KnownEdges {
        let mut known = KnownEdges::default();
        known.insert(NodeId(3), TEXT, [EDGE].into_iter());
        known
    }

    #[test]
    fn only_the_whole_text_of_the_same_node_is_found() {
        let mut known = with_one_node();
        assert_eq!(known.get(NodeId(3), br#"{"b":[]},"c""#).unwrap().edges, [EDGE]);
        for text in [r#"{"b":[]"#, r#"{"b":[],"c":[]}"#, r#"{"c":[]}"#] {
            assert!(known.get(NodeId(3), text.as_bytes()).is_none(), "{text}");
        }
        assert!(known.get(NodeId(2), TEXT).is_none() && known.get(NodeId(4), TEXT).is_none());
    }

    #[test]
    fn it_pauses_where_little_recurs_and_then_tries_again() {
        let mut known = with_one_node();
        assert!((0..2 * TRIAL_LOOKUPS).all(|_| known.get(NodeId(3), TEXT).is_some()));
        assert!((0..TRIAL_LOOKUPS).all(|_| known.get(NodeId(3), b"{}").is_none()));
        assert!((0..PAUSED_LOOKUPS).all(|_| known.get(NodeId(3), TEXT).is_none()));
        assert!(known.get(NodeId(3), TEXT).is_some());
    }
}
