//! Rules on one flow class after another.

use std::rc::Rc;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::alphabet::Alphabet;
use super::change::{CauseId, Change};
use super::concerns::{self, Concern};
use super::equation::{Compiled, Solver};
use super::evaluate::Memo;
use super::finding::Finding;
use super::guard_search::TooManyCases;
use super::places::Places;
use super::selector::{Selection, Selector};
use super::validate::validate;
use crate::automata::{Dfa, TooLarge};
use crate::network::{Database, FlowClass, Granularity, Names, TrafficKey};
use crate::rir::{self, ArmId, EquationId, Paths, Program, SubSpecId};
use crate::syntax::Diagnostic;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Passed,
    Failed,
    Unchecked,
    #[default]
    Undecided,
}

/// Why a class could not be decided.
pub enum LimitPassed {
    /// Its own machines grew too large.
    Class(TooLarge),
    /// The spec's did, so no class can be.
    Spec(EquationId),
}

impl From<TooLarge> for LimitPassed {
    fn from(limit: TooLarge) -> Self {
        Self::Class(limit)
    }
}

/// The languages of a class that was compared in full.
pub struct Evidence {
    pub alphabet: Alphabet,
    /// Each with the arm that it comes from.
    pub findings: Vec<(ArmId, Finding)>,
}

/// All that is known of one class. One value is filled again and again.
#[derive(Default)]
pub struct Decision {
    pub status: Status,
    /// Why it is undecided.
    pub flaw: Option<String>,
    pub over_limit: bool,
    /// Whether its paths differ, at the granularity of the check.
    pub changed: bool,
    pub selection: Selection,
    pub entered: Vec<SubSpecId>,
    pub broken: Vec<SubSpecId>,
    pub concerns: Vec<Concern>,
    /// Always present if it failed.
    pub evidence: Option<Evidence>,
    /// If it failed: its change, and the cause of each finding.
    pub change: Change,
    pub causes: Vec<(CauseId, SubSpecId)>,
}

pub struct Decider {
    pub program: Rc<Program>,
    pub places: Places,
    /// Without them, each class is compared in full with machines built for it alone. That is the
    /// plain procedure, which tests hold the shortcuts to.
    pub takes_shortcuts: bool,
    selector: Selector,
    compiled: Compiled,
}

impl Decider {
    pub fn new(spec: &str, database: Arc<Database>, granularity: Option<Granularity>) -> Result<Self, Diagnostic> {
        let program = Rc::new(rir::compile(spec)?);
        let granularity = granularity.or(program.granularity).unwrap_or_default();
        validate(&program, &database, granularity)?;
        let (places, selector) = (Places::new(&program, database, granularity), Selector::new(&program));
        Ok(Self { program, places, takes_shortcuts: true, selector, compiled: Compiled::default() })
    }

    /// Fills `decision`. An error refuses the spec for all classes.
    pub fn decide(&mut self, names: &Names, class: &FlowClass, decision: &mut Decision) -> Result<(), Diagnostic> {
        (decision.status, decision.flaw, decision.over_limit, decision.changed) =
            (Status::Undecided, class.flaw.clone(), false, false);
        decision.evidence = None;
        decision.selection.clear();
        decision.entered.clear();
        decision.broken.clear();
        decision.concerns.clear();
        decision.causes.clear();
        if class.flaw.is_some() {
            return Ok(());
        }
        self.places.admit(names, class);
        if let Err(limit) = self.selector.select(&class.keys, &mut decision.selection) {
            return Err(Diagnostic::error("limit", limit.to_string()));
        }
        match self.check_arms(names, class, decision) {
            Ok(()) => self.conclude(names, class, decision),
            Err(LimitPassed::Spec(id)) => return Err(self.too_large(id)),
            Err(LimitPassed::Class(limit)) => {
                (decision.flaw, decision.over_limit) = (Some(limit.to_string()), true);
                decision.entered.clear();
                decision.broken.clear();
                decision.concerns.clear();
            }
        }
        Ok(())
    }

    fn check_arms(&mut self, names: &Names, class: &FlowClass, decision: &mut Decision) -> Result<(), LimitPassed> {
        let same_links =
            || self.places.granularity != Granularity::Interface && class.before.has_same_links(&class.after);
        if self.takes_shortcuts && (class.same || same_links()) && self.is_stable(names, class, decision)? {
            return Ok(());
        }
        decision.entered.clear();
        self.compare(names, class, decision)
    }

    /// The shortcut for a class that did not change: true if a walk shows that it passes.
    fn is_stable(
        &mut self,
        names: &Names,
        class: &FlowClass,
        Decision { selection, entered, .. }: &mut Decision,
    ) -> Result<bool, LimitPassed> {
        let Self { program, places, compiled, .. } = self;
        for arm in &selection.arms {
            let id =
                program.arms[arm.index()].equation().filter(|id| !program.equations[id.index()].needs_class_alphabet);
            let Some(id) = id else { return Ok(false) };
            let enter = |branch: usize| entered.push(program.equations[id.index()].branches[branch].sub_spec);
            if !compiled.classifier(program, places, id)?.is_stable(places, names, &class.before, enter) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn compare(&mut self, names: &Names, class: &FlowClass, decision: &mut Decision) -> Result<(), LimitPassed> {
        let Self { program, places, .. } = self;
        let alphabet = Alphabet::new(places, names, class)?;
        decision.changed = differ(&alphabet.sides)?;
        let compiled = self.takes_shortcuts.then_some(&mut self.compiled);
        let mut solver = Solver {
            program,
            places,
            alphabet: &alphabet,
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
        for way in decision.selection.ways.iter().filter(|_| decision.changed) {
            let concern = uncovered(&way.arms, &outsides)?;
            decision.concerns.extend(concern.filter(|concern| !decision.concerns.contains(concern)));
        }
        decision.evidence = Some(Evidence { alphabet, findings });
        Ok(())
    }

    fn conclude(&self, names: &Names, class: &FlowClass, decision: &mut Decision) {
        let findings = decision.evidence.as_ref().map_or(&[][..], |evidence| &evidence.findings);
        concerns::of_input(class, &mut decision.concerns);
        if decision.selection.arms.is_empty() {
            decision.status = Status::Unchecked;
        } else if findings.is_empty() {
            decision.status = Status::Passed;
            if !class.same {
                concerns::of_passing(&self.places, names, class, &mut decision.concerns);
            }
        } else {
            decision.status = Status::Failed;
            decision.change = Change::of(&self.places, names, class);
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

    fn too_large(&self, id: EquationId) -> Diagnostic {
        let span = self.program.arms.iter().find(|arm| arm.equation() == Some(id)).map(|arm| arm.span.clone());
        let error = Diagnostic::error("limit", format!("this spec is too intricate: {TooLarge}"));
        Diagnostic { span, ..error }.help("the usual cause is `.*` followed by a name and then many `.` in a row")
    }

    /// What the guards make of one key, or of traffic with none.
    pub fn select(&self, key: Option<&TrafficKey>) -> Result<Selection, TooManyCases> {
        self.selector.select_once(key)
    }

    /// A set of paths over the symbol classes, if that is within the limits.
    pub fn over_symbols(&mut self, paths: &Rc<Paths>) -> Option<Rc<Dfa>> {
        self.compiled.evaluator(&self.places).paths(paths).ok()
    }
}

fn differ([before, after]: &[Dfa; 2]) -> Result<bool, TooLarge> {
    Ok(!before.minus(after)?.is_empty() || !after.minus(before)?.is_empty())
}

/// What the arms of one way leave unchecked in a class that changed. A formula counts as covering all.
fn uncovered(way: &[Option<ArmId>], outsides: &[(ArmId, [Dfa; 2])]) -> Result<Option<Concern>, TooLarge> {
    let mut common: Option<[Dfa; 2]> = None;
    for arm in way.iter().flatten() {
        let Some((_, [before, after])) = outsides.iter().find(|(id, _)| id == arm) else { return Ok(None) };
        common = Some(match common {
            Some(common) => [common[0].intersect(before)?, common[1].intersect(after)?],
            None => [before.clone(), after.clone()],
        });
    }
    common.map_or(Ok(Some(Concern::NoArm)), |common| Ok(differ(&common)?.then_some(Concern::NoZone)))
}
