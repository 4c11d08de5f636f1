//! Definitions: what a name means, what it would cost to inline, and what it brings into a check.

use std::rc::Rc;

use super::ids::{ArmId, AtomId};
use super::intent::Intent;
use super::ir::{Paths, Relation};
use super::program::Dispatch;
use super::translate::Spec;
use crate::syntax::{Diagnostic, Node, Rule, Span};
use crate::util::intern::Map;

const MAX_EXPANDED_SIZE: usize = 1_000_000;
const MAX_EXPANDED_DEPTH: usize = 1000;

#[derive(Clone)]
pub enum Meaning {
    Regex(Rc<Paths>),
    Rel(Rc<Relation>),
    Spec(Rc<Spec>, ArmId),
    Rir(ArmId),
    Pspec(Rc<Dispatch>),
    Intent(Rc<Intent>),
}

impl Meaning {
    pub fn arm(self) -> Option<ArmId> {
        match self {
            Self::Spec(_, arm) | Self::Rir(arm) => Some(arm),
            _ => None,
        }
    }

    pub fn dispatch(self) -> Option<Rc<Dispatch>> {
        match self {
            Self::Pspec(dispatch) => Some(dispatch),
            other => other.arm().map(|arm| Rc::new(Dispatch::Arm(arm))),
        }
    }

    pub fn is_checkable(&self) -> bool {
        !matches!(self, Self::Regex(_) | Self::Rel(_))
    }

    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Regex(_) => "regex",
            Self::Rel(_) => "rel",
            Self::Spec(..) => "spec",
            Self::Rir(_) => "rir",
            Self::Pspec(_) => "pspec",
            Self::Intent(_) => "intent",
        }
    }
}

/// What a statement uses. The measures count its names as inlined; the lists do not.
#[derive(Default)]
pub struct Uses {
    pub size: usize,
    pub depth: usize,
    /// Where it brings in `PreState` or `PostState`.
    pub state: Option<Span>,
    pub relations: bool,
    pub definitions: Vec<usize>,
    pub atoms: Vec<(AtomId, Span)>,
}

pub struct Definition {
    pub name: Rc<str>,
    pub span: Span,
    pub meaning: Meaning,
    pub uses: Uses,
}

pub struct Scope<'a> {
    pub source: &'a str,
    pub definitions: Vec<Definition>,
    by_name: Map<&'a str, usize>,
    /// The name of each definition in the text, even those still to come.
    all_names: Vec<&'a Node>,
    /// Of the statement being lowered.
    pub uses: Uses,
}

impl<'a> Scope<'a> {
    pub fn new(source: &'a str, all_names: Vec<&'a Node>) -> Self {
        Self { source, definitions: Vec::new(), by_name: Map::default(), all_names, uses: Uses::default() }
    }

    pub fn text(&self, node: &Node) -> &'a str {
        node.text(self.source)
    }

    pub fn unquoted(&self, string: &Node) -> &'a str {
        string.unquoted(self.source)
    }

    /// Adds a body's own measures to those of the names in it, and checks the limits.
    pub fn measure(&mut self, body: &Node, at: &Span) -> Result<(), Diagnostic> {
        self.uses.size = self.uses.size.saturating_add(size(body));
        self.uses.depth = self.depth(body);
        self.check_limits(at)
    }

    /// A tree's depth with names inlined. Names written without spaces count as the deepest name of the
    /// statement.
    fn depth(&self, node: &Node) -> usize {
        if node.rule != Rule::name {
            return 1 + node.children.iter().map(|child| self.depth(child)).max().unwrap_or(0);
        }
        1 + self.by_name.get(self.text(node)).map_or(self.uses.depth, |&number| self.definitions[number].uses.depth)
    }

    pub fn check_limits(&self, at: &Span) -> Result<(), Diagnostic> {
        let limit = if self.uses.size > MAX_EXPANDED_SIZE {
            format!("the expansion limit of {MAX_EXPANDED_SIZE} parts")
        } else if self.uses.depth > MAX_EXPANDED_DEPTH {
            format!("the nesting limit of {MAX_EXPANDED_DEPTH} levels")
        } else {
            return Ok(());
        };
        Err(Diagnostic::error("limit", format!("with its names inlined, this passes {limit}")).at(at))
    }

    pub fn define(&mut self, name: &Node, meaning: Meaning) -> Result<(), Diagnostic> {
        let text = self.text(name);
        if let Some(earlier) = self.by_name.insert(text, self.definitions.len()) {
            let line = self.source[..self.definitions[earlier].span.start].matches('\n').count() + 1;
            let error = Diagnostic::error("defined-twice", format!("`{text}` is already defined, on line {line}"));
            return Err(error.at(&name.span).help("give this one another name"));
        }
        let uses = std::mem::take(&mut self.uses);
        self.definitions.push(Definition { name: text.into(), span: name.span.clone(), meaning, uses });
        Ok(())
    }

    pub fn use_definition(&mut self, number: usize, at: &Span) -> Meaning {
        let Definition { name, meaning, uses, .. } = &self.definitions[number];
        self.uses.size = self.uses.size.saturating_add(uses.size);
        self.uses.depth = self.uses.depth.max(uses.depth);
        self.uses.relations |= uses.relations;
        if uses.state.is_some() {
            self.uses.state.get_or_insert(at.clone());
        }
        self.uses.definitions.push(number);
        match meaning.clone() {
            Meaning::Regex(paths) => Meaning::Regex(Rc::new(Paths::Named(name.clone(), paths))),
            Meaning::Rel(relation) => Meaning::Rel(Rc::new(Relation::Named(name.clone(), relation))),
            other => other,
        }
    }

    /// What a name means, if `accept` takes it. `wanted` says in words what that takes.
    pub fn resolve<T>(
        &mut self,
        name: &Node,
        wanted: &str,
        accept: impl Fn(Meaning) -> Option<T>,
    ) -> Result<T, Diagnostic> {
        let text = self.text(name);
        let number = *self.by_name.get(text).ok_or_else(|| self.undefined(name, None))?;
        let meaning = self.use_definition(number, &name.span);
        let keyword = meaning.keyword();
        accept(meaning).ok_or_else(|| {
            let article = if keyword == "intent" { "an" } else { "a" };
            let error = Diagnostic::error(
                "wrong-kind",
                format!("`{text}` is {article} {keyword}, but {wanted} is needed here"),
            )
            .at(&name.span);
            match keyword {
                "regex" => error.help(format!("say what happens to those paths: `{text} : preserve`")),
                "spec" => error.help("specs are joined with `else`, or with `;` inside braces"),
                "pspec" | "rir" => error
                    .help(format!("it can be checked beside others (`check a, {text}`), or be a whole arm of a pspec")),
                "intent" => error
                    .help(format!("check it beside others: `check a, {text}`; its items choose traffic with `for`")),
                _ => error,
            }
        })
    }

    /// The paths that a name stands for: one definition, or several written without spaces.
    pub fn regexes(&mut self, name: &Node) -> Result<Vec<Rc<Paths>>, Diagnostic> {
        let as_regex = |meaning| if let Meaning::Regex(paths) = meaning { Some(paths) } else { None };
        let text = self.text(name);
        if self.by_name.contains_key(text) {
            return self.resolve(name, "a regex", as_regex).map(|paths| vec![paths]);
        }
        let readings = self.readings(text);
        let spaced =
            |reading: &Vec<usize>| reading.iter().map(|&n| &*self.definitions[n].name).collect::<Vec<_>>().join(" ");
        match &readings[..] {
            [] => Err(self.undefined(
                name,
                Some(format!("a bare name is a definition; for a location, write \"{text}\" in quotes")),
            )),
            [only] => Ok(only.iter().filter_map(|&number| as_regex(self.use_definition(number, &name.span))).collect()),
            [one, other, ..] => {
                let message = format!("`{text}` could be `{}` or `{}`", spaced(one), spaced(other));
                Err(Diagnostic::error("ambiguous-name", message).at(&name.span).help("put spaces between the names"))
            }
        }
    }

    /// Up to two ways to split a word into regex names.
    fn readings(&self, word: &str) -> Vec<Vec<usize>> {
        const MAX_WORD_BYTES: usize = 500;
        if word.len() > MAX_WORD_BYTES {
            return Vec::new();
        }
        let mut up_to: Vec<Vec<Vec<usize>>> = vec![vec![Vec::new()]];
        for end in 1..=word.len() {
            let last_names = (0..end).filter(|&start| !up_to[start].is_empty()).filter_map(|start| {
                let number = *self.by_name.get(word.get(start..end)?)?;
                matches!(self.definitions[number].meaning, Meaning::Regex(_)).then_some((start, number))
            });
            let ways = last_names
                .flat_map(|(start, number)| up_to[start].iter().map(move |way| [&way[..], &[number]].concat()));
            up_to.push(ways.take(2).collect());
        }
        up_to.pop().unwrap_or_default()
    }

    fn undefined(&self, name: &Node, help: Option<String>) -> Diagnostic {
        let text = self.text(name);
        let mut error = Diagnostic::error("undefined-name", format!("`{text}` is not defined")).at(&name.span);
        let near = crate::syntax::nearest(text, self.by_name.keys().copied().chain(["drop", "PreState", "PostState"]));
        error.help = match (self.all_names.iter().find(|other| self.text(other) == text), near, help) {
            (Some(own), ..) if own.span.start < name.span.start => {
                Some("a definition cannot refer to itself; repeat with `*` or `+`".to_owned())
            }
            (Some(_), ..) => Some("it is defined further down; move the definition above its first use".to_owned()),
            (None, None, _) if text == "nochange" => {
                Some("define it first: `spec nochange := .* : preserve`".to_owned())
            }
            (None, Some(near), Some(help)) => Some(format!("did you mean `{near}`? Otherwise, {help}")),
            (None, Some(near), None) => Some(format!("did you mean `{near}`?")),
            (None, None, help) => help,
        };
        error
    }
}

fn size(node: &Node) -> usize {
    1 + node.children.iter().map(size).sum::<usize>()
}
