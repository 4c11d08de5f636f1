//! Conditions on locations and on traffic.

use std::net::IpAddr;
use std::ops::RangeInclusive;

use ipnet::IpNet;

use super::scope::Scope;
use crate::network::parse_prefix;
use crate::syntax::{Diagnostic, Node, Rule, Span};

/// Tests combined with `not`, `and` and `or`.
#[derive(Debug)]
pub enum Bool<T> {
    Test(T),
    Not(Box<Bool<T>>),
    And(Vec<Bool<T>>),
    Or(Vec<Bool<T>>),
}

impl<T> Bool<T> {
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

    pub(super) fn lower(node: &Node, scope: &Scope) -> Result<Bool<Self>, Diagnostic> {
        let (attribute, operator, operands) = (&node.children[0], node.children[1].rule, &node.children[2..]);
        let mut values: Vec<String> = operands.iter().map(|string| scope.unquoted(string).to_owned()).collect();
        let pattern =
            values.pop_if(|_| operator == Rule::like).map(|pattern| regex_lite::Regex::new(&pattern)).transpose();
        let pattern = pattern.map_err(|error| {
            Diagnostic::error("pattern", format!("this is not a regular expression: {error}")).at(&operands[0].span)
        })?;
        let name = if scope.text(attribute) == "name" { "device" } else { scope.text(attribute) };
        let test = Self { attribute: name.to_owned(), span: attribute.span.clone(), values, pattern };
        Ok(Bool::Test(test).negated_if(operator == Rule::unequal))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Source,
    Destination,
    Qos,
}

/// Addresses of both families on one line, IPv6 last. A qos is a point on it too.
pub type Point = (bool, u128);

pub fn address_range(prefix: IpNet) -> RangeInclusive<Point> {
    let point = |address| match address {
        IpAddr::V4(address) => (false, address.to_bits().into()),
        IpAddr::V6(address) => (true, address.to_bits()),
    };
    point(prefix.network())..=point(prefix.broadcast())
}

#[derive(Debug)]
pub struct TrafficTest {
    pub field: Field,
    /// Sorted and disjoint.
    pub ranges: Vec<RangeInclusive<Point>>,
}

impl TrafficTest {
    pub fn accepts(&self, point: Point) -> bool {
        self.ranges
            .get(self.ranges.partition_point(|range| *range.end() < point))
            .is_some_and(|range| range.contains(&point))
    }

    pub(super) fn lower(node: &Node, scope: &Scope) -> Result<Bool<Self>, Diagnostic> {
        let field = match scope.text(&node.children[0]) {
            "srcPrefix" => Field::Source,
            "dstPrefix" => Field::Destination,
            _ => Field::Qos,
        };
        let range = |value: &Node| {
            let text = scope.text(value);
            let (range, wanted, example) = match field {
                Field::Qos => (text.parse().ok().map(|qos| (false, qos)..=(false, qos)), "a whole number", "4"),
                _ => {
                    (parse_prefix(text).map(address_range), "an IP address or prefix", "192.0.2.0/24 or 2001:db8::/32")
                }
            };
            range.ok_or_else(|| {
                Diagnostic::error("value", format!("`{text}` is not {wanted}"))
                    .at(&value.span)
                    .help(format!("write it like {example}"))
            })
        };
        let mut ranges = node.children[2..].iter().map(range).collect::<Result<Vec<_>, _>>()?;
        // Two prefixes are disjoint unless one holds the other.
        ranges.sort_by_key(|range| (*range.start(), std::cmp::Reverse(*range.end())));
        ranges.dedup_by(|later, kept| kept.contains(later.start()));
        Ok(Bool::Test(Self { field, ranges }).negated_if(node.children[1].rule == Rule::unequal))
    }
}
