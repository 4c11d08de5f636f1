//! Batfish's traceroute answers: raw, or as pybatfish's frames by record or by column.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use super::traces::{Path, add_paths, end_path, named_hop};
use crate::input::error::ReadError;
use crate::input::file::Input;
use crate::input::format::{Content, Format, Identity, ReadContext, Recognition};
use crate::input::head::Head;
use crate::input::json::{Whole, Window, whole_number};
use crate::network::disposition::is_disposition;
use crate::network::{FlowClass, Names, TrafficKey, parse_prefix};

pub static ANSWER: Format = Format {
    title: "Batfish answer",
    recognize,
    content: Content::Snapshot { read: |input, _, context| read(PLAIN, input, context), identity: Identity::OwnKeys },
};

pub static DIFFERENTIAL_ANSWER: Format = Format {
    title: "Batfish differential answer",
    recognize: |head| Recognition::yes_if(!is_text(head) && has_column(head, &["Reference_Traces", "Snapshot_Traces"])),
    content: Content::Change { read: |input, _, context| read(DIFFERENTIAL, input, context), splits: false },
};

fn has_column(head: &Head, names: &[&str]) -> bool {
    head.keys().iter().any(|key| {
        let is_described = key.parent == "columnMetadata" && names.contains(&key.text.as_str());
        is_described || (names.contains(&key.name.as_str()) && matches!(key.opens, b'[' | b'{'))
    })
}

fn is_text(head: &Head) -> bool {
    let first = head.statements().next().unwrap_or_default();
    let is_row_number = |name: &str| name.bytes().all(|byte| byte.is_ascii_digit());
    (first.contains("Flow") && first.contains("Traces"))
        || head
            .keys()
            .iter()
            .any(|key| key.opens == b'"' && (key.name == "Flow" || (key.parent == "Flow" && is_row_number(&key.name))))
}

fn recognize(head: &Head) -> Recognition {
    let is_layout =
        |key: &crate::input::json::Key| ["columns", "schema"].contains(&key.name.as_str()) && key.depth == 1;
    Recognition::Refused(if is_text(head) {
        format!("it is Batfish's answer as text, which is meant for people; {EXPORT}")
    } else if has_column(head, &["Traces"]) {
        return Recognition::Yes;
    } else if head.has_key(&["answerElements", "columnMetadata"]) {
        "it is a Batfish answer with no traces; ask bf.q.traceroute(...), and export that".to_owned()
    } else if head.keys().iter().any(is_layout) {
        format!("it is a data frame in a layout that cannot be read; {EXPORT}")
    } else {
        return Recognition::No;
    })
}

const EXPORT: &str = "export it as JSON: answer.frame().to_json(\"paths.json\", orient=\"records\")";

/// The prefixes of the columns that hold each side's traces.
const PLAIN: &[&str] = &[""];
const DIFFERENTIAL: &[&str] = &["Reference_", "Snapshot_"];

#[derive(Deserialize)]
struct Trace {
    disposition: String,
    hops: Vec<TraceHop>,
}

#[derive(Deserialize)]
struct TraceHop {
    node: Value,
    #[serde(default)]
    steps: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    #[serde(default)]
    action: String,
    detail: Option<Detail>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Detail {
    input_interface: Option<Value>,
    input_vrf: Option<String>,
    originating_vrf: Option<String>,
}

/// The cells of one row, which a frame by column delivers far apart.
#[derive(Default)]
struct Row {
    key: Option<TrafficKey>,
    traces: [Option<Vec<Path>>; 2],
    counts: [Option<Whole>; 2],
    flaw: Option<String>,
}

#[derive(Clone, Copy)]
enum Column {
    Flow,
    Traces(usize),
    Count(usize),
}

struct Answer<'a> {
    sides: &'static [&'static str],
    names: &'a mut Names,
    class: &'a mut FlowClass,
    take: &'a mut dyn FnMut(&Names, &mut FlowClass) -> bool,
}

fn read(sides: &'static [&'static str], input: &Input, context: &mut ReadContext) -> Result<(), ReadError> {
    let mut window = context.json(input, 0)?;
    let mut answer = Answer { sides, names: context.names, class: &mut FlowClass::default(), take: context.take };
    window.records(|window| answer.object(window, Level::Top))
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Top,
    Element,
    Row,
}

impl Answer<'_> {
    /// An answer, one of its elements, a row, or a frame by column.
    fn object(&mut self, window: &mut Window, level: Level) -> Result<(), ReadError> {
        // By label, in the order of numbers. A row of its own has the empty label.
        let mut rows: BTreeMap<(usize, String), Row> = BTreeMap::new();
        let mut is_envelope = false;
        window.object(|window, key| {
            let inner = match key {
                "answerElements" => Some(Level::Element),
                "rows" => Some(Level::Row),
                _ => None,
            };
            is_envelope |= level < Level::Row && (inner.is_some() || key == "metadata");
            if let Some(inner) = inner.filter(|&inner| inner > level) {
                return window.array(|window| self.object(window, inner));
            }
            if key == "status" && level == Level::Top {
                return require_success(window);
            }
            let Some(column) = self.column(key) else { return window.skip_value() };
            is_envelope = true;
            if level == Level::Top && is_by_column(window)? {
                return window.object(|window, label| {
                    self.cell(window, column, rows.entry((label.len(), label.to_owned())).or_default())
                });
            }
            self.cell(window, column, rows.entry((0, String::new())).or_default())
        })?;
        if rows.is_empty() && !is_envelope {
            rows.insert(Default::default(), Row::default());
        }
        for row in rows.into_values() {
            self.class.clear();
            self.class.keys.extend(row.key);
            let place = format!("read up to byte {}", window.offset());
            self.class.flaw = self.fill(row).err().map(|cause| format!("{cause} ({place})"));
            (self.take)(self.names, self.class);
        }
        Ok(())
    }

    fn column(&self, key: &str) -> Option<Column> {
        let of_side = |(side, prefix): (usize, &&str)| match key.strip_prefix(prefix)? {
            "Traces" => Some(Column::Traces(side)),
            "TraceCount" => Some(Column::Count(side)),
            _ => None,
        };
        if key == "Flow" { Some(Column::Flow) } else { self.sides.iter().enumerate().find_map(of_side) }
    }

    fn cell(&mut self, window: &mut Window, column: Column, row: &mut Row) -> Result<(), ReadError> {
        let repeated = match column {
            Column::Flow => typed(window)?.and_then(|flow| self.key(&flow)).map(|key| row.key.replace(key).is_some()),
            Column::Count(side) => typed(window)?.map(|count| row.counts[side].replace(count).is_some()),
            Column::Traces(side) => typed::<Vec<Trace>>(window)?
                .and_then(|traces| traces.iter().map(|trace| self.path(trace)).collect())
                .map(|paths| row.traces[side].replace(paths).is_some()),
        };
        let flaw = repeated.map_or_else(Some, |twice| twice.then(|| "a cell of the row comes twice".to_owned()));
        row.flaw = row.flaw.take().or(flaw);
        Ok(())
    }

    fn fill(&mut self, row: Row) -> Result<(), String> {
        if let Some(flaw) = row.flaw {
            return Err(flaw);
        }
        row.key.ok_or_else(|| format!("the row has no `Flow`; {EXPORT}"))?;
        let graphs = [&mut self.class.before, &mut self.class.after];
        for (((prefix, graph), paths), count) in self.sides.iter().zip(graphs).zip(row.traces).zip(row.counts) {
            let paths = paths.ok_or_else(|| format!("the row has no `{prefix}Traces`"))?;
            let Whole(count) = count.ok_or_else(|| {
                format!("without `{prefix}TraceCount` the traces may have been pruned; export every column")
            })?;
            if count as usize > paths.len() {
                return Err(format!(
                    "Batfish pruned this flow to {} of its {count} traces; ask again with bf.q.traceroute(..., maxTraces={count}) or more",
                    paths.len()
                ));
            }
            add_paths(graph, paths);
        }
        Ok(())
    }

    fn path(&mut self, trace: &Trace) -> Result<Path, String> {
        if !is_disposition(&trace.disposition) {
            return Err(format!("unknown disposition \"{:.60}\"", trace.disposition));
        }
        if trace.hops.is_empty() {
            return Err("a trace has no hops".to_owned());
        }
        let hops = trace.hops.iter().map(|hop| {
            let device = name_of(&hop.node, "name").ok_or("a hop has no node")?;
            let detail = |action| hop.steps.iter().find(|step| step.action == action)?.detail.as_ref();
            let (received, originated) = (detail("RECEIVED"), detail("ORIGINATED"));
            let vrf =
                received.and_then(|d| d.input_vrf.as_deref()).or(originated.and_then(|d| d.originating_vrf.as_deref()));
            let interface = received.and_then(|d| name_of(d.input_interface.as_ref()?, "interface"));
            named_hop(self.names, device, vrf, interface)
        });
        end_path(hops.collect::<Result<_, _>>()?, &trace.disposition, self.names)
    }

    /// Fields at their defaults are left out, because some exports omit them and others do not.
    fn key(&mut self, flow: &Value) -> Result<TrafficKey, String> {
        let text = |field: &str| flow[field].as_str().map(str::trim).filter(|text| !text.is_empty());
        let number = |field: &str| match &flow[field] {
            Value::Null => Ok(None),
            Value::Bool(flag) => Ok(Some(u32::from(*flag))),
            value => {
                whole_number(&value.to_string()).map(Some).map_err(|cause| format!("in the flow's `{field}`, {cause}"))
            }
        };
        let or_zero = |field: &str| number(field).map(Option::unwrap_or_default);
        let address =
            |field| text(field).and_then(parse_prefix).ok_or_else(|| format!("the flow has no valid `{field}`"));
        let mut words = vec![format!("at {}", text("ingressNode").ok_or("the flow has no `ingressNode`")?)];
        words.extend(text("ingressInterface").map(|interface| format!("[{interface}]")));
        words.extend(text("ingressVrf").filter(|&vrf| vrf != "default").map(|vrf| format!("vrf {vrf}")));
        let protocol = text("ipProtocol").unwrap_or("IP");
        words.push(protocol.to_owned());
        if protocol == "ICMP" {
            words.push(format!("type {} code {}", or_zero("icmpVar")?, or_zero("icmpCode")?));
        } else if let ports @ ((1.., _) | (_, 1..)) = (or_zero("srcPort")?, or_zero("dstPort")?) {
            words.push(format!("{}→{}", ports.0, ports.1));
        }
        for flag in ["Ack", "Cwr", "Ece", "Fin", "Psh", "Rst", "Syn", "Urg"] {
            words.extend((or_zero(&format!("tcpFlags{flag}"))? != 0).then(|| flag.to_uppercase()));
        }
        for (field, usual) in [("ecn", 0), ("fragmentOffset", 0), ("packetLength", 512)] {
            words.extend(number(field)?.filter(|&value| value != usual).map(|value| format!("{field}={value}")));
        }
        Ok(TrafficKey {
            source: Some(address("srcIp")?),
            destination: Some(address("dstIp")?),
            qos: number("dscp")?,
            flow: Some(self.names.flow(&words.join(" ")).map_err(|error| error.to_string())?),
            ..TrafficKey::default()
        })
    }
}

fn typed<T: serde::de::DeserializeOwned>(window: &mut Window) -> Result<Result<T, String>, ReadError> {
    Ok(window.typed()?.map_err(|error| error.to_string()))
}

/// A frame has a string where the raw answer has an object.
fn name_of<'a>(value: &'a Value, field: &str) -> Option<&'a str> {
    value.as_str().or(value[field].as_str()).filter(|name| !name.is_empty())
}

/// Whether the next value is an object whose keys are row numbers.
fn is_by_column(window: &mut Window) -> Result<bool, ReadError> {
    window.parse(|cursor| {
        let found =
            cursor.eat(b'{')? && (cursor.eat(b'}')? || cursor.key()?.text().bytes().all(|b| b.is_ascii_digit()));
        cursor.at = 0;
        Ok(found)
    })
}

fn require_success(window: &mut Window) -> Result<(), ReadError> {
    let offset = window.offset();
    match window.typed::<Value>()? {
        Ok(status) if status == "SUCCESS" => Ok(()),
        _ => {
            Err(ReadError::AtByte { offset, cause: "Batfish's question failed: its status is not SUCCESS".to_owned() })
        }
    }
}
