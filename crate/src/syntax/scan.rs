//! Looks at a spec's text without parsing it.

pub fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The characters that lie outside strings and comments, with their offsets.
pub fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut closer = None;
    text.char_indices().filter(move |&(at, c)| {
        match (closer, c) {
            (_, '\n' | '\r') => closer = None,
            (Some(awaited), _) => closer = closer.filter(|_| c != awaited),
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
