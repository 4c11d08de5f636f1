//! What each part of a spec demands, for the editor to show beside it.

use serde::Serialize;

use super::model::EditorSpan;
use crate::rir::Program;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sentence {
    pub span: EditorSpan,
    pub text: String,
}

/// One for each checked item, branch and formula.
pub fn sentences(program: &Program) -> Vec<Sentence> {
    let sentence = |span, text: &String| Sentence { span: EditorSpan::new(&program.text, span), text: text.clone() };
    program.sub_specs.iter().map(|sub_spec| sentence(&sub_spec.span, &sub_spec.sentence)).collect()
}
