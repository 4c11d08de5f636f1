//! JSON: the summary indented, and each violation on one line.

use std::borrow::Cow;

use super::layout::Layout;
use super::words::is_active;
use crate::report::model::{Summary, Violation};

pub struct Json;

/// The same JSON, with nothing left in its strings that a terminal would obey. Serializers escape only
/// what lies below the space.
pub fn inert_json(json: &str) -> Cow<'_, str> {
    let is_left_active = |c: char| c > '~' && is_active(c);
    if json.bytes().max() <= Some(b'~') || !json.contains(is_left_active) {
        return Cow::Borrowed(json);
    }
    let mut out = String::with_capacity(json.len());
    for c in json.chars() {
        if is_left_active(c) { out.push_str(&format!("\\u{:04x}", u32::from(c))) } else { out.push(c) }
    }
    Cow::Owned(out)
}

impl Layout for Json {
    fn head(&self, summary: &Summary) -> String {
        let object = serde_json::to_string_pretty(summary).unwrap_or_default();
        format!("{},\n  \"violations\": [", inert_json(&object).strip_suffix("\n}").unwrap_or_default())
    }

    fn lead(&self, file: &str, index: u64, is_first: bool) -> String {
        format!(
            "{}\n    {{\"file\":{},\"index\":{index}",
            if is_first { "" } else { "," },
            inert_json(&serde_json::Value::from(file).to_string())
        )
    }

    fn body(&self, violation: &Violation, out: &mut Vec<u8>) {
        // The lead has opened the object, so its own brace becomes a comma.
        let object = serde_json::to_string(violation).unwrap_or_default();
        out.push(b',');
        out.extend_from_slice(inert_json(object.strip_prefix('{').unwrap_or_default()).as_bytes());
    }

    fn tail(&self, summary: &Summary) -> String {
        if summary.classes.failed == 0 { "]\n}\n" } else { "\n  ]\n}\n" }.to_owned()
    }
}
