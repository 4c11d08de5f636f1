//! Joins two snapshots by traffic key. A class is the keys that lie in the same records on both
//! sides, in order of first appearance.

use crate::network::{FlowClass, Side, Store, TrafficKey};
use crate::util::id::narrow;
use crate::util::intern::Map;

/// A list of records, as the position of its last link.
type List = Option<u32>;

#[derive(Default)]
pub struct Join {
    records: Store,
    /// Each link holds a record and the list before it. Equal lists share their links.
    links: Vec<(usize, List)>,
    /// A record with no keys is filed under the key with no fields.
    slots: Map<TrafficKey, usize>,
    lists: Vec<(TrafficKey, [List; 2])>,
    /// Whether some traffic of that side is unknown, so that a key's absence proves nothing.
    incomplete: [bool; 2],
}

impl Join {
    /// Adds a record whose paths are in `before`. All of the before side must come first.
    pub fn add(&mut self, side: Side, record: &mut FlowClass) {
        let mut keys = std::mem::take(&mut record.keys);
        if keys.is_empty() {
            self.incomplete[side as usize] |= record.flaw.is_some();
            keys.push(TrafficKey::default());
        }
        record.same = true;
        record.seal();
        let position = self.records.len();
        self.records.push(record);
        let mut extended: Map<List, List> = Map::default();
        for key in keys {
            let slot = *self.slots.entry(key).or_insert_with(|| {
                self.lists.push((key, [None; 2]));
                self.lists.len() - 1
            });
            let list = &mut self.lists[slot].1[side as usize];
            if list.is_none_or(|last| self.links[last as usize].0 != position) {
                *list = *extended.entry(*list).or_insert_with(|| {
                    self.links.push((position, *list));
                    Some(narrow(self.links.len() - 1))
                });
            }
        }
    }

    pub fn mark_incomplete(&mut self, side: Side) {
        self.incomplete[side as usize] = true;
    }

    /// Gives `take` each class, unsealed, for as long as it returns true.
    pub fn classes(&self, mut take: impl FnMut(&mut FlowClass) -> bool) {
        let class = &mut FlowClass::default();
        let mut numbers: Map<[List; 2], usize> = Map::default();
        let mut groups: Vec<([List; 2], Vec<TrafficKey>)> = Vec::new();
        for &(key, lists) in &self.lists {
            let number = *numbers.entry(lists).or_insert_with(|| {
                groups.push((lists, Vec::new()));
                groups.len() - 1
            });
            groups[number].1.extend(Some(key).filter(|key| *key != TrafficKey::default()));
        }
        let mut record = FlowClass::default();
        for (lists, keys) in groups {
            class.clear();
            class.keys = keys;
            for side in [Side::Before, Side::After] {
                self.fill(class, side, lists[side as usize], &mut record);
            }
            if !take(class) {
                return;
            }
        }
    }

    fn fill(&self, class: &mut FlowClass, side: Side, list: List, record: &mut FlowClass) {
        let link = |list: List| Some(self.links[list? as usize]);
        let mut count = 0;
        for (position, _) in std::iter::successors(link(list), |&(_, earlier)| link(earlier)) {
            self.records.load(position, record);
            class.flaw = class.flaw.take().or(record.flaw.take());
            if side == Side::Before { &mut class.before } else { &mut class.after }.add_graph(&record.before);
            count += 1;
        }
        class.one_sided |= count == 0;
        if count == 0 && self.incomplete[side as usize] {
            class.flaw.get_or_insert(format!("its traffic is not in what could be read of the {side} snapshot"));
        }
        if count > 1 && class.keys.is_empty() {
            class
                .flaw
                .get_or_insert(format!("{count} records of the {side} snapshot have no traffic keys to be joined by"));
        }
    }
}
