//! Looks at a spec's text without parsing it.

use std::borrow::Cow;

pub fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The characters that lie outside strings and comments, with their offsets.
fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut closer = None;
    text.char_indices().filter(move |&(at, c)| {
        match (closer, c) {
            (_, '\n' | '\r') => closer = None,
            (Some(awaited), _) if c == awaited => closer = None,
            (Some(_), _) => {}
            (None, '"' | '\'') => closer = Some(c),
            (None, '#' | '/') if c == '#' || text[at..].starts_with("//") => closer = Some('\n'),
            (None, _) => return true,
        }
        false
    })
}

pub fn brackets(text: &str) -> impl Iterator<Item = (usize, char)> {
    code(text).filter(|&(_, c)| "([{}])".contains(c))
}

/// The words that lie outside strings and comments, with their offsets.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let starts = code(text).filter(|&(at, c)| is_letter(c) && !text[..at].ends_with(is_letter));
    starts.map(|(at, _)| (at, text[at..].split(|c| !is_letter(c)).next().unwrap_or_default()))
}

/// The last of these keywords in the text.
pub fn last_statement<'a>(text: &'a str, keywords: &[&str]) -> Option<&'a str> {
    words(text).map(|(_, word)| word).filter(|word| keywords.contains(word)).last()
}

/// `length(a) <= length(b)` compares two sets of paths where `length` is a regex, or regex names in a row.
/// The grammar cannot know that, so there the word is respelt, byte for byte, as one that is only a name.
pub fn hide_defined_length(text: &str) -> Cow<'_, str> {
    const WORD: &str = "length";
    let mut parsed = Cow::Borrowed(text);
    if !text.contains(WORD) {
        return parsed;
    }
    let mut pieces: Vec<&str> = Vec::new();
    let mut previous = "";
    for (at, word) in words(text) {
        if previous == "regex" && WORD.contains(word) && !pieces.contains(&word) {
            pieces.push(word);
        } else if word == WORD && is_made_of(WORD, &pieces) {
            parsed.to_mut().replace_range(at..at + 1, "L");
        }
        previous = word;
    }
    parsed
}

fn is_made_of(word: &str, pieces: &[&str]) -> bool {
    word.is_empty() || pieces.iter().filter_map(|piece| word.strip_prefix(piece)).any(|rest| is_made_of(rest, pieces))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn length_is_hidden_only_once_regexes_spell_it() {
        let rows = [
            (
                "rir length := length(.) < 1 // regex length\n length",
                "rir length := length(.) < 1 // regex length\n length",
            ),
            ("length regex length := 'length' length lengthy", "length regex length := 'length' Length lengthy"),
            ("regex len := . length regex gth := . length", "regex len := . length regex gth := . Length"),
        ];
        for (text, parsed) in rows {
            assert_eq!(hide_defined_length(text), parsed);
        }
    }
}
