//! Decides `PreState ▷ Rpre = PostState ▷ Rpost` for one class.
//!
//! Each path takes one branch, so each side is the union of what the branches make of their own
//! paths. The branches are still compared together: one's output may be matched by another's.

use super::alphabet::Alphabet;
use super::classifier::Classifier;
use super::decider::LimitPassed;
use super::evaluate::{Evaluator, Memo};
use super::finding::Finding;
use super::places::Places;
use crate::automata::{Dfa, Machine, Symbol, TooLarge};
use crate::rir::{EquationId, Program, SubSpecId};
use crate::util::intern::Map;

/// The spec's machines over the symbol classes, built when first needed.
#[derive(Default)]
pub struct Compiled {
    symbols: u32,
    memo: Memo,
    classifiers: Map<EquationId, Classifier>,
}

impl Compiled {
    /// Starts afresh if the data has brought new symbol classes, which soon stops happening.
    pub fn evaluator<'a>(&'a mut self, places: &'a Places) -> Evaluator<'a> {
        self.refresh(places);
        Evaluator { places, class: None, memo: &mut self.memo }
    }

    fn refresh(&mut self, places: &Places) {
        let symbols = places.matcher.classes().end;
        if self.symbols != symbols {
            *self = Self { symbols, ..Self::default() };
        }
    }

    pub fn classifier(
        &mut self,
        program: &Program,
        places: &Places,
        id: EquationId,
    ) -> Result<&mut Classifier, LimitPassed> {
        self.refresh(places);
        Ok(match self.classifiers.entry(id) {
            hashbrown::hash_map::Entry::Occupied(known) => known.into_mut(),
            hashbrown::hash_map::Entry::Vacant(slot) => {
                let mut evaluator = Evaluator { places, class: None, memo: &mut self.memo };
                slot.insert(
                    Classifier::new(&program.equations[id.index()], &mut evaluator)
                        .map_err(|_| LimitPassed::Spec(id))?,
                )
            }
        })
    }
}

/// One class under comparison.
pub struct Solver<'a> {
    pub program: &'a Program,
    pub places: &'a Places,
    pub alphabet: &'a Alphabet,
    /// Without it, every machine is built anew over the class's letters: the plain procedure.
    pub compiled: Option<&'a mut Compiled>,
    pub memo: Memo,
    pub entered: &'a mut Vec<SubSpecId>,
}

/// A class's paths before and after, by the branch that they take.
type Shares = Vec<(Option<u32>, [Dfa; 2])>;

pub struct Solution {
    pub findings: Vec<Finding>,
    /// The paths before and after that lie in no zone.
    pub outside: [Dfa; 2],
}

impl Solver<'_> {
    pub fn evaluator(&mut self) -> Evaluator<'_> {
        Evaluator { places: self.places, class: Some(self.alphabet), memo: &mut self.memo }
    }

    pub fn equation(&mut self, id: EquationId) -> Result<Solution, LimitPassed> {
        let equation = &self.program.equations[id.index()];
        let mut outside = [Dfa::empty(), Dfa::empty()];
        let mut findings = Vec::new();
        for (branch, inputs) in self.shares(id)? {
            let Some(branch) = branch else {
                outside = inputs;
                continue;
            };
            let sub_spec = equation.branches[branch as usize].sub_spec;
            self.entered.push(sub_spec);
            let rewriting = match self.relations(id, branch as usize)? {
                Some(relations) => {
                    let images = [inputs[0].image(&relations[0])?, inputs[1].image(&relations[1])?];
                    Some((relations, images))
                }
                None => None,
            };
            let differences = [Dfa::empty(), Dfa::empty()];
            findings.push(Finding {
                sub_spec,
                differences,
                equation: Some(id),
                inputs,
                rewriting,
                comparisons: Vec::new(),
            });
        }
        let images: Vec<&[Dfa; 2]> = findings.iter().filter_map(Finding::images).collect();
        let difference = |own: &[Dfa; 2], side: usize| {
            let mut others = images.iter().filter(|other| !std::ptr::eq(**other, own));
            others.try_fold(own[side].minus(&own[1 - side])?, |rest, other| rest.minus(&other[1 - side]))
        };
        let differences = images
            .iter()
            .map(|own| Ok([difference(own, 0)?, difference(own, 1)?]))
            .collect::<Result<Vec<_>, TooLarge>>()?;
        findings.iter_mut().zip(differences).for_each(|(finding, differences)| finding.differences = differences);
        findings.retain(|finding| !finding.differences.iter().all(Dfa::is_empty));
        Ok(Solution { findings, outside })
    }

    fn compiled(&mut self, id: EquationId) -> Option<&mut Compiled> {
        self.compiled.as_deref_mut().filter(|_| !self.program.equations[id.index()].needs_class_alphabet)
    }

    fn shares(&mut self, id: EquationId) -> Result<Shares, LimitPassed> {
        let Self { program, places, alphabet, .. } = *self;
        let Some(compiled) = self.compiled(id) else { return Ok(self.plain_shares(id)?) };
        let classifier = compiled.classifier(program, places, id)?;
        classifier.tidy();
        let mut shares = Shares::new();
        for (side, paths) in alphabet.sides.iter().enumerate() {
            let step = |position, letter: Symbol| {
                let next = classifier.step(position, alphabet.symbol(letter));
                (next, classifier.branch(next))
            };
            for (branch, share) in paths.partition(Classifier::START, step, None)? {
                let at = shares.binary_search_by_key(&branch, |share| share.0).unwrap_or_else(|at| {
                    shares.insert(at, (branch, [Dfa::empty(), Dfa::empty()]));
                    at
                });
                shares[at].1[side] = share;
            }
        }
        classifier.check()?;
        Ok(shares)
    }

    fn plain_shares(&mut self, id: EquationId) -> Result<Shares, TooLarge> {
        let (mut rest, mut shares) = (self.alphabet.sides.clone(), Shares::new());
        for (number, branch) in (0..).zip(&self.program.equations[id.index()].branches) {
            let zone = self.evaluator().paths(&branch.sides.zone)?;
            shares.push((Some(number), [rest[0].intersect(&zone)?, rest[1].intersect(&zone)?]));
            rest = [rest[0].minus(&zone)?, rest[1].minus(&zone)?];
        }
        shares.push((None, rest));
        shares.retain(|(_, share)| !share.iter().all(Dfa::is_empty));
        Ok(shares)
    }

    /// A branch's two relations over the class's letters, unless both are the identity.
    fn relations(&mut self, id: EquationId, branch: usize) -> Result<Option<[Machine; 2]>, LimitPassed> {
        let Self { program, places, alphabet, .. } = *self;
        let sides = &program.equations[id.index()].branches[branch].sides;
        if sides.preserves {
            return Ok(None);
        }
        let mut relation = |relation| match self.compiled(id) {
            Some(compiled) => compiled
                .evaluator(places)
                .relation(relation)
                .map(|machine| machine.refine(&alphabet.starts))
                .map_err(|_| LimitPassed::Spec(id)),
            None => Ok(Machine::clone(&*self.evaluator().relation(relation)?)),
        };
        Ok(Some([relation(&sides.pre)?, relation(&sides.post)?]))
    }
}
