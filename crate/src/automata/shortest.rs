//! The shortest words, by a best-first search whose estimate is exact. It never strays, so `k` words
//! cost about `k` times their length times the branching, however many words there are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arc::{StateId, Symbol};
use super::dfa::Dfa;

/// A prefix of a word, or with no state, a whole word.
#[derive(Clone, Copy)]
struct Prefix {
    parent: usize,
    symbol: Symbol,
    length: u32,
    state: Option<StateId>,
}

impl Dfa {
    /// Calls `take` with up to `limit` words, shortest first, for as long as it returns true. The order
    /// depends on the language and on `rank` alone, not on how states or symbols are numbered.
    pub fn shortest(&self, limit: usize, rank: impl Fn(Symbol) -> u32, mut take: impl FnMut(&[Symbol]) -> bool) {
        if self.is_empty() {
            return;
        }
        let distances = self.distances(self.postorder());
        let mut prefixes = Vec::with_capacity(128);
        prefixes.push(Prefix { parent: 0, symbol: Symbol(0), length: 0, state: Some(StateId(0)) });
        // Among equally promising prefixes the newest goes first, which finishes a word at once.
        let mut frontier = BinaryHeap::with_capacity(64);
        frontier.push((Reverse(distances[0]), 0));
        let (mut choices, mut word) = (Vec::new(), Vec::new());
        let mut wanted = limit;
        while wanted > 0
            && let Some((_, at)) = frontier.pop()
        {
            let prefix: Prefix = prefixes[at];
            let Some(state) = prefix.state else {
                word.clear();
                let chain = std::iter::successors(Some(prefix), |link| Some(prefixes[link.parent]));
                word.extend(chain.take(prefix.length as usize).map(|link| link.symbol));
                word.reverse();
                wanted = if take(&word) { wanted - 1 } else { 0 };
                continue;
            };
            // Each choice that is followed gives a word, so only the best few can ever be.
            choices.clear();
            for arc in self.arcs(state) {
                for symbol in arc.label.symbols() {
                    let choice = (distances[arc.to.index()], rank(symbol), symbol, arc.to);
                    if choices.get(wanted - 1).is_none_or(|worst| choice < *worst) {
                        choices.truncate(wanted - 1);
                        choices.insert(choices.partition_point(|better| *better < choice), choice);
                    }
                }
            }
            let length = prefix.length + 1;
            for &(distance, _, symbol, to) in choices.iter().rev() {
                frontier.push((Reverse(length + distance), prefixes.len()));
                prefixes.push(Prefix { parent: at, symbol, length, state: Some(to) });
            }
            if self.is_final(state) {
                frontier.push((Reverse(prefix.length), prefixes.len()));
                prefixes.push(Prefix { state: None, ..prefix });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::automata::testing::words;

    #[test]
    fn words_come_shortest_first_and_then_by_rank() {
        let mut found = Vec::new();
        words(&["aaa", "a", "b", "cc"]).shortest(
            3,
            |symbol| 9 - symbol.0,
            |word| {
                found.push(word.iter().map(|symbol| symbol.0).collect::<Vec<_>>());
                true
            },
        );
        assert_eq!(found, [vec![1], vec![0], vec![2, 2]]);
    }
}
