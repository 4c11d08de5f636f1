//! The ways in which a verdict may say less than it seems to.

mod classes;
mod inputs;
mod unused;

pub use self::classes::concern_warning;
use self::unused::{unentered, unmatched_guards, unmatched_patterns};
use super::format::words::counted;
use super::model::{IDLE_ITEM, Note};
use super::reading::Reading;
use crate::automata::Count;
use crate::input::Inventory;
use crate::network::{DROP, GROUP, split_node};
use crate::rir::{Atom, AtomTest};
use crate::syntax::{Diagnostic, nearest};
use crate::util::intern::Set;
use crate::util::sort::sorted_set;
use crate::verify::{Decider, Tally};

/// Of each kind that concerns a place in the spec.
const LISTED: usize = 50;

pub fn warnings(decider: &mut Decider, tally: &Tally, reading: &Reading, inventory: &Inventory) -> Vec<Note> {
    let program = decider.program.clone();
    let mut found = program.warnings.clone();
    // With no class to go by, everything would have matched nothing.
    if tally.counts.total > tally.counts.undecided {
        let unmatched = program.checked_atoms().filter(|(id, _)| !tally.atoms_matched[id.index()]);
        found.extend(unmatched.take(LISTED).map(|(_, atom)| unmatched_atom(atom, decider, tally)));
        found.extend(inputs::of_values(decider, tally));
        found.extend(unmatched_guards(&program, tally).take(LISTED));
        found.extend(unmatched_patterns(&program, tally).take(LISTED));
        let (idle, others): (Vec<_>, Vec<_>) =
            unentered(&program, tally).partition(|warning| warning.code == IDLE_ITEM);
        found.extend(idle.into_iter().take(LISTED).chain(others.into_iter().take(LISTED)));
    }
    found.extend(unmeetable_demands(decider).into_iter().take(LISTED));
    found.extend(unknown_devices(decider, tally));
    found.extend(inputs::of_files(reading, inventory, tally));
    let mut notes = classes::of_classes(tally, reading);
    notes.extend(found.into_iter().map(|diagnostic| Note::new(diagnostic, &program.text)));
    for note in &mut notes {
        note.allowed = note.code != IDLE_ITEM && program.allowed.contains(&note.code);
    }
    notes
}

fn unmatched_atom(atom: &Atom, decider: &Decider, tally: &Tally) -> Diagnostic {
    let database = &decider.locations.database;
    let values = |column: &str| {
        let column = database.column(column);
        database.devices().filter_map(move |device| database.value(device, column?))
    };
    let devices = || {
        tally.nodes.iter().map(|node| split_node(node).0).chain(database.devices().map(|device| database.name(device)))
    };
    let near = match &atom.test {
        AtomTest::Name(name) => {
            nearest(name, devices().chain(tally.nodes.iter().map(String::as_str)).chain(values(GROUP)))
        }
        AtomTest::Where(condition) => condition.tests().into_iter().find_map(|test| {
            let known = inputs::values_of(&test.attribute, database, tally)?;
            test.values
                .iter()
                .filter(|value| !known.contains(value.as_str()))
                .find_map(|value| nearest(value, known.iter().copied()))
        }),
    };
    let warning = Diagnostic::warning(
        "unmatched-location",
        format!("{} matches no location", decider.program.excerpt(&atom.span)),
    )
    .at(&atom.span);
    match near {
        Some(near) => warning.help(format!("did you mean \"{near}\"?")),
        None => warning.help(format!(
            "neither the paths nor the locations have it at {} granularity",
            decider.locations.granularity
        )),
    }
}

fn unmeetable_demands(decider: &mut Decider) -> Vec<Diagnostic> {
    let (program, nameless) = (decider.program.clone(), decider.locations.nameless);
    let (mut found, mut seen) = (Vec::new(), Set::default());
    for (target, span) in
        program.equations.iter().flat_map(|equation| &equation.demands).filter(|(_, span)| seen.insert(span.start))
    {
        // To reach the limit takes long, so that is done only once.
        let Some(paths) = decider.over_symbols(target) else { break };
        let why = if paths.all_arcs().iter().any(|arc| arc.label.contains(nameless)) {
            "its wildcard stands for every location in the network"
        } else if paths.count(|_| 1) == Count::Infinite {
            "they are infinitely many, which only a forwarding loop has"
        } else {
            continue;
        };
        let warning = Diagnostic::warning(
            "unmeetable-target",
            format!("this can never be met: it demands all of these paths, and {why}"),
        );
        found.push(warning.at(span).help("to ask for at least one of them, use `any`"));
    }
    found
}

fn unknown_devices(decider: &Decider, tally: &Tally) -> Option<Diagnostic> {
    let database = &decider.locations.database;
    let devices = tally.nodes.iter().filter(|node| *node != DROP && database.len() > 0).map(|node| split_node(node).0);
    let unknown = sorted_set(devices.filter(|device| database.find(device).is_none()));
    let message = format!(
        "the locations lack {} of the paths, such as \"{}\"",
        counted(unknown.len() as u64, "device", "devices"),
        unknown.first()?
    );
    Some(
        Diagnostic::warning("unknown-devices", message)
            .help("they have no group and no attributes for `where` to test"),
    )
}
