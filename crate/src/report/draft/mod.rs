//! Turns outcomes into the items of an intent: all that do no harm, for a draft, or one that the user expects.
//!
//! Each worker says what its classes of an outcome *need* (`needs`), and one worker writes that as items
//! (`items`) and as a spec (`text`). An item names only the traffic and the ingresses that need it.

mod error;
mod items;
mod needs;
mod text;

pub use error::{ExpectError, MAX_GATHERED};
pub use items::{DraftItem, ItemWriter};
pub use needs::{ClassNeeds, Need, Purpose, uses_link};
pub use text::{comment_lines, draft_text, expected_comment, with_items};
