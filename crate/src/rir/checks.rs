//! Settles what is checked, translates just that, and warns of the rest.

use std::rc::Rc;

use super::ids::{EquationId, SubSpecId};
use super::lowering::{Lowering, NamedSpec};
use super::program::{Check, Claim, Dispatch, Formula, Pattern, Program, SubSpec};
use super::scope::{Definition, Meaning};
use super::translate::{Branch, Spec};
use crate::syntax::{Diagnostic, Span};
use crate::util::intern::Set;

const MAX_WARNINGS: usize = 100;

impl Lowering<'_> {
    pub fn finish(mut self) -> Result<Program, Diagnostic> {
        let is_checkable = |definition: &Definition| definition.meaning.clone().dispatch().is_some();
        let mut checked = std::mem::take(&mut self.checked);
        if checked.is_empty() {
            let nothing = || {
                Diagnostic::error("nothing-to-check", "there is no spec to check")
                    .help("start with `spec nochange := .* : preserve`")
            };
            checked.push(self.scope.definitions.iter().rposition(is_checkable).ok_or_else(nothing)?);
        }
        let mut seen = Set::default();
        for number in checked.into_iter().filter(|&number| seen.insert(number)) {
            let Definition { name, span, .. } = &self.scope.definitions[number];
            let (name, span) = (name.clone(), span.clone());
            let dispatch = self.scope.use_definition(number, &span).dispatch();
            self.scope.check_limits(&span)?;
            if let Some(dispatch) = dispatch {
                self.reach_dispatch(&dispatch);
                self.program.checks.push(Check { name, dispatch });
            }
        }
        self.sort_out_definitions();
        self.program.warnings.truncate(MAX_WARNINGS);
        Ok(self.program)
    }

    fn sort_out_definitions(&mut self) {
        let definitions = &self.scope.definitions;
        let mut used = vec![false; definitions.len()];
        let mut pending = self.scope.uses.definitions.clone();
        while let Some(number) = pending.pop() {
            if !std::mem::replace(&mut used[number], true) {
                pending.extend(&definitions[number].uses.definitions);
            }
        }
        for (definition, used) in definitions.iter().zip(used) {
            self.program.names.push(definition.name.clone());
            let pattern = match &definition.meaning {
                Meaning::Regex(paths) => Some(Pattern::Regex(paths.clone())),
                Meaning::Rel(relation) => Some(Pattern::Rel(relation.clone())),
                _ => None,
            };
            if !used {
                self.program.warnings.push(unused(definition, pattern.is_some(), &self.program));
                continue;
            }
            self.program.patterns.extend(pattern.map(|pattern| (definition.name.clone(), pattern)));
            for (atom, span) in &definition.uses.atoms {
                let atom = &mut self.program.atoms[atom.index()];
                if !std::mem::replace(&mut atom.checked, true) {
                    atom.span = span.clone();
                }
            }
        }
    }

    fn reach_dispatch(&mut self, dispatch: &Dispatch) {
        match dispatch {
            Dispatch::Cases { guards, bodies, otherwise } => {
                for guard in &mut self.program.guards[guards.start.index()..guards.end.index()] {
                    guard.checked = true;
                }
                for body in bodies.iter().chain(otherwise) {
                    self.reach_dispatch(body);
                }
            }
            Dispatch::Arm(id) => {
                let arm = &self.program.arms[id.index()];
                let (formula, name, span) = (arm.formula.clone(), arm.name.clone(), arm.span.clone());
                if arm.equation().is_none() {
                    self.program.arms[id.index()].sub_spec = Some(self.sub_spec(&name, &span, false));
                }
                self.reach_formula(&formula);
            }
        }
    }

    fn reach_formula(&mut self, formula: &Formula) {
        for comparison in formula.tests() {
            match &comparison.claim {
                Claim::Spec(equation) => self.translate(*equation),
                Claim::Formula(inner) => self.reach_formula(inner),
                _ => {}
            }
        }
    }

    fn translate(&mut self, id: EquationId) {
        if !self.program.equations[id.index()].branches.is_empty() {
            return;
        }
        let NamedSpec { spec, name, span } = self.specs[id.index()].clone();
        let mut branches = Vec::new();
        spec.branches(&name, &span, &mut branches);
        for (name, span, branch) in branches {
            let sub_spec = self.sub_spec(name, span, matches!(branch, Spec::Concat(_)));
            let equation = &mut self.program.equations[id.index()];
            let translation = equation.translate(branch);
            equation.branches.push(Branch { sub_spec, translation });
        }
    }

    /// A branch that several checks share is counted as one.
    fn sub_spec(&mut self, name: &Rc<str>, span: &Span, has_parts: bool) -> SubSpecId {
        let sub_specs = &mut self.program.sub_specs;
        *self.sub_specs.entry(span.clone()).or_insert_with(|| {
            sub_specs.push(SubSpec { name: name.clone(), span: span.clone(), has_parts });
            SubSpecId::at(sub_specs.len() - 1)
        })
    }
}

fn unused(definition: &Definition, is_pattern: bool, program: &Program) -> Diagnostic {
    let name = &definition.name;
    let warning = Diagnostic::warning("unused-definition", format!("`{name}` plays no part in what is checked"))
        .at(&definition.span);
    match &program.checks[..] {
        [only] if !is_pattern && program.check_statements.is_empty() => warning.help(format!(
            "only the last definition, `{0}`, is checked; join them with `else`, or write `check {name}, {0}`",
            only.name
        )),
        _ => warning.help("use it, or remove it"),
    }
}
