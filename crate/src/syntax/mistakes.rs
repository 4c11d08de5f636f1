//! Turns the parser's "expected this rule here" into the mistake that a person most likely made.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::diagnostic::{Diagnostic, Span};
use super::grammar::Rule;
use super::rule_words::describe;
use super::scan::{brackets, is_letter, last_statement};
use crate::network::FIELDS;

const MODIFIERS: [&str; 6] = ["preserve", "add", "remove", "replace", "drop", "any"];
const ACTIONS: [&str; 9] = ["drain", "add", "via", "block", "rename", "ignore", "nochange", "keep", "stretch"];
const MEASURES: [&str; 3] = ["count", "ecmp", "length"];
const STATEMENTS: [&str; 8] = ["intent", "regex", "spec", "pspec", "rel", "rir", "check", "granularity"];

/// The place at which parsing could go no further.
struct Stuck<'a> {
    text: &'a str,
    span: Span,
    expected: &'a [Rule],
}

pub fn explain(text: &str, error: &Error<Rule>) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => &positives[..],
        ErrorVariant::CustomError { .. } => &[],
    };
    let rest = &text[at..];
    let word = rest.find(|c| !is_letter(c)).unwrap_or(rest.len());
    let mark = [":=", "==", "!=", "=~", "->", "<=", ">=", "&&", "||"].into_iter().find(|mark| rest.starts_with(mark));
    let length = mark.map_or(word.max(rest.chars().next().map_or(0, char::len_utf8)), str::len);
    let stuck = Stuck { text, span: at..at + length, expected };
    stuck
        .quotes()
        .or_else(|| stuck.item())
        .or_else(|| stuck.function())
        .or_else(|| stuck.structure())
        .or_else(|| stuck.words())
        .or_else(|| stuck.unquoted())
        .unwrap_or_else(|| stuck.plain())
}

/// For a word that stands where a field of the traffic is tested, or for a field that stands elsewhere.
pub fn untestable(word: &str) -> Diagnostic {
    let names = || FIELDS.iter().map(|field| field.name);
    let fields = Vec::from_iter(names()).join(", ");
    let error = Diagnostic::error("syntax", format!("`{word}` cannot be tested here"))
        .help(format!("a `pspec` and a `for` test {fields}; test a location's attribute with `where(…)`"));
    match FIELDS.iter().find(|field| field.name == word || field.key.eq_ignore_ascii_case(word)) {
        Some(field) if field.name == word => error,
        Some(field) => error.help(format!("did you mean `{}`?", field.name)),
        None => error.suggest(word, names()),
    }
}

impl Stuck<'_> {
    fn found(&self) -> &str {
        &self.text[self.span.clone()]
    }

    fn before(&self) -> &str {
        self.text[..self.span.start].trim_end()
    }

    fn wants(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error("syntax", message).at(&self.span)
    }

    fn quotes(&self) -> Option<Diagnostic> {
        let line = self.text[self.span.end..].lines().next().unwrap_or_default();
        match self.found() {
            "“" | "”" | "‘" | "’" | "„" | "«" | "`" => {
                let error = self.error(format!("{} is not a straight quote", self.found()));
                Some(error.help("wikis and chat tools curl quotes: type \" at both ends of the name"))
            }
            quote @ ("\"" | "'") if !line.contains(quote) => Some(
                self.error("this quote is not closed")
                    .help(format!("end the name with a straight {quote} on the same line")),
            ),
            _ => None,
        }
    }

    /// At the start of an item of an intent, or at its end.
    fn item(&self) -> Option<Diagnostic> {
        let found = self.found();
        if [Rule::intent, Rule::item, Rule::action].into_iter().any(|rule| self.wants(rule))
            && found.starts_with(is_letter)
        {
            let error = self.error(format!("`{found}` is not an item of an intent"));
            return Some(error.help(format!("the items are {}", ACTIONS.join(", "))).suggest(found, ACTIONS));
        }
        let in_intent = last_statement(&self.text[..self.span.start], &STATEMENTS) == Some("intent");
        if !in_intent || !self.wants(Rule::EOI) || !self.wants(Rule::comma) {
            None
        } else if ACTIONS.contains(&found) || ["and", "else"].contains(&found) {
            Some(self.error(format!("expected `,`, found `{found}`")).help("an intent's items are parted by commas"))
        } else if ["from", "for"].contains(&found) {
            Some(
                self.error(format!("`{found}` cannot stand here"))
                    .help("an item has at most one `from (…)`, and then one `for (…)`"),
            )
        } else {
            None
        }
    }

    /// `word(…) == 0`, where the word is no measure. The parser takes it for two paths in a row.
    fn function(&self) -> Option<Diagnostic> {
        let call = self.before().trim_end_matches(['=', '<']).trim_end();
        let is_compared = if call.len() < self.before().len() {
            self.found().starts_with(|c: char| c.is_ascii_digit()) || MEASURES.contains(&self.found())
        } else {
            ["<", ">", ">=", "!="].contains(&self.found())
        };
        if !is_compared || !call.ends_with(')') {
            return None;
        }
        let mut open = Vec::new();
        let mut last_closed = None;
        for (at, bracket) in brackets(call) {
            if "([{".contains(bracket) { open.push(at) } else { last_closed = open.pop() }
        }
        let head = call[..last_closed?].trim_end();
        let word = head.rsplit(|c| !is_letter(c)).next().filter(|word| !word.is_empty() && !MEASURES.contains(word))?;
        let error = Diagnostic::error("syntax", format!("`{word}` is not a measure"))
            .at(&(head.len() - word.len()..head.len()));
        Some(error.help("the measures are count(…), ecmp(…) and length(…)").suggest(word, MEASURES))
    }

    fn structure(&self) -> Option<Diagnostic> {
        let found = self.found();
        let mut open = Vec::new();
        for (at, bracket) in brackets(&self.text[..self.span.start]) {
            if "([{".contains(bracket) { open.push((at, bracket)) } else { _ = open.pop() }
        }
        let after_semicolon = self.before().ends_with(';');
        if found == "else" && after_semicolon {
            return Some(
                self.error("`else` cannot follow `;`")
                    .help("remove the `;`: it joins the parts of one path, while `else` takes the other paths"),
            );
        }
        if found == "else" && self.wants(Rule::kw_otherwise) {
            return Some(self.error("`else` after a guarded spec can be read in two ways").help(
                "write `-> { a else b }` if `b` is for the same traffic, or `-> a otherwise b` if it is for the other traffic",
            ));
        }
        if found == "and" && self.wants(Rule::kw_else) {
            return Some(
                self.error("specs cannot be joined with `and` here")
                    .help("name both and write `check a, b`, or give each its own paths with `a else b`"),
            );
        }
        let line = self.text[self.span.start..].lines().next().unwrap_or_default();
        if after_semicolon && open.is_empty() && !found.is_empty() && !line.contains(":=") {
            return Some(self.error("the `;` before this ended the statement").help(
                "`;` does not mean \"and\": write `a else b` for other paths, `check a, b` for both, or `{ a; b }` for two parts of one path",
            ));
        }
        let &(at, bracket) = open.last()?;
        let closable = [Rule::close, Rule::close_brace, Rule::close_excluded].into_iter().any(|rule| self.wants(rule));
        (closable && (found.is_empty() || STATEMENTS.contains(&found) || ")]}".contains(found))).then(|| {
            Diagnostic::error("syntax", format!("this `{bracket}` is not closed"))
                .at(&(at..at + 1))
                .help(self.plain().message)
        })
    }

    fn words(&self) -> Option<Diagnostic> {
        let found = self.found();
        let is_word = found.starts_with(is_letter);
        let last_word = self.before().rsplit(|c| !is_letter(c)).next().unwrap_or_default();
        let last_span = self.before().len() - last_word.len()..self.before().len();
        let line = self.before().lines().next_back().unwrap_or_default();
        let first_word = line.split_whitespace().next().unwrap_or_default();
        let lead = self.before()[..last_span.start].trim_end();
        let in_guard = ["(", "and", "or", "not"].iter().any(|end| lead.ends_with(end));
        if self.wants(Rule::modifier) && is_word {
            let error = self.error(format!("`{found}` is not a modifier"));
            Some(
                error
                    .help("the modifiers are preserve, add(…), remove(…), replace(…, …), drop and any(…)")
                    .suggest(found, MODIFIERS),
            )
        } else if self.wants(Rule::level) {
            Some(self.plain().suggest(found, ["interface", "device", "group"]))
        } else if self.expected == [Rule::name] && is_word && !found.starts_with(|c: char| c.is_numeric()) {
            Some(
                self.error(format!("`{found}` is a word of the language, so it cannot be a name"))
                    .help("choose another name"),
            )
        } else if found == ":=" && !STATEMENTS.contains(&first_word) {
            let start = self.before().len() - line.trim_start().len();
            Some(self.not_a_statement(first_word).at(&(start..start + first_word.len())))
        } else if (self.wants(Rule::EOI) || self.wants(Rule::file))
            && is_word
            && self.text[self.span.end..].lines().next().is_some_and(|rest| rest.contains(":="))
        {
            Some(self.not_a_statement(found))
        } else if ["==", "!=", "in"].contains(&found) && self.wants(Rule::close) && in_guard && !last_word.is_empty() {
            Some(untestable(last_word).at(&last_span))
        } else if self.wants(Rule::value) && "\"'".contains(found) && !found.is_empty() {
            Some(self.plain().help("write it without quotes"))
        } else if ["&&", "||"].contains(&found) {
            Some(self.plain().help("conditions are joined with `and` and `or`"))
        } else if found == "*" && self.wants_paths() {
            Some(self.plain().help("`*` repeats what comes before it; any hops at all are `.*`"))
        } else {
            None
        }
    }

    fn wants_paths(&self) -> bool {
        self.expected
            .iter()
            .any(|&rule| describe(rule).is_some_and(|words| words.contains("path") || words.starts_with("a spec")))
    }

    fn not_a_statement(&self, word: &str) -> Diagnostic {
        let error = self.error(format!("a statement cannot start with `{word}`"));
        error.help("start it with intent, regex, spec, pspec, rel, rir, check or granularity").suggest(word, STATEMENTS)
    }

    /// A name such as `core-1.fra`, which the parser gives up on part way through.
    fn unquoted(&self) -> Option<Diagnostic> {
        let is_part = |c: char| is_letter(c) || "-/.".contains(c);
        let start = self.text[..self.span.start].trim_end_matches(is_part).len();
        let start = start + self.text[start..self.span.start].find(is_letter).unwrap_or(self.span.start - start);
        let name = self.text[start..].split(|c| !is_part(c)).next()?.trim_end_matches(['.', '-']);
        let looks_like_one = name.contains(['-', '/']) || name.starts_with(|c: char| c.is_numeric());
        let fits = self.wants(Rule::string) || (self.wants_paths() || self.wants(Rule::star)) && looks_like_one;
        (fits && name.contains(is_letter) && start + name.len() > self.span.start).then(|| {
            let error = Diagnostic::error("syntax", format!("`{name}` needs quotes")).at(&(start..start + name.len()));
            error.help(format!("locations and values are written in quotes: \"{name}\""))
        })
    }

    fn plain(&self) -> Diagnostic {
        let mut wanted: Vec<&str> = Vec::new();
        for words in self.expected.iter().filter_map(|&rule| describe(rule)) {
            if !wanted.contains(&words) {
                wanted.push(words);
            }
        }
        // Wherever a path could go on, what is lacking is whatever should end it.
        if wanted.len() > 1 && self.wants(Rule::star) {
            wanted.retain(|words| !words.contains("path"));
        }
        let wanted = match wanted.split_last() {
            Some((last, [])) => (*last).to_owned(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "something else".to_owned(),
        };
        if !self.found().is_empty() {
            return self.error(format!("expected {wanted}, found `{}`", self.found()));
        }
        let last = self.before().char_indices().next_back().map_or(0, |(at, _)| at);
        Diagnostic::error("syntax", format!("the spec ends too soon: expected {wanted}"))
            .at(&(last..self.before().len()))
    }
}
