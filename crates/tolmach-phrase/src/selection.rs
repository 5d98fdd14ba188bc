//! Choosing among the translations of one source phrase, from their counts and scores alone.
//!
//! A pair's expected use is how often its source phrase will recur, times the pair's share among
//! that phrase's translations. The constants were chosen on held-out Europarl.

use serde::{Deserialize, Serialize};
use tolmach_core::floored_ln;

/// With a threshold, a source phrase keeps at most this many translations.
const MOST_TRANSLATIONS: usize = 12;

/// With a threshold, a pair that is seen once has at most this many source words.
pub(crate) const LONGEST_RARE_SOURCE: usize = 3;

/// A phrase recurs about this much less often than it was seen.
const DISCOUNT: f32 = 0.7;

/// A rare long pair adds little to the shorter ones within it. For each further source word, the
/// logarithm of its use falls by this over its count.
const LENGTH_PENALTY: f32 = 1.2;

/// A rough model of the decoder's choice: the weights of p(f|e), lex(f|e), p(e|f) and lex(e|f),
/// and of the reciprocal of the count.
const WEIGHTS: [f32; 4] = [0.2, 0.2, 1.0, 0.3];
const RARITY_WEIGHT: f32 = -2.5;

/// One translation of the source phrase. `pair` is whatever the caller knows it by.
#[derive(Clone, Copy)]
pub(crate) struct Candidate<Pair> {
    pub(crate) pair: Pair,
    pub(crate) count: f32,
    /// p(f|e), lex(f|e), p(e|f) and lex(e|f).
    pub(crate) scores: [f32; 4],
}

/// The tests that need no other source phrase. The default keeps all.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Selection {
    pub(crate) top: usize,
    /// The fewest expected uses, in a text as long as the corpus.
    pub(crate) least_uses: f32,
}

impl Selection {
    /// Drops the candidates that fail, and keeps the order of the rest.
    pub(crate) fn apply<Pair>(self, candidates: &mut Vec<Candidate<Pair>>, source_length: usize) {
        if (1..candidates.len()).contains(&self.top) {
            let ranks = ranks(&Vec::from_iter(candidates.iter().map(|one| one.scores[2])));
            retain_by_index(candidates, |index, _| ranks[index] < self.top);
        }
        if self.least_uses > 0.0 {
            if source_length > LONGEST_RARE_SOURCE {
                candidates.retain(|one| one.count >= 1.5);
            }
            self.keep_useful(candidates, source_length);
        }
    }

    fn keep_useful<Pair>(self, candidates: &mut Vec<Candidate<Pair>>, source_length: usize) {
        let preferences = Vec::from_iter(candidates.iter().map(Candidate::preference));
        let best = preferences.iter().copied().fold(f32::NEG_INFINITY, f32::max);
        let total: f32 = preferences.iter().map(|preference| (preference - best).exp()).sum();
        let ranks = ranks(&preferences);
        retain_by_index(candidates, |index, one| {
            let source_count = one.count / one.scores[2].clamp(f32::MIN_POSITIVE, 1.0);
            let share = (preferences[index] - best).exp() / total;
            let novelty = (-LENGTH_PENALTY * (source_length as f32 - 1.0) / one.count).exp();
            let is_useful = (source_count - DISCOUNT) * share * novelty >= self.least_uses;
            // A word keeps its best translation, so that pruning makes no word unknown.
            is_useful && ranks[index] < MOST_TRANSLATIONS || source_length == 1 && ranks[index] == 0
        });
    }
}

impl<Pair> Candidate<Pair> {
    fn preference(&self) -> f32 {
        let terms =
            WEIGHTS.iter().zip(self.scores).map(|(weight, score)| weight * floored_ln(score));
        terms.sum::<f32>() + RARITY_WEIGHT / self.count
    }
}

/// The place of each score, from 0 for the highest. The earlier of two equal ones comes first.
fn ranks(scores: &[f32]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..scores.len());
    order.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    let mut ranks = vec![0; scores.len()];
    order.into_iter().enumerate().for_each(|(rank, index)| ranks[index] = rank);
    ranks
}

fn retain_by_index<T>(items: &mut Vec<T>, keeps: impl Fn(usize, &T) -> bool) {
    let mut indices = 0..;
    items.retain(|item| indices.next().is_some_and(|index| keeps(index, item)));
}
