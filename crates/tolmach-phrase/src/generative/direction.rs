//! EM for one of the two phrase probabilities.

use std::iter;

use hashbrown::HashMap;
use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor};
use tolmach_io::{Error, Scratch, Spill};

use super::EmSettings;
use super::sentence::Occurrence;
use super::sentences::{Sentences, batches};
use crate::Table;
use crate::table::GivenPhrases;

/// Under leave-one-out, the log probability of a pair that no other sentence has, for each of its
/// words (Wuebker, Mauser and Ney, 2010).
const UNSUPPORTED: f64 = -5.0;

/// A count below this is what rounding leaves of none.
const LEAST_SUPPORT: f64 = 1e-4;

#[derive(Debug)]
pub(super) struct Direction {
    /// Which side is given, as [`GivenPhrases`] numbers them.
    side: usize,
    /// By pair.
    pub(super) probabilities: Scratch<f64>,
    /// What an iteration adds up.
    counts: Counts,
    /// Under leave-one-out, what the probabilities came from, and what each occurrence added to it.
    last: Option<(Counts, Scratch<f64>)>,
}

#[derive(Debug)]
struct Counts {
    by_pair: Scratch<f64>,
    by_phrase: Scratch<f64>,
}

/// What every step reads.
#[derive(Clone, Copy)]
pub(super) struct Corpus<'a> {
    pub(super) sentences: &'a Sentences,
    pub(super) given: &'a GivenPhrases,
    pub(super) settings: &'a EmSettings,
}

impl Counts {
    fn new(side: usize, given: &GivenPhrases, spill: &Spill) -> Result<Self, Error> {
        Ok(Self {
            by_pair: Scratch::zeroed(given.numbers[side].len(), spill)?,
            by_phrase: Scratch::zeroed(given.lengths[side].len(), spill)?,
        })
    }

    fn add(&mut self, occurrences: &[Occurrence], uses: &[f64]) {
        let by_pair = &mut *self.by_pair;
        occurrences.iter().zip(uses).for_each(|(one, share)| by_pair[one.pair as usize] += share);
    }

    fn add_up_phrases(&mut self, side: usize, given: &GivenPhrases) {
        given.add_up(side, self.by_pair.iter().copied(), &mut self.by_phrase);
    }
}

impl Direction {
    pub(super) fn new(
        side: usize,
        table: &Table,
        Corpus { sentences, given, settings }: Corpus<'_>,
        spill: &Spill,
    ) -> Result<Self, Error> {
        let probabilities = table.entries().map(|entry| entry.probabilities()[side].into());
        // At first every occurrence counts once, as it does in extraction.
        let count = || -> Result<_, Error> {
            let mut counts = Counts::new(side, given, spill)?;
            let shares = Scratch::filled(sentences.occurrences.len(), iter::repeat(1.0), spill)?;
            counts.add(&sentences.occurrences, &shares);
            counts.add_up_phrases(side, given);
            Ok((counts, shares))
        };
        Ok(Self {
            side,
            probabilities: Scratch::filled(table.len(), probabilities, spill)?,
            counts: Counts::new(side, given, spill)?,
            last: settings.leave_one_out.then(count).transpose()?,
        })
    }

    /// One iteration. Gives the log likelihood before it, and how many sentence pairs that is of.
    pub(super) fn iterate(
        &mut self,
        corpus: Corpus<'_>,
        monitor: &Monitor,
    ) -> Result<(f64, usize), Cancelled> {
        let (sentences, mut log_likelihood, mut used) = (corpus.sentences, 0.0, 0);
        self.counts.by_pair.fill(0.0);
        for batch in batches(sentences.len()) {
            let found: Vec<_> =
                batch.clone().into_par_iter().map(|number| self.expect(number, corpus)).collect();
            for (range, found) in batch.clone().map(|number| sentences.range(number)).zip(found) {
                used += usize::from(found.is_some());
                let (own, uses) = found.unwrap_or_else(|| (0.0, vec![0.0; range.len()]));
                log_likelihood += own;
                self.counts.add(&sentences.occurrences[range.clone()], &uses);
                if let Some((_, shares)) = &mut self.last {
                    shares[range].copy_from_slice(&uses);
                }
            }
            monitor.advance(batch.len())?;
        }
        self.counts.add_up_phrases(self.side, corpus.given);
        self.maximize(corpus);
        if let Some((last, _)) = &mut self.last {
            std::mem::swap(last, &mut self.counts);
        }
        Ok((log_likelihood, used))
    }

    fn expect(&self, number: usize, corpus: Corpus<'_>) -> Option<(f64, Vec<f64>)> {
        let (sentence, given) = (corpus.sentences.get(number), corpus.given);
        let Some((counts, shares)) = self.last.as_ref().filter(|_| sentence.edges.is_ok()) else {
            return sentence.expect(self.side, |pair| self.probabilities[pair].ln());
        };
        let phrase_of = |side: usize, pair: usize| given.numbers[side][pair] as usize;
        let (mut own_pairs, mut own_phrases) = (HashMap::<_, f64>::new(), HashMap::<_, f64>::new());
        let shares = &shares[corpus.sentences.range(number)];
        for (occurrence, share) in sentence.occurrences.iter().zip(shares) {
            *own_pairs.entry(occurrence.pair as usize).or_default() += share;
            *own_phrases.entry(phrase_of(self.side, occurrence.pair as usize)).or_default() +=
                share;
        }
        sentence.expect(self.side, |pair| {
            let phrase = phrase_of(self.side, pair);
            let count = counts.by_pair[pair] - own_pairs.get(&pair).unwrap_or(&0.0);
            let total = counts.by_phrase[phrase] - own_phrases.get(&phrase).unwrap_or(&0.0);
            let words: f64 =
                (0..2).map(|side| f64::from(given.lengths[side][phrase_of(side, pair)])).sum();
            let supported = (count / (total + self.reserve(phrase, corpus))).ln();
            if count < LEAST_SUPPORT {
                UNSUPPORTED * words
            } else {
                supported.max(UNSUPPORTED * words)
            }
        })
    }

    fn maximize(&mut self, corpus: Corpus<'_>) {
        let (kept, counts) = (corpus.settings.keep, &self.counts);
        for (pair, &phrase) in corpus.given.numbers[self.side].iter().enumerate() {
            let total = counts.by_phrase[phrase as usize] + self.reserve(phrase as usize, corpus);
            let learned = if total > 0.0 { counts.by_pair[pair] / total } else { 0.0 };
            self.probabilities[pair] = kept * self.probabilities[pair] + (1.0 - kept) * learned;
        }
    }

    /// The count that smoothing sets aside for a phrase's unseen translations.
    fn reserve(&self, phrase: usize, corpus: Corpus<'_>) -> f64 {
        let length = i32::from(corpus.given.lengths[self.side][phrase]);
        corpus.settings.smoothing.map_or(0.0, |base| base.powi(length - 1))
    }
}
