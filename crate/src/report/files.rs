//! Accounts for every file: its role, and what it gave. A file that was taken for something which plays
//! no part in the verdict may have been meant as something else, and so rules out a pass.

use super::file_use::{FileRole, FileUse};
use super::reading::Reading;
use crate::input::{Contribution, Inventory, OtherContent, Problem, Role};
use crate::network::{DeviceId, split_node};
use crate::rir::AtomTest;
use crate::syntax;
use crate::util::intern::Set;
use crate::verify::{Decider, Tally};

/// The files of paths in their order, and then the others. Adds to `errors` what is wrong with those.
pub fn account(
    reading: &Reading,
    inventory: &Inventory,
    decider: &Decider,
    tally: &Tally,
    errors: &mut Vec<Problem>,
) -> Vec<FileUse> {
    let mut uses = Vec::new();
    for (input, gave) in reading.plan.inputs.iter().zip(reading.contributions()) {
        let role = match input.role {
            Role::Change if input.side.is_none() => FileRole::Change,
            Role::Unreadable => FileRole::Unreadable,
            Role::Locations => FileRole::Locations,
            _ => FileRole::Snapshot,
        };
        uses.push(FileUse::new(input, role, gave));
    }
    let on_paths: Set<DeviceId> =
        tally.nodes.iter().filter_map(|node| inventory.database.find(split_node(node).0)).collect();
    let is_on_a_path = |devices: &[DeviceId]| devices.iter().any(|device| on_paths.contains(device));
    let some_page_is = inventory.files.iter().any(
        |file| matches!(&file.content, OtherContent::Locations { devices, is_page: true } if is_on_a_path(devices)),
    );
    for file in inventory.files.iter() {
        let mut refuse = |why: String| errors.push(Problem::new(&file.input.name, why));
        let mut gave = Contribution::default();
        let role = match &file.content {
            OtherContent::Locations { devices, is_page } => {
                gave.devices = Some(devices.len() as u64);
                let is_confirmed = file.input.is_declared || is_on_a_path(devices) || (*is_page && some_page_is);
                if !is_confirmed && !tally.nodes.is_empty() {
                    refuse(format!(
                        "it was taken for a {}, but names no device on any path; remove it, or give it as locations",
                        file.input.format
                    ));
                }
                FileRole::Locations
            }
            OtherContent::Spec { text } if *text == decider.program.text => FileRole::Spec,
            OtherContent::Spec { text } => match syntax::parse(text) {
                Ok(_) => FileRole::Unused,
                Err(error) => {
                    refuse(format!("it looks like a spec, but does not parse: {}", error.message));
                    FileRole::Unreadable
                }
            },
            OtherContent::Workspace => {
                refuse("it is a saved workspace; open it in the page".to_owned());
                FileRole::Unreadable
            }
        };
        uses.push(FileUse::new(&file.input, role, gave));
    }
    errors.extend(conflicts_in_use(inventory, decider, on_paths));
    uses
}

/// A name that the locations list twice matters only if a path or the spec uses it.
fn conflicts_in_use(inventory: &Inventory, decider: &Decider, mut used: Set<DeviceId>) -> Vec<Problem> {
    let database = &inventory.database;
    for (_, atom) in decider.program.checked_atoms() {
        match &atom.test {
            AtomTest::Name(name) => used.extend(database.find(split_node(name).0)),
            AtomTest::Where(condition) => {
                let names = condition.tests().into_iter().filter(|test| test.attribute == "device");
                used.extend(names.flat_map(|test| &test.values).filter_map(|name| database.find(name)));
            }
        }
    }
    let mut problems = Vec::new();
    for (device, conflict) in database.conflicts().iter().filter(|(device, _)| used.contains(*device)) {
        let lists = |content: &OtherContent| matches!(content, OtherContent::Locations { devices, .. } if devices.contains(device));
        let file = inventory.files.iter().rfind(|file| lists(&file.content)).map_or("", |file| &file.input.name);
        let (name, column) = (database.name(*device), &conflict.column);
        let why = format!(
            "device \"{name}\" is listed twice, with {column} \"{}\" and \"{}\"",
            conflict.first, conflict.second
        );
        problems.push(Problem::new(file, why));
    }
    problems
}
