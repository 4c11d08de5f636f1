//! Lowers an intent's items to sets of paths.

use std::rc::Rc;

use super::ids::{GuardId, SubSpecId};
use super::intent::{Action, Intent, Item, Part, PatternId, Target};
use super::ir::Paths;
use super::lowering::{Lowering, misplaced, whole_number};
use crate::network::DROP;
use crate::syntax::{Diagnostic, Node, Rule};
use crate::util::id::narrow;

impl Lowering<'_> {
    pub fn intent(&mut self, node: &Node, name: &Rc<str>) -> Result<Intent, Diagnostic> {
        let patterns = vec![Paths::containing(Rc::new(Paths::Drop))];
        let mut intent = Intent { name: name.clone(), items: Vec::new(), patterns, needs_class_alphabet: false };
        for child in &node.children {
            let item = self.item(child, &mut intent)?;
            intent.items.push(item);
        }
        if let Some(span) = &self.scope.uses.state {
            let error = Diagnostic::error("state-in-spec", "an intent cannot use PreState or PostState").at(span);
            return Err(error.help("compare them in a formula, and check that beside the intent"));
        }
        if !intent.items.iter().any(|item| matches!(item.action, Action::NoChange)) {
            let (label, sub_spec) = ("nochange".to_owned(), SubSpecId::default());
            intent.items.push(Item { action: Action::NoChange, from: None, guard: None, span: None, label, sub_spec });
        }
        intent.needs_class_alphabet = self.scope.uses.relations;
        Ok(intent)
    }

    fn item(&mut self, node: &Node, intent: &mut Intent) -> Result<Item, Diagnostic> {
        let [action, clauses @ ..] = &node.children[..] else { return Err(misplaced(node)) };
        let mut item = Item {
            action: self.action(action, intent)?,
            from: None,
            guard: None,
            span: Some(node.span.clone()),
            label: self.program.excerpt(&action.span),
            sub_spec: SubSpecId::default(),
        };
        for clause in clauses {
            let [keyword, argument] = &clause.children[..] else { return Err(misplaced(clause)) };
            if matches!(item.action, Action::NoChange | Action::Rename { .. }) {
                let (action, keyword) = (self.scope.text(&action.children[0]), self.scope.text(keyword));
                let error =
                    Diagnostic::error("syntax", format!("`{action}` holds for everything, so it takes no `{keyword}`"));
                return Err(error.at(&clause.span).help("leave out other traffic or ingresses with an `ignore` item"));
            }
            if keyword.rule == Rule::kw_from {
                let pattern = add_pattern(intent, self.paths(argument)?);
                item.from = Some(Part { pattern, words: self.words(argument) });
            } else {
                let guard = GuardId::at(self.program.guards.len());
                self.guard(argument, GuardId(guard.0 + 1))?;
                item.guard = Some(guard);
            }
        }
        Ok(item)
    }

    fn action(&mut self, node: &Node, intent: &mut Intent) -> Result<Action, Diagnostic> {
        let [keyword, arguments @ ..] = &node.children[..] else { return Err(misplaced(node)) };
        Ok(match (keyword.rule, arguments) {
            (Rule::kw_drain, _) => Action::Drain(self.target(arguments, intent)?),
            (Rule::kw_add, _) => Action::Add(self.target(arguments, intent)?),
            (Rule::kw_via, [paths]) => {
                let pattern = add_pattern(intent, Paths::containing(self.paths(paths)?));
                Action::Via(Part { pattern, words: self.words(paths) })
            }
            (Rule::kw_block, []) => Action::Block,
            (Rule::kw_ignore, []) => Action::Ignore,
            (Rule::kw_nochange, []) => Action::NoChange,
            (Rule::kw_rename, [old, new]) => self.rename(old, new, intent)?,
            (Rule::kw_keep, [number]) => Action::Keep(whole_number(self.scope.text(number))),
            (Rule::kw_stretch, [number]) => Action::Stretch(whole_number(self.scope.text(number))),
            _ => return Err(misplaced(node)),
        })
    }

    fn target(&mut self, arguments: &[Node], intent: &mut Intent) -> Result<Target, Diagnostic> {
        let x = self.paths(&arguments[0])?;
        let Some(other_end) = arguments.get(1) else {
            let hops = Rc::new(Paths::Plus(Rc::new(Paths::AnyHop)));
            let pattern = add_pattern(intent, Rc::new(Paths::Concat(vec![hops.clone(), x.clone(), hops])));
            let through = Part { pattern, words: self.words(&arguments[0]) };
            return Ok(Target { through, itself: Some(add_pattern(intent, x)) });
        };
        let y = self.paths(other_end)?;
        let ways = [vec![x.clone(), y.clone()], vec![y, x]].map(|hops| Rc::new(Paths::Concat(hops)));
        let pattern = add_pattern(intent, Paths::containing(Rc::new(Paths::Union(ways.to_vec()))));
        let words = format!("the link between {} and {}", self.words(&arguments[0]), self.words(other_end));
        Ok(Target { through: Part { pattern, words }, itself: None })
    }

    fn rename(&self, old: &Node, new: &Node, intent: &Intent) -> Result<Action, Diagnostic> {
        let device = |node: &Node| {
            let name = self.scope.unquoted(node);
            if name.is_empty() || name == DROP || name.contains('|') {
                let error =
                    Diagnostic::error("value", format!("\"{name}\" is not the name of a device")).at(&node.span);
                return Err(error.help("`rename` takes two devices; their VRFs and interfaces keep their names"));
            }
            Ok(name.to_owned())
        };
        let name = device(old)?;
        if intent.renames().any(|(earlier, ..)| earlier == name) {
            let error = Diagnostic::error("defined-twice", format!("\"{name}\" is already renamed")).at(&old.span);
            return Err(error.help("to replace one device by two, `drain` it and `add` the new ones"));
        }
        Ok(Action::Rename { old: name, new: device(new)? })
    }

    /// What a sentence calls an expression: a name without its quotes, or else its text.
    fn words(&self, node: &Node) -> String {
        match node.rule {
            Rule::string => self.scope.unquoted(node).to_owned(),
            Rule::dot => "any hop".to_owned(),
            _ => format!("`{}`", self.program.excerpt(&node.span)),
        }
    }
}

fn add_pattern(intent: &mut Intent, paths: Rc<Paths>) -> PatternId {
    intent.patterns.push(paths);
    narrow(intent.patterns.len() - 1)
}
