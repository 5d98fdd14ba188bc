//! chrF (Popović, 2015): an F-score over character n-grams. chrF++ adds word n-grams.

use serde::{Deserialize, Serialize};
use tolmach_core::{Metric, SentenceScorer, Statistics, Vocabulary};

use crate::ngrams::Ngrams;
use crate::references::signature;
use crate::scorer::scorer;
use crate::tokenize::words;

/// chrF from 0 to 100, as sacreBLEU computes it. Spaces are ignored.
///
/// Its statistics are the hypothesis's, the reference's and the matched n-grams of each order in
/// turn, for the reference that scores best.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Chrf {
    /// The longest run of characters. The default is 6.
    pub character_order: usize,
    /// The longest run of words. The default is 0.
    pub word_order: usize,
    /// How many times as much recall matters as precision. The default is 2.
    pub beta: u32,
    /// Whether to ignore case.
    pub lowercase: bool,
}

impl Default for Chrf {
    fn default() -> Self {
        Self { character_order: 6, word_order: 0, beta: 2, lowercase: false }
    }
}

impl Chrf {
    /// chrF++, which has runs of one and two words too.
    #[must_use]
    pub fn plus_plus() -> Self {
        Self { word_order: 2, ..Self::default() }
    }

    /// The characters of `text`, and the ids of its words.
    fn symbols(&self, text: &str, id: impl FnMut(&str) -> u32) -> [Vec<u32>; 2] {
        let lowered = self.lowercase.then(|| text.to_lowercase());
        let text = lowered.as_deref().unwrap_or(text);
        let parts = words(text).filter(|_| self.word_order > 0).flat_map(split_off_a_mark);
        [
            words(text).flat_map(str::chars).map(u32::from).collect(),
            parts.filter(|part| !part.is_empty()).map(id).collect(),
        ]
    }

    fn f_score(&self, statistics: &[f64]) -> f64 {
        let (mut precision, mut recall, mut orders) = (0.0, 0.0, 0.0);
        for &[given, wanted, matched] in statistics.as_chunks().0 {
            if given > 0.0 && wanted > 0.0 {
                (precision, recall, orders) =
                    (precision + matched / given, recall + matched / wanted, orders + 1.0);
            }
        }
        if precision + recall <= 0.0 {
            return 0.0;
        }
        let (precision, recall, weight) =
            (precision / orders, recall / orders, f64::from(self.beta).powi(2));
        100.0 * ((1.0 + weight) * precision * recall / (weight * precision + recall))
    }
}

/// The last character if it is ASCII punctuation, or else the first; never both.
fn split_off_a_mark(word: &str) -> [&str; 2] {
    let is_mark = |character: char| character.is_ascii_punctuation();
    let at = if word.ends_with(is_mark) {
        word.len() - 1
    } else {
        usize::from(word.starts_with(is_mark))
    };
    word.split_at(at).into()
}

impl Metric for Chrf {
    fn name(&self) -> &str {
        if self.word_order == 2 { "chrf++" } else { "chrf" }
    }

    fn signature(&self, references: usize) -> String {
        let Self { character_order, word_order, beta, lowercase } = *self;
        let beta = if beta == 2 { String::new() } else { format!("|beta:{beta}") };
        signature(
            references,
            lowercase,
            &format!("eff:yes|nc:{character_order}|nw:{word_order}|space:no{beta}"),
        )
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        let (mut vocabulary, orders) =
            (Vocabulary::default(), [self.character_order, self.word_order]);
        let prepare = |text: &&str| {
            let symbols = self.symbols(text, |word| vocabulary.insert(word).0);
            [0, 1]
                .map(|kind| (Ngrams::new(orders[kind], [&symbols[kind][..]]), symbols[kind].len()))
        };
        let references = Vec::from_iter(references.iter().map(prepare));
        scorer(move |hypothesis| {
            let symbols = self.symbols(hypothesis, |word| vocabulary.id_or_unknown(word).0);
            let against = |reference: &[(Ngrams, usize); 2]| {
                let mut statistics = Vec::new();
                for ((ngrams, length), own) in reference.iter().zip(&symbols) {
                    for (shorter_by, matched) in ngrams.matches(own).into_iter().enumerate() {
                        let [given, wanted] =
                            [own.len(), *length].map(|all| all.saturating_sub(shorter_by));
                        // An order that the reference is too short for does not lower the score.
                        statistics.extend(
                            [if wanted > 0 { given } else { 0 }, wanted, matched]
                                .map(|count| count as f64),
                        );
                    }
                }
                statistics
            };
            let better = |best: Vec<f64>, next: Vec<f64>| {
                if self.f_score(&next) > self.f_score(&best) { next } else { best }
            };
            references.iter().map(against).reduce(better).unwrap_or_default()
        })
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        self.f_score(statistics)
    }
}
