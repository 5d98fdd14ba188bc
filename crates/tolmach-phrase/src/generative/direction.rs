//! EM for one of the two phrase probabilities.

use hashbrown::HashMap;
use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor};

use super::EmSettings;
use super::sentence::Sentence;
use crate::Table;
use crate::table::GivenPhrases;

/// Sentence pairs whose expectations are found side by side, before they are added up in order.
const BATCH: usize = 4096;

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
    pub(super) probabilities: Vec<f64>,
    /// Under leave-one-out, what the probabilities came from.
    counts: Option<Counts>,
}

#[derive(Debug)]
struct Counts {
    by_pair: Vec<f64>,
    by_phrase: Vec<f64>,
    /// What each occurrence of each sentence added.
    shares: Vec<Vec<f64>>,
}

/// What every step reads.
#[derive(Clone, Copy)]
pub(super) struct Corpus<'a> {
    pub(super) sentences: &'a [Sentence],
    pub(super) given: &'a GivenPhrases,
    pub(super) settings: &'a EmSettings,
}

impl Direction {
    pub(super) fn new(side: usize, table: &Table, corpus: Corpus<'_>) -> Self {
        let probabilities =
            table.entries().map(|entry| entry.probabilities()[side].into()).collect();
        // At first every occurrence counts once, as it does in extraction.
        let count = || {
            let shares =
                Vec::from_iter(corpus.sentences.iter().map(|one| vec![1.0; one.occurrences.len()]));
            let mut by_pair = vec![0.0; table.len()];
            corpus
                .sentences
                .iter()
                .zip(&shares)
                .for_each(|(one, uses)| add(&mut by_pair, one, uses));
            Counts {
                by_phrase: corpus.given.totals(side, by_pair.iter().copied()),
                by_pair,
                shares,
            }
        };
        Self { side, probabilities, counts: corpus.settings.leave_one_out.then(count) }
    }

    /// One iteration. Gives the log likelihood before it, and how many sentence pairs that is of.
    pub(super) fn iterate(
        &mut self,
        corpus: Corpus<'_>,
        monitor: &Monitor,
    ) -> Result<(f64, usize), Cancelled> {
        let (mut by_pair, mut shares) = (vec![0.0; self.probabilities.len()], Vec::new());
        let (mut log_likelihood, mut used) = (0.0, 0);
        for (first, batch) in (0..).step_by(BATCH).zip(corpus.sentences.chunks(BATCH)) {
            let found: Vec<_> = (first..first + batch.len())
                .into_par_iter()
                .map(|number| self.expect(number, corpus))
                .collect();
            for (sentence, found) in batch.iter().zip(found) {
                used += usize::from(found.is_some());
                let (own, uses) = found.unwrap_or_default();
                log_likelihood += own;
                add(&mut by_pair, sentence, &uses);
                shares.extend(self.counts.is_some().then_some(uses));
            }
            monitor.advance(batch.len())?;
        }
        let by_phrase = corpus.given.totals(self.side, by_pair.iter().copied());
        let counts = Counts { by_pair, by_phrase, shares };
        self.maximize(&counts, corpus);
        self.counts = self.counts.is_some().then_some(counts);
        Ok((log_likelihood, used))
    }

    fn expect(&self, number: usize, corpus: Corpus<'_>) -> Option<(f64, Vec<f64>)> {
        let (sentence, given) = (&corpus.sentences[number], corpus.given);
        let Some(counts) = self.counts.as_ref().filter(|_| sentence.edges.is_ok()) else {
            return sentence.expect(self.side, |pair| self.probabilities[pair].ln());
        };
        let phrase_of = |side: usize, pair: usize| given.numbers[side][pair] as usize;
        let (mut own_pairs, mut own_phrases) = (HashMap::<_, f64>::new(), HashMap::<_, f64>::new());
        for (occurrence, share) in sentence.occurrences.iter().zip(&counts.shares[number]) {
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

    fn maximize(&mut self, counts: &Counts, corpus: Corpus<'_>) {
        let kept = corpus.settings.keep;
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

fn add(by_pair: &mut [f64], sentence: &Sentence, uses: &[f64]) {
    sentence
        .occurrences
        .iter()
        .zip(uses)
        .for_each(|(one, share)| by_pair[one.pair as usize] += share);
}
