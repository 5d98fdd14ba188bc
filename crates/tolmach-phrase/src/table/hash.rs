//! Hashing phrases.

use tolmach_core::WordId;

/// Part of the file format, so it can never change.
#[inline]
pub(crate) fn hash_phrase(phrase: &[WordId]) -> u64 {
    phrase.iter().fold(0, |hash, word| {
        (hash.rotate_left(29) ^ (u64::from(word.0) + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    })
}

/// A number below `count`, from the high bits of `hash`.
#[inline]
pub(crate) fn scale_hash(hash: u64, count: usize) -> usize {
    ((u128::from(hash) * count as u128) >> 64) as usize
}
