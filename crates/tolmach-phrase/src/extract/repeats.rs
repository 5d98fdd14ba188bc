//! Finding the phrases that occur only once, so that pruning can drop them before they are scored.

use std::ops::RangeInclusive;

use tolmach_core::{Span, WordId};

use crate::table::{hash_phrase, scale_hash};

/// With this many cells for each word, about one unique phrase in 16 is taken for a repeated one.
const CELLS_PER_WORD: usize = 16;

/// By position, a length from which the phrases that start there are unique.
pub(super) struct UniquePhrases(Vec<u8>);

impl UniquePhrases {
    /// Looks only at phrases of these `lengths`.
    pub(super) fn find(words: &[WordId], lengths: RangeInclusive<usize>) -> Self {
        let mut unique_from = vec![u8::MAX; words.len()];
        let cells = CELLS_PER_WORD * words.len() + 1;
        for length in lengths {
            // Two bits for each cell: whether a phrase fell in it, and whether another did.
            let mut seen = vec![0_u8; cells.div_ceil(4)];
            let place = |phrase: &[WordId]| {
                let cell = scale_hash(hash_phrase(phrase), cells);
                (cell / 4, 2 * (cell % 4))
            };
            let open =
                words.windows(length).zip(&unique_from).filter(|&(_, &from)| from == u8::MAX);
            for (byte, shift) in open.map(|(phrase, _)| place(phrase)) {
                seen[byte] |= (seen[byte] & 1 << shift) << 1 | 1 << shift;
            }
            for (phrase, from) in words.windows(length).zip(&mut unique_from) {
                if *from == u8::MAX {
                    let (byte, shift) = place(phrase);
                    *from = if seen[byte] >> shift & 2 == 0 { length as u8 } else { u8::MAX };
                }
            }
        }
        Self(unique_from)
    }

    /// It may miss a unique phrase, but never gives one that is repeated.
    pub(super) fn contains(&self, phrase: Span) -> bool {
        self.0.get(phrase.start()).is_some_and(|&from| phrase.len() >= from.into())
    }
}
