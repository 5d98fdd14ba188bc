//! Pruning a phrase table by count, significance, rank and expected use.

mod significance;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Monitor};

use crate::selection::{Candidate, Selection};
use crate::{Entry, Error, Table};

/// Which pairs to keep. A pair must pass every test, and the default keeps all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Pruning {
    /// The fewest times that a pair must have been extracted.
    pub min_count: u32,
    /// How many translations of a source phrase to keep, of those that pass the other tests, by
    /// p(e|f); 0 keeps all.
    pub top: usize,
    /// Keeps a pair if Fisher's exact test of its phrases' sharing sentence pairs has
    /// -ln p > ln N + this, in a corpus of N pairs (Johnson et al., 2007). Two phrases that are seen
    /// once and together have exactly ln N, so 0.01 drops those and -0.01 keeps them.
    pub significance: Option<f64>,
    /// How often a decoder must be expected to use a pair, for each word that it translates; 0
    /// keeps all. Above 0, each word keeps its best translation, no phrase keeps over 12, and a
    /// pair that is seen once is kept only up to three source words.
    pub threshold: f32,
}

impl Pruning {
    /// Checks the settings, as pruning does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if the significance margin is not finite, or the threshold is negative.
    pub fn check(&self) -> Result<(), Error> {
        if self.significance.is_some_and(|margin| !margin.is_finite()) {
            return Err(Error::Settings(
                "the margin of significance must be a finite number".into(),
            ));
        } else if self.threshold.is_nan() || self.threshold < 0.0 {
            return Err(Error::Settings("the threshold of pruning must be at least 0".into()));
        }
        Ok(())
    }

    pub(crate) fn selection(&self, corpus_words: usize) -> Selection {
        Selection { top: self.top, least_uses: self.threshold * corpus_words.max(1) as f32 }
    }
}

impl Table {
    /// The pairs that pass, with their scores as they are. `bitext` is what the table was made
    /// from, and only the test of significance reads it. A minimum count needs the table's
    /// [counts](Self::COUNTS).
    ///
    /// # Errors
    /// [`Error::Settings`] if `pruning` is invalid; [`Error::NoSuchScores`] if it has a minimum
    /// count and the table has no counts; [`Error::Cancelled`] if the monitor cancels.
    pub fn pruned(
        &self,
        pruning: &Pruning,
        bitext: &Bitext,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        pruning.check()?;
        let mut table = self.clone();
        if pruning.min_count > 1 {
            self.require(Self::COUNTS)?;
            let least = pruning.min_count as f32;
            table =
                table.filtered(|entry| entry.counts().is_some_and(|[_, _, pair]| pair >= least));
        }
        if let Some(margin) = pruning.significance {
            let least = (bitext.len() as f64).ln() + margin;
            let negative_log_p_values =
                significance::negative_log_p_values(&table, bitext, monitor)?;
            table = table.filtered(|entry| negative_log_p_values[entry.pair] > least);
        }
        Ok(table.with_selection(pruning.selection(self.corpus_words())))
    }

    /// The pairs that pass this [threshold](Pruning::threshold), with their scores as they are.
    ///
    /// It works best on a table that has [counts](Self::COUNTS) or the column of
    /// [`PairCounts`](crate::PairCounts). Otherwise it assumes that each source phrase's least
    /// likely translation was seen once.
    #[must_use]
    pub fn pruned_by_use(&self, threshold: f32) -> Self {
        self.with_selection(
            Pruning { threshold, ..Pruning::default() }.selection(self.corpus_words()),
        )
    }

    fn with_selection(&self, selection: Selection) -> Self {
        if selection.top == 0 && selection.least_uses <= 0.0 {
            return self.clone();
        }
        self.selected(|source| {
            let mut candidates = self.candidates(source);
            selection.apply(&mut candidates, self.source_phrase(source).len());
            candidates.into_iter().map(|candidate| candidate.pair)
        })
    }

    fn candidates(&self, source: usize) -> Vec<Candidate<Entry<'_>>> {
        let probabilities = self.entries_at(source).map(|entry| entry.probabilities()[1]);
        let least = probabilities.filter(|&probability| probability > 0.0).fold(1.0, f32::min);
        let candidate = |pair: Entry<'_>| {
            let [backward, forward] = pair.probabilities();
            let all = pair.scores(Self::TRANSLATION).and_then(<[f32]>::first_chunk).copied();
            let scores = all.filter(|scores| scores[2] == forward);
            let count = pair.count().unwrap_or(forward / least).max(1.0);
            (count, scores.unwrap_or([backward, 1.0, forward, 1.0]))
        };
        let described = self.entries_at(source).map(|pair| (pair, candidate(pair)));
        described.map(|(pair, (count, scores))| Candidate { pair, count, scores }).collect()
    }
}
