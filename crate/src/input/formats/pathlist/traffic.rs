//! The traffic of a `flow` line: `DESTINATION, … from SOURCE qos N tcp port N`, each part optional.

use super::tokens::{Token, eat, name};
use crate::input::error::ReadError;
use crate::network::{FIELDS, Field, TrafficKey, parse_prefix};

pub fn keys(mut tokens: &[Token]) -> Result<Vec<TrafficKey>, ReadError> {
    let mut shared = TrafficKey::default();
    let mut destinations = Vec::new();
    while !tokens.is_empty() {
        let word = name(&mut tokens)?;
        if let Some(destination) = parse_prefix(word) {
            destinations.push(destination);
        } else if let Some(field) = field_after(word, &mut tokens) {
            set(field, &mut shared, name(&mut tokens)?)?;
        } else if let Some(protocol) = Field::named("protocol").filter(|field| is_name_of(field, word)) {
            set(protocol, &mut shared, word)?;
        } else {
            return Err(ReadError::content(format!("`{word:.60}` is not an IP address or prefix")));
        }
        while eat(&mut tokens, Token::Punctuation(',')) || eat(&mut tokens, Token::Arrow) {}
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

/// The field whose value comes after this word, or after it and `port`. A guard's name for it will do.
fn field_after(word: &str, tokens: &mut &[Token]) -> Option<&'static Field> {
    let word = word.to_lowercase();
    let name = match word.as_str() {
        "from" if eat(tokens, Token::Word("port")) => "srcPort",
        "from" => "srcPrefix",
        "to" if eat(tokens, Token::Word("port")) => "dstPort",
        "port" => "dstPort",
        other => other,
    };
    // The destinations come with no word before them.
    FIELDS[1..].iter().find(|field| field.name.eq_ignore_ascii_case(name))
}

fn is_name_of(field: &Field, word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && field.kind.parse(word).is_ok()
}

fn set(field: &Field, key: &mut TrafficKey, text: &str) -> Result<(), ReadError> {
    if (field.get)(key).is_some() {
        return Err(ReadError::content(format!("the flow has its {} twice", field.name)));
    }
    field.read(key, text).map_err(|error| ReadError::content(format!("{}: {error}", field.name)))
}
