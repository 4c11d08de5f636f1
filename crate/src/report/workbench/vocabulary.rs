//! The names that occur in a run, for completion and filters.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::network::{DROP, Database, GROUP, split_node};
use crate::util::sort::sorted_set;

const LISTED_VALUES: usize = 1000;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Vocabulary {
    devices: BTreeSet<String>,
    groups: Vec<String>,
    attributes: Vec<Attribute>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Attribute {
    name: String,
    values: Vec<String>,
}

pub fn vocabulary(nodes: &BTreeSet<String>, database: &Database) -> Vocabulary {
    let mut values = vec![BTreeSet::new(); database.columns().len()];
    for device in database.devices() {
        for (column, value) in database.attributes(device) {
            if value.is_several() {
                // Its first spelling is the whole list, and the rest are its items.
                values[column].extend(value.spellings().skip(1));
            } else {
                values[column].extend(value.spellings().next());
            }
        }
    }
    let listed = |column: usize, most: usize| values[column].iter().take(most).map(|&value| value.to_owned()).collect();
    let in_paths = nodes.iter().filter(|node| *node != DROP).map(|node| split_node(node).0);
    let attribute =
        |(column, name): (usize, &String)| Attribute { name: name.clone(), values: listed(column, LISTED_VALUES) };
    Vocabulary {
        devices: sorted_set(in_paths.chain(database.devices().map(|device| database.name(device))).map(str::to_owned)),
        groups: database.column(GROUP).map_or(Vec::new(), |column| listed(column, usize::MAX)),
        attributes: database.columns().iter().enumerate().map(attribute).collect(),
    }
}
