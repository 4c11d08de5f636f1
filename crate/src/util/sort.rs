//! Stable sorting that costs little code.
//!
//! The standard library's sorts take some 4 KB of WebAssembly for each type and comparison, which would be
//! a tenth of the page. So there, short slices get an insertion sort, and long ones share one sort of their
//! positions. Natively these are the standard library's own.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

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

#[allow(clippy::disallowed_methods, reason = "this is the one place")]
impl<T> Sort<T> for [T] {
    #[inline]
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        // Most lists are short, and in order already.
        if self.is_sorted_by(|a, b| compare(a, b).is_le()) {
            return;
        }
        if cfg!(target_arch = "wasm32") { sort_in_little_code(self, compare) } else { self.sort_by(compare) }
    }
}

#[inline]
fn sort_in_little_code<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    if items.len() > SHORT {
        let swaps = sorting_swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
        for (here, there) in swaps.into_iter().enumerate() {
            items.swap(here, there);
        }
        return;
    }
    for mut at in 1..items.len() {
        while at > 0 && compare(&items[at - 1], &items[at]).is_gt() {
            items.swap(at - 1, at);
            at -= 1;
        }
    }
}

/// For each position in turn, the one to swap it with.
#[inline(never)]
#[allow(clippy::disallowed_methods, reason = "this is the sort that all share")]
fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut swaps: Vec<usize> = (0..length).collect();
    let mut item_at = swaps.clone();
    let mut place_of = swaps.clone();
    swaps.sort_by(|&a, &b| compare(a, b));
    for (here, wanted) in swaps.iter_mut().enumerate() {
        let there = place_of[*wanted];
        place_of[item_at[here]] = there;
        item_at[there] = item_at[here];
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

/// The same for a map.
pub fn sorted_map<K: Ord, V>(items: impl IntoIterator<Item = (K, V)>) -> BTreeMap<K, V> {
    let mut map = BTreeMap::new();
    map.extend(items);
    map
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::tests::generate::for_all;

    #[test]
    fn it_is_the_stable_sort() {
        for_all(300, prop::collection::vec((0..20u8, any::<u16>()), 0..120), |mut items| {
            let mut expected = items.clone();
            expected.order_by_key(|item| item.0);
            sort_in_little_code(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        });
    }
}
