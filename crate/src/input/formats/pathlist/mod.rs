//! Path lists, the form that a person can type. `docs/inputs.md` describes it.
//!
//! A list closes with `end`, and a flow must state both of its sides, so that a list that lost its
//! tail, or a line, cannot pass for a smaller change.

mod tokens;
mod traffic;

use std::io::{BufRead, BufReader, Read};
use std::ops::Range;

pub use self::tokens::quote;
use self::tokens::{Token, eat, name, tokens};
use super::locations::table::has_table_header;
use crate::input::bytes::encoding::{decode, without_bom};
use crate::input::error::{Limit, MAX_LIST_LINKS, MAX_RECORD_BYTES, ReadError};
use crate::input::file::Input;
use crate::input::format::{Content, Format, ReadContext, Recognition};
use crate::input::head::Head;
use crate::input::near_miss::may_mean_drop;
use crate::network::{FlowClass, Hop, NodeId, Side, Sides};

pub static PATH_LIST: Format =
    Format { title: "path list", recognize, content: Content::Change { read, splits: false } };

fn recognize(head: &Head) -> Recognition {
    let has_keyword = |line: &str| {
        let word = line.split([' ', '\t', ':']).next().unwrap_or_default();
        ["flow", "before", "after", "both", "end"].contains(&word.to_lowercase().as_str())
    };
    let mut lines = head.statements();
    if !lines.next().is_some_and(has_keyword) {
        return Recognition::No;
    }
    // A table's title may start with any word.
    if lines.any(has_keyword) { Recognition::Yes } else { Recognition::likely_if(!has_table_header(head)) }
}

struct List<'a, 'c> {
    context: &'a mut ReadContext<'c>,
    class: FlowClass,
    /// The line on which the current flow began.
    began: Option<usize>,
    stated: Sides<bool>,
    ended: bool,
}

fn read(input: &Input, _: Range<u64>, context: &mut ReadContext) -> Result<(), ReadError> {
    let mut stream = BufReader::new(context.files.open(&input.origin)?.stream);
    let mut list = List { context, class: FlowClass::default(), began: None, stated: Sides::default(), ended: false };
    let mut bytes = Vec::new();
    let mut number = 0;
    while stream.by_ref().take(MAX_RECORD_BYTES as u64 + 1).read_until(b'\n', &mut bytes)? > 0 {
        if bytes.len() > MAX_RECORD_BYTES {
            return Err(Limit::Line { line: number + 1 }.into());
        }
        for line in decode(without_bom(&bytes)).trim_end_matches(['\r', '\n']).split('\r') {
            number += 1;
            if let Err(cause) = tokens(line).and_then(|tokens| list.line(&tokens, number)) {
                list.open(number);
                list.class.flaw.get_or_insert(cause.at_line(number).to_string());
            }
        }
        bytes.clear();
    }
    if list.ended {
        return Ok(());
    }
    Err(ReadError::content(format!("it may be cut off at line {number}: a path list must close with the line `end`")))
}

impl List<'_, '_> {
    fn line(&mut self, tokens: &[Token], number: usize) -> Result<(), ReadError> {
        let (keyword, mut rest) = match tokens {
            [] => return Ok(()),
            [Token::Word(word), Token::Word(":"), rest @ ..] | [Token::Word(word), rest @ ..] => {
                (word.trim_end_matches(':'), rest)
            }
            _ => ("", tokens),
        };
        eat(&mut rest, Token::Arrow);
        let sides: &[Side] = match keyword.to_lowercase().as_str() {
            "end" if rest.is_empty() => {
                self.close();
                self.ended = true;
                return Ok(());
            }
            "flow" => {
                self.close();
                self.open(number);
                self.class.keys = traffic::keys(rest)?;
                return Ok(());
            }
            "before" => &[Side::Before],
            "after" => &[Side::After],
            "both" => &Side::BOTH,
            _ => {
                let why = format!("expected `flow`, `before`, `after`, `both` or `end`, found `{keyword:.40}`");
                return Err(ReadError::Content(why));
            }
        };
        self.open(number);
        let layers = self.layers(rest)?;
        let links =
            layers.windows(2).map(|pair| pair[0].len().saturating_mul(pair[1].len())).fold(0, usize::saturating_add);
        for &side in sides {
            self.stated[side] = true;
            let graph = self.class.graph_mut(side);
            if links.saturating_add(graph.edges.len()) > MAX_LIST_LINKS {
                return Err(Limit::ListLinks.into());
            }
            graph.add_paths(layers.iter().map(Vec::as_slice));
        }
        Ok(())
    }

    fn open(&mut self, number: usize) {
        self.ended = false;
        if self.began.is_none() {
            self.class.clear();
            self.began = Some(number);
            self.stated = Sides::default();
        }
    }

    fn close(&mut self) {
        let Some(line) = self.began.take() else { return };
        if let Some((side, _)) = self.stated.iter().find(|(_, stated)| !**stated) {
            let flaw =
                format!("the flow at line {line} has no `{side}` line; write `{side} none` if it has no paths then");
            self.class.flaw.get_or_insert(flaw);
        }
        self.context.give(&mut self.class);
    }

    /// A path's hops, each with its alternatives.
    fn layers(&mut self, mut tokens: &[Token]) -> Result<Vec<Vec<Hop>>, ReadError> {
        match tokens {
            [] => return Err(ReadError::content("expected a path, or `none`")),
            [Token::Word(word)] if word.eq_ignore_ascii_case("none") => return Ok(Vec::new()),
            [.., Token::Arrow] => return Err(ReadError::content("the path ends in an arrow; keep it on one line")),
            _ => {}
        }
        let mut layers: Vec<Vec<Hop>> = Vec::new();
        while !tokens.is_empty() {
            if layers.last().is_some_and(|last| last.iter().any(|hop| hop.node == NodeId::DROP)) {
                return Err(ReadError::content("`drop` can only be a path's last hop"));
            }
            let has_choice = eat(&mut tokens, Token::Punctuation('{'));
            let mut layer = vec![self.hop(&mut tokens)?];
            while has_choice && !eat(&mut tokens, Token::Punctuation('}')) {
                eat(&mut tokens, Token::Punctuation(','));
                layer.push(self.hop(&mut tokens)?);
            }
            layers.push(layer);
            while eat(&mut tokens, Token::Arrow) {}
        }
        Ok(layers)
    }

    fn hop(&mut self, tokens: &mut &[Token]) -> Result<Hop, ReadError> {
        if let Some(Token::Word(word)) = tokens.first() {
            refuse_near_miss(word)?;
        }
        let names = &mut *self.context.names;
        let node = names.node(name(tokens)?)?;
        let mut interfaces = Vec::new();
        while eat(tokens, Token::Punctuation('@')) {
            interfaces.push(names.interface(name(tokens)?)?);
        }
        let mut marks = Vec::new();
        while let [Token::Mark(mark), rest @ ..] = tokens {
            marks.push(*mark);
            *tokens = rest;
        }
        Ok(Hop { node, bundle: names.bundle(&mut interfaces), marks: names.marks(&marks)? })
    }
}

/// A word that is hardly a router's name. In quotes, it would be one.
fn refuse_near_miss(word: &str) -> Result<(), ReadError> {
    let is_odd = |c: char| matches!(c, '<' | '←' | '↔' | '(' | ')' | ';' | '*' | '\u{200b}'..='\u{200f}' | '\u{feff}');
    let advice = if may_mean_drop(word) {
        "write `drop` for a drop"
    } else if word.is_ascii() && !word.contains(char::is_alphanumeric) || word.contains(is_odd) || word == "…" {
        "part hops with `>`, write a choice as `{a b}` and a remark after `#`"
    } else if !word.contains(char::is_alphanumeric) || word.starts_with('|') || word.ends_with('|') {
        "part hops with `>`, and write a VRF as `device|vrf`"
    } else {
        return Ok(());
    };
    Err(ReadError::content(format!(
        "`{word:.60}` is not taken for a router; {advice}, or put a router's name in quotes"
    )))
}
