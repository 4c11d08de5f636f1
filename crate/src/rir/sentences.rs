//! Says in words what an item of an intent, or a branch of a spec, demands.

use std::rc::Rc;

use super::intent::{Action, Item};
use super::ir::Paths;
use super::program::Program;
use super::translate::{Modifier, Spec};

impl Program {
    pub(super) fn item_sentence(&self, item: &Item) -> String {
        let demand = match &item.action {
            Action::Drain(target) => format!(
                "no path may go through {} after the change. An ingress that used it may take new paths, but must keep its others",
                target.through.words
            ),
            Action::Add(target) => format!(
                "new paths may go through {}, and some must. An ingress that gains one may lose others",
                target.through.words
            ),
            Action::Via(part) => format!(
                "every ingress must have paths after the change, each delivered and passing {}. One that already met this must not change",
                part.words
            ),
            Action::Block => {
                "nothing may be delivered after the change. An ingress that already met this must not change".to_owned()
            }
            Action::Ignore => "nothing is checked".to_owned(),
            Action::NoChange => {
                "whatever no item speaks of must stay as it is, with its marks. Where paths are drained or \
                                 added, no traffic may be lost, dropped, looped or delivered somewhere new"
                    .to_owned()
            }
            Action::Rename { old, new } => {
                format!("{new} takes the place of {old} in every path, with the same VRFs and interfaces")
            }
            Action::Keep(paths) => {
                format!("every ingress must be left with {paths} or more delivered paths, or with as many as it had")
            }
            Action::Stretch(hops) => {
                let unit = if hops.to_string() == "1" { "hop" } else { "hops" };
                format!("no ingress's longest delivered path may grow by more than {hops} {unit}")
            }
        };
        let from = item.from.as_ref().map(|from| format!(" from {}", from.words));
        let guard = item.guard.map(|guard| format!(" with `{}`", self.excerpt(&self.guards[guard.index()].span)));
        match (from, guard) {
            (None, None) if matches!(item.action, Action::Rename { .. }) => demand + ".",
            (None, None) => format!("{}{}.", demand[..1].to_ascii_uppercase(), &demand[1..]),
            (from, guard) => format!("For traffic{}{}, {demand}.", from.unwrap_or_default(), guard.unwrap_or_default()),
        }
    }

    pub(super) fn branch_sentence(&self, branch: &Spec) -> String {
        match branch {
            Spec::Concat(_) => format!("Of a path made of these parts: {}.", self.clause(branch)),
            _ => format!("A path that matches {}.", self.clause(branch)),
        }
    }

    /// It stops at names, so it is never much longer than the spec's text.
    fn clause(&self, spec: &Spec) -> String {
        let all = |parts: &[Rc<Spec>], separator| {
            parts.iter().map(|part| self.clause(part)).collect::<Vec<_>>().join(separator)
        };
        let (zone, modifier) = match spec {
            Spec::Labelled(Some(name), ..) => return format!("a part must meet `{name}`"),
            Spec::Labelled(None, _, inner) => return self.clause(inner),
            Spec::Concat(parts) => return all(parts, "; then "),
            Spec::Else(parts) => return all(parts, ", or else "),
            Spec::Atomic(zone, modifier, _) => (zone, modifier),
        };
        let code = |paths: &Paths| format!("`{}`", self.paths_text(paths));
        let demand = match modifier {
            Modifier::Preserve => "must stay as it is".to_owned(),
            Modifier::Drop => "must become a drop".to_owned(),
            Modifier::Add(added) => format!("must stay, and be joined by all of {}", code(added)),
            Modifier::Remove(removed) => format!("must go if it matches {}, and else stay", code(removed)),
            Modifier::Replace(old, new) => {
                format!("must become all of {} if it matches {}, and else stay", code(new), code(old))
            }
            Modifier::Any(target) => format!("must become at least one of {}, and nothing else", code(target)),
        };
        format!("{} {demand}", code(zone))
    }
}
