//! Which of a class's paths each item or branch speaks of. It is for showing: no verdict rests on it.

use super::alphabet::Alphabet;
use super::decider::Decider;
use super::decision::Decision;
use super::evaluate::{ClassPaths, Evaluator, Memo};
use crate::automata::{Arc, Builder, Dfa, Label, StateId, Symbol, TooLarge};
use crate::network::split_node;
use crate::rir::{Action, Equation, Intent, SubSpecId};

pub struct SubSpecPaths {
    pub sub_spec: SubSpecId,
    /// Of both sides.
    pub paths: Dfa,
}

/// One for each sub-spec that the class entered.
pub fn subjects(decider: &Decider, alphabet: &Alphabet, decision: &Decision) -> Result<Vec<SubSpecPaths>, TooLarge> {
    let class = Some(ClassPaths { alphabet, paths: &alphabet.paths });
    let mut finder = Finder {
        evaluator: Evaluator { locations: &decider.locations, class, memo: &mut Memo::default() },
        alphabet,
        all: Dfa::union([&alphabet.paths.before, &alphabet.paths.after])?,
        entered: &decision.entered,
        found: Vec::new(),
    };
    for arm in &decision.selection.arms {
        let arm = &decider.program.arms[arm.index()];
        if let Some(equation) = arm.equation() {
            finder.branches(&decider.program.equations[equation.index()])?;
        } else if let Some(sub_spec) = arm.sub_spec {
            finder.found.push(SubSpecPaths { sub_spec, paths: finder.all.clone() });
        }
    }
    for intent in &decider.program.intents {
        finder.items(intent)?;
    }
    Ok(finder.found)
}

struct Finder<'a> {
    evaluator: Evaluator<'a>,
    alphabet: &'a Alphabet,
    all: Dfa,
    entered: &'a [SubSpecId],
    found: Vec<SubSpecPaths>,
}

impl Finder<'_> {
    /// A branch has the paths of its zone that no earlier branch took.
    fn branches(&mut self, equation: &Equation) -> Result<(), TooLarge> {
        let mut rest = self.all.clone();
        for branch in &equation.branches {
            if self.entered.contains(&branch.sub_spec) {
                let zone = self.evaluator.paths(&branch.translation.zone)?;
                self.found.push(SubSpecPaths { sub_spec: branch.sub_spec, paths: rest.intersect(&zone)? });
                rest = rest.minus(&zone)?;
            }
        }
        Ok(())
    }

    /// `nochange` has the paths that no item names.
    fn items(&mut self, intent: &Intent) -> Result<(), TooLarge> {
        let mut rest = self.all.clone();
        let mut no_change = None;
        for item in intent.items.iter().filter(|item| self.entered.contains(&item.sub_spec)) {
            let mut paths = match &item.action {
                Action::Drain(target) | Action::Add(target) => {
                    self.all.intersect(&self.evaluator.paths(&intent.patterns[target.through.pattern as usize])?)?
                }
                Action::Rename { old, new } => self.visiting(old, new)?,
                Action::NoChange => {
                    no_change = Some(item.sub_spec);
                    continue;
                }
                _ => self.all.clone(),
            };
            if let Some(from) = &item.from {
                let starts = self.evaluator.paths(&intent.patterns[from.pattern as usize])?;
                let start = StateId(0);
                paths = paths.with_firsts(|hop| starts.next(start, hop).is_some_and(|end| starts.is_final(end)))?;
            }
            if !matches!(item.action, Action::Keep(_) | Action::Stretch(_)) {
                rest = rest.minus(&paths)?;
            }
            self.found.push(SubSpecPaths { sub_spec: item.sub_spec, paths });
        }
        self.found.extend(no_change.map(|sub_spec| SubSpecPaths { sub_spec, paths: rest }));
        Ok(())
    }

    /// The paths that have a hop on either device.
    fn visiting(&self, old: &str, new: &str) -> Result<Dfa, TooLarge> {
        let mut elsewhere = Builder::with_room(1, self.alphabet.len());
        for hop in (0..self.alphabet.len()).map(Symbol::at) {
            let name = self.alphabet.location(hop).map(|location| &*self.evaluator.locations.location(location).name);
            if name.is_none_or(|name| ![old, new].contains(&split_node(name).0)) {
                elsewhere.arc(Arc::copy(Label::single(hop), StateId(0)));
            }
        }
        elsewhere.end_state(true);
        elsewhere.check()?;
        self.all.minus(&elsewhere.finish().determinize()?)
    }
}
