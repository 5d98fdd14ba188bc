//! Joining what was found in separate parts of a corpus.

use std::collections::BTreeMap;

/// A value that takes in another of its type. Values give the same result in any order and grouping.
pub trait Merge {
    /// Adds `other` to it.
    fn merge(&mut self, other: Self);
}

/// Merges values as they come, in a balanced tree, so that few are held and none is copied often. It is
/// `None` if there are none.
///
/// # Errors
/// With the first error among them.
pub fn merge_all<T: Merge, Error>(
    values: impl IntoIterator<Item = Result<T, Error>>,
) -> Result<Option<T>, Error> {
    let merged = |mut earlier: T, later: T| {
        earlier.merge(later);
        earlier
    };
    let mut pending = Vec::new();
    for (index, value) in (0_usize..).zip(values) {
        let same_size = pending.split_off(pending.len() - index.trailing_ones() as usize);
        pending.push(same_size.into_iter().rfold(value?, |later, earlier| merged(earlier, later)));
    }
    Ok(pending.into_iter().rev().reduce(|later, earlier| merged(earlier, later)))
}

/// It wraps around, so that hashes can be summed too.
impl Merge for u64 {
    #[inline]
    fn merge(&mut self, other: Self) {
        *self = self.wrapping_add(other);
    }
}

impl Merge for usize {
    fn merge(&mut self, other: Self) {
        *self = self.saturating_add(other);
    }
}

impl<T: Merge, const N: usize> Merge for [T; N] {
    fn merge(&mut self, other: Self) {
        self.iter_mut().zip(other).for_each(|(own, other)| own.merge(other));
    }
}

/// Item by item. The result is as long as the longer one.
impl<T: Merge> Merge for Vec<T> {
    fn merge(&mut self, other: Self) {
        let mut others = other.into_iter();
        self.iter_mut().zip(&mut others).for_each(|(own, other)| own.merge(other));
        self.extend(others);
    }
}

impl<A: Merge, B: Merge> Merge for (A, B) {
    fn merge(&mut self, other: Self) {
        self.0.merge(other.0);
        self.1.merge(other.1);
    }
}

/// The union. A key that both have must have the same value in both.
impl<Key: Ord, T> Merge for BTreeMap<Key, T> {
    fn merge(&mut self, other: Self) {
        self.extend(other);
    }
}
