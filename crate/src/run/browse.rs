//! Filters and rows over one worker's classes.

use std::collections::BTreeSet;
use std::rc::Rc;

use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use super::checking::Checking;
use super::error::RunError;
use super::kept::{BrokenSubSpec, Kept};
use crate::input::PartId;
use crate::network::{FlowClass, Names, TrafficKey, parse_prefix};
use crate::report::paths::piece_words;
use crate::report::{ClassPlace, Reading, Traffic};
use crate::util::sort::sorted_set;
use crate::verify::{ClassRef, LocationTable, Status};

const ROW_KEYS: usize = 3;

/// A class is selected if all that is given holds of it.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ClassFilter", optional_fields))]
pub struct Query {
    pub status: Option<Status>,
    /// The `id` of an outcome.
    pub outcome: Option<String>,
    /// The name of a broken sub-spec.
    pub spec: Option<String>,
    /// An address or prefix, or else part of the name of a node, a group or a flow.
    pub search: Option<String>,
    pub place: Option<ClassPlace>,
    /// Whether its paths differ.
    pub changed: Option<bool>,
}

/// Remembers the last query, and the positions that it selected.
#[derive(Default)]
pub struct Browser {
    query: Option<Query>,
    positions: Vec<usize>,
}

impl Browser {
    pub fn select(&mut self, query: Query, kept: &Kept, names: &Names, checking: &Checking, reading: &Reading) {
        if self.query.as_ref() == Some(&query) {
            return;
        }
        let search = query.search.as_deref().and_then(|text| Search::new(text, names, &checking.decider.locations));
        let topic = query.outcome.as_ref().map(|id| checking.topics.iter().find(|topic| topic.id == *id));
        let sub_specs = &checking.decider.program.sub_specs;
        let is_asked =
            |breach: &BrokenSubSpec| query.spec.as_deref() == Some(&*sub_specs[breach.sub_spec.index()].name);
        let mut class = FlowClass::default();
        self.positions.clear();
        for position in 0..kept.store.len() {
            if query.status.is_some_and(|status| status != kept.standing(position).status) {
                continue;
            }
            if query.changed.is_some_and(|changed| changed != kept.standing(position).changed) {
                continue;
            }
            if query.place.is_some() && kept.class_ref(position).map(|at| reading.place(at)) != query.place {
                continue;
            }
            if topic.is_some_and(|topic| topic.is_none_or(|topic| !kept.has_topic(position, topic))) {
                continue;
            }
            if query.spec.is_some() && !kept.breaches(position).iter().any(is_asked) {
                continue;
            }
            if let Some(search) = &search {
                kept.store.load(position, &mut class);
                if !search.finds(&class, names) {
                    continue;
                }
            }
            self.positions.push(position);
        }
        self.query = Some(query);
    }

    pub fn selected(&self, kept: &Kept, part: PartId) -> &[usize] {
        let range = kept.positions(part);
        let first = self.positions.partition_point(|&position| position < range.start);
        let end = self.positions.partition_point(|&position| position < range.end);
        &self.positions[first..end]
    }
}

struct Search {
    /// In lower case.
    text: String,
    prefix: Option<IpNet>,
    is_partial_address: bool,
    /// By node, whether its name or its group's has the text.
    nodes: Vec<bool>,
}

impl Search {
    fn new(text: &str, names: &Names, table: &LocationTable) -> Option<Self> {
        let text = text.trim().to_lowercase();
        if text.is_empty() {
            return None;
        }
        let prefix = parse_prefix(&text);
        let mut nodes = vec![false; names.node_count()];
        if prefix.is_none() {
            for node in table.seen_nodes() {
                let spellings = [names.node_name(node), &table.location(table.of_node(node).location).region];
                nodes[node.index()] = spellings.iter().any(|name| name.to_lowercase().contains(&text));
            }
        }
        let is_partial_address =
            text.contains(['.', ':']) && text.bytes().all(|byte| byte.is_ascii_hexdigit() || b".:/".contains(&byte));
        Some(Self { text, prefix, is_partial_address, nodes })
    }

    fn finds(&self, class: &FlowClass, names: &Names) -> bool {
        class.distinct_graphs().flat_map(|graph| &graph.vertices).any(|vertex| self.nodes[vertex.node.index()])
            || class.keys.iter().any(|key| self.finds_key(key, names))
    }

    fn finds_key(&self, key: &TrafficKey, names: &Names) -> bool {
        let mut addresses = [key.destination, key.source].into_iter().flatten();
        match self.prefix {
            Some(prefix) => addresses.any(|address| address.contains(&prefix) || prefix.contains(&address)),
            None if self.is_partial_address => addresses.any(|address| address.to_string().starts_with(&self.text)),
            None => key.flow.is_some_and(|flow| names.flow_name(flow).to_lowercase().contains(&self.text)),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ClassRow"))]
#[serde(rename_all = "camelCase")]
pub struct Row {
    r#ref: ClassRef,
    #[serde(flatten)]
    place: ClassPlace,
    status: Status,
    /// The first three keys, of `trafficCount`.
    traffic: Vec<Traffic>,
    traffic_count: usize,
    /// Its traffic in words, where the keys are pieces of routes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pieces: Option<String>,
    /// The broken sub-specs.
    specs: BTreeSet<Rc<str>>,
    /// Whether its paths differ.
    changed: bool,
}

pub fn row(
    position: usize,
    kept: &Kept,
    names: &Names,
    checking: &Checking,
    reading: &Reading,
) -> Result<Row, RunError> {
    let at = kept.class_ref(position).ok_or(RunError::NoSuchClass)?;
    let (class, standing) = (kept.load(at)?, kept.standing(position));
    let sub_specs = &checking.decider.program.sub_specs;
    Ok(Row {
        r#ref: at,
        place: reading.place(at),
        status: standing.status,
        traffic: class.keys.iter().take(ROW_KEYS).map(|key| Traffic::new(key, names)).collect(),
        traffic_count: class.keys.len(),
        pieces: piece_words(&class.keys, names, ROW_KEYS),
        specs: sorted_set(kept.breaches(position).iter().map(|breach| sub_specs[breach.sub_spec.index()].name.clone())),
        changed: standing.changed,
    })
}
