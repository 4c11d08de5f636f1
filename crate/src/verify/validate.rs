//! Refuses a spec that asks for more than the locations or the granularity can tell.

use super::matcher::BUILT_IN_ATTRIBUTES;
use crate::network::{Database, GROUP, Granularity, split_node};
use crate::rir::{AtomTest, AttributeTest, Program};
use crate::syntax::Diagnostic;
use crate::util::intern::{Map, Set};

pub fn validate(program: &Program, database: &Database, granularity: Granularity) -> Result<(), Diagnostic> {
    let group_of = |device| database.value(device, database.column(GROUP)?);
    let groups: Set<&str> = if granularity == Granularity::Group {
        database.devices().filter_map(group_of).collect()
    } else {
        Set::default()
    };
    if granularity == Granularity::Group && groups.is_empty() {
        let error = Diagnostic::error("no-groups", "group granularity needs locations that have groups");
        return Err(error.help(choose_groups(database)));
    }
    if granularity == Granularity::Group {
        one_group_each(database)?;
    }
    for (_, atom) in program.checked_atoms() {
        match &atom.test {
            AtomTest::Where(condition) => {
                condition.tests().into_iter().try_for_each(|test| attribute(test, database, granularity))?
            }
            AtomTest::Name(name) if granularity == Granularity::Group => {
                let device = split_node(name).0;
                if let Some(group) = database.find(device).and_then(group_of)
                    && !groups.contains(device)
                {
                    let error = Diagnostic::error(
                        "too-fine",
                        format!("\"{device}\" is a device, which group granularity cannot see"),
                    );
                    return Err(error
                        .at(&atom.span)
                        .help(format!("name its group, \"{group}\", or check at device granularity")));
                }
            }
            AtomTest::Name(_) => {}
        }
    }
    Ok(())
}

/// A hop has one name, so a device can be in only one group.
fn one_group_each(database: &Database) -> Result<(), Diagnostic> {
    let Some(column) = database.column(GROUP) else { return Ok(()) };
    for device in database.devices() {
        if let Some(groups) = database.attribute(device, column).filter(|groups| groups.is_several()) {
            let message = format!("\"{}\" is in several groups: {}", database.name(device), groups.text());
            return Err(Diagnostic::error("no-groups", message).help(choose_groups(database)));
        }
    }
    Ok(())
}

fn choose_groups(database: &Database) -> String {
    match database.columns() {
        [] => {
            "add a file of locations: JSON from device to group, or a table with `name` and `group` columns".to_owned()
        }
        columns => format!("choose the column to group by, among: {}", columns.join(", ")),
    }
}

fn attribute(test: &AttributeTest, database: &Database, granularity: Granularity) -> Result<(), Diagnostic> {
    let name = test.attribute.as_str();
    let error = |code, message: String| Diagnostic::error(code, message).at(&test.span);
    let column = database.column(name);
    let too_fine = match name {
        "device" => granularity == Granularity::Group,
        "interface" => granularity != Granularity::Interface && column.is_none(),
        _ => false,
    };
    if too_fine {
        return Err(error("too-fine", format!("`{name}` is finer than {granularity} granularity"))
            .help(format!("check at {name} granularity")));
    }
    let known = || BUILT_IN_ATTRIBUTES.into_iter().chain(database.columns().iter().map(String::as_str));
    if column.is_none() && !known().any(|known| known == name) {
        let help = if name == GROUP || database.columns().is_empty() {
            choose_groups(database)
        } else {
            format!("the attributes are: {}", known().collect::<Vec<_>>().join(", "))
        };
        return Err(error("unknown-attribute", format!("no location has the attribute `{name}`"))
            .help(help)
            .suggest(name, known()));
    }
    if let Some(column) = column
        && !BUILT_IN_ATTRIBUTES.contains(&name)
    {
        if database.is_repeated(column) {
            return Err(error("unknown-attribute", format!("two columns of the locations are headed `{name}`"))
                .help("rename one"));
        }
        if database.values_in(column).next().is_none() {
            let help = "Nautobot names nested objects only with `?depth=1`; otherwise, fill in the column";
            return Err(error("empty-attribute", format!("no location has a value for `{name}`")).help(help));
        }
    }
    let (Some(column), Some(group_column), Granularity::Group) = (column, database.column(GROUP), granularity) else {
        return Ok(());
    };
    let mut firsts = Map::default();
    for device in database.devices() {
        let Some(group) = database.value(device, group_column) else { continue };
        let first = *firsts.entry(group).or_insert(device);
        if database.value(first, column) != database.value(device, column) {
            let (first, device) = (database.name(first), database.name(device));
            let message =
                format!("the devices of group \"{group}\" differ in `{name}`, as \"{first}\" and \"{device}\" do");
            return Err(error("too-fine", message)
                .help("check at device granularity, or test an attribute that each group shares"));
        }
    }
    Ok(())
}
