//! Decides `PreState ▷ Rpre = PostState ▷ Rpost` for one class.
//!
//! Each path takes one branch, so each side is the union of what the branches make of their own
//! paths. The branches are still compared together: one's output may be matched by another's.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::alphabet::Alphabet;
use super::classifier::taken;
use super::compiled::Compiled;
use super::evaluate::{ClassPaths, Evaluator, Memo};
use super::finding::{Difference, Finding, Rewriting};
use super::limit::LimitPassed;
use super::locations::LocationTable;
use super::product::Product;
use crate::automata::{Dfa, Machine, Symbol, TooLarge};
use crate::network::Sides;
use crate::rir::{EquationId, Program, SubSpecId};

/// One class under comparison.
pub struct Solver<'a> {
    pub program: &'a Program,
    pub locations: &'a LocationTable,
    pub alphabet: &'a Alphabet,
    /// `PreState` and `PostState`: the alphabet's own, or within `each`, those of one ingress.
    pub paths: Cow<'a, Sides<Dfa>>,
    /// Without it, every machine is built anew over the class's letters, and `each` takes one ingress at a
    /// time: the plain procedure.
    pub compiled: Option<&'a mut Compiled>,
    pub memo: Memo,
    pub entered: &'a mut Vec<SubSpecId>,
}

/// A class's paths, by the branch that they take.
type Shares = BTreeMap<Option<u32>, Sides<Dfa>>;

#[derive(Default)]
pub struct Solution {
    pub findings: Vec<Finding>,
    /// The paths that lie in no zone.
    pub outside: Sides<Dfa>,
}

impl<'a> Solver<'a> {
    pub fn set_paths(&mut self, paths: Cow<'a, Sides<Dfa>>) {
        self.paths = paths;
        self.memo.forget_states();
    }

    pub fn evaluator(&mut self) -> Evaluator<'_> {
        let class = ClassPaths { alphabet: self.alphabet, paths: &self.paths };
        Evaluator { locations: self.locations, class: Some(class), memo: &mut self.memo }
    }

    pub fn equation(&mut self, id: EquationId) -> Result<Solution, LimitPassed> {
        let equation = &self.program.equations[id.index()];
        let mut solution = Solution::default();
        for (branch, inputs) in self.shares(id)? {
            let Some(branch) = branch else {
                solution.outside = inputs;
                continue;
            };
            let sub_spec = equation.branches[branch as usize].sub_spec;
            self.entered.push(sub_spec);
            let mut rewriting = None;
            if let Some(relations) = self.relations(id, branch as usize)? {
                let before = inputs.before.image(&relations.before)?;
                let after = inputs.after.image(&relations.after)?;
                rewriting = Some(Rewriting { relations, images: Sides { before, after } });
            }
            solution.findings.push(Finding { sub_spec, equation: Some(id), inputs, rewriting, ..Finding::default() });
        }
        let images: Vec<&Sides<Dfa>> = solution.findings.iter().filter_map(Finding::images).collect();
        let differences = (0..images.len()).map(|own| unmatched(&images, own)).collect::<Result<Vec<_>, _>>()?;
        for (finding, difference) in solution.findings.iter_mut().zip(differences) {
            finding.difference = difference;
        }
        solution.findings.retain(|finding| !finding.difference.is_empty());
        Ok(solution)
    }

    fn is_over_symbols(&self, id: EquationId) -> bool {
        !self.program.equations[id.index()].needs_class_alphabet
    }

    fn compiled(&mut self, id: EquationId) -> Option<&mut Compiled> {
        if self.is_over_symbols(id) { self.compiled.as_deref_mut() } else { None }
    }

    fn shares(&mut self, id: EquationId) -> Result<Shares, LimitPassed> {
        let is_over_symbols = self.is_over_symbols(id);
        let compiled = match &mut self.compiled {
            Some(compiled) if is_over_symbols => compiled,
            _ => return Ok(self.plain_shares(id)?),
        };
        let classifier = compiled.classifier(self.program, self.locations, id)?;
        classifier.tidy();
        let mut shares = Shares::new();
        if classifier.is_constant && self.paths.iter().any(|(_, paths)| !paths.is_empty()) {
            let branch = taken(classifier.accepting(Product::START)).map(|taken| taken.branch);
            shares.insert(branch, Sides::clone(&self.paths));
            return Ok(shares);
        }
        for (side, paths) in self.paths.iter() {
            let step = |position, letter: Symbol| {
                let next = classifier.step(position, self.alphabet.symbol(letter));
                (next, taken(classifier.accepting(next)).map(|taken| taken.branch))
            };
            for (branch, share) in paths.partition(Product::START, step, None)? {
                shares.entry(branch).or_default()[side] = share;
            }
        }
        classifier.check()?;
        Ok(shares)
    }

    fn plain_shares(&mut self, id: EquationId) -> Result<Shares, TooLarge> {
        let mut rest = Sides::clone(&self.paths);
        let mut shares = Shares::new();
        let mut add = |branch, share: Sides<Dfa>| {
            if !share.before.is_empty() || !share.after.is_empty() {
                shares.insert(branch, share);
            }
        };
        for (number, branch) in (0..).zip(&self.program.equations[id.index()].branches) {
            let zone = self.evaluator().paths(&branch.translation.zone)?;
            add(Some(number), rest.try_map(|paths| paths.intersect(&zone))?);
            rest = rest.try_map(|paths| paths.minus(&zone))?;
        }
        add(None, rest);
        Ok(shares)
    }

    /// A branch's two relations over the class's letters, unless both are the identity.
    fn relations(&mut self, id: EquationId, branch: usize) -> Result<Option<Sides<Machine>>, LimitPassed> {
        let Self { program, locations, alphabet, .. } = *self;
        let translation = &program.equations[id.index()].branches[branch].translation;
        if translation.preserves() {
            return Ok(None);
        }
        let mut relation = |relation| match self.compiled(id) {
            Some(compiled) => match compiled.relation(locations, relation) {
                Ok(machine) => Ok(machine.refine(&alphabet.starts)),
                Err(limit) => Err(LimitPassed::by_equation(program, id, limit)),
            },
            None => Ok(Machine::clone(&*self.evaluator().relation(relation)?)),
        };
        Ok(Some(Sides { before: relation(&translation.pre)?, after: relation(&translation.post)? }))
    }
}

/// What one branch puts on either side that no branch puts on the other.
fn unmatched(images: &[&Sides<Dfa>], own: usize) -> Result<Difference, TooLarge> {
    let mut rest = Difference::between(&images[own].before, &images[own].after)?;
    for (branch, other) in images.iter().enumerate() {
        if branch != own {
            rest.missing = rest.missing.minus(&other.after)?;
            rest.unexpected = rest.unexpected.minus(&other.before)?;
        }
    }
    Ok(rest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{listed, words};

    #[test]
    fn one_branch_may_match_what_another_puts_out() {
        let first = Sides { before: words(&["a", "b"]), after: words(&["c"]) };
        let second = Sides { before: words(&["c"]), after: words(&["a", "d"]) };
        let lists = |own| {
            let Difference { missing, unexpected } = unmatched(&[&first, &second], own).unwrap();
            (listed(&missing).join(" "), listed(&unexpected).join(" "))
        };
        assert_eq!(lists(0), ("b".to_owned(), String::new()));
        assert_eq!(lists(1), (String::new(), "d".to_owned()));
    }
}
