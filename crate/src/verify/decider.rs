//! Decides one flow class after another.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::alphabet::Alphabet;
use super::change::Change;
use super::classifier::taken;
use super::compiled::Compiled;
use super::concerns::{self, Concern};
use super::decision::{Compared, Decision, Status};
use super::equation::Solver;
use super::evaluate::Memo;
use super::finding::Finding;
use super::guard_search::TooManyCases;
use super::limit::LimitPassed;
use super::locations::LocationTable;
use super::selector::{Selection, Selector};
use super::validate::validate;
use super::walk::Walker;
use crate::automata::{Dfa, TooLarge};
use crate::network::{Database, FlowClass, Granularity, Names, Sides, TrafficKey};
use crate::rir::{self, ArmId, EquationId, Paths, Program};
use crate::syntax::Diagnostic;

pub struct Decider {
    pub program: Rc<Program>,
    pub locations: LocationTable,
    /// Without them, each class is compared in full with machines built for it alone. That is the
    /// plain procedure, which tests hold the shortcuts to.
    pub takes_shortcuts: bool,
    selector: Selector,
    compiled: Compiled,
    walker: Walker,
}

impl Decider {
    pub fn new(spec: &str, database: Arc<Database>, granularity: Option<Granularity>) -> Result<Self, Diagnostic> {
        let program = Rc::new(rir::compile(spec)?);
        let granularity = granularity.or(program.granularity).unwrap_or_default();
        validate(&program, &database, granularity)?;
        let (locations, selector) = (LocationTable::new(&program, database, granularity), Selector::new(&program));
        Ok(Self {
            program,
            locations,
            takes_shortcuts: true,
            selector,
            compiled: Compiled::default(),
            walker: Walker::default(),
        })
    }

    /// Fills `decision`. An error refuses the spec for all classes.
    pub fn decide(&mut self, names: &Names, class: &FlowClass, decision: &mut Decision) -> Result<(), Diagnostic> {
        decision.clear();
        if class.flaw.is_some() {
            decision.flaw = class.flaw.clone();
            return Ok(());
        }
        self.locations.admit(names, class);
        if let Err(limit) = self.selector.select(&class.keys, &mut decision.selection) {
            return Err(Diagnostic::error("limit", limit.to_string()));
        }
        match self.check_arms(names, class, decision) {
            Ok(()) => self.conclude(names, class, decision),
            Err(LimitPassed::Spec(id, limit)) => return Err(self.too_large(id, limit)),
            Err(LimitPassed::Class(limit)) => {
                decision.clear_results();
                decision.flaw = Some(limit.to_string());
                decision.over_limit = Some(limit);
            }
        }
        Ok(())
    }

    fn check_arms(&mut self, names: &Names, class: &FlowClass, decision: &mut Decision) -> Result<(), LimitPassed> {
        let same_links =
            || self.locations.granularity != Granularity::Interface && class.before.has_same_links(&class.after);
        if self.takes_shortcuts && (class.same || same_links()) && self.is_stable(names, class, decision)? {
            return Ok(());
        }
        decision.clear_results();
        self.compare(names, class, decision)
    }

    /// The shortcut for a class that did not change: true if a walk shows that it passes.
    fn is_stable(
        &mut self,
        names: &Names,
        class: &FlowClass,
        Decision { selection, entered, .. }: &mut Decision,
    ) -> Result<bool, LimitPassed> {
        let Self { program, locations, compiled, walker, .. } = self;
        for arm in &selection.arms {
            let id =
                program.arms[arm.index()].equation().filter(|id| !program.equations[id.index()].needs_class_alphabet);
            let Some(id) = id else { return Ok(false) };
            let branches = &program.equations[id.index()].branches;
            let is_stable = |accepting: &[u32]| {
                let Some(taken) = taken(accepting) else { return true };
                entered.push(branches[taken.branch as usize].sub_spec);
                !taken.is_unstable
            };
            let classifier = compiled.classifier(program, locations, id)?;
            if !walker.all_paths(classifier, locations, names, &class.before, is_stable) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn compare(&mut self, names: &Names, class: &FlowClass, decision: &mut Decision) -> Result<(), LimitPassed> {
        let Self { program, locations, .. } = self;
        let alphabet = Alphabet::new(locations, names, class)?;
        decision.changed = !alphabet.paths.before.has_same_words(&alphabet.paths.after)?;
        let compiled = self.takes_shortcuts.then_some(&mut self.compiled);
        let mut solver = Solver {
            program,
            locations,
            alphabet: &alphabet,
            paths: Cow::Borrowed(&alphabet.paths),
            compiled,
            memo: Memo::default(),
            entered: &mut decision.entered,
        };
        let (mut findings, mut outsides) = (Vec::new(), Vec::new());
        for &id in &decision.selection.arms {
            let arm = &program.arms[id.index()];
            if let Some(equation) = arm.equation() {
                let solution = solver.equation(equation)?;
                findings.extend(solution.findings.into_iter().map(|finding| (id, finding)));
                outsides.push((id, solution.outside));
            } else if let Some((finding, broken)) = solver.formula(&arm.formula, arm.sub_spec.unwrap_or_default())? {
                findings.push((id, finding));
                decision.broken.extend(broken);
            }
        }
        if decision.changed {
            for way in &decision.selection.ways {
                let concern = uncovered(&way.arms, &outsides)?;
                decision.concerns.extend(concern.filter(|concern| !decision.concerns.contains(concern)));
            }
        }
        decision.compared = Some(Compared { alphabet, findings });
        Ok(())
    }

    fn conclude(&self, names: &Names, class: &FlowClass, decision: &mut Decision) {
        let findings = decision.compared.as_ref().map_or(&[][..], |compared| &compared.findings);
        concerns::of_input(class, &mut decision.concerns);
        if decision.selection.arms.is_empty() {
            decision.status = Status::Unchecked;
        } else if findings.is_empty() {
            decision.status = Status::Passed;
            if !class.same {
                concerns::of_passing(&self.locations, names, class, &mut decision.concerns);
            }
        } else {
            decision.status = Status::Failed;
            decision.change = Change::of(&self.locations, names, class);
            for (_, Finding { sub_spec, .. }) in findings {
                decision
                    .causes
                    .push((decision.change.cause(&self.program.sub_specs[sub_spec.index()].name), *sub_spec));
                decision.broken.push(*sub_spec);
            }
        }
        for list in [&mut decision.entered, &mut decision.broken] {
            list.sort();
            list.dedup();
        }
    }

    fn too_large(&self, id: EquationId, limit: TooLarge) -> Diagnostic {
        let span = self.program.arms.iter().find(|arm| arm.equation() == Some(id)).map(|arm| arm.span.clone());
        let error = Diagnostic::error("limit", format!("this spec is too intricate: {limit}"));
        Diagnostic { span, ..error }.help("the usual cause is `.*` followed by a name and then many `.` in a row")
    }

    /// What the guards make of one key, or of traffic with none.
    pub fn select(&self, key: Option<&TrafficKey>) -> Result<Selection, TooManyCases> {
        self.selector.select_once(key)
    }

    /// A set of paths over the symbol classes, if that is within the limits.
    pub fn over_symbols(&mut self, paths: &Rc<Paths>) -> Option<Rc<Dfa>> {
        self.compiled.evaluator(&self.locations).paths(paths).ok()
    }
}

/// What the arms of one way leave unchecked in a class that changed. A formula counts as covering all.
fn uncovered(way: &[Option<ArmId>], outsides: &[(ArmId, Sides<Dfa>)]) -> Result<Option<Concern>, TooLarge> {
    let mut common: Option<Sides<Dfa>> = None;
    for arm in way.iter().flatten() {
        let Some((_, outside)) = outsides.iter().find(|(id, _)| id == arm) else { return Ok(None) };
        common = Some(match common {
            Some(Sides { before, after }) => {
                Sides { before: before.intersect(&outside.before)?, after: after.intersect(&outside.after)? }
            }
            None => outside.clone(),
        });
    }
    let Some(Sides { before, after }) = common else { return Ok(Some(Concern::NoArm)) };
    Ok(if before.has_same_words(&after)? { None } else { Some(Concern::NoZone) })
}
