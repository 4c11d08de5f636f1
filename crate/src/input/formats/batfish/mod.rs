//! Batfish's traceroute answers: raw, or as pybatfish's frames by record or by column. `docs/inputs.md`
//! says what becomes of each field.

mod flow;
mod rows;
mod trace;

use std::ops::Range;

use serde_json::Value;

use self::rows::{Row, read_rows};
use super::traces::{NamedHop, add_paths};
use crate::input::error::ReadError;
use crate::input::file::Input;
use crate::input::format::{Content, Format, Identity, ReadContext, Recognition};
use crate::input::head::Head;
use crate::input::json::Key;
use crate::network::{FlowClass, Names, Side, TrafficKey};
use crate::util::intern::Map;

pub static ANSWER: Format = Format {
    title: "Batfish answer",
    recognize,
    content: Content::Snapshot {
        read: |input, _, context| read_flows(&[(Side::Before, "")], input, context),
        identity: Identity::OwnKeys,
    },
};

pub static DIFFERENTIAL_ANSWER: Format = Format {
    title: "Batfish differential answer",
    recognize: |head| Recognition::yes_if(has_traces(head, &["Reference_Traces", "Snapshot_Traces"])),
    content: Content::Change {
        read: |input, _, context| {
            read_flows(&[(Side::Before, "Reference_"), (Side::After, "Snapshot_")], input, context)
        },
        splits: false,
    },
};

pub static BIDIRECTIONAL_ANSWER: Format = Format {
    title: "Batfish bidirectional answer",
    recognize: |head| Recognition::yes_if(has_traces(head, &["Forward_Traces", "Reverse_Traces"])),
    content: Content::Snapshot { read: read_both_directions, identity: Identity::OwnKeys },
};

const EXPORT: &str = "export it as JSON: answer.frame().to_json(\"paths.json\", orient=\"records\")";
const DEFAULT_MAX_TRACES: usize = 32;

fn has_traces(head: &Head, columns: &[&str]) -> bool {
    let is_column = |key: &Key| {
        let is_described = key.parent == "columnMetadata" && columns.contains(&key.text.as_str());
        is_described || (columns.contains(&key.name.as_str()) && matches!(key.opens, b'[' | b'{'))
    };
    head.keys().iter().any(is_column) && !is_text(head)
}

fn is_text(head: &Head) -> bool {
    let first = head.statements().next().unwrap_or_default();
    let is_flow = |name: &str| name == "Flow" || name == "Forward_Flow";
    let is_flow_cell =
        |key: &Key| is_flow(&key.name) || (is_flow(&key.parent) && key.name.bytes().all(|byte| byte.is_ascii_digit()));
    (first.contains("Flow") && first.contains("Traces"))
        || head.keys().iter().any(|key| key.opens == b'"' && is_flow_cell(key))
}

fn recognize(head: &Head) -> Recognition {
    let is_layout =
        |key: &Key| ["columns", "schema"].contains(&key.name.as_str()) && key.depth == 1 && key.opens != b'"';
    if has_traces(head, &["Traces"]) {
        Recognition::Yes
    } else if is_text(head) {
        Recognition::Refused(format!("it is Batfish's answer as text, which is meant for people; {EXPORT}"))
    } else if head.has_key(&["answerElements", "columnMetadata"]) || head.has_field(&["Flow", "Forward_Flow"]) {
        Recognition::Refused(
            "it is a Batfish answer with no traces; ask bf.q.traceroute(...), and export that".to_owned(),
        )
    } else if head.keys().iter().any(is_layout) {
        Recognition::Refused(format!("it is a data frame in a layout that cannot be read; {EXPORT}"))
    } else {
        Recognition::No
    }
}

/// Reads a row a flow. `sides` gives the prefix of the columns that fill each graph.
fn read_flows(sides: &[(Side, &str)], input: &Input, context: &mut ReadContext) -> Result<(), ReadError> {
    let mut columns = vec!["Flow".to_owned()];
    for (_, prefix) in sides {
        columns.extend([format!("{prefix}Traces"), format!("{prefix}TraceCount")]);
    }
    let mut class = FlowClass::default();
    read_rows(&mut context.json(input, 0)?, &columns, &mut |mut row| {
        class.clear();
        let filled = fill(&mut class, &mut row, sides, context.names);
        class.flaw = filled.err().map(|cause| row.locate(&cause));
        context.give(&mut class);
    })
}

fn fill(class: &mut FlowClass, row: &mut Row, sides: &[(Side, &str)], names: &mut Names) -> Result<(), ReadError> {
    let flow = row.flow("Flow")?.ok_or_else(|| ReadError::content(format!("the row has no `Flow`; {EXPORT}")))?;
    class.keys.push(flow::key(&flow, "", names)?);
    for &(side, prefix) in sides {
        let paths = paths(row, &format!("{prefix}Traces"), &flow)?;
        let Some(count) = row.count(&format!("{prefix}TraceCount"))? else {
            let why = format!("without `{prefix}TraceCount` the traces may have been pruned; export every column");
            return Err(ReadError::Content(why));
        };
        if count as usize > paths.len() {
            return Err(ReadError::Content(format!(
                "Batfish pruned this flow to {} of its {count} traces; ask again with bf.q.traceroute(..., maxTraces={count}) or more",
                paths.len()
            )));
        }
        add_paths(class.graph_mut(side), &paths, names)?;
    }
    Ok(())
}

fn paths(row: &mut Row, column: &str, flow: &Value) -> Result<Vec<Vec<NamedHop>>, ReadError> {
    let traces = row.traces(column)?.ok_or_else(|| ReadError::content(format!("the row has no `{column}`")))?;
    traces.iter().map(|trace| trace.hops(flow)).collect()
}

/// The flows of a `bidirectionalTraceroute`. Batfish gives a row for each way that a flow's reply begins,
/// so one flow's traces may lie in several rows.
#[derive(Default)]
struct BothDirections {
    flows: Vec<(TrafficKey, Vec<Vec<NamedHop>>)>,
    positions: Map<TrafficKey, usize>,
    forward_traces: usize,
    reverse_traces: usize,
    /// The most round trips that the rows can have been made from.
    round_trips: usize,
}

fn read_both_directions(input: &Input, _: Range<u64>, context: &mut ReadContext) -> Result<(), ReadError> {
    let columns = ["Forward_Flow", "Forward_Traces", "Reverse_Flow", "Reverse_Traces"].map(str::to_owned);
    let mut answer = BothDirections::default();
    read_rows(&mut context.json(input, 0)?, &columns, &mut |mut row| {
        if let Err(cause) = answer.add_row(&mut row, context.names) {
            let mut class = FlowClass::default();
            class.flaw = Some(row.locate(&cause));
            context.give(&mut class);
        }
    })?;
    let may_be_pruned = answer.may_be_pruned();
    for (key, paths) in answer.flows {
        let mut class = FlowClass::default();
        class.keys.push(key);
        class.flaw = add_paths(&mut class.before, &paths, context.names).err().map(|cause| cause.to_string());
        if may_be_pruned {
            class.flaw = Some(format!(
                "Batfish may have pruned this answer to {DEFAULT_MAX_TRACES} round trips, and it has no count that would tell; ask bf.q.traceroute(..., maxTraces=10000) for each direction"
            ));
        }
        context.give(&mut class);
    }
    Ok(())
}

impl BothDirections {
    fn add_row(&mut self, row: &mut Row, names: &mut Names) -> Result<(), ReadError> {
        let flow = row.flow("Forward_Flow")?.ok_or(ReadError::content("the row has no `Forward_Flow`"))?;
        let forward = self.add_flow(flow::key(&flow, "", names)?, paths(row, "Forward_Traces", &flow)?);
        let reverse = match row.flow("Reverse_Flow")? {
            Some(flow) => self.add_flow(flow::key(&flow, "reply ", names)?, paths(row, "Reverse_Traces", &flow)?),
            None if row.traces("Reverse_Traces")?.is_none_or(|traces| traces.is_empty()) => 0,
            None => return Err(ReadError::content("the row has `Reverse_Traces` but no `Reverse_Flow`")),
        };
        self.forward_traces += forward;
        self.reverse_traces += reverse;
        self.round_trips += forward * reverse.max(1);
        Ok(())
    }

    /// Gives the number of paths.
    fn add_flow(&mut self, key: TrafficKey, paths: Vec<Vec<NamedHop>>) -> usize {
        let position = *self.positions.entry(key).or_insert_with(|| {
            self.flows.push((key, Vec::new()));
            self.flows.len() - 1
        });
        let count = paths.len();
        self.flows[position].1.extend(paths);
        count
    }

    /// Whether the rows could have been made from exactly the round trips that Batfish keeps by default.
    fn may_be_pruned(&self) -> bool {
        self.round_trips >= DEFAULT_MAX_TRACES && self.forward_traces.max(self.reverse_traces) <= DEFAULT_MAX_TRACES
    }
}
