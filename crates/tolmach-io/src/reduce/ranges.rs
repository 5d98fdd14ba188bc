//! Arithmetic for sharing out ids and positions among shards.

use std::collections::BTreeMap;
use std::ops::Range;

/// Cuts the indices of `weights` into `parts` ranges of about equal weight. Some may be empty.
#[must_use]
pub fn even_ranges(weights: &[u64], parts: usize) -> Vec<Range<usize>> {
    let (mut left, mut end) = (weights.iter().sum::<u64>(), 0);
    let next = |parts_left: usize| {
        let (start, share, mut taken) = (end, left.div_ceil(parts_left as u64), 0);
        while end < weights.len() && (taken < share || parts_left == 1) {
            (taken, end) = (taken + weights[end], end + 1);
        }
        left -= taken;
        start..end
    };
    (1..=parts).rev().map(next).collect()
}

/// For each shard's key, the sum of the sizes of the shards before it.
#[must_use]
pub fn offsets(sizes: impl IntoIterator<Item = (usize, usize)>) -> BTreeMap<usize, usize> {
    let mut total = 0;
    let offset = |(key, size)| {
        total += size;
        (key, total - size)
    };
    sizes.into_iter().map(offset).collect()
}
