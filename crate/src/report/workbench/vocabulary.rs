//! The names that occur in a run, for completion and filters.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::network::{DROP, Database, GROUP, split_node};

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
    let values = |column| {
        BTreeSet::from_iter(database.devices().filter_map(|device| database.value(device, column)))
            .into_iter()
            .map(str::to_owned)
    };
    let in_paths = nodes.iter().filter(|node| *node != DROP).map(|node| split_node(node).0);
    let attribute = |(column, name): (usize, &String)| Attribute {
        name: name.clone(),
        values: values(column).take(LISTED_VALUES).collect(),
    };
    Vocabulary {
        devices: BTreeSet::from_iter(
            in_paths.chain(database.devices().map(|device| database.name(device))).map(str::to_owned),
        ),
        groups: database.column(GROUP).into_iter().flat_map(values).collect(),
        attributes: database.columns().iter().enumerate().map(attribute).collect(),
    }
}
