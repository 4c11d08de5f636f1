//! Settles what is checked, translates just that, and warns of the rest.

use super::formula::{Claim, Formula};
use super::ids::{ArmId, EquationId, SubSpecId};
use super::intent::Intent;
use super::lint::{ecmp_lower_bounds, probe, probe_claim};
use super::lowering::{Lowering, NamedSpec};
use super::program::{Check, Dispatch, Pattern, ProbeKind, Program, SubSpec, SubSpecKind};
use super::scope::{Definition, Meaning};
use super::translate::{Branch, Modifier, Spec};
use crate::syntax::{Diagnostic, Span};
use crate::util::intern::{Map, Set};

/// Of each code.
const MAX_WARNINGS: usize = 100;
/// Of one arm. Each is a machine to run over every path.
const MAX_PROBES: usize = 1000;

impl Lowering<'_> {
    pub fn finish(mut self) -> Result<Program, Diagnostic> {
        let is_checkable = |definition: &Definition| definition.meaning.is_checkable();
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
            let meaning = self.scope.use_definition(number, &span);
            self.scope.check_limits(&span)?;
            if let Meaning::Intent(intent) = &meaning {
                self.reach_intent(Intent::clone(intent), &span);
            } else if let Some(dispatch) = meaning.dispatch() {
                self.reach_dispatch(&dispatch);
                self.program.checks.push(Check { name, dispatch });
            }
        }
        self.sort_out_definitions();
        let mut places: Map<String, Set<Option<Span>>> = Map::default();
        self.program.warnings.retain(|warning| {
            let places = places.entry(warning.code.clone()).or_default();
            places.len() < MAX_WARNINGS && places.insert(warning.span.clone())
        });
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
            Dispatch::Arm(id) => self.reach_arm(*id),
        }
    }

    fn reach_arm(&mut self, id: ArmId) {
        if !self.reached_arms.insert(id) {
            return;
        }
        let arm = &self.program.arms[id.index()];
        let (formula, name, span) = (arm.formula.clone(), arm.name.clone(), arm.span.clone());
        if arm.equation().is_none() {
            let sentence = format!("Each flow class must satisfy `{}`.", self.program.excerpt(&span));
            let sub_spec = self.sub_spec(SubSpec { name, span, kind: SubSpecKind::Other, sentence });
            self.program.arms[id.index()].sub_spec = Some(sub_spec);
        }
        let first_probe = self.program.probes.len();
        self.reach_formula(&formula, &mut Set::default());
        self.program.probes.truncate(first_probe + MAX_PROBES);
        self.program.arms[id.index()].probes = first_probe..self.program.probes.len();
        ecmp_lower_bounds(&formula, false, &mut self.program.warnings);
    }

    /// `seen` has the places of the comparisons that this arm has reached by other names.
    fn reach_formula(&mut self, formula: &Formula, seen: &mut Set<Span>) {
        for comparison in formula.tests() {
            if !seen.insert(comparison.span.clone()) {
                continue;
            }
            match &comparison.claim {
                Claim::Spec(equation) => self.reach_equation(*equation),
                Claim::Formula(inner) => self.reach_formula(inner, seen),
                Claim::Each { formula: inner, .. } => self.reach_formula(inner, seen),
                claim => probe_claim(claim, &comparison.span, &mut self.program.probes),
            }
        }
    }

    fn reach_equation(&mut self, id: EquationId) {
        if self.program.equations[id.index()].branches.is_empty() {
            self.translate(id);
        }
        for Branch { sub_spec, translation } in &self.program.equations[id.index()].branches {
            for removal in translation.removals.iter().take(MAX_PROBES) {
                self.program.probes.extend(probe(
                    &removal.pattern,
                    &removal.whole,
                    &removal.span,
                    ProbeKind::Removal(*sub_spec),
                ));
            }
        }
    }

    fn translate(&mut self, id: EquationId) {
        let NamedSpec { spec, name, span } = self.specs[id.index()].clone();
        let mut branches = Vec::new();
        spec.branches(&name, &span, &mut branches);
        for (name, span, branch) in branches {
            let kind = match branch {
                Spec::Concat(_) => SubSpecKind::Concatenation,
                Spec::Atomic(zone, Modifier::Preserve, _) if zone.is_everything() => SubSpecKind::NoChange,
                _ => SubSpecKind::Other,
            };
            let sentence = self.program.branch_sentence(branch);
            let sub_spec = self.sub_spec(SubSpec { name: name.clone(), span: span.clone(), kind, sentence });
            let equation = &mut self.program.equations[id.index()];
            let translation = equation.translate(branch);
            equation.branches.push(Branch { sub_spec, translation });
        }
    }

    /// `name` is where the intent is named, which stands for a `nochange` that the text does not have.
    fn reach_intent(&mut self, mut intent: Intent, name: &Span) {
        for (number, item) in intent.items.iter_mut().enumerate() {
            if let Some(guard) = item.guard {
                let guard = &mut self.program.guards[guard.index()];
                guard.checked = true;
                guard.is_of_item = true;
            }
            item.sub_spec = self.sub_spec(SubSpec {
                name: intent.name.clone(),
                span: item.span.as_ref().unwrap_or(name).clone(),
                kind: SubSpecKind::Item { intent: self.program.intents.len(), item: number, label: item.label.clone() },
                sentence: self.program.item_sentence(item),
            });
        }
        self.program.intents.push(intent);
    }

    /// A branch that several checks share is counted as one.
    fn sub_spec(&mut self, sub_spec: SubSpec) -> SubSpecId {
        let sub_specs = &mut self.program.sub_specs;
        *self.sub_specs.entry(sub_spec.span.clone()).or_insert_with(|| {
            sub_specs.push(sub_spec);
            SubSpecId::at(sub_specs.len() - 1)
        })
    }
}

fn unused(definition: &Definition, is_pattern: bool, program: &Program) -> Diagnostic {
    let name = &definition.name;
    let warning = Diagnostic::warning("unused-definition", format!("`{name}` plays no part in what is checked"))
        .at(&definition.span);
    if is_pattern || !program.check_statements.is_empty() {
        return warning.help("use it, or remove it");
    }
    let last = program.checked_names().next().unwrap_or_default();
    let is_intent = !program.intents.is_empty() || matches!(definition.meaning, Meaning::Intent(_));
    let joining = if is_intent { "" } else { "join them with `else`, or " };
    warning.help(format!("only the last definition, `{last}`, is checked; {joining}write `check {name}, {last}`"))
}
