//! A sample of bounded size.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Merge;

/// The items that have the lowest keys. A key may be a position in the corpus, or a hash of the item.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sample<T> {
    most: usize,
    items: BTreeMap<u64, T>,
}

impl<T> Sample<T> {
    /// An empty sample, with room for `most` items.
    #[must_use]
    pub fn new(most: usize) -> Self {
        Self { most, items: BTreeMap::new() }
    }

    /// Adds what `item` makes, if `key` is new and low enough.
    pub fn offer(&mut self, key: u64, item: impl FnOnce() -> T) {
        let is_lower = self.items.last_key_value().is_some_and(|(&highest, _)| key < highest);
        if self.items.len() < self.most || is_lower {
            self.items.entry(key).or_insert_with(item);
        }
        if self.items.len() > self.most {
            self.items.pop_last();
        }
    }

    /// The items, in order of key.
    pub fn items(&self) -> impl Iterator<Item = &T> {
        self.items.values()
    }
}

impl<T> Merge for Sample<T> {
    fn merge(&mut self, other: Self) {
        other.items.into_iter().for_each(|(key, item)| self.offer(key, || item));
    }
}
