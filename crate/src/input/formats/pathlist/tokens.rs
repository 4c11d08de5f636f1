//! The words of one line of a path list.

use crate::input::error::ReadError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Word(&'a str),
    Quoted(&'a str),
    /// `["…"]`
    Mark(&'a str),
    Arrow,
    Punctuation(char),
}

const PUNCTUATION: [char; 4] = ['{', '}', ',', '@'];
const ARROW_HEADS: [char; 13] = ['>', '→', '⇒', '⟶', '⟹', '➔', '➜', '➝', '➞', '➡', '⇨', '»', '›'];
/// Chat tools and word processors turn `--` into a dash.
const ARROW_SHAFTS: [char; 6] = ['-', '=', '–', '—', '−', '─'];
const QUOTES: [char; 2] = ['"', '\''];

/// A name in quotes, as path lists and specs take it. Neither has escapes, so it may be impossible.
pub fn quote(name: &str) -> Option<String> {
    let mark = QUOTES.into_iter().find(|&mark| !name.contains(mark))?;
    (!name.contains(['\n', '\r'])).then(|| format!("{mark}{name}{mark}"))
}

pub fn tokens(line: &str) -> Result<Vec<Token<'_>>, ReadError> {
    let mut rest = line.trim_start();
    let mut found = Vec::new();
    while !rest.is_empty() && !rest.starts_with('#') && !rest.starts_with("//") {
        let (token, after) = first_token(rest)?;
        found.push(token);
        rest = after.trim_start();
    }
    Ok(found)
}

/// The token that a text starts with, and what follows it.
fn first_token(text: &str) -> Result<(Token<'_>, &str), ReadError> {
    if let Some(after) = text.trim_start_matches(ARROW_SHAFTS).strip_prefix(ARROW_HEADS) {
        // An emoji's arrow is followed by a character that nobody sees.
        return Ok((Token::Arrow, after.trim_start_matches('\u{fe0f}')));
    }
    if let Some(punctuation) = text.chars().next().filter(|first| PUNCTUATION.contains(first)) {
        return Ok((Token::Punctuation(punctuation), &text[1..]));
    }
    if text.starts_with(QUOTES) {
        return quoted(text).map(|(name, after)| (Token::Quoted(name), after));
    }
    if let Some(inner) = text.strip_prefix('[').filter(|inner| inner.starts_with(QUOTES)) {
        let (mark, after) = quoted(inner)?;
        return Ok((Token::Mark(mark), after.strip_prefix(']').ok_or(ReadError::content("a mark's `]` is missing"))?));
    }
    if text.starts_with(['“', '”', '‘', '’']) {
        return Err(ReadError::content("a name is in curly quotes; use straight ones"));
    }
    let ends_word =
        |c: char| c.is_whitespace() || PUNCTUATION.contains(&c) || ARROW_HEADS.contains(&c) || QUOTES.contains(&c);
    let end = text.find(ends_word).unwrap_or(text.len());
    let word =
        if text[end..].starts_with(ARROW_HEADS) { text[..end].trim_end_matches(ARROW_SHAFTS) } else { &text[..end] };
    Ok((Token::Word(word), &text[word.len()..]))
}

/// `text` starts with a quote.
fn quoted(text: &str) -> Result<(&str, &str), ReadError> {
    text[1..].split_once(&text[..1]).ok_or(ReadError::content("a quote is not closed"))
}

/// Takes the next token if it is this one.
pub fn eat(tokens: &mut &[Token], token: Token) -> bool {
    let is_next = tokens.first() == Some(&token);
    if is_next {
        *tokens = &tokens[1..];
    }
    is_next
}

/// Takes a word or a quoted name.
pub fn name<'a>(tokens: &mut &[Token<'a>]) -> Result<&'a str, ReadError> {
    let why = match tokens.split_off_first() {
        Some(Token::Word(name) | Token::Quoted(name)) if !name.is_empty() => return Ok(name),
        Some(Token::Punctuation(found)) => format!("expected a name, found `{found}`"),
        Some(Token::Arrow) => "expected a name, found an arrow".to_owned(),
        Some(Token::Mark(_)) => "expected a name, found a mark".to_owned(),
        _ => "a name or a `}` is missing".to_owned(),
    };
    Err(ReadError::Content(why))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_arrow_parts_two_hops() {
        for arrow in [">", "->", "-->", "--->", "=>", "==>", "→", "—>", "⟶", "⇒", "➡\u{fe0f}"] {
            for line in [format!("a-1 {arrow} b"), format!("a-1{arrow}b")] {
                assert_eq!(tokens(&line).unwrap(), [Token::Word("a-1"), Token::Arrow, Token::Word("b")], "{line}");
            }
        }
    }
}
