//! Any one class in full, whatever its status, so that a user can see why it has it.

use std::rc::Rc;

use serde::Serialize;

use super::graph::{PathGraph, draw};
use crate::network::{FlowClass, Names};
use crate::report::listing::Lister;
use crate::report::model::{PathSet, Violation};
use crate::report::place::ClassPlace;
use crate::report::reading::Reading;
use crate::report::traffic::Traffic;
use crate::report::violation::describe_with;
use crate::report::warnings::concern_warning;
use crate::verify::{Alphabet, ClassRef, Decider, Decision, Status, subjects};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ClassDetail"))]
pub struct Detail {
    r#ref: ClassRef,
    #[serde(flatten)]
    place: ClassPlace,
    #[serde(flatten)]
    pub violation: Violation,
    status: Status,
    /// The sub-specs whose zones its paths enter.
    entered: Vec<Rc<str>>,
    /// Why it is undecided or unchecked, and the warnings that it earns.
    notes: Vec<String>,
    /// Empty if the class is undecided, or too large to draw.
    graph: PathGraph,
}

pub fn detail(
    decider: &Decider,
    names: &Names,
    class: &FlowClass,
    decision: &Decision,
    reading: &Reading,
    at: ClassRef,
) -> Detail {
    // A class that passed by the shortcut has no alphabet yet.
    let needs_alphabet = decision.compared.is_none() && decision.flaw.is_none();
    let own = if needs_alphabet { Alphabet::new(&decider.locations, names, class).ok() } else { None };
    let too_large = (needs_alphabet && own.is_none()).then(|| "its graph is too large to count or draw".to_owned());
    let (violation, graph) =
        if let Some(alphabet) = decision.compared.as_ref().map(|compared| &compared.alphabet).or(own.as_ref()) {
            let mut lister = Lister::new(decider, names, alphabet);
            let violation = describe_with(&mut lister, class, decision);
            // Past a limit the graph is still drawn, and no item lights it.
            let subjects = subjects(decider, alphabet, decision).unwrap_or_default();
            let graph = draw(&lister, class, decision, &violation, &subjects);
            (violation, graph)
        } else {
            let violation = Violation {
                traffic: class.keys.iter().map(|key| Traffic::new(key, names)).collect(),
                ingress: Vec::new(),
                before: PathSet::empty(),
                after: PathSet::empty(),
                reasons: Vec::new(),
                dispositions: Vec::new(),
                marks: Vec::new(),
                routes: None,
            };
            (violation, PathGraph::default())
        };
    let why_unchecked = if decider.program.intents.is_empty() {
        "no guard of the pspec selects its traffic"
    } else {
        "the intent ignores its traffic"
    };
    let unchecked = (decision.status == Status::Unchecked).then(|| why_unchecked.to_owned());
    let fields: Vec<&str> = decision.selection.unknown_fields.iter().map(|field| field.name).collect();
    let concerns = decision.concerns.iter().map(|&concern| {
        let warning = concern_warning(concern, &decision.changed_marks, &fields);
        format!("{}; {}", warning.message, warning.help.unwrap_or_default())
    });
    let notes = decision.flaw.clone().into_iter().chain(too_large).chain(unchecked).chain(concerns).collect();
    let mut entered: Vec<Rc<str>> =
        decision.entered.iter().map(|sub_spec| decider.program.sub_specs[sub_spec.index()].name.clone()).collect();
    entered.dedup();
    Detail { r#ref: at, place: reading.place(at), violation, status: decision.status, entered, notes, graph }
}
