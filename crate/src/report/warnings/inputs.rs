//! The ways in which the files, and the locations in them, may say less than they seem to.

use std::collections::BTreeSet;

use crate::input::{Inventory, may_mean_drop};
use crate::network::{AttributeValue, Database, split_node};
use crate::report::reading::Reading;
use crate::rir::{AtomTest, AttributeTest};
use crate::syntax::{Diagnostic, nearest};
use crate::util::intern::Map;
use crate::util::sort::sorted_set;
use crate::verify::{Decider, Tally};

const LISTED: usize = 50;

pub fn of_files(reading: &Reading, inventory: &Inventory, tally: &Tally) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for warning in reading.warnings().chain(&inventory.warnings) {
        found.push(Diagnostic::warning(&warning.code, &warning.message).help(&warning.help));
    }
    for (input, gave) in reading.plan.inputs.iter().zip(reading.contributions()) {
        if gave.records == Some(0) && reading.read_errors().all(|error| error.file != input.name) {
            found.push(Diagnostic::warning("empty-input", format!("{} holds no flow classes", input.name)));
        }
    }
    if let Some(node) = tally.nodes.iter().find(|node| may_mean_drop(node) && inventory.database.find(node).is_none()) {
        let warning = Diagnostic::warning("drop-like-name", format!("\"{node}\" is read as a router"));
        found.push(warning.help("dropped traffic goes to `drop`; if it is a router, list it in the locations"));
    }
    found
}

/// The comparisons in a `where` with a value that no device has. Under `!=` or `or` the `where` still
/// matches something, so nothing else would tell.
pub fn of_values(decider: &Decider, tally: &Tally) -> Vec<Diagnostic> {
    let database = &decider.locations.database;
    let mut known: Map<&str, Option<BTreeSet<&str>>> = Map::default();
    let mut found = Vec::new();
    for (id, atom) in decider.program.checked_atoms() {
        let AtomTest::Where(condition) = &atom.test else { continue };
        // One that matches nothing has a warning of its own.
        if !tally.atoms_matched[id.index()] {
            continue;
        }
        for test in condition.tests() {
            let values = known.entry(&test.attribute).or_insert_with(|| values_of(&test.attribute, database, tally));
            if let Some(values) = values {
                found.extend(unknown_value(test, values).or_else(|| value_within_a_cell(test, values)));
            }
        }
    }
    found.truncate(LISTED);
    found
}

/// All that the attribute equals somewhere. Interfaces are too many to keep.
pub(super) fn values_of<'a>(attribute: &str, database: &'a Database, tally: &'a Tally) -> Option<BTreeSet<&'a str>> {
    let nodes = tally.nodes.iter().map(|node| split_node(node));
    let mut values: BTreeSet<&str> = match attribute {
        "interface" => return None,
        "device" => {
            sorted_set(nodes.map(|(device, _)| device).chain(database.devices().map(|device| database.name(device))))
        }
        "vrf" => sorted_set(nodes.filter_map(|(_, vrf)| vrf)),
        _ => BTreeSet::new(),
    };
    if let Some(column) = database.column(attribute) {
        values.extend(database.values_in(column).flat_map(AttributeValue::spellings));
    }
    Some(values)
}

fn unknown_value(test: &AttributeTest, known: &BTreeSet<&str>) -> Option<Diagnostic> {
    let attribute = &test.attribute;
    let warning = |message| Diagnostic::warning("unmatched-value", message).at(&test.span);
    if test.values.is_empty() && !known.is_empty() && !known.iter().any(|value| test.accepts(value)) {
        return Some(warning(format!("no location has a `{attribute}` that this pattern matches")));
    }
    let value = test.values.iter().find(|value| !known.contains(value.as_str()))?;
    let warning = warning(format!("no location has the {attribute} \"{value}\""));
    Some(match nearest(value, known.iter().copied()) {
        Some(near) => warning.help(format!("did you mean \"{near}\"?")),
        None => warning.help("the comparison comes out the same for every location"),
    })
}

/// A table's cell may be a list with commas in it, which only some columns are known to be.
fn value_within_a_cell(test: &AttributeTest, known: &BTreeSet<&str>) -> Option<Diagnostic> {
    let has_item = |cell: &&&str| {
        let mut items = cell.split(',').map(str::trim);
        !test.accepts(cell)
            && items.clone().any(|item| !known.contains(item))
            && items.any(|item| test.values.iter().any(|value| value == item))
    };
    let cell = known.iter().filter(|cell| cell.contains(',')).find(has_item)?;
    let message = format!("the {} \"{cell}\" is one value, and does not equal a part of itself", test.attribute);
    Some(Diagnostic::warning("unmatched-value", message).at(&test.span).help("to find a part of it, use `=~`"))
}
