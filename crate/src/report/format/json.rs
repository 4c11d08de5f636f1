//! JSON: the summary indented, and each violation on one line.

use super::layout::Layout;
use crate::report::model::{Summary, Violation};

pub struct Json;

impl Layout for Json {
    fn head(&self, summary: &Summary) -> String {
        let object = serde_json::to_string_pretty(summary).unwrap_or_default();
        format!("{},\n  \"violations\": [", object.strip_suffix("\n}").unwrap_or_default())
    }

    fn lead(&self, file: &str, index: u64, is_first: bool) -> String {
        format!(
            "{}\n    {{\"file\":{},\"index\":{index}",
            if is_first { "" } else { "," },
            serde_json::Value::from(file)
        )
    }

    fn body(&self, violation: &Violation, out: &mut Vec<u8>) {
        // The lead has opened the object, so its own brace becomes a comma.
        let start = out.len();
        if serde_json::to_writer(&mut *out, violation).is_ok() {
            out[start] = b',';
        }
    }

    fn tail(&self, summary: &Summary) -> String {
        if summary.classes.failed == 0 { "]\n}\n" } else { "\n  ]\n}\n" }.to_owned()
    }
}
