//! Conditions on locations and on traffic.

use crate::network::{Field, Value};
use crate::syntax::{Diagnostic, Node, Rule, Span, untestable};

/// Tests combined with `not`, `and` and `or`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Bool<T> {
    Test(T),
    Not(Box<Bool<T>>),
    And(Vec<Bool<T>>),
    Or(Vec<Bool<T>>),
}

impl<T> Bool<T> {
    pub fn always(holds: bool) -> Self {
        if holds { Self::And(Vec::new()) } else { Self::Or(Vec::new()) }
    }

    /// The inverse of [`Bool::always`].
    pub fn constant(&self) -> Option<bool> {
        match self {
            Self::And(parts) if parts.is_empty() => Some(true),
            Self::Or(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn holds(&self, test: &impl Fn(&T) -> bool) -> bool {
        match self {
            Self::Test(leaf) => test(leaf),
            Self::Not(inner) => !inner.holds(test),
            Self::And(parts) => parts.iter().all(|part| part.holds(test)),
            Self::Or(parts) => parts.iter().any(|part| part.holds(test)),
        }
    }

    pub fn tests(&self) -> Vec<&T> {
        match self {
            Self::Test(leaf) => vec![leaf],
            Self::Not(inner) => inner.tests(),
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::tests).collect(),
        }
    }

    fn negated_if(self, negated: bool) -> Self {
        if negated { Self::Not(Box::new(self)) } else { self }
    }

    /// Lowers any of the grammar's three Boolean layers. `leaf` takes what is none of them.
    pub(super) fn lower(
        node: &Node,
        leaf: &mut dyn FnMut(&Node) -> Result<Self, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let mut parts = || node.children.iter().map(|child| Self::lower(child, leaf)).collect::<Result<_, _>>();
        match (node.rule, &node.children[..]) {
            (Rule::attributes | Rule::traffic | Rule::formula, _) => parts().map(Self::Or),
            (Rule::attributes_and | Rule::traffic_and | Rule::formula_and, _) => parts().map(Self::And),
            (Rule::attributes_not | Rule::traffic_not | Rule::formula_not, [nots @ .., inner]) => {
                let once = Self::lower(inner, leaf)?.negated_if(true);
                Ok(once.negated_if(nots.len() % 2 == 0))
            }
            _ => leaf(node),
        }
    }
}

#[derive(Debug)]
pub struct AttributeTest {
    pub attribute: String,
    pub span: Span,
    /// The values that satisfy it, unless it has a pattern.
    pub values: Vec<String>,
    pattern: Option<regex_lite::Regex>,
}

impl AttributeTest {
    pub fn accepts(&self, value: &str) -> bool {
        self.pattern
            .as_ref()
            .map_or_else(|| self.values.iter().any(|known| known == value), |pattern| pattern.is_match(value))
    }

    pub(super) fn lower(node: &Node, source: &str) -> Result<Bool<Self>, Diagnostic> {
        let (attribute, operator, operands) = (&node.children[0], node.children[1].rule, &node.children[2..]);
        let mut values: Vec<String> = operands.iter().map(|string| string.unquoted(source).to_owned()).collect();
        let pattern = (if operator == Rule::like { values.pop() } else { None })
            .map(|pattern| regex_lite::Regex::new(&pattern))
            .transpose();
        let pattern = pattern.map_err(|error| {
            Diagnostic::error("pattern", format!("this is not a regular expression: {error}")).at(&operands[0].span)
        })?;
        let name = if attribute.text(source) == "name" { "device" } else { attribute.text(source) };
        let test = Self { attribute: name.to_owned(), span: attribute.span.clone(), values, pattern };
        Ok(Bool::Test(test).negated_if(operator == Rule::unequal))
    }
}

/// Holds if the field has one of the values.
#[derive(Debug)]
pub struct TrafficTest {
    /// Counts the tests of a program from 0.
    pub number: usize,
    pub field: &'static Field,
    pub values: Vec<Value>,
}

impl TrafficTest {
    pub(super) fn lower(node: &Node, source: &str, number: usize) -> Result<Bool<Self>, Diagnostic> {
        let (name, operator, operands) = (&node.children[0], node.children[1].rule, &node.children[2..]);
        let field = Field::named(name.text(source)).ok_or_else(|| untestable(name.text(source)).at(&name.span))?;
        let value = |operand: &Node| {
            field.kind.parse(operand.text(source)).map_err(|error| {
                let help = format!("write it like {}", field.kind.example());
                Diagnostic::error("value", error.to_string()).at(&operand.span).help(help)
            })
        };
        let values = operands.iter().map(value).collect::<Result<_, _>>()?;
        Ok(Bool::Test(Self { number, field, values }).negated_if(operator == Rule::unequal))
    }
}
