//! Prints a program's RIR in the spec language. It reads back as the same check, except that the
//! marker of an `any`, printed `#1`, has no syntax.

use std::fmt::{self, Write};

use super::conditions::Bool;
use super::formula::{Claim, Formula, Measure};
use super::ids::{ArmId, EquationId};
use super::intent::Intent;
use super::ir::Paths;
use super::print_paths::At;
use super::program::{Dispatch, Pattern, Program};
use super::translate::Translation;
use crate::network::Sides;
use crate::util::intern::{Map, Set};

/// Shared parts are printed wherever they occur, so nested specs can grow far beyond their source.
const MAX_OUTPUT_BYTES: usize = 8 << 20;

struct Printer<'a> {
    program: &'a Program,
    out: String,
    taken: Set<String>,
    equations: Map<EquationId, String>,
    arms: Map<ArmId, String>,
}

impl Write for Printer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.out.push_str(text);
        if self.out.len() > MAX_OUTPUT_BYTES { Err(fmt::Error) } else { Ok(()) }
    }
}

impl Program {
    pub fn print(&self) -> String {
        let taken = self.patterns.iter().map(|(name, _)| name.to_string()).collect();
        let mut printer =
            Printer { program: self, out: String::new(), taken, equations: Map::default(), arms: Map::default() };
        if printer.all().is_err() {
            printer
                .out
                .push_str(&format!("…\n// The rest passes the limit of {} MB for printing.\n", MAX_OUTPUT_BYTES >> 20));
        }
        printer.out.trim_start().to_owned()
    }
}

impl Printer<'_> {
    fn all(&mut self) -> fmt::Result {
        let program = self.program;
        if let Some(granularity) = program.granularity {
            writeln!(self, "granularity {granularity}")?;
        }
        for (name, pattern) in &program.patterns {
            match pattern {
                Pattern::Regex(body) => writeln!(self, "regex {name} := {}", At::new(program, &**body, 0))?,
                Pattern::Rel(body) => writeln!(self, "rel {name} := {}", At::new(program, &**body, 0))?,
            }
        }
        let mut checks = program
            .checks
            .iter()
            .map(|check| self.dispatch(&check.dispatch, &check.name))
            .collect::<Result<Vec<_>, _>>()?;
        for intent in &program.intents {
            checks.push(self.intent(intent)?);
        }
        writeln!(self, "\n{}", program.check_statement(&checks))
    }

    /// An intent is no equation, so it is printed as it is, with each item's demand in a comment.
    fn intent(&mut self, intent: &Intent) -> Result<String, fmt::Error> {
        let (program, name) = (self.program, self.fresh(&intent.name));
        writeln!(self, "\n// Decided for each packet and each ingress.\nintent {name} :=")?;
        for (number, item) in intent.items.iter().enumerate() {
            for sentence in program.sub_specs[item.sub_spec.index()].sentence.split_inclusive(". ") {
                writeln!(self, "    // {}", sentence.trim_end())?;
            }
            let text = item.span.as_ref().map_or(item.label.as_str(), |span| &program.text[span.clone()]);
            writeln!(self, "    {text}{}", if number + 1 < intent.items.len() { "," } else { "" })?;
        }
        Ok(name)
    }

    fn fresh(&mut self, wish: &str) -> String {
        let mut names = std::iter::once(wish.to_owned()).chain((self.taken.len()..).map(|n| format!("{wish}_{n}")));
        names.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    /// These print a definition and all that it needs, and return its name.
    fn dispatch(&mut self, dispatch: &Dispatch, wish: &str) -> Result<String, fmt::Error> {
        let (guards, bodies, otherwise) = match dispatch {
            Dispatch::Arm(arm) => return self.arm(*arm),
            Dispatch::Cases { guards, bodies, otherwise } => (guards, bodies, otherwise),
        };
        let (name, mut parts) = (self.fresh(wish), Vec::new());
        for (guard, dispatch) in self.program.guards[guards.start.index()..].iter().zip(bodies) {
            let condition = &self.program.text[guard.span.clone()];
            parts.push(format!("({condition}) -> {}", self.dispatch(dispatch, wish)?));
        }
        parts.extend(otherwise.as_ref().map(|dispatch| self.dispatch(dispatch, wish)).transpose()?);
        writeln!(self, "\npspec {name} := {}", parts.join("\n    otherwise "))?;
        Ok(name)
    }

    fn arm(&mut self, id: ArmId) -> Result<String, fmt::Error> {
        let arm = &self.program.arms[id.index()];
        if let Some(equation) = arm.equation() {
            return self.equation(equation, &arm.name);
        }
        if let Some(name) = self.arms.get(&id) {
            return Ok(name.clone());
        }
        let (formula, name) = (self.formula(&arm.formula, 0)?, self.fresh(&arm.name));
        writeln!(self, "\nrir {name} := {formula}")?;
        self.arms.insert(id, name.clone());
        Ok(name)
    }

    fn equation(&mut self, id: EquationId, wish: &str) -> Result<String, fmt::Error> {
        if let Some(name) = self.equations.get(&id) {
            return Ok(name.clone());
        }
        let program = self.program;
        let mut sides: Sides<Vec<String>> = Sides::default();
        let mut taken: Option<String> = None;
        let equation = &program.equations[id.index()];
        for (i, target) in equation.markers.iter().enumerate() {
            write!(self, "\n// #{} marks a path of {}", i + 1, program.excerpt(target))?;
        }
        for (i, branch) in equation.branches.iter().enumerate() {
            let [zone, pre, post] = ["zone", "pre", "post"]
                .map(|part| self.fresh(&format!("{}_{part}", program.sub_specs[branch.sub_spec.index()].name)));
            writeln!(self, "\nregex {zone} := {}", At::new(program, &*branch.translation.zone, 0))?;
            let Translation { pre: before, post: after, .. } = &branch.translation;
            for (name, relation, side) in [(pre, before, &mut sides.before), (post, after, &mut sides.after)] {
                writeln!(self, "rel {name} := {}", At::new(program, &**relation, 0))?;
                side.push(taken.as_ref().map_or(name.clone(), |taken| format!("compose(id(!{taken}), {name})")));
            }
            taken = Some(match taken {
                Some(earlier) if i + 1 < equation.branches.len() => {
                    let name = self.fresh(&format!("zones_{}", i + 1));
                    writeln!(self, "regex {name} := {earlier} | {zone}")?;
                    name
                }
                _ => zone,
            });
        }
        let name = self.fresh(wish);
        let Sides { before: pre, after: post } = sides.map(|side| side.join("\n        | "));
        writeln!(self, "\nrir {name} :=\n    image(PreState, {pre})\n    == image(PostState, {post})")?;
        self.equations.insert(id, name.clone());
        Ok(name)
    }

    /// Returns the formula's text, having printed the equations that it names.
    fn formula(&mut self, formula: &Formula, within: u8) -> Result<String, fmt::Error> {
        let program = self.program;
        let at = |paths| At::<Paths>::new(program, paths, 0);
        let mut list = |parts: &[Formula], word, strength| {
            let text = parts.iter().map(|part| self.formula(part, strength)).collect::<Result<Vec<_>, _>>()?.join(word);
            Ok(if within > strength { format!("({text})") } else { text })
        };
        match formula {
            Bool::Or(parts) => list(parts, " or ", 0),
            Bool::And(parts) => list(parts, " and ", 1),
            Bool::Not(inner) => Ok(format!("not {}", self.formula(inner, 2)?)),
            Bool::Test(comparison) => match &comparison.claim {
                Claim::Spec(equation) => self.equation(*equation, &program.excerpt(&comparison.span)),
                Claim::Formula(inner) => self.formula(inner, within),
                Claim::Equal(left, right) => Ok(format!("{} == {}", at(left), at(right))),
                Claim::Subset(left, right) => Ok(format!("{} <= {}", at(left), at(right))),
                Claim::Each { formula: inner, .. } => Ok(format!("each({})", self.formula(inner, 0)?)),
                Claim::Measures { left, order, right, constant } => {
                    let text =
                        |measure: &Measure| format!("{}({})", measure.kind.word(), program.paths_text(&measure.paths));
                    let bound = match right {
                        Some(right) if constant.bits() == 0 => text(right),
                        Some(right) => format!("{} + {constant}", text(right)),
                        None => constant.to_string(),
                    };
                    Ok(format!("{} {} {bound}", text(left), order.0))
                }
            },
        }
    }
}
