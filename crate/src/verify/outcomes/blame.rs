//! Which ingresses of a class break the spec, and what an intent asked of them.

use super::event::{Event, Found, Name, OutcomeKind};
use crate::network::split_node;
use crate::rir::{Action, Program};
use crate::util::intern::Set;
use crate::verify::decision::Compared;
use crate::verify::fault::Breach;
use crate::verify::locations::{LocationId, LocationTable};

/// The ingresses that break one item, where naming the item tells more than naming their change.
pub struct Demand<'a> {
    pub kind: OutcomeKind,
    pub words: Name,
    /// Sorted.
    pub ingresses: &'a [LocationId],
}

#[derive(Default)]
pub struct Blame<'a> {
    ingresses: Set<LocationId>,
    /// Some finding has no paths of its own, or has them under other names.
    is_general: bool,
    pub demands: Vec<Demand<'a>>,
    pub of_marks: Vec<Found>,
}

impl<'a> Blame<'a> {
    pub fn new(program: &Program, locations: &LocationTable, compared: &'a Compared) -> Self {
        let mut blame = Self::default();
        for finding in &compared.findings {
            let Some(fault) = &finding.fault else {
                let is_preserve = finding.equation.is_some() && finding.rewriting.is_none();
                let (before, after) = if is_preserve {
                    (&finding.difference.missing, &finding.difference.unexpected)
                } else {
                    (&finding.inputs.before, &finding.inputs.after)
                };
                blame.is_general |= before.is_empty() && after.is_empty();
                let firsts = before.firsts().chain(after.firsts());
                blame.ingresses.extend(firsts.filter_map(|letter| compared.alphabet.location(letter)));
                continue;
            };
            blame.ingresses.extend(&fault.ingresses);
            if fault.breach == Breach::MarksChanged {
                let event = Event { kind: OutcomeKind::MarksChanged, ..Event::default() };
                let mut found = Found { event, ..Found::default() };
                found.ingresses.extend(fault.ingresses.iter().map(|&id| locations.name(id)));
                for mark in &fault.marks {
                    found.event.places.after.push(mark.node.clone());
                    found.places[mark.side].push(format!("{} {}", mark.node, mark.mark).into());
                }
                blame.of_marks.push(found);
            }
            let item = program.item(&program.sub_specs[finding.sub_spec.index()]);
            if let (Some(item), Some(kind)) = (item, kind_of(&fault.breach)) {
                let words = if let Action::Drain(target) = &item.action { &target.through.words } else { &item.label };
                blame.demands.push(Demand { kind, words: words.as_str().into(), ingresses: &fault.ingresses });
            }
        }
        blame
    }

    pub fn is_at_fault(&self, ingress: LocationId) -> bool {
        self.is_general || self.ingresses.contains(&ingress)
    }
}

fn kind_of(breach: &Breach) -> Option<OutcomeKind> {
    match breach {
        Breach::NotDrained { .. } => Some(OutcomeKind::StillUsed),
        Breach::ViaHasNoPath | Breach::ViaLoops | Breach::ViaDropped | Breach::ViaBypassed | Breach::NotBlocked => {
            Some(OutcomeKind::Unmet)
        }
        Breach::TooFewPaths { .. } => Some(OutcomeKind::FewerPaths),
        Breach::TooLong { .. } => Some(OutcomeKind::LongerPaths),
        _ => None,
    }
}

/// The ingress of a renamed device is gone under one name and new under another, and that is no event.
pub fn is_named_by_rename(program: &Program, node: &str) -> bool {
    let device = split_node(node).0;
    program.intents.iter().flat_map(|intent| intent.renames()).any(|(old, new, _)| old == device || new == device)
}
