//! Explains one class, as the paper's Table 1 does.

use std::rc::Rc;

use super::listing::Lister;
use super::model::{Comparison, Disposition, PathSet, Reason, Violation};
use super::traffic::Traffic;
use crate::automata::Dfa;
use crate::network::disposition::is_disposition;
use crate::network::{FlowClass, Names};
use crate::rir::EquationId;
use crate::verify::{CauseId, Compared, ComparisonResult, Decider, Decision, Finding};

/// Describes a class that was compared in full, as every failing class is.
pub fn describe(decider: &Decider, names: &Names, class: &FlowClass, decision: &Decision) -> Option<Violation> {
    let Compared { alphabet, .. } = decision.compared.as_ref()?;
    Some(describe_with(&mut Lister::new(decider, names, alphabet), class, decision))
}

pub(super) fn describe_with(lister: &mut Lister, class: &FlowClass, decision: &Decision) -> Violation {
    let (alphabet, names) = (lister.alphabet, lister.names);
    let mut describer = Describer { lister, listed: Vec::new(), ingress: Vec::new() };
    let before = describer.list(&alphabet.paths.before);
    let after = describer.list(&alphabet.paths.after);
    let findings = decision.findings().zip(&decision.causes);
    let reasons = findings.map(|(finding, (cause, _))| describer.reason(finding, *cause)).collect();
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
        routes: None,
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

    fn set(&mut self, paths: &Dfa, equation: Option<EquationId>) -> PathSet {
        match self.listed.iter().find(|(known, _)| *known == paths) {
            Some((_, set)) => set.clone(),
            None => self.lister.list(paths, equation),
        }
    }

    fn reason(&mut self, finding: &Finding, cause: CauseId) -> Reason {
        let at_fault = finding.paths_at_fault();
        // A formula can fail with no path of the class to blame, as when it wants more of them.
        let has_paths = !at_fault.before.is_empty() || !at_fault.after.is_empty();
        let blamed = if has_paths { &at_fault } else { &self.lister.alphabet.paths };
        for letter in blamed.before.firsts().chain(blamed.after.firsts()) {
            self.ingress.push(self.lister.name(letter, 0, None));
        }
        let equation = finding.equation.or(finding.comparisons.first().and_then(|result| result.equation));
        let origins = finding.rewriting.is_some().then_some(&at_fault);
        Reason {
            spec: self.lister.program.sub_specs[finding.sub_spec.index()].name.clone(),
            cause: cause.to_string(),
            missing: self.set(&finding.difference.missing, equation),
            unexpected: self.set(&finding.difference.unexpected, equation),
            expected: finding.images().map(|images| self.set(&images.before, equation)),
            observed: finding.images().map(|images| self.set(&images.after, equation)),
            from_before: origins.map(|paths| self.set(&paths.before, None)),
            from_after: origins.map(|paths| self.set(&paths.after, None)),
            comparisons: finding.comparisons.iter().map(|result| self.comparison(result)).collect(),
        }
    }

    fn comparison(&mut self, result: &ComparisonResult) -> Comparison {
        let difference = result.difference.as_ref();
        Comparison {
            text: self.lister.program.excerpt(&result.span),
            holds: result.holds,
            value: result.value.as_ref().map(ToString::to_string),
            missing: difference.map(|difference| self.set(&difference.missing, result.equation)),
            unexpected: difference.map(|difference| self.set(&difference.unexpected, result.equation)),
        }
    }
}
