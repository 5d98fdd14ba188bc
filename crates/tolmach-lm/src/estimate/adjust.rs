//! From raw counts to those of Kneser-Ney.
//!
//! An n-gram that is not listed was seen once. So each occurrence that the listed ones do not account
//! for is one more distinct neighbour, and the singletons themselves are never needed.

use rayon::prelude::*;

use crate::counts::{Counted, Order};
use crate::ngrams::START;

/// One order, ready to be estimated.
pub(super) struct Adjusted {
    pub(super) ngrams: Vec<Counted>,
    pub(super) unlisted: usize,
    /// By n-gram: itself without its first symbol, as an index into the order below.
    pub(super) suffixes: Vec<u32>,
    /// By n-gram: its number of distinct left neighbours, or its raw count where the model sees none:
    /// at the top order, and at the start of a sentence.
    pub(super) counts: Vec<u32>,
}

impl Adjusted {
    /// The unigrams of all `symbols`, seen or not. The `bigrams` are renumbered to match. It is `None` if
    /// the counts have other symbols.
    pub(super) fn unigrams(
        seen: &Order,
        bigrams: Option<&mut Order>,
        symbols: usize,
    ) -> Option<Self> {
        let unseen = |symbol| Counted { context: 0, symbol, raw: 0 };
        let mut ngrams = Vec::from_iter((0..symbols as u32).map(unseen));
        for unigram in &seen.ngrams {
            ngrams.get_mut(unigram.symbol as usize)?.raw = unigram.raw;
        }
        for bigram in bigrams.into_iter().flat_map(|order| &mut order.ngrams) {
            bigram.context = seen.ngrams.get(bigram.context as usize)?.symbol;
        }
        let mut unigrams = Self::new(Order { ngrams, unlisted: 0 }, vec![0; symbols]);
        // The start is given, never predicted.
        unigrams.counts[START as usize] = 0;
        Some(unigrams)
    }

    fn new(Order { ngrams, unlisted }: Order, suffixes: Vec<u32>) -> Self {
        Self { counts: ngrams.iter().map(|ngram| ngram.raw).collect(), ngrams, unlisted, suffixes }
    }

    /// Adjusts this order's counts by the next order, and gives that. It is `None` if one of its n-grams
    /// lacks a context or a suffix.
    pub(super) fn extend(&mut self, longer: Order) -> Option<Self> {
        let contexts = self.ngrams.last().map_or(0, |ngram| ngram.context as usize + 1);
        let mut starts = vec![0; contexts + 1];
        for ngram in &self.ngrams {
            *starts.get_mut(ngram.context as usize + 1)? += 1;
        }
        (0..contexts).for_each(|context| starts[context + 1] += starts[context]);
        let suffix = |ngram: &Counted| {
            let context = *self.suffixes.get(ngram.context as usize)? as usize;
            let start: u32 = *starts.get(context)?;
            let followers = &self.ngrams[start as usize..*starts.get(context + 1)? as usize];
            Some(
                start
                    + followers.binary_search_by_key(&ngram.symbol, |own| own.symbol).ok()? as u32,
            )
        };
        let suffixes: Vec<u32> =
            longer.ngrams.par_iter().map(|own| suffix(own).unwrap_or(u32::MAX)).collect();
        for (ngram, &suffix) in longer.ngrams.iter().zip(&suffixes) {
            let count = self.counts.get_mut(suffix as usize)?;
            *count = count.saturating_sub(ngram.raw.saturating_sub(1));
        }
        Some(Self::new(longer, suffixes))
    }
}
