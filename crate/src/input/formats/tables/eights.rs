//! Searches short text eight bytes at a time, in one machine word.

/// A byte in each place of a machine word.
#[inline(always)]
pub fn repeated(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// The lowest bit that this sets is in the first byte below `limit`.
#[inline(always)]
pub fn lowest_below(eight: u64, limit: u8) -> u64 {
    eight.wrapping_sub(repeated(limit)) & !eight & repeated(0x80)
}

#[inline(always)]
pub fn lowest_equal(eight: u64, byte: u8) -> u64 {
    lowest_below(eight ^ repeated(byte), 1)
}

/// The position of the first byte that is wanted. `lowest` must agree with `is_wanted`, for eight at a time.
#[inline(always)]
pub fn find_in_eights(bytes: &[u8], lowest: impl Fn(u64) -> u64, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let mut at = 0;
    while let Some(&chunk) = bytes[at..].first_chunk() {
        let found = lowest(u64::from_le_bytes(chunk));
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    while at < bytes.len() && !is_wanted(bytes[at]) {
        at += 1;
    }
    (at < bytes.len()).then_some(at)
}
