//! Lowers statements, specs, guards and formulas.

use std::rc::Rc;

use super::conditions::{Bool, TrafficTest};
use super::formula::{Claim, Comparison, Formula, Measure, MeasureKind, Order};
use super::ids::{ArmId, EquationId, GuardId};
use super::ir::joined;
use super::lowering::{Lowering, NamedSpec, misplaced, whole_number};
use super::program::{Arm, Dispatch, Guard, Program};
use super::scope::{Meaning, Scope};
use super::shortcuts::{holds_if_unchanged, splits_by_ingress};
use super::translate::{Equation, Modifier, Spec};
use crate::network::Granularity;
use crate::syntax::{self, Diagnostic, Node, Rule, Span};
use crate::util::intern::{Map, Set};

pub fn compile(text: &str) -> Result<Program, Diagnostic> {
    let statements = syntax::parse(text)?;
    let is_definition =
        |statement: &&Node| !matches!(statement.children[0].rule, Rule::kw_check | Rule::kw_granularity);
    let names = statements.iter().filter(is_definition).map(|statement| &statement.children[1]).collect();
    let program = Program { text: text.to_owned(), ..Program::default() };
    let mut lowering = Lowering {
        scope: Scope::new(text, names),
        program,
        atoms: Map::default(),
        specs: Vec::new(),
        checked: Vec::new(),
        reached_arms: Set::default(),
        sub_specs: Map::default(),
    };
    for statement in &statements {
        lowering.statement(statement)?;
    }
    lowering.finish()
}

impl Lowering<'_> {
    fn statement(&mut self, statement: &Node) -> Result<(), Diagnostic> {
        let (keyword, name, body) = match &statement.children[..] {
            [keyword, names @ ..] if keyword.rule == Rule::kw_check => return self.check(statement, names),
            [keyword, name, body] => (keyword.rule, name, body),
            [_, level] => return self.granularity(level),
            _ => return Err(misplaced(statement)),
        };
        let label: Rc<str> = self.scope.text(name).into();
        let meaning = match keyword {
            Rule::kw_regex => Meaning::Regex(self.paths(body)?),
            Rule::kw_rel => Meaning::Rel(self.relation(body)?),
            Rule::kw_intent => Meaning::Intent(Rc::new(self.intent(body, &label)?)),
            Rule::kw_pspec => Meaning::Pspec(self.guarded(body, &label)?),
            Rule::kw_spec => {
                let spec = Rc::new(Spec::Labelled(Some(label.clone()), body.span.clone(), self.spec(body)?));
                Meaning::Spec(spec.clone(), self.spec_arm(spec, &label, label.to_string(), &body.span))
            }
            _ if body.rule == Rule::name => Meaning::Rir(self.scope.resolve(body, "a spec or a rir", Meaning::arm)?),
            _ => {
                let formula = Rc::new(self.formula(body)?);
                Meaning::Rir(self.arm(formula, &label, label.to_string(), &body.span))
            }
        };
        self.scope.measure(body, &name.span)?;
        self.scope.define(name, meaning)
    }

    fn check(&mut self, statement: &Node, names: &[Node]) -> Result<(), Diagnostic> {
        for name in names {
            if name.rule == Rule::allowance {
                self.program.allowed.extend(name.children[1..].iter().map(|code| self.scope.unquoted(code).to_owned()));
            } else {
                self.scope.resolve(name, "an intent, a spec, a pspec or a rir", |meaning| {
                    meaning.is_checkable().then_some(())
                })?;
            }
        }
        self.checked.extend(std::mem::take(&mut self.scope.uses).definitions);
        self.program.check_statements.push(statement.span.clone());
        Ok(())
    }

    fn granularity(&mut self, level: &Node) -> Result<(), Diagnostic> {
        let levels = [Granularity::Interface, Granularity::Device, Granularity::Group];
        let stated = levels.into_iter().find(|known| known.to_string() == self.scope.text(level));
        if let Some(earlier) =
            std::mem::replace(&mut self.program.granularity, stated).filter(|&earlier| Some(earlier) != stated)
        {
            let warning =
                Diagnostic::warning("granularity-twice", format!("this overrides the earlier `granularity {earlier}`"));
            self.program.warnings.push(warning.at(&level.span).help("a spec has one granularity; keep one statement"));
        }
        Ok(())
    }

    fn spec(&mut self, node: &Node) -> Result<Rc<Spec>, Diagnostic> {
        let children = &node.children[..];
        match node.rule {
            Rule::name => {
                self.scope.resolve(
                    node,
                    "a spec",
                    |meaning| if let Meaning::Spec(spec, _) = meaning { Some(spec) } else { None },
                )
            }
            Rule::atomic => self.atomic(&children[0], &children[1].children).map(Rc::new),
            Rule::spec => {
                let branch = |child: &Node| Ok(Rc::new(Spec::Labelled(None, child.span.clone(), self.spec(child)?)));
                Ok(Rc::new(Spec::Else(children.iter().map(branch).collect::<Result<_, _>>()?)))
            }
            Rule::block => {
                let parts = children.iter().map(|child| self.spec(child)).collect::<Result<Vec<_>, _>>()?;
                if let Some(i) = parts.windows(2).position(|pair| pair[0].is_open_at(false) && pair[1].is_open_at(true))
                {
                    let warning = Diagnostic::warning(
                        "semicolon-as-and",
                        "`;` joins two parts of one path here, and does not mean \"and\"",
                    );
                    let help = "use `else` to cover the other paths, or name both specs and write `check a, b`";
                    self.program.warnings.push(warning.at(&children[i + 1].span).help(help));
                }
                Ok(joined(parts, Spec::Concat))
            }
            _ => Err(misplaced(node)),
        }
    }

    fn atomic(&mut self, zone: &Node, modifier: &[Node]) -> Result<Spec, Diagnostic> {
        let outer_state = self.scope.uses.state.take();
        let zone = self.paths(zone)?;
        let mut argument = |i: usize| self.paths(&modifier[i]);
        let lowered = match modifier[0].rule {
            Rule::kw_preserve => Modifier::Preserve,
            Rule::kw_drop => Modifier::Drop,
            Rule::kw_add => Modifier::Add(argument(1)?),
            Rule::kw_remove => Modifier::Remove(argument(1)?),
            Rule::kw_any => Modifier::Any(argument(1)?),
            _ => Modifier::Replace(argument(1)?, argument(2)?),
        };
        if let Some(span) = std::mem::replace(&mut self.scope.uses.state, outer_state) {
            let error = Diagnostic::error("state-in-spec", "a spec cannot use PreState or PostState").at(&span);
            return Err(error.help("compare them in a formula: `rir same := PreState == PostState`"));
        }
        Ok(Spec::Atomic(zone, lowered, modifier[1..].iter().map(|argument| argument.span.clone()).collect()))
    }

    fn arm(&mut self, formula: Rc<Formula>, name: &Rc<str>, reference: String, span: &Span) -> ArmId {
        self.program.arms.push(Arm {
            name: name.clone(),
            reference,
            holds_if_unchanged: holds_if_unchanged(&formula),
            formula,
            span: span.clone(),
            sub_spec: None,
            probes: 0..0,
        });
        ArmId::at(self.program.arms.len() - 1)
    }

    fn spec_arm(&mut self, spec: Rc<Spec>, name: &Rc<str>, reference: String, span: &Span) -> ArmId {
        let equation = EquationId::at(self.specs.len());
        self.specs.push(NamedSpec { spec, name: name.clone(), span: span.clone() });
        self.program
            .equations
            .push(Equation { needs_class_alphabet: self.scope.uses.relations, ..Equation::default() });
        let formula = Bool::Test(Comparison { claim: Claim::Spec(equation), span: span.clone() });
        self.arm(Rc::new(formula), name, reference, span)
    }

    fn guarded(&mut self, node: &Node, name: &Rc<str>) -> Result<Rc<Dispatch>, Diagnostic> {
        let first = self.program.guards.len();
        let cases = node.children.iter().filter(|child| child.rule == Rule::case).count();
        let guards = GuardId::at(first)..GuardId::at(first + cases);
        let (mut bodies, mut otherwise) = (Vec::new(), None);
        for child in &node.children {
            if let (Rule::case, [condition, body]) = (child.rule, &child.children[..]) {
                self.guard(condition, guards.end)?;
                bodies.push(self.body(body, name)?);
            } else {
                otherwise = Some(self.body(child, name)?);
            }
        }
        Ok(Rc::new(Dispatch::Cases { guards, bodies, otherwise }))
    }

    pub fn guard(&mut self, node: &Node, shadows_until: GuardId) -> Result<(), Diagnostic> {
        let condition = Bool::lower(node, &mut |test| {
            self.program.traffic_tests += 1;
            TrafficTest::lower(test, self.scope.source, self.program.traffic_tests - 1)
        })?;
        self.program.guards.push(Guard {
            condition,
            span: node.span.clone(),
            shadows_until,
            is_of_item: false,
            checked: false,
        });
        Ok(())
    }

    fn body(&mut self, node: &Node, name: &Rc<str>) -> Result<Rc<Dispatch>, Diagnostic> {
        if node.rule == Rule::name {
            return self.scope.resolve(node, "a spec, a pspec or a rir", Meaning::dispatch);
        }
        let spec = self.spec(node)?;
        Ok(Rc::new(Dispatch::Arm(self.spec_arm(spec, name, self.scope.text(node).to_owned(), &node.span))))
    }

    fn formula(&mut self, node: &Node) -> Result<Formula, Diagnostic> {
        Bool::lower(node, &mut |test| Ok(Bool::Test(Comparison { claim: self.claim(test)?, span: test.span.clone() })))
    }

    fn claim(&mut self, node: &Node) -> Result<Claim, Diagnostic> {
        Ok(match (node.rule, &node.children[..]) {
            (Rule::comparison, [left, operator, right]) if operator.rule == Rule::equal => {
                Claim::Equal(self.paths(left)?, self.paths(right)?)
            }
            (Rule::comparison, [left, _, right]) => Claim::Subset(self.paths(left)?, self.paths(right)?),
            (Rule::each, [_, inner]) => {
                let formula = Box::new(self.formula(inner)?);
                Claim::Each { splits_by_ingress: splits_by_ingress(&formula), formula }
            }
            (Rule::measures, [left, order, bound @ ..]) => {
                let part = |rule| bound.iter().find(|part| part.rule == rule);
                Claim::Measures {
                    left: self.measure(left)?,
                    order: Order(self.scope.text(order).to_owned()),
                    right: part(Rule::measure).map(|right| self.measure(right)).transpose()?,
                    constant: whole_number(part(Rule::integer).map_or("0", |digits| self.scope.text(digits))),
                }
            }
            _ => {
                let arm = &self.program.arms[self.scope.resolve(node, "a spec or a rir", Meaning::arm)?.index()];
                arm.equation().map_or_else(|| Claim::Formula(arm.formula.clone()), Claim::Spec)
            }
        })
    }

    fn measure(&mut self, node: &Node) -> Result<Measure, Diagnostic> {
        let kind = match node.children[0].rule {
            Rule::kw_count => MeasureKind::Count,
            Rule::kw_ecmp => MeasureKind::Ecmp,
            _ => MeasureKind::Length,
        };
        Ok(Measure { kind, paths: self.paths(&node.children[1])? })
    }
}
