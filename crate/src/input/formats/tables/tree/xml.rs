//! As much of XML as routers print, given piece by piece. Attributes and name spaces are dropped, and
//! no entity is expanded but the five of the standard.

use super::super::capture::Cause;
use super::node::Events;

const INVALID: Cause = Cause::InvalidXml;
const MAX_TAG_MB: usize = 1;

#[derive(Default)]
pub struct Xml {
    /// The names of the open elements, each after a space.
    open: String,
    /// A tag that the last piece ended in.
    unfinished: String,
}

impl Xml {
    pub fn starts(line: &str) -> bool {
        let name = line.strip_prefix('<').and_then(|tag| tag.split([' ', '>']).next()).unwrap_or_default();
        name == "?xml" || name.ends_with("rpc-reply") || name.ends_with("-information")
    }

    /// Gives what follows the document, once that has ended. `is_partial` says that the line goes on.
    pub fn feed(&mut self, piece: &str, is_partial: bool, events: &mut impl Events) -> Result<Option<String>, Cause> {
        let joined;
        let mut rest = piece;
        if !self.unfinished.is_empty() {
            self.unfinished.push_str(piece);
            if self.unfinished.len() > MAX_TAG_MB << 20 {
                return Err(Cause::TooLarge(MAX_TAG_MB));
            }
            let end = if self.unfinished.starts_with("<!--") { "-->" } else { ">" };
            let fresh = self.unfinished.len().saturating_sub(piece.len() + end.len());
            if memchr::memmem::find(&self.unfinished.as_bytes()[fresh..], end.as_bytes()).is_none() {
                self.unfinished.push_str(if is_partial { "" } else { " " });
                return Ok(None);
            }
            joined = std::mem::take(&mut self.unfinished);
            rest = &joined;
        }
        loop {
            let (text, tag) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
            if text.contains('&') {
                let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
                events.text(&entities.iter().fold(text.to_owned(), |text, (name, sign)| text.replace(name, sign)));
            } else if !text.trim_ascii().is_empty() {
                events.text(text);
            }
            if tag.is_empty() {
                return Ok(None);
            }
            let split = if tag.starts_with("<!--") { tag[1..].split_once("-->") } else { tag[1..].split_once('>') };
            let Some((inside, after)) = split else {
                self.unfinished = tag.to_owned() + if is_partial { "" } else { " " };
                return Ok(None);
            };
            rest = after;
            if !inside.starts_with(['?', '!']) {
                self.tag(inside, events)?;
                if self.open.is_empty() {
                    return Ok(Some(after.to_owned()));
                }
            }
        }
    }

    fn tag(&mut self, inside: &str, events: &mut impl Events) -> Result<(), Cause> {
        if let Some(name) = inside.strip_prefix('/') {
            let outer = self.open.strip_suffix(name.trim_ascii_end()).and_then(|open| open.strip_suffix(' '));
            self.open.truncate(outer.ok_or(INVALID)?.len());
            events.close();
            return Ok(());
        }
        let name = inside.split([' ', '\t', '/']).next().filter(|name| !name.is_empty()).ok_or(INVALID)?;
        events.open(name.rsplit(':').next().unwrap_or(name))?;
        if inside.ends_with('/') {
            events.close();
        } else {
            self.open.push(' ');
            self.open.push_str(name);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_must_match_and_may_span_lines() {
        let mut xml = Xml::default();
        let mut events = String::new();
        assert_eq!(xml.feed("<?xml version=\"1.0\"?><n:a", false, &mut events), Ok(None));
        assert_eq!(xml.feed("k=\"v\"><!-- > --><b>x&amp;y</b><c/></n:a>!", false, &mut events), Ok(Some("!".into())));
        assert_eq!(events, "a(b(x&y)c())");
        assert_eq!(Xml::default().feed("<a><b></a>", false, &mut events), Err(INVALID));
    }
}
