//! A block with a cognate is paired only with a block that has its counterpart.

use hashbrown::HashMap;
use tolmach_core::WordId;

#[derive(Default)]
pub(super) struct Cognates {
    /// By side, each word's counterparts.
    counterparts: [HashMap<WordId, Vec<WordId>>; 2],
}

impl Cognates {
    pub(super) fn insert(&mut self, words: [WordId; 2]) {
        for (side, counterparts) in self.counterparts.iter_mut().enumerate() {
            counterparts.entry(words[side]).or_default().push(words[1 - side]);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.counterparts[0].is_empty()
    }

    /// Whether a block of `side` may be paired with one of the other side. A blank has no words.
    pub(super) fn allow(&self, side: usize, first: &[WordId], second: &[WordId]) -> bool {
        let is_matched = |side: usize, own: &[WordId], other: &[WordId]| {
            let mut wanted = own.iter().filter_map(|word| self.counterparts[side].get(word));
            wanted.all(|counterparts| counterparts.iter().any(|word| other.contains(word)))
        };
        is_matched(side, first, second) && is_matched(1 - side, second, first)
    }
}
