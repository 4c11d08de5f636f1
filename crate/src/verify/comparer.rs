//! Holds one class to the arms and the intents that apply to it: by a walk if it did not change, and
//! otherwise by comparing its two sides in full.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use super::alphabet::Alphabet;
use super::classifier::taken;
use super::compiled::{Compiled, intent_product};
use super::concerns::Concern;
use super::decision::{Compared, Decision};
use super::equation::Solver;
use super::evaluate::{ClassPaths, Evaluator, Memo};
use super::finding::Finding;
use super::intent::{IntentCheck, is_renamed, passes_unchanged, renamed_graph};
use super::limit::LimitPassed;
use super::locations::{LocatedGraph, LocationTable};
use super::marks::MarkComparison;
use super::walk::Walker;
use crate::automata::{Dfa, TooLarge};
use crate::network::{FlowClass, Granularity, Names, Sides};
use crate::rir::{ArmId, Program};

pub struct Comparer<'a> {
    pub program: &'a Program,
    pub locations: &'a mut LocationTable,
    pub names: &'a Names,
    pub class: &'a FlowClass,
    /// Without it, no shortcut is taken.
    pub compiled: Option<&'a mut Compiled>,
}

/// For each arm that is a spec, the paths that lie in none of its zones.
type Outsides = Vec<(ArmId, Sides<Dfa>)>;

impl Comparer<'_> {
    pub fn check(&mut self, walker: &mut Walker, decision: &mut Decision) -> Result<(), LimitPassed> {
        let class = self.class;
        let is_unchanged = class.same
            || (self.locations.granularity != Granularity::Interface && class.before.has_same_links(&class.after));
        if is_unchanged && self.passes_by_walking(walker, decision)? {
            return Ok(());
        }
        decision.clear_results();
        self.compare(decision)
    }

    /// For a class that did not change. False means only that the full comparison must decide.
    fn passes_by_walking(&mut self, walker: &mut Walker, decision: &mut Decision) -> Result<bool, LimitPassed> {
        let Self { program, locations, names, class, compiled: Some(compiled) } = self else { return Ok(false) };
        for arm in &decision.selection.arms {
            let arm = &program.arms[arm.index()];
            if arm.holds_if_unchanged {
                decision.entered.push(arm.sub_spec.unwrap_or_default());
                continue;
            }
            let Some(id) = arm.equation().filter(|id| !program.equations[id.index()].needs_class_alphabet) else {
                return Ok(false);
            };
            let branches = &program.equations[id.index()].branches;
            let is_stable = |accepting: &[u32]| {
                let Some(taken) = taken(accepting) else { return true };
                decision.entered.push(branches[taken.branch as usize].sub_spec);
                !taken.is_unstable
            };
            let classifier = compiled.classifier(program, locations, id)?;
            if !walker.all_paths(classifier, locations, names, &class.before, is_stable) {
                return Ok(false);
            }
        }
        for (number, intent) in program.intents.iter().enumerate() {
            if intent.needs_class_alphabet || is_renamed(intent, names, &class.before) {
                return Ok(false);
            }
            let product = compiled.intent(program, locations, number)?;
            if !passes_unchanged(intent, product, walker, locations, names, &class.before, decision) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn compare(&mut self, decision: &mut Decision) -> Result<(), LimitPassed> {
        let Self { program, names, class, .. } = *self;
        // Renaming may add symbol classes, so it comes before any alphabet.
        let mut renamed = Vec::new();
        for intent in &program.intents {
            let is_renamed = is_renamed(intent, names, &class.before);
            renamed.push(
                is_renamed.then(|| renamed_graph(intent, self.locations, names, &class.before, &mut decision.entered)),
            );
        }
        let graphs = class.sides().map(|graph| self.locations.locate_graph(graph));
        let alphabet = Alphabet::of_graphs(self.locations, names, &graphs, class.same)?;
        decision.changed = !alphabet.paths.before.has_same_words(&alphabet.paths.after)?;
        let mut findings = Vec::new();
        let outsides = self.check_arms(&alphabet, decision, &mut findings)?;
        for (number, before) in renamed.into_iter().enumerate() {
            findings.extend(match before {
                Some(before) => self.check_renamed(number, before, decision)?,
                None => self.check_intent(number, &graphs, &alphabet, decision)?,
            });
        }
        if findings.is_empty() && !class.same && !decision.expectations.is_checked {
            decision.changed_marks = MarkComparison::new(self.locations, names, &alphabet, &graphs)?.all(|_| true)?;
        }
        // An intent speaks of all traffic, if only to ignore it.
        if program.intents.is_empty() && (decision.changed || !decision.changed_marks.is_empty()) {
            for way in &decision.selection.ways {
                if let Some(concern) = uncovered(&way.arms, &outsides)?
                    && !decision.concerns.contains(&concern)
                {
                    decision.concerns.push(concern);
                }
            }
        }
        decision.compared = Some(Compared { alphabet, findings, events: OnceCell::new() });
        Ok(())
    }

    fn check_arms(
        &mut self,
        alphabet: &Alphabet,
        decision: &mut Decision,
        findings: &mut Vec<Finding>,
    ) -> Result<Outsides, LimitPassed> {
        let mut solver = Solver {
            program: self.program,
            locations: self.locations,
            alphabet,
            paths: Cow::Borrowed(&alphabet.paths),
            compiled: self.compiled.as_deref_mut(),
            memo: Memo::default(),
            entered: &mut decision.entered,
        };
        let mut outsides = Vec::new();
        for &id in &decision.selection.arms {
            let arm = &self.program.arms[id.index()];
            if let Some(equation) = arm.equation() {
                let solution = solver.equation(equation)?;
                findings.extend(solution.findings.into_iter().map(|finding| Finding { arm: Some(id), ..finding }));
                outsides.push((id, solution.outside));
            } else if let Some((finding, broken)) = solver.formula(&arm.formula, arm.sub_spec.unwrap_or_default())? {
                findings.push(Finding { arm: Some(id), ..finding });
                decision.broken.extend(broken);
            }
        }
        Ok(outsides)
    }

    fn check_renamed(
        &mut self,
        number: usize,
        before: LocatedGraph,
        decision: &mut Decision,
    ) -> Result<Vec<Finding>, LimitPassed> {
        let graphs = Sides { before, after: self.locations.locate_graph(self.class.sides().after) };
        let alphabet = Rc::new(Alphabet::of_graphs(self.locations, self.names, &graphs, false)?);
        let mut findings = self.check_intent(number, &graphs, &alphabet, decision)?;
        for fault in findings.iter_mut().flat_map(|finding| &mut finding.fault) {
            fault.alphabet = Some(alphabet.clone());
        }
        Ok(findings)
    }

    fn check_intent(
        &mut self,
        number: usize,
        graphs: &Sides<LocatedGraph>,
        alphabet: &Alphabet,
        decision: &mut Decision,
    ) -> Result<Vec<Finding>, LimitPassed> {
        let (intent, locations) = (&self.program.intents[number], &*self.locations);
        let check = IntentCheck { intent, locations, names: self.names, graphs, alphabet };
        if let Some(compiled) = &mut self.compiled
            && !intent.needs_class_alphabet
        {
            let product = compiled.intent(self.program, locations, number)?;
            return Ok(check.run(product, |letter| alphabet.symbol(letter), decision)?);
        }
        let class = Some(ClassPaths { alphabet, paths: &alphabet.paths });
        let mut product = intent_product(intent, &mut Evaluator { locations, class, memo: &mut Memo::default() })?;
        Ok(check.run(&mut product, |letter| letter, decision)?)
    }
}

/// What the arms of one way leave unchecked in a class that changed. A formula counts as covering all.
fn uncovered(way: &[Option<ArmId>], outsides: &Outsides) -> Result<Option<Concern>, TooLarge> {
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
