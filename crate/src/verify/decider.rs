//! Decides one flow class after another.

use std::rc::Rc;
use std::sync::Arc;

use super::change::Change;
use super::comparer::Comparer;
use super::compiled::Compiled;
use super::concerns;
use super::decision::{Decision, Status};
use super::guard_search::TooManyCases;
use super::limit::LimitPassed;
use super::links::one_sided_links;
use super::locations::LocationTable;
use super::probes::Prober;
use super::repeats::{Basis, select_alike};
use super::selector::{Selection, Selector};
use super::validate::validate;
use super::walk::Walker;
use crate::automata::Dfa;
use crate::network::{Database, FlowClass, Granularity, Names, TrafficKey};
use crate::rir::{self, Paths, Program};
use crate::syntax::Diagnostic;
use crate::util::sort::Sort;

pub struct Decider {
    pub program: Rc<Program>,
    pub locations: LocationTable,
    /// Without them, each class is compared in full with machines built for it alone. That is the
    /// plain procedure, which tests hold the shortcuts to.
    pub takes_shortcuts: bool,
    pub(super) prober: Prober,
    selector: Selector,
    last_selection: Selection,
    compiled: Compiled,
    walker: Walker,
}

impl Decider {
    pub fn new(spec: &str, database: Arc<Database>, granularity: Option<Granularity>) -> Result<Self, Diagnostic> {
        let program = Rc::new(rir::compile(spec)?);
        let granularity = granularity.or(program.granularity).unwrap_or_default();
        validate(&program, &database, granularity)?;
        Ok(Self {
            locations: LocationTable::new(&program, database, granularity),
            takes_shortcuts: true,
            prober: Prober::new(&program),
            selector: Selector::new(&program),
            last_selection: Selection::default(),
            compiled: Compiled::default(),
            walker: Walker::default(),
            program,
        })
    }

    /// Fills `decision`, which must not be another decider's. Nor may the caller alter it: if the class
    /// repeats the last one, only the selection is filled anew. An error refuses the spec for all classes.
    pub fn decide(&mut self, names: &Names, class: &FlowClass, decision: &mut Decision) -> Result<(), Diagnostic> {
        if class.flaw.is_some() {
            decision.clear();
            decision.selection.clear();
            decision.flaw = class.flaw.clone();
            return Ok(());
        }
        self.locations.admit(names, class);
        std::mem::swap(&mut decision.selection, &mut self.last_selection);
        if let Err(limit) = self.selector.select(&class.keys, &mut decision.selection) {
            decision.clear();
            return Err(Diagnostic::error("limit", limit.to_string()).help("test fewer fields together"));
        }
        if let Some(basis) = &decision.basis
            && basis.is_repeated_by(&self.locations, names, class)
            && select_alike(&decision.selection, &self.last_selection)
        {
            return Ok(());
        }
        decision.clear();
        for &arm in &decision.selection.arms {
            self.prober.probe(&self.program, arm, &self.locations, names, class);
        }
        let compiled = self.takes_shortcuts.then_some(&mut self.compiled);
        let mut comparer = Comparer { program: &self.program, locations: &mut self.locations, names, class, compiled };
        match comparer.check(&mut self.walker, decision) {
            Ok(()) => {
                self.conclude(names, class, decision);
                // Under a `rename`, marks are compared between other nodes than those that bear them.
                let has_renames = self.program.intents.iter().any(|intent| intent.renames().next().is_some());
                if self.takes_shortcuts && decision.compared.is_some() && !has_renames {
                    decision.basis = Basis::of(&self.locations, names, class);
                }
            }
            Err(LimitPassed::Spec(span, limit)) => {
                let error = Diagnostic::error("limit", format!("this spec is too intricate: {limit}"));
                let help = "the usual cause is `.*` followed by a name and then many `.` in a row";
                return Err(Diagnostic { span, ..error }.help(help));
            }
            Err(LimitPassed::Class(limit)) => {
                decision.clear_results();
                decision.flaw = Some(limit.to_string());
                decision.over_limit = Some(limit);
            }
        }
        Ok(())
    }

    fn conclude(&self, names: &Names, class: &FlowClass, decision: &mut Decision) {
        let broken: Vec<_> = decision.findings().map(|finding| finding.sub_spec).collect();
        let has_arms = !decision.selection.arms.is_empty();
        let by_intents_alone = (!has_arms && !self.program.intents.is_empty()).then_some(decision.expectations);
        concerns::of_input(class, by_intents_alone, &mut decision.concerns);
        if !decision.selection.unknown_fields.is_empty() {
            decision.concerns.push(concerns::Concern::UnknownField);
        }
        if !has_arms && !decision.expectations.is_checked {
            decision.status = Status::Unchecked;
        } else if broken.is_empty() {
            decision.status = Status::Passed;
            // An intent allows no harm but what it expects.
            if !class.same && !decision.expectations.is_checked {
                concerns::of_passing(
                    &self.locations,
                    names,
                    class,
                    &mut decision.changed_marks,
                    &mut decision.concerns,
                );
            }
            concerns::of_marks(&decision.changed_marks, &mut decision.concerns);
        } else {
            decision.status = Status::Failed;
            decision.links = one_sided_links(&self.locations, names, class);
            decision.change = Change::of_links(&self.locations, &decision.links);
            for &id in &broken {
                decision.causes.push((decision.change.cause(&self.program.sub_specs[id.index()].title()), id));
            }
            decision.broken.extend(broken);
        }
        for list in [&mut decision.entered, &mut decision.broken] {
            list.order();
            list.dedup();
        }
    }

    /// What the guards make of one key, or of traffic with none.
    pub fn select(&self, key: Option<&TrafficKey>) -> Result<Selection, TooManyCases> {
        self.selector.select_once(key)
    }

    /// A set of paths over the symbol classes, if that is within the limits.
    pub fn over_symbols(&mut self, paths: &Rc<Paths>) -> Option<Dfa> {
        self.compiled.evaluator(&self.locations).paths(paths).ok()
    }
}
