//! Path lists, the form that a person can type. `docs/inputs.md` describes it.
//!
//! A list closes with `end`, and a flow must state both of its sides, so that a list that lost its
//! tail, or a line, cannot pass for a smaller change.

use std::io::{BufRead, BufReader, Read};

use crate::input::bytes::encoding::{decode, without_bom};
use crate::input::error::{Limit, MAX_LIST_LINKS as MAX_EDGES, MAX_RECORD_BYTES, ReadError};
use crate::input::file::Input;
use crate::input::format::{Content, Format, ReadContext, Recognition};
use crate::input::head::Head;
use crate::network::{DROP, FlowClass, Hop, MarksId, Names, TrafficKey, parse_prefix};

pub static PATH_LIST: Format =
    Format { title: "path list", recognize, content: Content::Change { read, splits: false } };

fn recognize(head: &Head) -> Recognition {
    let word = head.statements().next().unwrap_or_default().split([' ', '\t', ':']).next().unwrap_or_default();
    let is_keyword = ["flow", "before", "after", "both"].contains(&word.to_lowercase().as_str());
    Recognition::likely_if(is_keyword && !head.text().contains("Traces") && !super::locations::has_table_header(head))
}

const PUNCTUATION: [char; 6] = ['{', '}', ',', '@', '>', '→'];

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Word(&'a str),
    Quoted(&'a str),
    Mark(char),
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || PUNCTUATION.contains(&c) || matches!(c, '"' | '\'')
}

/// A name in quotes, as path lists and specs take it. Neither has escapes, so it may be impossible.
pub fn quote(name: &str) -> Option<String> {
    let mark = ['"', '\''].into_iter().find(|&mark| !name.contains(mark))?;
    (!name.contains(['\n', '\r'])).then(|| format!("{mark}{name}{mark}"))
}

fn tokens(line: &str) -> Result<Vec<Token<'_>>, String> {
    let (mut rest, mut found) = (line.trim_start(), Vec::new());
    while let Some(first) = rest.chars().next().filter(|&first| first != '#' && !rest.starts_with("//")) {
        let after = &rest[first.len_utf8()..];
        if let Some(after) = rest.strip_prefix("->") {
            rest = after;
        } else if PUNCTUATION.contains(&first) {
            found.extend((!matches!(first, '>' | '→')).then_some(Token::Mark(first)));
            rest = after;
        } else if matches!(first, '"' | '\'') {
            let (name, after) = after.split_once(first).ok_or("a quote is not closed")?;
            found.push(Token::Quoted(name));
            rest = after;
        } else if matches!(first, '“' | '”' | '‘' | '’') {
            return Err("a name is in curly quotes; use straight ones".to_owned());
        } else {
            let end = rest.find(ends_word).unwrap_or(rest.len());
            let end = if rest[end..].starts_with('>') && rest[..end].ends_with('-') { end - 1 } else { end };
            found.push(Token::Word(&rest[..end]));
            rest = &rest[end..];
        }
        rest = rest.trim_start();
    }
    Ok(found)
}

struct List<'a> {
    names: &'a mut Names,
    class: &'a mut FlowClass,
    take: &'a mut dyn FnMut(&Names, &mut FlowClass) -> bool,
    /// The line on which the current flow began.
    began: Option<usize>,
    stated: [bool; 2],
    ended: bool,
}

fn read(input: &Input, _: std::ops::Range<u64>, context: &mut ReadContext) -> Result<(), ReadError> {
    let stream = context.files.open(&input.origin)?.stream;
    let ReadContext { names, take, .. } = context;
    let class = &mut FlowClass::default();
    let mut list = List { names, class, take, began: None, stated: [false; 2], ended: false };
    let (mut stream, mut bytes, mut number) = (BufReader::new(stream), Vec::new(), 0);
    while stream.by_ref().take(MAX_RECORD_BYTES as u64).read_until(b'\n', &mut bytes)? > 0 {
        if bytes.len() == MAX_RECORD_BYTES {
            return Err(Limit::Line { line: number + 1 }.into());
        }
        for line in decode(without_bom(&bytes)).trim_end_matches(['\r', '\n']).split('\r') {
            number += 1;
            if let Err(cause) = tokens(line).and_then(|tokens| list.line(&tokens, number)) {
                list.open(number);
                list.class.flaw.get_or_insert(format!("{cause} at line {number}"));
            }
        }
        bytes.clear();
    }
    if list.ended {
        Ok(())
    } else {
        Err(ReadError::content(format!(
            "it may be cut off at line {number}: a path list must close with the line `end`"
        )))
    }
}

impl List<'_> {
    fn line(&mut self, tokens: &[Token], number: usize) -> Result<(), String> {
        let (keyword, rest) = match tokens {
            [] => return Ok(()),
            [Token::Word(word), Token::Word(":"), rest @ ..] | [Token::Word(word), rest @ ..] => {
                (word.trim_end_matches(':'), rest)
            }
            _ => ("", tokens),
        };
        let sides = match keyword.to_lowercase().as_str() {
            "end" if rest.is_empty() => {
                self.close();
                self.ended = true;
                return Ok(());
            }
            "flow" => {
                self.close();
                self.open(number);
                return traffic(rest).map(|keys| self.class.keys = keys);
            }
            "before" => 0..1,
            "after" => 1..2,
            "both" => 0..2,
            _ => return Err(format!("expected `flow`, `before`, `after`, `both` or `end`, found `{keyword:.40}`")),
        };
        self.open(number);
        let layers = self.layers(rest)?;
        let edges: usize =
            layers.windows(2).map(|pair| pair[0].len().saturating_mul(pair[1].len()).min(MAX_EDGES)).sum();
        for side in sides {
            self.stated[side] = true;
            let graph = if side == 0 { &mut self.class.before } else { &mut self.class.after };
            if graph.edges.len() + edges >= MAX_EDGES {
                return Err(Limit::ListLinks.to_string());
            }
            graph.add_paths(layers.iter().map(Vec::as_slice));
        }
        Ok(())
    }

    fn open(&mut self, number: usize) {
        self.ended = false;
        if self.began.is_none() {
            self.class.clear();
            (self.began, self.stated) = (Some(number), [false; 2]);
        }
    }

    fn close(&mut self) {
        let Some(line) = self.began.take() else { return };
        if let Some((side, _)) = ["before", "after"].iter().zip(self.stated).find(|(_, stated)| !stated) {
            let flaw =
                format!("the flow at line {line} has no `{side}` line; write `{side} none` if it has no paths then");
            self.class.flaw.get_or_insert(flaw);
        }
        (self.take)(self.names, self.class);
    }

    fn layers(&mut self, mut tokens: &[Token]) -> Result<Vec<Vec<Hop>>, String> {
        match tokens {
            [] => return Err("expected a path, or `none`".to_owned()),
            [Token::Word(word)] if word.eq_ignore_ascii_case("none") => return Ok(Vec::new()),
            _ => {}
        }
        let mut layers = Vec::new();
        while !tokens.is_empty() {
            layers.push(match tokens {
                [Token::Mark('{'), rest @ ..] => {
                    tokens = rest;
                    let mut layer = vec![self.hop(&mut tokens)?];
                    while !eat(&mut tokens, '}') {
                        eat(&mut tokens, ',');
                        layer.push(self.hop(&mut tokens)?);
                    }
                    layer
                }
                _ => vec![self.hop(&mut tokens)?],
            });
        }
        let goes_on = layers.iter().rev().skip(1).flatten().any(|hop| **self.names.node_name(hop.node) == *DROP);
        if goes_on { Err("`drop` can only be a path's last hop".to_owned()) } else { Ok(layers) }
    }

    fn hop(&mut self, tokens: &mut &[Token]) -> Result<Hop, String> {
        let node = self.names.node(name(tokens)?).map_err(|error| error.to_string())?;
        let mut interfaces = Vec::new();
        while eat(tokens, '@') {
            interfaces.push(self.names.interface(name(tokens)?).map_err(|error| error.to_string())?);
        }
        Ok(Hop { node, bundle: self.names.bundle(&mut interfaces), marks: MarksId::NONE })
    }
}

fn eat(tokens: &mut &[Token], mark: char) -> bool {
    tokens.strip_prefix(&[Token::Mark(mark)]).map(|rest| *tokens = rest).is_some()
}

fn name<'a>(tokens: &mut &[Token<'a>]) -> Result<&'a str, String> {
    match tokens.split_off_first() {
        Some(Token::Word(name) | Token::Quoted(name)) if !name.is_empty() => Ok(name),
        Some(Token::Mark(mark)) => Err(format!("expected a name, found `{mark}`")),
        _ => Err("a name or a `}` is missing".to_owned()),
    }
}

/// `DESTINATION, … [from SOURCE] [qos NUMBER]`
fn traffic(tokens: &[Token]) -> Result<Vec<TrafficKey>, String> {
    let prefix = |text: &str| parse_prefix(text).ok_or_else(|| format!("`{text:.60}` is not an IP address or prefix"));
    let (mut tokens, mut shared, mut destinations) = (tokens, TrafficKey::default(), Vec::new());
    while !tokens.is_empty() {
        match name(&mut tokens)?.to_lowercase().as_str() {
            "from" if shared.source.is_none() => shared.source = Some(prefix(name(&mut tokens)?)?),
            "qos" if shared.qos.is_none() => {
                shared.qos = Some(name(&mut tokens)?.parse().map_err(|_| "qos must be a whole number")?);
            }
            destination => destinations.push(prefix(destination)?),
        }
        eat(&mut tokens, ',');
    }
    if destinations.is_empty() && shared != TrafficKey::default() {
        return Ok(vec![shared]);
    }
    let key = |destination: ipnet::IpNet| {
        let any_source = parse_prefix(if destination.addr().is_ipv4() { "0.0.0.0" } else { "::" });
        TrafficKey { destination: Some(destination), source: shared.source.or(any_source), ..shared }
    };
    Ok(destinations.into_iter().map(key).collect())
}
