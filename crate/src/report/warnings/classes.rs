//! Warnings about flow classes.

use crate::report::format::words::{flow_classes, mark_change};
use crate::report::model::Note;
use crate::report::reading::Reading;
use crate::syntax::Diagnostic;
use crate::verify::{Concern, Mark, Tally};

pub fn of_classes(tally: &Tally, reading: &Reading) -> Vec<Note> {
    let fields: Vec<&str> = tally.unknown_fields.iter().map(String::as_str).collect();
    let mut notes = Vec::new();
    for (concern, found) in Concern::ALL.into_iter().zip(&tally.concerns) {
        let Some(found) = found else { continue };
        let warning = concern_warning(concern, &found.marks, &fields);
        let message = format!("{}: {}", flow_classes(found.sample.classes), warning.message);
        notes.push(Note {
            classes: Some(found.sample.classes),
            example: Some(reading.place(found.sample.first)),
            ..Note::new(Diagnostic { message, ..warning }, "")
        });
    }
    notes
}

/// `marks` are those that changed in a class, and `fields` those that its keys lack.
pub fn concern_warning(concern: Concern, marks: &[Mark], fields: &[&str]) -> Diagnostic {
    let change = || mark_change(marks.iter().filter(|mark| concern.is_about(mark)));
    match concern {
        Concern::NoArm => Diagnostic::warning("uncovered-traffic", "paths changed for traffic that no arm covers")
            .help("end the pspec with `otherwise nochange`, where `spec nochange := .* : preserve`"),
        Concern::NoZone => Diagnostic::warning("uncovered-paths", "paths changed outside every zone")
            .help("end the spec with `else nochange`, where `spec nochange := .* : preserve`"),
        Concern::NewlyDropped => Diagnostic::warning("newly-dropped", "passed, but an ingress newly reaches `drop`").help(
            "`.` matches `drop`; if that is not meant, write `[^drop]` in the target of `any`, and if it is, check with `allowing (\"newly-dropped\")`",
        ),
        Concern::LostIngress => Diagnostic::warning("lost-ingress", "passed, but lost an ingress")
            .help("one surviving path satisfies `any`; to hold each ingress to it, start with `{ . : preserve; …`"),
        Concern::DispositionChanged => {
            Diagnostic::warning("disposition-changed", format!("passed, but a path ends for another reason ({})", change()))
                .help("specs see paths alone, so compare the dispositions before and after")
        }
        Concern::MarksChanged => {
            Diagnostic::warning("marks-changed", format!("passed, but what happens on the way changed ({})", change()))
                .help("hops do not show an exit link or a rewritten header; if this is meant, check with `allowing (\"marks-changed\")`")
        }
        Concern::UnknownField => {
            Diagnostic::warning("missing-field", format!("the traffic lacks a field that a guard tests: {}", fields.join(", ")))
                .help("there `==` and `in` are false and `!=` is true, whatever the packets really carry")
        }
        Concern::BlackHole => {
            Diagnostic::warning("black-hole", "some paths never reach a sink").help("they are read as ending in `drop`")
        }
        Concern::Loop => Diagnostic::warning("loop", "a graph has a forwarding loop")
            .help("it has infinitely many paths, and all of them are checked"),
        Concern::OneSided => Diagnostic::warning("one-sided-traffic", "the traffic is in only one snapshot")
            .help("it is read as having no paths in the other"),
    }
}
