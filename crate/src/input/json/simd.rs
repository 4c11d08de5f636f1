//! Searches over sixteen bytes at a time: SSE2 or NEON natively, simd128 in WebAssembly.

use wide::u8x16;

/// The position of the first byte from `at` on that is wanted, or the length. `wanted_bits` must
/// agree with `wanted`, with one bit for each lane.
#[inline(always)]
fn find(bytes: &[u8], mut at: usize, wanted_bits: impl Fn(u8x16) -> i32, wanted: impl Fn(u8) -> bool) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let bits = wanted_bits(u8x16::new(*chunk));
        if bits != 0 {
            return at + bits.trailing_zeros() as usize;
        }
        at += 16;
    }
    (at..bytes.len()).find(|&i| wanted(bytes[i])).unwrap_or(bytes.len())
}

#[inline(always)]
fn is(lanes: u8x16, byte: u8) -> u8x16 {
    lanes.cmp_eq(u8x16::splat(byte))
}

#[inline(always)]
pub fn skip_space(bytes: &[u8], at: usize) -> usize {
    let spaces = |v| (is(v, b' ') | is(v, b'\n') | is(v, b'\r') | is(v, b'\t')).move_mask();
    find(bytes, at, |v| !spaces(v) & 0xffff, |byte| !matches!(byte, b' ' | b'\n' | b'\r' | b'\t'))
}

/// Finds a quote, a backslash or a control character.
#[inline(always)]
pub fn find_string_stop(bytes: &[u8], at: usize) -> usize {
    let stops = |v: u8x16| (is(v, b'"') | is(v, b'\\') | v.min(u8x16::splat(0x1f)).cmp_eq(v)).move_mask();
    find(bytes, at, stops, |byte| matches!(byte, b'"' | b'\\' | ..0x20))
}

#[inline(always)]
pub fn find_byte(bytes: &[u8], at: usize, byte: u8) -> usize {
    find(bytes, at, |v| is(v, byte).move_mask(), |other| other == byte)
}

/// `a == b`. WebAssembly's own comparison goes a byte at a time.
#[inline(always)]
pub fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    if a.len() != b.len() {
        return false;
    }
    let same = |a: &[u8; 16], b: &[u8; 16]| u8x16::new(*a).cmp_eq(u8x16::new(*b)).move_mask() == 0xffff;
    if let (Some(a_end), Some(b_end)) = (a.last_chunk(), b.last_chunk()) {
        return a.as_chunks().0.iter().zip(b.as_chunks().0).all(|(a, b)| same(a, b)) && same(a_end, b_end);
    }
    let ends =
        |bytes: &[u8]| Some((u64::from_ne_bytes(*bytes.first_chunk()?), u64::from_ne_bytes(*bytes.last_chunk()?)));
    if a.len() >= 8 { ends(a) == ends(b) } else { a.iter().zip(b).all(|(a, b)| a == b) }
}
