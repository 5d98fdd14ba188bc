//! The counts of a whole text, joined from parts, in arrays that may spill.

use tolmach_io::{Array, Column, Spill};

use super::{Counted, NgramCounts, Order};
use crate::Error;
use crate::ngrams::{MARKERS, MAX_NGRAMS};

/// The counts as estimation reads them. Every symbol has a unigram, so a bigram's context is a symbol.
pub(crate) struct CountTable {
    unigrams: Vec<Counted>,
    /// From order 2.
    longer: Vec<GrowingOrder>,
}

struct GrowingOrder {
    ngrams: Column<Counted>,
    unlisted: usize,
}

/// One whole order, with the fields of an [`Order`].
pub(crate) struct Listed {
    pub(crate) ngrams: Array<Counted>,
    pub(crate) unlisted: usize,
}

pub(crate) fn unfit() -> Error {
    Error::Settings("the n-gram counts are of another vocabulary or order".to_owned())
}

impl CountTable {
    /// No counts yet, for a vocabulary of so many `words`.
    pub(crate) fn new(words: usize, order: usize, spill: &Spill) -> Self {
        let unseen = |symbol| Counted { context: 0, symbol, raw: 0 };
        let empty = |_| GrowingOrder { ngrams: Column::new(spill), unlisted: 0 };
        Self {
            unigrams: (0..words as u32 + MARKERS).map(unseen).collect(),
            longer: (1..order).map(empty).collect(),
        }
    }

    /// Adds a part whose n-grams begin with later symbols than any so far.
    pub(crate) fn append(&mut self, part: NgramCounts) -> Result<(), Error> {
        let mut orders = part.orders.into_iter();
        let seen = orders.next().ok_or_else(unfit)?.ngrams;
        for unigram in &seen {
            self.unigrams.get_mut(unigram.symbol as usize).ok_or_else(unfit)?.raw = unigram.raw;
        }
        // Where this part starts in the order below, from the bigrams on.
        let (mut first_context, mut total) = (None, self.unigrams.len());
        for whole in &mut self.longer {
            let Order { mut ngrams, unlisted } = orders.next().ok_or_else(unfit)?;
            for ngram in &mut ngrams {
                ngram.context = match first_context {
                    Some(first) => ngram.context.saturating_add(first),
                    None => seen.get(ngram.context as usize).ok_or_else(unfit)?.symbol,
                };
            }
            first_context = Some(whole.ngrams.append(&ngrams)? as u32);
            whole.unlisted += unlisted;
            total += whole.ngrams.len();
        }
        if total < MAX_NGRAMS { Ok(()) } else { Err(Error::TooLarge) }
    }

    /// The orders from 1.
    pub(crate) fn finish(self) -> Result<Vec<Listed>, Error> {
        if self.unigrams.iter().all(|unigram| unigram.raw == 0) {
            return Err(Error::NoText);
        }
        let mut orders = vec![Listed { ngrams: self.unigrams.into(), unlisted: 0 }];
        for GrowingOrder { ngrams, unlisted, .. } in self.longer {
            orders.push(Listed { ngrams: ngrams.into_array()?, unlisted });
        }
        Ok(orders)
    }
}
