//! Sorting that costs little code.
//!
//! The standard library's sorts take some 4 KB of WebAssembly for each type and comparison, a tenth of
//! the page's budget in all. Nearly every slice here is short, and an insertion sort suits those.
//! The long ones share one sort of their positions. Both are stable.

use std::cmp::Ordering;
use std::collections::BTreeSet;

const SHORT: usize = 32;

pub trait Sort<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sort<T> for [T] {
    #[inline]
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let swaps = sorting_swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
            return swaps.into_iter().enumerate().for_each(|(here, there)| self.swap(here, there));
        }
        for mut at in 1..self.len() {
            while at > 0 && compare(&self[at - 1], &self[at]).is_gt() {
                self.swap(at - 1, at);
                at -= 1;
            }
        }
    }
}

/// For each position in turn, the one to swap it with.
#[inline(never)]
fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut swaps: Vec<usize> = (0..length).collect();
    // Which item is at each position, and where each item is.
    let (mut items, mut places) = (swaps.clone(), swaps.clone());
    swaps.sort_by(|&a, &b| compare(a, b));
    for (here, wanted) in swaps.iter_mut().enumerate() {
        let there = places[*wanted];
        (places[items[here]], items[there]) = (there, items[here]);
        *wanted = there;
    }
    swaps
}

/// Unlike `collect`, this brings no sort of its own.
pub fn sorted_set<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    set.extend(items);
    set
}
