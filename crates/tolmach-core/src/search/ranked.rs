//! Ordering by score.

use std::cmp::Ordering;

/// An item that a heap orders by its score alone.
#[derive(Clone, Copy, Debug)]
pub struct Ranked<Item> {
    /// Greater is better.
    pub score: f32,
    /// The item.
    pub item: Item,
}

impl<Item> Ord for Ranked<Item> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.score.total_cmp(&other.score)
    }
}

impl<Item> PartialOrd for Ranked<Item> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Item> PartialEq for Ranked<Item> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<Item> Eq for Ranked<Item> {}
