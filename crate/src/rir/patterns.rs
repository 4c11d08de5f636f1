//! Lowers the text's path expressions and relations.

use std::rc::Rc;

use super::conditions::{AttributeTest, Bool};
use super::ids::AtomId;
use super::ir::{Paths, Relation, joined};
use super::lint::negated_hop;
use super::lowering::{Lowering, misplaced};
use super::program::{Atom, AtomTest};
use super::scope::Meaning;
use crate::syntax::{Diagnostic, Node, Rule, Span};

impl Lowering<'_> {
    pub fn paths(&mut self, node: &Node) -> Result<Rc<Paths>, Diagnostic> {
        Ok(joined(self.factors(node)?, Paths::Concat))
    }

    /// The node as expressions in a row: one, unless it is names written without spaces.
    fn factors(&mut self, node: &Node) -> Result<Vec<Rc<Paths>>, Diagnostic> {
        let children = &node.children[..];
        let paths = match node.rule {
            Rule::name => return self.scope.regexes(node),
            Rule::unary => return self.unary(children, &node.span),
            Rule::paths => Paths::Union(children.iter().map(|child| self.paths(child)).collect::<Result<_, _>>()?),
            Rule::sequence => {
                let factors = self.all_factors(children)?;
                self.warn_of_negated_hop(&factors, &node.span);
                Paths::Concat(factors)
            }
            Rule::meet => {
                let mut parts = vec![self.paths(&children[0])?];
                for [operator, operand] in children[1..].as_chunks().0 {
                    let part = self.paths(operand)?;
                    parts.push(if operator.rule == Rule::backslash { Rc::new(Paths::Complement(part)) } else { part });
                }
                Paths::Intersect(parts)
            }
            Rule::excluded => {
                let excluded = joined(self.all_factors(children)?, Paths::Union);
                Paths::Intersect(vec![Rc::new(Paths::AnyHop), Rc::new(Paths::Complement(excluded))])
            }
            Rule::atom => return self.paths(&children[0]).map(|inner| vec![inner]),
            Rule::string | Rule::selection => Paths::Atom(self.atom(node)?),
            Rule::image | Rule::preimage => {
                self.scope.uses.relations = true;
                match node.rule {
                    Rule::image => Paths::Image(self.paths(&children[1])?, self.relation(&children[2])?),
                    _ => Paths::Preimage(self.relation(&children[1])?, self.paths(&children[2])?),
                }
            }
            Rule::kw_pre_state | Rule::kw_post_state => {
                self.scope.uses.state.get_or_insert(node.span.clone());
                if node.rule == Rule::kw_pre_state { Paths::PreState } else { Paths::PostState }
            }
            Rule::dot => Paths::AnyHop,
            Rule::kw_drop => Paths::Drop,
            Rule::kw_epsilon => Paths::Epsilon,
            Rule::kw_empty => Paths::Empty,
            _ => return Err(misplaced(node)),
        };
        Ok(vec![Rc::new(paths)])
    }

    fn all_factors(&mut self, nodes: &[Node]) -> Result<Vec<Rc<Paths>>, Diagnostic> {
        Ok(nodes.iter().map(|node| self.factors(node)).collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// `!` binds to the first of names written without spaces, and `*` to the last. A run of operators
    /// becomes one, so that its length adds no depth.
    fn unary(&mut self, nodes: &[Node], span: &Span) -> Result<Vec<Rc<Paths>>, Diagnostic> {
        let bangs = nodes.iter().take_while(|node| node.rule == Rule::bang).count();
        let mut factors = self.factors(&nodes[bangs])?;
        let repeat = nodes[bangs + 1..].iter().map(|node| node.rule).reduce(|a, b| if a == b { a } else { Rule::star });
        if let Some((repeat, last)) = repeat.zip(factors.last_mut()) {
            if repeat != Rule::question {
                self.warn_of_negated_hop(std::slice::from_ref(last), span);
            }
            *last = Rc::new(match repeat {
                Rule::plus => Paths::Plus(last.clone()),
                Rule::question => Paths::Optional(last.clone()),
                _ => Paths::Star(last.clone()),
            });
        }
        if bangs % 2 == 1 {
            factors[0] = Rc::new(Paths::Complement(factors[0].clone()));
        }
        Ok(factors)
    }

    /// `parts` are repeated, or stand in a row.
    fn warn_of_negated_hop(&mut self, parts: &[Rc<Paths>], span: &Span) {
        let Some(hop) = parts.iter().find_map(|part| negated_hop(part)) else { return };
        let hop = self.program.operand_text(hop);
        let message = format!("`!{hop}` is every path but that single hop, so it also matches paths through it");
        let help = format!("one other hop is `[^{hop}]`, and a path that avoids it is `[^{hop}]*`");
        self.program.warnings.push(Diagnostic::warning("negated-hop", message).at(span).help(help));
    }

    fn atom(&mut self, node: &Node) -> Result<AtomId, Diagnostic> {
        let (scope, atoms) = (&self.scope, &mut self.program.atoms);
        let is_name = node.rule == Rule::string;
        let spelling = if is_name { scope.unquoted(node) } else { scope.text(node) };
        let atom = *self.atoms.entry((is_name, spelling)).or_insert(AtomId::at(atoms.len()));
        if atom.index() == atoms.len() {
            let test = match node.children.get(1) {
                Some(condition) => {
                    AtomTest::Where(Bool::lower(condition, &mut |test| AttributeTest::lower(test, scope.source))?)
                }
                None => AtomTest::Name(spelling.to_owned()),
            };
            atoms.push(Atom { test, span: node.span.clone(), checked: false });
        }
        self.scope.uses.atoms.push((atom, node.span.clone()));
        Ok(atom)
    }

    pub fn relation(&mut self, node: &Node) -> Result<Rc<Relation>, Diagnostic> {
        let children = &node.children[..];
        let mut parts = || children.iter().map(|child| self.relation(child)).collect::<Result<_, _>>();
        Ok(Rc::new(match node.rule {
            Rule::relation => Relation::Else(parts()?),
            Rule::choice => Relation::Union(parts()?),
            Rule::steps => Relation::Concat(parts()?),
            Rule::step => Relation::Star(self.relation(&children[0])?),
            Rule::identity => Relation::Identity(self.paths(&children[1])?),
            Rule::cross => Relation::Cross(self.paths(&children[1])?, self.paths(&children[2])?),
            Rule::compose => Relation::Compose(self.relation(&children[1])?, self.relation(&children[2])?),
            Rule::kw_empty | Rule::kw_epsilon => Relation::Identity(self.paths(node)?),
            Rule::name => {
                let as_rel = |meaning| if let Meaning::Rel(relation) = meaning { Some(relation) } else { None };
                return self.scope.resolve(node, "a rel", as_rel);
            }
            _ => return Err(misplaced(node)),
        }))
    }
}
