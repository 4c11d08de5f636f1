//! Parses a spec into a tree whose depth is bounded, so that every later stage may recurse over it.

use pest::Parser;
use pest::iterators::Pair;

use super::diagnostic::{Diagnostic, Span};
use super::grammar::{Grammar, Rule};
use super::mistakes;
use super::scan::{brackets, hide_defined_length};

const MAX_SPEC_BYTES: usize = 1 << 20;
const MAX_NESTING: usize = 64;

/// A rule's match. Brackets and separators are left out, and a rule that only wraps one other gives
/// way to it.
#[derive(Debug)]
pub struct Node {
    pub rule: Rule,
    pub span: Span,
    pub children: Vec<Node>,
}

impl Node {
    pub fn text<'a>(&self, source: &'a str) -> &'a str {
        &source[self.span.clone()]
    }

    /// Of a string: what is between its quotes.
    pub fn unquoted<'a>(&self, source: &'a str) -> &'a str {
        &source[self.span.start + 1..self.span.end - 1]
    }
}

/// The statements of a spec.
pub fn parse(text: &str) -> Result<Vec<Node>, Diagnostic> {
    if text.len() > MAX_SPEC_BYTES {
        return Err(Diagnostic::error(
            "limit",
            format!("the spec passes the size limit of {} MB", MAX_SPEC_BYTES >> 20),
        ));
    }
    check_nesting(text)?;
    let parsed = hide_defined_length(text);
    let files = Grammar::parse(Rule::file, &parsed).map_err(|error| mistakes::explain(text, &error))?;
    Ok(files.flat_map(|file| node(file).children).collect())
}

/// Runs before the parser, which recurses once for each bracket.
fn check_nesting(text: &str) -> Result<(), Diagnostic> {
    let mut depth = 0usize;
    for (at, bracket) in brackets(text) {
        depth = if "([{".contains(bracket) { depth + 1 } else { depth.saturating_sub(1) };
        if depth > MAX_NESTING {
            let error = Diagnostic::error("limit", format!("brackets pass the nesting limit of {MAX_NESTING} levels"));
            return Err(error.at(&(at..at + 1)).help("give the inner part a name of its own"));
        }
    }
    Ok(())
}

fn node(pair: Pair<Rule>) -> Node {
    use Rule::*;
    let (rule, mut span) = (pair.as_rule(), pair.as_span().start()..pair.as_span().end());
    let mut children: Vec<Node> = pair.into_inner().map(node).collect();
    // A rule's own span takes in the white space and comments after it.
    span.end = children.last().map_or(span.end, |last| last.span.end);
    // Parentheses matter to names written without spaces: `(a1b1)*` is not `a1b1*`.
    let is_grouped = rule == atom && children.len() > 1;
    children.retain(|child| {
        let is_bracket = matches!(child.rule, open | close | open_brace | close_brace | open_excluded | close_excluded);
        !is_bracket
            && !matches!(
                child.rule,
                assign | colon | semicolon | comma | arrow | bar | kw_else | kw_otherwise | kw_and | kw_or | EOI
            )
    });
    let wraps = !is_grouped
        && !matches!(rule, file | statement | excluded | block | modifier | guarded | intent | item | action);
    if wraps && children.len() == 1 { children.remove(0) } else { Node { rule, span, children } }
}
