//! Extends a spec to expect an outcome, as the paper's engineers did with `sideEffects`.
//!
//! The traffic concerned gets a guard of its own. Under it, a branch for exactly the paths that
//! changed goes before the old spec, which still holds for every other path and all other traffic.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::accept_error::AcceptError;
use super::permit::{ArmReference, Clause, Permit, TrafficTests};
use crate::network::Sides;
use crate::rir::{self, Program};
use crate::util::intern::Set;

/// An arm, and the clauses that some traffic needs on top of it.
type Exception<'a> = (&'a ArmReference, BTreeSet<&'a Clause>);

struct Writer<'a> {
    out: String,
    taken: Set<String>,
    written: BTreeMap<&'a Clause, String>,
}

/// `comment` is whole lines, which say what is excused.
pub fn accept(program: &Program, permits: &[Permit], comment: &str) -> Result<String, AcceptError> {
    let mut out = program.text.clone();
    for statement in program.check_statements.iter().rev() {
        let rest = &out[statement.end..];
        let end = rest.trim_start().strip_prefix(';').map_or(statement.end, |after| out.len() - after.len());
        out.replace_range(statement.start..end, "");
    }
    out = out.trim_end().to_owned() + "\n\n" + comment;
    let mut writer =
        Writer { out, taken: program.names.iter().map(ToString::to_string).collect(), written: BTreeMap::new() };
    let mut checks = Vec::new();
    for (number, check) in program.checks.iter().enumerate() {
        let mut needs: BTreeMap<&TrafficTests, Exception> = BTreeMap::new();
        for permit in permits.iter().filter(|permit| permit.check == number) {
            needs.entry(&permit.traffic).or_insert((&permit.arm, BTreeSet::new())).1.insert(&permit.clause);
        }
        checks.push(if needs.is_empty() { check.name.to_string() } else { writer.check(&check.name, needs) });
    }
    if !program.check_statements.is_empty() {
        checks.extend(program.intents.iter().map(|intent| intent.name.to_string()));
        let _ = writeln!(writer.out, "{}", program.check_statement(&checks));
    }
    rir::compile(&writer.out).map_err(|error| AcceptError::Refused(error.message))?;
    Ok(writer.out)
}

impl<'a> Writer<'a> {
    fn define(&mut self, keyword: &str, stem: &str, body: &str) -> String {
        let name = (1..).map(|n| format!("{stem}{n}")).find(|name| !self.taken.contains(name)).unwrap_or_default();
        let _ = writeln!(self.out, "{keyword} {name} :={}{body}", if body.contains('\n') { "\n    " } else { " " });
        self.taken.insert(name.clone());
        name
    }

    /// Returns the name of what is to be checked in place of `old`.
    fn check(&mut self, old: &str, needs: BTreeMap<&TrafficTests, Exception<'a>>) -> String {
        let mut groups: BTreeMap<Exception, Vec<&TrafficTests>> = BTreeMap::new();
        for (traffic, exception) in needs {
            groups.entry(exception).or_default().push(traffic);
        }
        let (mut cases, mut otherwise) = (Vec::new(), old.to_owned());
        for (exception, traffic) in groups {
            let body = self.body(exception);
            // Traffic that the input does not name satisfies no guard.
            if traffic.contains(&&TrafficTests::default()) {
                otherwise = body;
            } else {
                cases.push(format!("({})\n        -> {body}", guard(&traffic)));
            }
        }
        cases.push(otherwise);
        self.define("pspec", "accepted", &cases.join("\n    otherwise "))
    }

    fn body(&mut self, (ArmReference { text: arm, is_plain_spec }, clauses): Exception<'a>) -> String {
        let (mut branches, mut alternatives) = (Vec::new(), Vec::new());
        for clause in clauses {
            let text = self.written.get(clause).cloned().unwrap_or_else(|| self.clause(clause));
            self.written.insert(clause, text.clone());
            if matches!(clause, Clause::Branch { .. }) { branches.push(text) } else { alternatives.push(text) }
        }
        let mut body =
            if branches.is_empty() { arm.clone() } else { format!("{{ {} else {arm} }}", branches.join(" else ")) };
        if !alternatives.is_empty() {
            if *is_plain_spec && !self.taken.contains(&body) {
                body = self.define("spec", "usual", &body);
            }
            body = self.define("rir", "sideEffect", &format!("{body} or {}", alternatives.join(" or ")));
        }
        body
    }

    fn clause(&mut self, clause: &Clause) -> String {
        let (lost, gained, kept) = match clause {
            Clause::Branch { lost, gained, kept } => (lost, gained, kept),
            Clause::Whole(Sides { before, after }) => {
                let (before, after) = (self.define("regex", "before", before), self.define("regex", "after", after));
                return format!("(PreState == {before} and PostState == {after})");
            }
        };
        let [lost, gained, kept] = [("lost", lost), ("gained", gained), ("kept", kept)]
            .map(|(stem, paths)| Some(self.define("regex", stem, paths.as_ref()?)));
        let preserved = kept.as_ref().map(|kept| format!("{kept} : preserve"));
        let terms = match (lost, gained, kept) {
            (Some(lost), Some(gained), _) => [Some(format!("{lost} : replace({lost}, {gained})")), preserved],
            (Some(lost), None, _) => [Some(format!("{lost} : remove({lost})")), preserved],
            (None, Some(gained), Some(kept)) => [Some(format!("{kept} : add({gained})")), None],
            (None, ..) => [preserved, None],
        };
        self.define("spec", "sideEffect", &terms.into_iter().flatten().collect::<Vec<_>>().join(" else "))
    }
}

fn guard(traffic: &[&TrafficTests]) -> String {
    let mut by_rest: BTreeMap<(bool, &[String]), Vec<&str>> = BTreeMap::new();
    for TrafficTests { destination, others: rest } in traffic {
        by_rest.entry((destination.is_some(), rest)).or_default().extend(destination.as_deref());
    }
    let conjunction = |((_, rest), destinations): ((bool, &[String]), Vec<&str>)| {
        let lines: Vec<String> = destinations.chunks(4).map(|line| line.join(", ")).collect();
        let destination = match destinations[..] {
            [] => None,
            [only] => Some(format!("dstPrefix == {only}")),
            _ => Some(format!("dstPrefix in ({})", lines.join(",\n        "))),
        };
        destination.iter().chain(rest).map(String::as_str).collect::<Vec<_>>().join(" and ")
    };
    by_rest.into_iter().map(conjunction).collect::<Vec<_>>().join("\n        or ")
}
