//! Filters and rows over one worker's classes, and the names that occur in a run.

use std::collections::BTreeSet;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::network::{DROP, Database, FlowClass, GROUP, NodeId, TrafficKey, parse_prefix, split_node};
use crate::report::Reading;
use crate::report::model::ClassPlace;
use crate::report::traffic::Traffic;
use crate::rir::SubSpecId;
use crate::verify::{CauseId, ClassRef, Shard, Status};

const ROW_KEYS: usize = 3;
const LISTED_VALUES: usize = 1000;

#[derive(Clone, Default, PartialEq, Deserialize)]
pub struct Query {
    pub status: Option<Status>,
    pub cause: Option<String>,
    pub spec: Option<String>,
    /// An address or prefix, or else part of the name of a node, a group or a flow.
    pub search: Option<String>,
    pub place: Option<ClassPlace>,
}

/// The positions in the store of the classes that a query selects.
pub fn matching(shard: &Shard, reading: &Reading, query: &Query) -> Vec<usize> {
    let Some(check) = &shard.check else { return Vec::new() };
    let (names, places) = (&shard.reader.names, &check.decider.places);
    let search = query.search.as_deref().unwrap_or_default().trim().to_lowercase();
    let prefix = parse_prefix(&search);
    let mut sought = vec![false; names.node_count()];
    for node in places.seen_nodes().filter(|_| !search.is_empty() && prefix.is_none()) {
        let texts = [names.node_name(node), &places.location(places.place(node).location).region];
        sought[node.index()] = texts.iter().any(|text| text.to_lowercase().contains(&search));
    }
    let is_partial_address =
        search.contains(['.', ':']) && search.bytes().all(|byte| byte.is_ascii_hexdigit() || b".:/".contains(&byte));
    let has_key = |key: &TrafficKey| {
        let mut addresses = [key.destination, key.source].into_iter().flatten();
        match prefix {
            Some(prefix) => addresses.any(|address| address.contains(&prefix) || prefix.contains(&address)),
            None if is_partial_address => addresses.any(|address| address.to_string().starts_with(&search)),
            None => key.flow.is_some_and(|flow| names.flow_name(flow).to_lowercase().contains(&search)),
        }
    };
    let is_sought = |node: NodeId| sought[node.index()];
    let cause = query.cause.as_ref().map(|id| u64::from_str_radix(id, 16).ok());
    let mut class = FlowClass::default();
    let selects = |&position: &usize| {
        let is_asked = |(id, sub_spec): (CauseId, SubSpecId)| {
            let name = &*check.decider.program.sub_specs[sub_spec.index()].name;
            cause.is_none_or(|cause| cause == Some(id.0)) && query.spec.as_ref().is_none_or(|spec| spec == name)
        };
        query.status.is_none_or(|status| status == check.status(position).0)
            && query
                .place
                .as_ref()
                .is_none_or(|place| shard.class_ref(position).is_some_and(|at| reading.place(at) == *place))
            && ((cause.is_none() && query.spec.is_none()) || check.findings(position).any(is_asked))
            && (search.is_empty() || {
                shard.store.load(position, &mut class);
                class.distinct_graphs().flat_map(|graph| &graph.vertices).any(|vertex| is_sought(vertex.node))
                    || class.keys.iter().any(has_key)
            })
    };
    (0..shard.store.len()).filter(selects).collect()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Row {
    r#ref: ClassRef,
    #[serde(flatten)]
    place: ClassPlace,
    status: Status,
    traffic: Vec<Traffic>,
    traffic_count: usize,
    specs: BTreeSet<Rc<str>>,
    changed: bool,
}

pub fn row(shard: &Shard, reading: &Reading, position: usize) -> Option<Row> {
    let (check, at) = (shard.check.as_ref()?, shard.class_ref(position)?);
    let mut class = FlowClass::default();
    shard.store.load(position, &mut class);
    let (status, changed) = check.status(position);
    let traffic = class.keys.iter().take(ROW_KEYS).map(|key| Traffic::new(key, &shard.reader.names)).collect();
    let specs = BTreeSet::from_iter(
        check.findings(position).map(|(_, sub_spec)| check.decider.program.sub_specs[sub_spec.index()].name.clone()),
    );
    Some(Row { r#ref: at, place: reading.place(at), status, traffic, traffic_count: class.keys.len(), specs, changed })
}

#[derive(Serialize)]
pub struct Vocabulary {
    devices: BTreeSet<String>,
    groups: Vec<String>,
    attributes: Vec<Attribute>,
}

#[derive(Serialize)]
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
