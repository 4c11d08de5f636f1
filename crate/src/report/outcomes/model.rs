//! An outcome as the JSON report gives it.

use std::rc::Rc;

use serde::Serialize;

use crate::report::place::ClassPlace;
use crate::verify::OutcomeKind;

/// Of a whole run. Each list is worst first.
#[derive(Default)]
pub struct Outcomes {
    pub at_fault: Vec<Outcome>,
    pub excused: Vec<Outcome>,
    /// The classes with any of `excused`.
    pub excused_classes: u64,
}

/// One thing that the change did, to any number of classes. Lists hold the first ten by name.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct Outcome {
    pub id: String,
    pub kind: OutcomeKind,
    /// Traffic is newly dropped, or newly loops.
    pub is_harm: bool,
    /// One sentence, which ends with the exception if there is one.
    pub text: String,
    /// What the sentence leaves out, in words.
    pub detail: String,
    pub classes: u64,
    pub traffic: Vec<String>,
    pub ingress: Vec<Rc<str>>,
    /// The last hops that the old and the new paths have in common.
    pub partings: Vec<Rc<str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exception: Option<Exception>,
    pub example: ClassPlace,
    /// Its first violations as they are written, if the layout shows just a few.
    #[serde(skip)]
    pub shown: Vec<Shown>,
}

impl Outcome {
    /// The sentence in two parts, of which the second may be empty.
    pub fn text_and_exception(&self) -> (&str, &str) {
        let exception = self.exception.as_ref().map_or("", |exception| &exception.text);
        (self.text.strip_suffix(exception).unwrap_or(&self.text), exception)
    }
}

/// The traffic that still goes through a device which nearly all has left.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "OutcomeException"))]
pub struct Exception {
    /// From the word "except" on.
    pub text: String,
    pub classes: u64,
    pub example: ClassPlace,
}

#[derive(Clone)]
pub struct Shown {
    pub place: ClassPlace,
    pub body: Rc<str>,
}
