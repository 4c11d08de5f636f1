//! Names a group in place of its devices, where all of them are meant.

use crate::network::{Database, DeviceId, GROUP, split_node};
use crate::util::intern::{Map, Set};
use crate::verify::Name;

pub struct Groups<'a> {
    database: &'a Database,
    column: Option<usize>,
    sizes: Map<&'a str, usize>,
}

impl<'a> Groups<'a> {
    pub fn new(database: &'a Database) -> Self {
        let column = database.column(GROUP);
        let mut sizes = Map::default();
        for group in database.devices().filter_map(|device| database.value(device, column?)) {
            *sizes.entry(group).or_default() += 1;
        }
        Self { database, column, sizes }
    }

    fn membership(&self, node: &str) -> Option<(&'a str, DeviceId)> {
        let device = self.database.find(split_node(node).0)?;
        Some((self.database.value(device, self.column?)?, device))
    }

    /// For each node, its group, if that has several devices and all are among the nodes.
    pub fn whole(&self, nodes: &[Name]) -> Vec<Option<&'a str>> {
        let mut present = Map::<&str, usize>::default();
        let members: Set<_> = nodes.iter().filter_map(|node| self.membership(node)).collect();
        for (group, _) in members {
            *present.entry(group).or_default() += 1;
        }
        let is_whole = |group: &&str| present[group] > 1 && present[group] == self.sizes[group];
        nodes.iter().map(|node| self.membership(node).map(|(group, _)| group).filter(is_whole)).collect()
    }

    /// `say` words a group.
    pub fn named(&self, nodes: &[Name], say: impl Fn(&str) -> String) -> Vec<String> {
        let mut said = Set::default();
        let mut words = Vec::new();
        for (node, group) in nodes.iter().zip(self.whole(nodes)) {
            match group {
                None => words.push(node.to_string()),
                Some(group) if said.insert(group) => words.push(say(group)),
                Some(_) => {}
            }
        }
        words
    }
}
