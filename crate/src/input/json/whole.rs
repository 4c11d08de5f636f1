//! Whole numbers as exports spell them.

use serde::Deserialize;
use serde_json::Value;

/// A whole number, which data frames and spreadsheets may have turned into `4.0` or `"4"`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Value")]
pub struct Whole(pub u32);

impl TryFrom<Value> for Whole {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        whole_number(&value.to_string()).map(Self)
    }
}

/// Reads the JSON text of a [`Whole`].
pub fn whole_number(text: &str) -> Result<u32, String> {
    text.trim_matches(['"', ' '])
        .trim_end_matches(".0")
        .parse()
        .map_err(|_| format!("{text:.60} is not a whole number"))
}
