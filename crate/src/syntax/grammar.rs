//! The parser that pest generates, and its rules.

#[derive(pest_derive::Parser)]
#[grammar = "syntax/rela.pest"]
pub struct Grammar;
