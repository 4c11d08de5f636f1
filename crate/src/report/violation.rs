//! Explains one class, as the paper's Table 1 does.

use std::rc::Rc;

use super::listing::Lister;
use super::model::{Comparison, Disposition, PathSet, Reason, Violation};
use super::traffic::Traffic;
use crate::automata::Dfa;
use crate::network::disposition::is_disposition;
use crate::network::{FlowClass, Names};
use crate::rir::EquationId;
use crate::verify::{CauseId, Decider, Decision, Evidence, Finding, Outcome};

/// Describes a class that was compared in full, as every failing class is.
pub fn describe(decider: &Decider, names: &Names, class: &FlowClass, decision: &Decision) -> Option<Violation> {
    let Evidence { alphabet, .. } = decision.evidence.as_ref()?;
    Some(describe_with(&mut Lister::new(decider, names, alphabet), class, decision))
}

pub(super) fn describe_with(lister: &mut Lister, class: &FlowClass, decision: &Decision) -> Violation {
    let (alphabet, names) = (lister.alphabet, lister.names);
    let mut describer = Describer { lister, listed: Vec::new(), ingress: Vec::new() };
    let [before, after] = alphabet.sides.each_ref().map(|paths| describer.list(paths));
    let findings = decision.evidence.iter().flat_map(|evidence| &evidence.findings).zip(&decision.causes);
    let reasons = findings.map(|((_, finding), (cause, _))| describer.reason(finding, *cause)).collect();
    let mut ingress = describer.ingress;
    ingress.sort();
    ingress.dedup();
    let mut dispositions = Vec::new();
    for (side, graph) in class.sides().iter() {
        for vertex in &graph.vertices {
            for disposition in vertex.mark_texts(names).filter(|mark| is_disposition(mark)) {
                let node = names.node_name(vertex.node).clone();
                dispositions.push(Disposition { side, node, disposition: disposition.to_owned() });
            }
        }
    }
    dispositions.sort();
    dispositions.dedup();
    Violation {
        traffic: class.keys.iter().map(|key| Traffic::new(key, names)).collect(),
        ingress,
        before,
        after,
        reasons,
        dispositions,
    }
}

struct Describer<'a, 'l> {
    lister: &'a mut Lister<'l>,
    /// Languages without markers that have been listed: a class's sets are often the same few.
    listed: Vec<(&'a Dfa, PathSet)>,
    ingress: Vec<Rc<str>>,
}

impl<'a> Describer<'a, '_> {
    fn list(&mut self, paths: &'a Dfa) -> PathSet {
        let set = self.lister.list(paths, None);
        self.listed.push((paths, set.clone()));
        set
    }

    fn pair(&mut self, pair: &[Dfa; 2], equation: Option<EquationId>) -> [PathSet; 2] {
        pair.each_ref().map(|paths| match self.listed.iter().find(|(known, _)| *known == paths) {
            Some((_, set)) => set.clone(),
            None => self.lister.list(paths, equation),
        })
    }

    fn optional_pair(&mut self, pair: Option<&[Dfa; 2]>, equation: Option<EquationId>) -> [Option<PathSet>; 2] {
        pair.map_or([None, None], |pair| self.pair(pair, equation).map(Some))
    }

    fn reason(&mut self, finding: &Finding, cause: CauseId) -> Reason {
        let culprits = finding.culprits();
        // A formula can fail with no path of the class to blame, as when it wants more of them.
        let blamed = if culprits.iter().all(Dfa::is_empty) { &self.lister.alphabet.sides } else { &culprits };
        for letter in blamed.iter().flat_map(Dfa::firsts) {
            self.ingress.push(self.lister.name(letter, 0, None));
        }
        let equation = finding.equation.or(finding.comparisons.first().and_then(|outcome| outcome.equation));
        let [missing, unexpected] = self.pair(&finding.differences, equation);
        let [expected, observed] = self.optional_pair(finding.images(), equation);
        let [from_before, from_after] = self.optional_pair(finding.rewriting.as_ref().map(|_| &culprits), None);
        let comparisons = finding.comparisons.iter().map(|outcome| self.comparison(outcome)).collect();
        let spec = self.lister.program.sub_specs[finding.sub_spec.index()].name.clone();
        Reason {
            spec,
            cause: cause.to_string(),
            missing,
            unexpected,
            expected,
            observed,
            from_before,
            from_after,
            comparisons,
        }
    }

    fn comparison(&mut self, outcome: &Outcome) -> Comparison {
        let [missing, unexpected] = self.optional_pair(outcome.differences.as_ref(), outcome.equation);
        let (text, value) =
            (self.lister.program.excerpt(&outcome.span), outcome.value.as_ref().map(ToString::to_string));
        Comparison { text, holds: outcome.holds, value, missing, unexpected }
    }
}
