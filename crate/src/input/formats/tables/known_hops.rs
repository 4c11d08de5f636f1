//! The next hops of one table, by the words that they were read from.
//!
//! A million routes share a few next hops, and differ in how long they have stood. So a next hop's words are
//! remembered without their age, and the next time they are only compared.

use std::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;

use super::eights::{find_in_eights, lowest_equal, repeated};
use crate::input::json::same_bytes;
use crate::util::intern::Seeded;

/// Further ones are read each time.
const MAX_KNOWN: usize = 1 << 16;

/// All that a dialect reads a next hop from.
#[derive(Clone, Copy)]
pub struct HopWords<'a> {
    /// What the dialect knows from elsewhere, such as the route's code.
    context: u16,
    /// With no age, `after_age` is empty. Otherwise `before_age` ends in a comma and a space.
    before_age: &'a [u8],
    after_age: &'a [u8],
}

impl<'a> HopWords<'a> {
    /// `text` has no white space at its end.
    #[inline(always)]
    pub fn new(context: u16, text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let mut at = 0;
        // Within round brackets, what looks like an age may be something else.
        while let Some(found) = comma_or_bracket(&bytes[at..])
            && bytes[at + found] == b','
        {
            at += found + 1;
            if let [b' ', field @ ..] = &bytes[at..]
                && let Some(length) = leading_age(field)
            {
                return Self { context, before_age: &bytes[..=at], after_age: &field[length..] };
            }
        }
        Self { context, before_age: bytes, after_age: &[] }
    }
}

/// Eight bytes at a time. The text is too short for a wider search to pay.
#[inline(always)]
fn comma_or_bracket(bytes: &[u8]) -> Option<usize> {
    // The two differ in one bit.
    find_in_eights(bytes, |eight| lowest_equal(eight | repeated(b',' ^ b'('), b','), |byte| matches!(byte, b',' | b'('))
}

/// The length of `00:01:48` or `3d04h` at the start of a field that holds no more. It is never a number or
/// an address.
#[inline(always)]
fn leading_age(field: &[u8]) -> Option<usize> {
    let length = match field {
        [b'0'..=b'9', b'0'..=b'9', b':', b'0'..=b'9', b'0'..=b'9', b':', b'0'..=b'9', b'0'..=b'9', ..] => 8,
        [b'0'..=b'9', ..] => {
            let mut length = 1;
            while let Some(b'0'..=b'9' | b'y' | b'w' | b'd' | b'h' | b'm' | b's') = field.get(length) {
                length += 1;
            }
            if field[length - 1].is_ascii_digit() {
                return None;
            }
            length
        }
        _ => return None,
    };
    matches!(field.get(length), None | Some(b',')).then_some(length)
}

struct Known {
    hash: u64,
    context: u16,
    before_age: Box<[u8]>,
    after_age: Box<[u8]>,
    hop: u32,
}

/// A hop is its number in its table's draft.
#[derive(Default)]
pub struct KnownHops {
    table: HashTable<Known>,
    hasher: Seeded,
}

impl KnownHops {
    #[inline(always)]
    fn hash(&self, words: HopWords) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(words.before_age);
        hasher.write(words.after_age);
        hasher.finish()
    }

    #[inline]
    #[cfg_attr(small_build, optimize(speed))]
    pub fn get(&self, words: HopWords) -> Option<u32> {
        let is_same = |known: &Known| {
            known.context == words.context
                && same_bytes(&known.before_age, words.before_age)
                && (known.after_age.len() + words.after_age.len() == 0 || same_bytes(&known.after_age, words.after_age))
        };
        self.table.find(self.hash(words), is_same).map(|known| known.hop)
    }

    pub fn insert(&mut self, words: HopWords, hop: u32) {
        if self.table.len() < MAX_KNOWN && self.get(words).is_none() {
            let hash = self.hash(words);
            let HopWords { context, before_age, after_age } = words;
            let known = Known { hash, context, before_age: before_age.into(), after_age: after_age.into(), hop };
            self.table.insert_unique(hash, known, |known| known.hash);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_age_may_differ() {
        let rows = [
            ("via 10.0.0.1, 3d04h, Gi0/1", "via 10.0.0.1, 00:01:48, Gi0/1", true),
            ("via 10.0.0.1, eth0, weight 1, 1w2d", "via 10.0.0.1, eth0, weight 1, 01w2d03h", true),
            ("via 10.0.0.1, 3d04h, Gi0/1", "via 10.0.0.1, 3d04h, Gi0/2", false),
            ("via 10.0.0.1, 3d04h, Gi0/1", "via 10.0.0.1, Gi0/1", false),
            ("via 10.0.0.1, 3d04h", "via 10.0.0.1,", false),
            ("via 10.0.0.1, 16", "via 10.0.0.1, 17", false),
            ("seg6, 2001::d", "seg6, 2002::d", false),
            ("via 10.0.0.1 (a, 1d, b)", "via 10.0.0.1 (a, 2d, b)", false),
        ];
        for (first, second, is_same) in rows {
            let mut known = KnownHops::default();
            known.insert(HopWords::new(0, first), 7);
            assert_eq!(known.get(HopWords::new(0, first)), Some(7));
            assert_eq!(known.get(HopWords::new(1, first)), None);
            assert_eq!(known.get(HopWords::new(0, second)).is_some(), is_same, "{second}");
        }
    }
}
