//! Explains one class, as the paper's Table 1 does.

use std::rc::Rc;

use super::intent_message::{message, traffic_at_fault};
use super::listing::Lister;
use super::model::{Comparison, Disposition, PathSet, Reason, Violation};
use super::traffic::Traffic;
use crate::automata::Dfa;
use crate::network::disposition::is_disposition;
use crate::network::{FlowClass, Names};
use crate::rir::EquationId;
use crate::util::sort::Sort;
use crate::verify::{CauseId, Compared, ComparisonResult, Decider, Decision, Difference, Fault, Finding, Mark};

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
    let reasons = findings
        .map(|(finding, (cause, _))| match &finding.fault {
            Some(fault) => describer.intent_reason(
                finding,
                fault,
                *cause,
                &traffic_at_fault(describer.lister, class, decision, fault),
            ),
            None => describer.reason(finding, *cause),
        })
        .collect();
    let mut ingress = describer.ingress;
    ingress.order();
    ingress.dedup();
    let mut violation = Violation {
        traffic: Vec::new(),
        ingress,
        before,
        after,
        reasons,
        dispositions: Vec::new(),
        marks: Vec::new(),
        routes: None,
    };
    describe_traffic(&mut violation, names, class);
    violation
}

/// Fills in what classes with the same paths have of their own: their traffic and their marks.
pub fn describe_traffic(violation: &mut Violation, names: &Names, class: &FlowClass) {
    let Violation { traffic, dispositions, marks, .. } = violation;
    *traffic = class.keys.iter().map(|key| Traffic::new(key, names)).collect();
    dispositions.clear();
    marks.clear();
    for (side, graph) in class.sides().iter() {
        for vertex in &graph.vertices {
            for text in vertex.mark_texts(names) {
                let node = names.node_name(vertex.node).clone();
                if is_disposition(text) {
                    dispositions.push(Disposition { side, node, disposition: text.to_owned() });
                } else {
                    marks.push(Mark { side, node, mark: text.to_owned() });
                }
            }
        }
    }
    dispositions.order();
    dispositions.dedup();
    marks.order();
    marks.dedup();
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
            item: None,
            message: None,
            ingress: Vec::new(),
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

    fn intent_reason(&mut self, finding: &Finding, fault: &Fault, cause: CauseId, traffic: &str) -> Reason {
        let Lister { decider, program, locations, names, .. } = *self.lister;
        let mut ingress: Vec<Rc<str>> = fault.ingresses.iter().map(|&id| locations.name(id)).collect();
        ingress.order();
        self.ingress.extend_from_slice(&ingress);
        let ingress: Vec<String> = ingress.iter().map(ToString::to_string).collect();
        let sub_spec = &program.sub_specs[finding.sub_spec.index()];
        let explain = |lister: &mut Lister| {
            let Difference { missing, unexpected } = &finding.difference;
            Reason {
                spec: sub_spec.name.clone(),
                item: sub_spec.item_label().map(str::to_owned),
                message: program.item(sub_spec).map(|item| message(lister, item, fault, &ingress, traffic, unexpected)),
                ingress,
                cause: cause.to_string(),
                missing: lister.list(missing, None),
                unexpected: lister.list(unexpected, None),
                expected: None,
                observed: None,
                from_before: None,
                from_after: None,
                comparisons: Vec::new(),
            }
        };
        let Some(alphabet) = &fault.alphabet else { return explain(self.lister) };
        let mut renamed = Lister::new(decider, names, alphabet);
        let reason = explain(&mut renamed);
        self.lister.other_hops.extend(renamed.hops());
        reason
    }

    fn comparison(&mut self, result: &ComparisonResult) -> Comparison {
        let difference = result.difference.as_ref();
        Comparison {
            text: self.lister.program.excerpt(&result.span),
            holds: result.holds,
            value: result.value.as_ref().map(ToString::to_string),
            bound: result.bound.as_ref().map(ToString::to_string),
            ingress: result.ingress.map(|ingress| self.lister.locations.name(ingress)),
            missing: difference.map(|difference| self.set(&difference.missing, result.equation)),
            unexpected: difference.map(|difference| self.set(&difference.unexpected, result.equation)),
        }
    }
}
