//! The ways in which a verdict may say less than it seems to.

use std::collections::BTreeSet;

use super::format::phrases::counted;
use super::model::Note;
use super::reading::Reading;
use crate::automata::Count;
use crate::input::Inventory;
use crate::network::{DROP, GROUP, split_node};
use crate::rir::{Atom, AtomTest};
use crate::syntax::{Diagnostic, nearest};
use crate::util::intern::Set;
use crate::verify::{Concern, Decider, Tally};

/// Of each kind that concerns a place in the spec.
const LISTED: usize = 50;

pub fn warnings(decider: &mut Decider, tally: &Tally, reading: &Reading, inventory: &Inventory) -> Vec<Note> {
    let program = decider.program.clone();
    let of_classes = Concern::ALL.into_iter().zip(tally.concerns).filter_map(|(concern, sample)| {
        let Wording { code, what, help } = wording(concern);
        let warning =
            Diagnostic::warning(code, format!("{}: {what}", counted(sample?.classes, "flow class", "flow classes")));
        Some(Note {
            classes: Some(sample?.classes),
            example: Some(reading.place(sample?.first)),
            ..Note::new(warning.help(help), "")
        })
    });
    let mut found = program.warnings.clone();
    // With no class to go by, everything would have matched nothing.
    if tally.counts.total > tally.counts.undecided {
        let unmatched = program.checked_atoms().filter(|(id, _)| !tally.atoms_matched[id.index()]);
        found.extend(unmatched.take(LISTED).map(|(_, atom)| unmatched_atom(atom, decider, tally)));
        found.extend(unmatched_guards(decider, tally).take(LISTED).chain(unentered_zones(decider, tally).take(LISTED)));
    }
    found.extend(unmeetable_demands(decider).into_iter().take(LISTED));
    found.extend(unknown_devices(decider, tally));
    for warning in reading.warnings().chain(&inventory.warnings) {
        found.push(Diagnostic::warning(&warning.code, &warning.message).help(&warning.help));
    }
    for input in reading.plan.inputs.iter().filter(|input| input.format == "empty list") {
        found.push(Diagnostic::warning("empty-input", format!("{} holds no flow classes", input.name)));
    }
    of_classes.chain(found.into_iter().map(|diagnostic| Note::new(diagnostic, &program.text))).collect()
}

pub struct Wording {
    pub code: &'static str,
    pub what: &'static str,
    pub help: &'static str,
}

pub fn wording(concern: Concern) -> Wording {
    let (code, what, help) = match concern {
        Concern::NoArm => (
            "uncovered-traffic",
            "paths changed for traffic that no arm covers",
            "end the pspec with `otherwise nochange`, where `spec nochange := .* : preserve`",
        ),
        Concern::NoZone => (
            "uncovered-paths",
            "paths changed outside every zone",
            "end the spec with `else nochange`, where `spec nochange := .* : preserve`",
        ),
        Concern::NewlyDropped => (
            "newly-dropped",
            "passed, but an ingress newly reaches `drop`",
            "`.` matches `drop`; if that is not meant, write `[^drop]` in the target of `any`",
        ),
        Concern::LostIngress => (
            "lost-ingress",
            "passed, but lost an ingress",
            "one surviving path satisfies `any`; to hold each ingress to it, start with `{ . : preserve; …`",
        ),
        Concern::DispositionChanged => (
            "disposition-changed",
            "passed, but a path ends at the same node for another reason",
            "specs see paths alone, so compare the dispositions before and after",
        ),
        Concern::BlackHole => ("black-hole", "some paths never reach a sink", "they are read as ending in `drop`"),
        Concern::Loop => {
            ("loop", "a graph has a forwarding loop", "it has infinitely many paths, and all of them are checked")
        }
        Concern::OneSided => {
            ("one-sided-traffic", "the traffic is in only one snapshot", "it is read as having no paths in the other")
        }
    };
    Wording { code, what, help }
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
            let known: Set<&str> =
                if test.attribute == "device" { devices().collect() } else { values(&test.attribute).collect() };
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

fn unmatched_guards(decider: &Decider, tally: &Tally) -> impl Iterator<Item = Diagnostic> {
    let unmet = decider.program.guards.iter().zip(&tally.guards_met).filter(|(guard, met)| guard.checked && !**met);
    unmet.map(|(guard, _)| {
        let warning = Diagnostic::warning("unmatched-guard", "no traffic takes this arm").at(&guard.span);
        warning.help("no flow satisfies the guard, or an earlier guard takes them all")
    })
}

fn unentered_zones(decider: &Decider, tally: &Tally) -> impl Iterator<Item = Diagnostic> {
    let unentered = decider.program.sub_specs.iter().zip(&tally.coverage).filter(|(_, counts)| counts.entered == 0);
    unentered.map(|(sub_spec, _)| {
        let warning = Diagnostic::warning(
            "unmatched-zone",
            format!("`{}` checked nothing: no path is in its zone", sub_spec.name),
        );
        warning.at(&sub_spec.span).help(if sub_spec.has_parts {
            "`;` does not mean \"and\": the zones in braces, one after another, must match a whole path"
        } else {
            "a zone must match a whole path, so it may need `.*` at its ends; or an earlier branch takes its paths"
        })
    })
}

fn unmeetable_demands(decider: &mut Decider) -> Vec<Diagnostic> {
    let (program, nameless) = (decider.program.clone(), decider.locations.nameless);
    let (mut found, mut seen) = (Vec::new(), Set::default());
    for (target, span) in
        program.equations.iter().flat_map(|equation| &equation.demands).filter(|(_, span)| seen.insert(span.start))
    {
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
    let unknown = BTreeSet::from_iter(devices.filter(|device| database.find(device).is_none()));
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
