//! Cuts one class out as files of its own, with no more of the location database than it needs.
//!
//! What it needs depends on the spec: `replace` can demand devices that the class never visits. So
//! ever larger parts of the database are tried, until the files give the class's own result.

use serde::Serialize;
use serde_json::Value;

use super::path_list::path_list;
use crate::input::{Files, Input, Inventory, Plan, Reader, inspect};
use crate::network::{AttributeValue, DeviceId, FlowClass, GROUP, Names, split_node};
use crate::report::model::Reason;
use crate::report::paths::write_record;
use crate::report::violation::describe;
use crate::rir::AtomTest;
use crate::util::intern::Set;
use crate::util::sort::sorted_set;
use crate::verify::{Decider, Decision, Mark, Status};

#[derive(Debug, thiserror::Error)]
#[error("this class cannot be shared on its own; share all the data instead")]
pub struct CannotExtract;

/// What the files must give again.
#[derive(PartialEq)]
struct ClassResult {
    status: Status,
    reasons: Vec<Reason>,
    changed_marks: Vec<Mark>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TextFile {
    pub name: &'static str,
    pub text: String,
}

pub fn extract(
    decider: &Decider,
    names: &Names,
    class: &FlowClass,
    decision: &Decision,
) -> Result<Vec<TextFile>, CannotExtract> {
    let (table, wanted) = (&decider.locations, result(decider, names, class, decision));
    let vertices = class.distinct_graphs().flat_map(|graph| &graph.vertices);
    let visited: Set<DeviceId> =
        vertices.filter_map(|vertex| table.database.find(split_node(names.node_name(vertex.node)).0)).collect();
    let is_named = |device| table.matcher.atoms(table.location(table.of_device(device)).symbol).next().is_some();
    // The fewest devices that give the same result.
    let choices: [&dyn Fn(DeviceId) -> bool; 3] = [&|_| false, &is_named, &|_| true];
    for is_also_kept in choices {
        let devices = table.database.devices().filter(|&device| visited.contains(&device) || is_also_kept(device));
        let files: Vec<TextFile> =
            std::iter::once(paths(names, class).ok_or(CannotExtract)?).chain(locations(decider, devices)).collect();
        if replay(decider, &files).is_some_and(|got| got == wanted) {
            return Ok(files);
        }
    }
    Err(CannotExtract)
}

fn result(decider: &Decider, names: &Names, class: &FlowClass, decision: &Decision) -> ClassResult {
    let mut reasons = describe(decider, names, class, decision).map(|violation| violation.reasons).unwrap_or_default();
    // A message may call the traffic by its route, which only routing tables can tell.
    for reason in &mut reasons {
        reason.message = None;
    }
    ClassResult { status: decision.status, reasons, changed_marks: decision.changed_marks.clone() }
}

fn replay(original: &Decider, files: &[TextFile]) -> Option<ClassResult> {
    let sources: Vec<&[u8]> = files.iter().map(|file| file.text.as_bytes()).collect();
    let files = Files::new(&sources);
    let mut inputs: Vec<_> = (0..sources.len()).flat_map(|number| inspect(&files, number, "")).collect();
    let database = Inventory::read(&inputs, &files, None).ok()?.database;
    inputs.retain(Input::is_paths);
    let mut decider = Decider::new(&original.program.text, database, Some(original.locations.granularity)).ok()?;
    let (plan, mut decision, mut found) = (Plan::new(inputs, u64::MAX), Decision::default(), None);
    Reader::default().read(&plan, plan.parts().next()?, &sources, &mut |names, class| {
        found = decider.decide(names, class, &mut decision).ok().map(|()| result(&decider, names, class, &decision));
        true
    });
    found
}

fn locations(decider: &Decider, devices: impl Iterator<Item = DeviceId>) -> Option<TextFile> {
    let database = &decider.locations.database;
    let tests = decider
        .program
        .checked_atoms()
        .flat_map(|(_, atom)| if let AtomTest::Where(condition) = &atom.test { condition.tests() } else { Vec::new() });
    let columns =
        sorted_set(tests.map(|test| test.attribute.as_str()).chain([GROUP]).filter_map(|name| database.column(name)));
    let attributes = |device| {
        object(
            columns
                .iter()
                .map(|&column| (&database.columns()[column], database.attribute(device, column).map(attribute_json))),
        )
    };
    let entries: Vec<String> =
        devices.map(|device| format!("{}: {}", Value::from(database.name(device)), attributes(device))).collect();
    (!entries.is_empty())
        .then(|| TextFile { name: "locations.json", text: format!("{{\n{}\n}}\n", entries.join(",\n")) })
}

fn paths(names: &Names, class: &FlowClass) -> Option<TextFile> {
    let mut record = Vec::new();
    Some(match write_record(names, class, false, &mut record) {
        Ok(()) => TextFile { name: "change.json", text: format!("[{}]\n", String::from_utf8_lossy(&record)) },
        Err(_) => TextFile { name: "paths.txt", text: path_list(names, class)? },
    })
}

/// It reads back with all its spellings.
fn attribute_json(value: &AttributeValue) -> Value {
    let spellings: Vec<&str> = value.spellings().collect();
    match spellings[..] {
        [only] => only.into(),
        [_, ref items @ ..] if value.is_several() => items.into(),
        _ => object(["name", "label", "value", "slug", "display"].into_iter().zip(spellings)),
    }
}

fn object<K: ToString, V: Into<Value>>(entries: impl Iterator<Item = (K, V)>) -> Value {
    let mut object = serde_json::Map::new();
    object.extend(entries.map(|(key, value)| (key.to_string(), value.into())));
    object.into()
}
