//! Hashes that are the same on every machine and in any shard.

use tolmach_core::{Bitext, Text};
use twox_hash::XxHash3_64;

/// The hash of some bytes.
#[inline]
#[must_use]
pub fn stable_hash(bytes: &[u8]) -> u64 {
    XxHash3_64::oneshot(bytes)
}

/// `hash`, followed by `more`.
#[inline]
#[must_use]
pub fn mixed_hash(hash: u64, more: u64) -> u64 {
    (hash ^ more).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
}

/// The hash of each sentence's spelling.
#[must_use]
pub fn sentence_hashes(text: &Text) -> Vec<u64> {
    let words = Vec::from_iter(text.vocabulary().words().map(|word| stable_hash(word.as_bytes())));
    let ids = text.sentences().map(|sentence| sentence.iter().map(|word| words[word.index()]));
    ids.map(|sentence| sentence.fold(1, mixed_hash)).collect()
}

/// The hash of each pair's spelling.
#[must_use]
pub fn pair_hashes(bitext: &Bitext) -> Vec<u64> {
    let [sources, targets] = bitext.sides().map(sentence_hashes);
    let both = |(source, target)| mixed_hash(mixed_hash(source, 1), target);
    sources.into_iter().zip(targets).map(both).collect()
}
