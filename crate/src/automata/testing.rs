//! Small machines for the tests, spelt as words whose letters `a`, `b`, … are the symbols from 0.

use super::arc::{Label, Symbol};
use super::dfa::Dfa;
use super::machine::Machine;
use crate::util::sort::Sort;

pub const ALPHABET: Label = Label { start: 0, end: 26 };

pub fn word(text: &str) -> Machine {
    let letter = |byte: u8| Machine::one_of([Label::single(Symbol((byte - b'a').into()))]);
    let letters: Vec<Machine> = text.bytes().map(letter).collect();
    Machine::concat(&letters.iter().collect::<Vec<_>>()).unwrap()
}

pub fn words(texts: &[&str]) -> Dfa {
    let words: Vec<Machine> = texts.iter().map(|text| word(text)).collect();
    Machine::union(&words.iter().collect::<Vec<_>>()).unwrap().determinize().unwrap()
}

/// The first ten words, shortest first.
pub fn listed(language: &Dfa) -> Vec<String> {
    let mut found = Vec::new();
    let take = |word: &[Symbol]| {
        found.push(word.iter().map(|symbol| char::from(b'a' + u8::try_from(symbol.0).unwrap())).collect());
        true
    };
    language.shortest(10, |symbol| symbol.0, take);
    found.order_by_key(|word: &String| (word.len(), word.clone()));
    found
}
