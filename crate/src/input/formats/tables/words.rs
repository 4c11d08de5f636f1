//! The words of a line, and the addresses among them. Nothing here allocates.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use ipnet::{IpNet, Ipv4Net};

use super::eights::{find_in_eights, lowest_below, lowest_equal};

/// A cursor over words, which white space and commas part.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    /// Empty, or it starts with a word.
    rest: &'a str,
}

#[inline(always)]
fn is_gap(byte: u8) -> bool {
    byte <= b' ' || byte == b','
}

/// The position of the first gap. Most of a table's bytes pass through here.
#[inline(always)]
fn word_length(bytes: &[u8]) -> usize {
    find_in_eights(bytes, |eight| lowest_below(eight, b' ' + 1) | lowest_equal(eight, b','), is_gap)
        .unwrap_or(bytes.len())
}

/// Takes off spaces eight at a time, since the further next hops of a route are far indented.
#[inline(always)]
pub fn without_indent(mut text: &str) -> &str {
    while text.as_bytes().first_chunk() == Some(&[b' '; 8]) {
        text = &text[8..];
    }
    text.trim_ascii_start()
}

#[cfg_attr(small_build, optimize(speed))]
fn after_gaps(text: &str) -> &str {
    let text = without_indent(text);
    &text[text.bytes().position(|byte| !is_gap(byte)).unwrap_or(text.len())..]
}

impl<'a> Words<'a> {
    #[inline(always)]
    pub fn new(text: &'a str) -> Self {
        // One gap is usual, and many come in runs of spaces.
        let rest = match text.as_bytes() {
            [first, ..] if !is_gap(*first) => text,
            [_, second, ..] if !is_gap(*second) => &text[1..],
            _ => after_gaps(text),
        };
        Self { rest }
    }

    #[inline]
    pub fn rest(self) -> &'a str {
        self.rest
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.rest.is_empty()
    }

    /// The next word, or "" at the end.
    #[inline]
    pub fn peek(mut self) -> &'a str {
        self.next().unwrap_or_default()
    }

    /// Consumes `phrase` if these are the next words.
    #[inline]
    pub fn eat(&mut self, phrase: &str) -> bool {
        match self.rest.strip_prefix(phrase) {
            Some(after) if after.bytes().next().is_none_or(is_gap) => {
                *self = Self::new(after);
                true
            }
            _ => false,
        }
    }

    /// Consumes text in round brackets, and returns what is inside.
    #[inline]
    pub fn remark(&mut self) -> Option<&'a str> {
        let (inside, after) = self.rest.strip_prefix('(')?.split_once(')')?;
        *self = Self::new(after);
        Some(inside)
    }

    /// Consumes `[110/20]`.
    #[inline]
    pub fn eat_distance(&mut self) -> bool {
        let Some(inside) = self.rest.strip_prefix('[') else { return false };
        let end = inside.bytes().position(|byte| !byte.is_ascii_digit() && byte != b'/').unwrap_or(inside.len());
        let Some(after) = inside[end..].strip_prefix(']') else { return false };
        *self = Self::new(after);
        true
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a str> {
        if self.rest.is_empty() {
            return None;
        }
        let (word, after) = self.rest.split_at(word_length(self.rest.as_bytes()));
        *self = Self::new(after);
        Some(word)
    }
}

/// An address. One that maps IPv4 into IPv6 is the IPv4 address.
#[inline]
pub fn address(word: &str) -> Option<IpAddr> {
    match leading_v4(word) {
        Some((address, "")) => Some(address.into()),
        _ => word.parse::<Ipv6Addr>().ok().map(|address| address.to_canonical()),
    }
}

/// `address/length`, with its host bits as they are written.
pub fn prefix(word: &str) -> Option<IpNet> {
    prefix_v4(word).map(IpNet::V4).or_else(|| prefix_v6(word))
}

#[inline]
#[cfg_attr(small_build, optimize(speed))]
pub fn prefix_v4(word: &str) -> Option<Ipv4Net> {
    let (address, after) = leading_v4(word)?;
    let length = match *after.as_bytes() {
        [b'/', tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => (tens - b'0') * 10 + (ones - b'0'),
        _ => after.strip_prefix('/')?.parse().ok()?,
    };
    Ipv4Net::new(address, length).ok()
}

fn prefix_v6(word: &str) -> Option<IpNet> {
    let (address, length) = word.split_once('/')?;
    IpNet::new(IpAddr::V6(address.parse().ok()?), length.parse().ok()?).ok()
}

/// A prefix, or an address for its host route.
#[inline]
pub fn prefix_or_host(word: &str) -> Option<IpNet> {
    prefix(word).or_else(|| word.parse::<IpAddr>().ok().map(IpNet::from))
}

/// The length of a mask, given as a number or in dots.
pub fn mask_length(word: &str) -> Option<u8> {
    match leading_v4(word) {
        Some((mask, "")) => ipnet::ipv4_mask_to_prefix(mask).ok(),
        _ => word.trim_start_matches('/').parse().ok(),
    }
}

#[inline]
fn leading_v4(word: &str) -> Option<(Ipv4Addr, &str)> {
    let bytes = word.as_bytes();
    let mut at = 0;
    let mut bits = 0;
    for index in 0..4 {
        if index > 0 {
            if bytes.get(at) != Some(&b'.') {
                return None;
            }
            at += 1;
        }
        let start = at;
        let mut octet = 0;
        while at < start + 3
            && let Some(digit @ b'0'..=b'9') = bytes.get(at)
        {
            octet = octet * 10 + u32::from(digit - b'0');
            at += 1;
        }
        if at == start || octet > 255 {
            return None;
        }
        bits = bits << 8 | octet;
    }
    Some((Ipv4Addr::from(bits), &word[at..]))
}

/// How long a route has stood, as in `00:01:48`, `3d04h` or `0.000000`.
#[inline]
pub fn is_age(word: &str) -> bool {
    let is_part = |byte| matches!(byte, b'0'..=b'9' | b':' | b'y' | b'w' | b'd' | b'h' | b'm' | b's');
    let whole = match word.strip_prefix("0.") {
        Some(fraction) if is_number(fraction) => "0",
        _ => word,
    };
    whole.starts_with(|c: char| c.is_ascii_digit()) && whole.bytes().all(is_part)
}

#[inline]
pub fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a word can be a vendor's name for an interface.
#[inline]
pub fn is_interface(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
}

/// A line of a legend, such as `O - OSPF, IA - OSPF inter area`. It can hold no address.
pub fn is_legend(line: &str) -> bool {
    let mut words = Words::new(line);
    let dash = words.by_ref().take(3).position(|word| word == "-");
    matches!(dash, Some(1 | 2)) && !words.any(|word| prefix_or_host(word).is_some())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_phrase_is_eaten_only_whole() {
        let mut words = Words::new(" [110/2] via 10.0.0.1, (vrf red) viaduct");
        assert!(words.eat_distance() && words.eat("via"));
        assert_eq!(words.next(), Some("10.0.0.1"));
        assert_eq!(words.remark(), Some("vrf red"));
        assert!(!words.eat("via"));
    }

    #[test]
    fn what_is_no_prefix_is_refused() {
        for word in ["10.0.0/8", "10.0.0.256/32", "10.0.0.1000/8", "10.0.0.0/33", "10.0.0.0/", "::/129", "1.1.1.1.1/8"]
        {
            assert_eq!(prefix(word), None, "{word}");
        }
        assert!(!is_age("10.0.0.1") && is_age("3d04h") && is_age("0.000000"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn a_word_ends_at_its_first_gap(text in "[-+!a0é]{0,20}[ ,\t]?[-+!a0é ,]{0,9}") {
            prop_assert_eq!(word_length(text.as_bytes()), text.bytes().position(is_gap).unwrap_or(text.len()));
        }

        #[test]
        fn prefixes_read_as_the_standard_library_prints_them(bits: u32, length in 0..=32u8) {
            let expected = IpNet::new(Ipv4Addr::from(bits).into(), length).unwrap();
            prop_assert_eq!(prefix(&expected.to_string()), Some(expected));
        }
    }
}
