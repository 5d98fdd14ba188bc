//! From raw counts to those of Kneser-Ney.
//!
//! An n-gram that is not listed was seen once. So each occurrence that the listed ones do not account
//! for is one more distinct neighbour, and the singletons themselves are never needed.

use rayon::prelude::*;
use tolmach_io::{Array, Scratch, Spill};

use crate::Error;
use crate::counts::{Counted, Listed, unfit};
use crate::ngrams::START;

/// One order, ready to be estimated.
pub(super) struct Adjusted {
    pub(super) ngrams: Array<Counted>,
    pub(super) unlisted: usize,
    /// By n-gram: itself without its first symbol, as an index into the order below.
    pub(super) suffixes: Scratch<u32>,
    /// By n-gram: its number of distinct left neighbours, or its raw count where the model sees none:
    /// at the top order, and at the start of a sentence.
    pub(super) counts: Scratch<u32>,
}

impl Adjusted {
    pub(super) fn unigrams(listed: Listed, spill: &Spill) -> Result<Self, Error> {
        let mut unigrams = Self::new(listed, spill)?;
        // The start is given, never predicted.
        unigrams.counts[START as usize] = 0;
        Ok(unigrams)
    }

    fn new(Listed { ngrams, unlisted }: Listed, spill: &Spill) -> Result<Self, Error> {
        let counts = Scratch::filled(ngrams.len(), ngrams.iter().map(|ngram| ngram.raw), spill)?;
        Ok(Self { suffixes: Scratch::zeroed(ngrams.len(), spill)?, counts, ngrams, unlisted })
    }

    /// Adjusts this order's counts by the next order, and gives that. Each of its n-grams must have a
    /// context and a suffix here.
    pub(super) fn extend(&mut self, longer: Listed, spill: &Spill) -> Result<Self, Error> {
        let contexts = self.ngrams.last().map_or(0, |ngram| ngram.context as usize + 1);
        let starts = &mut *Scratch::<u32>::zeroed(contexts + 1, spill)?;
        for ngram in self.ngrams.iter() {
            *starts.get_mut(ngram.context as usize + 1).ok_or_else(unfit)? += 1;
        }
        (0..contexts).for_each(|context| starts[context + 1] += starts[context]);
        let suffix_of = |ngram: &Counted| {
            let context = *self.suffixes.get(ngram.context as usize)? as usize;
            let start = *starts.get(context)?;
            let followers = &self.ngrams[start as usize..*starts.get(context + 1)? as usize];
            let offset = followers.binary_search_by_key(&ngram.symbol, |own| own.symbol).ok()?;
            Some(start + offset as u32)
        };
        let mut longer = Self::new(longer, spill)?;
        (longer.suffixes.par_iter_mut().zip(&*longer.ngrams))
            .for_each(|(suffix, ngram)| *suffix = suffix_of(ngram).unwrap_or(u32::MAX));
        for (ngram, &suffix) in longer.ngrams.iter().zip(&*longer.suffixes) {
            let count = self.counts.get_mut(suffix as usize).ok_or_else(unfit)?;
            *count = count.saturating_sub(ngram.raw.saturating_sub(1));
        }
        Ok(longer)
    }
}
