//! Searches over sixteen bytes at a time: SSE2 or NEON natively, simd128 in WebAssembly.

use wide::u8x16;

/// The position of the first byte from `$at` on that is wanted, or the length. `$bits` must agree with
/// `$wanted`, with one bit for each lane. A macro, because a build for size would not inline closures.
macro_rules! find {
    ($bytes:ident, $at:ident, |$lanes:ident| $bits:expr, $wanted:expr) => {{
        let mut at = $at;
        while let Some(Some(chunk)) = $bytes.get(at..at + 16).map(<[u8]>::first_chunk) {
            let $lanes = u8x16::new(*chunk);
            let bits = $bits;
            if bits != 0 {
                return at + bits.trailing_zeros() as usize;
            }
            at += 16;
        }
        find_in_tail($bytes, at, &$wanted)
    }};
}

#[cold]
fn find_in_tail(bytes: &[u8], at: usize, wanted: &dyn Fn(u8) -> bool) -> usize {
    (at..bytes.len()).find(|&i| wanted(bytes[i])).unwrap_or(bytes.len())
}

#[inline(always)]
fn is(lanes: u8x16, byte: u8) -> u8x16 {
    lanes.cmp_eq(u8x16::splat(byte))
}

/// After a line break and an indent of spaces, which is nearly all the white space of a large file, this is
/// [`skip_space`] with a quarter of the tests. `None` leaves it to that.
#[inline(always)]
pub fn skip_indent(bytes: &[u8], at: usize) -> Option<(usize, u8)> {
    let [b'\n', indent @ ..] = bytes.get(at..)?.first_chunk::<18>()? else { return None };
    let spaces = is(u8x16::new(*indent.first_chunk()?), b' ').move_mask().trailing_ones() as usize;
    let byte = indent[spaces.min(16)];
    (byte > b' ').then_some((at + 1 + spaces, byte))
}

#[inline(never)]
#[cfg_attr(small_build, optimize(speed))]
pub fn skip_space(bytes: &[u8], at: usize) -> usize {
    let is_text = |byte| !matches!(byte, b' ' | b'\n' | b'\r' | b'\t');
    find!(bytes, at, |v| (is(v, b' ') | is(v, b'\n') | is(v, b'\r') | is(v, b'\t')).move_mask() ^ 0xffff, is_text)
}

/// Finds a quote, a backslash or a control character.
#[inline(always)]
pub fn find_string_stop(bytes: &[u8], at: usize) -> usize {
    let is_stop = |byte| matches!(byte, b'"' | b'\\' | ..0x20);
    find!(bytes, at, |v| (is(v, b'"') | is(v, b'\\') | v.min(u8x16::splat(0x1f)).cmp_eq(v)).move_mask(), is_stop)
}

#[inline(always)]
pub fn find_byte(bytes: &[u8], at: usize, byte: u8) -> usize {
    find!(bytes, at, |v| is(v, byte).move_mask(), |other| other == byte)
}

/// Finds the first of either byte.
#[inline(always)]
pub fn find_either(bytes: &[u8], at: usize, one: u8, other: u8) -> usize {
    find!(bytes, at, |v| (is(v, one) | is(v, other)).move_mask(), |byte| byte == one || byte == other)
}

/// A bit for each byte that is no digit.
#[inline(always)]
pub fn non_digits(bytes: &[u8; 16]) -> u32 {
    let values = u8x16::new(*bytes) - u8x16::splat(b'0');
    values.min(u8x16::splat(9)).cmp_eq(values).move_mask().cast_unsigned() ^ 0xffff
}

/// `a == b`. WebAssembly's own comparison goes a byte at a time.
#[inline(always)]
pub fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    if a.len() != b.len() {
        return false;
    }
    if let (Some(a_end), Some(b_end)) = (a.last_chunk(), b.last_chunk()) {
        let (a, b) = (a.as_chunks().0, b.as_chunks().0);
        let mut i = 0;
        while i < a.len() && i < b.len() && same_lanes(&a[i], &b[i]) {
            i += 1;
        }
        return i == a.len() && same_lanes(a_end, b_end);
    }
    if let (Some(a_start), Some(b_start), Some(a_end), Some(b_end)) =
        (a.first_chunk(), b.first_chunk(), a.last_chunk(), b.last_chunk())
    {
        let word = u64::from_ne_bytes;
        return (word(*a_start) ^ word(*b_start)) | (word(*a_end) ^ word(*b_end)) == 0;
    }
    a == b
}

#[inline(always)]
fn same_lanes(a: &[u8; 16], b: &[u8; 16]) -> bool {
    u8x16::new(*a).cmp_eq(u8x16::new(*b)).move_mask() == 0xffff
}

/// A quick hash, best in its high bits, of the first 32 bytes of `text` or of those before `end`; and
/// how many bytes that is.
#[inline(always)]
pub fn fingerprint(text: &[u8], end: u8) -> (u64, usize) {
    /// 32 bytes of ones and 32 of zeros, from which to cut a mask of any length.
    static MASKS: [[u8; 32]; 2] = [[0xff; 32], [0; 32]];
    let Some(start) = text.first_chunk::<32>() else { return (0, 32) };
    let halves = start.as_chunks::<16>().0;
    let (low, high) = (is(u8x16::new(halves[0]), end).move_mask(), is(u8x16::new(halves[1]), end).move_mask());
    let length = (low | high << 16).trailing_zeros() as usize;
    let Some(mask) = MASKS.as_flattened()[32 - length..].first_chunk::<32>() else { return (0, 32) };
    let (words, masks) = (start.as_chunks().0, mask.as_chunks().0);
    let word = |i: usize| u64::from_le_bytes(words[i]) & u64::from_le_bytes(masks[i]);
    let (first, second) = (word(0) ^ word(2).rotate_left(29), word(1) ^ word(3).rotate_left(29));
    (
        (first ^ first >> 32)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .wrapping_add((second ^ second >> 31).wrapping_mul(0xc2b2_ae3d_27d4_eb4f)),
        length,
    )
}
