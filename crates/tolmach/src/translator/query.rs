//! A request to translate one sentence, with its options, and the answer.

use std::ops::Range;

use tolmach_core::{Translation, Weights};
use tolmach_decode::Explanation;

use crate::Glossary;

/// A sentence for [`Translator::answer`](crate::Translator::answer), and what is wanted of it.
#[derive(Clone, Debug)]
pub struct Query<'a> {
    pub(crate) sentence: &'a str,
    pub(crate) n_best: usize,
    pub(crate) distinct: bool,
    pub(crate) glossary: Option<&'a Glossary>,
    pub(crate) kept: Vec<Range<usize>>,
    pub(crate) typed: &'a str,
    pub(crate) least_risk: Option<(usize, f32)>,
    pub(crate) wants_confidence: bool,
}

impl<'a> Query<'a> {
    /// Asks for the one best translation.
    #[must_use]
    pub fn new(sentence: &'a str) -> Self {
        Self {
            sentence,
            n_best: 1,
            distinct: false,
            glossary: None,
            kept: Vec::new(),
            typed: "",
            least_risk: None,
            wants_confidence: false,
        }
    }

    /// Asks for up to `n_best` translations.
    #[must_use]
    pub fn n_best(self, n_best: usize) -> Self {
        Self { n_best, ..self }
    }

    /// Asks for translations that differ in their words, or allows them not to.
    #[must_use]
    pub fn distinct(self, distinct: bool) -> Self {
        Self { distinct, ..self }
    }

    /// Translates the terms of `glossary` as it says.
    #[must_use]
    pub fn with_glossary(self, glossary: &'a Glossary) -> Self {
        Self { glossary: Some(glossary), ..self }
    }

    /// Copies unchanged the tokens that these bytes of the sentence touch. They may still be moved.
    #[must_use]
    pub fn keeping(mut self, bytes: Range<usize>) -> Self {
        self.kept.push(bytes);
        self
    }

    /// Asks for translations that begin with what a person has `typed`. Unless it ends in a blank,
    /// its last word may be completed too.
    #[must_use]
    pub fn completing(self, typed: &'a str) -> Self {
        Self { typed, ..self }
    }

    /// Puts first whichever of the best `candidates` has the least risk by BLEU, as
    /// [`select_least_risky`](tolmach_decode::select_least_risky) finds it with this `scale`.
    #[must_use]
    pub fn least_risk(self, candidates: usize, scale: f32) -> Self {
        Self { least_risk: Some((candidates, scale)), ..self }
    }

    /// Asks how far the first translation and each of its words can be trusted.
    #[must_use]
    pub fn with_confidence(self) -> Self {
        Self { wants_confidence: true, ..self }
    }
}

/// A sentence's translations, best first. There is at least one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The source tokens, in their original case and without tags. Segments and links refer to them.
    pub source: Vec<String>,
    /// Each translation as text.
    pub texts: Vec<String>,
    /// Each as the decoder gave it: as tokens, not yet capitalised, with scores and links.
    pub translations: Vec<Translation>,
    /// Whether the text is the stored translation of a sentence that was trained on. If the decoder's
    /// differed, the score and features are 0. A query for a list, or with constraints, gets none.
    pub is_exact_match: bool,
    /// Of the first translation, if the query asked for it.
    pub confidence: Option<Confidence>,
}

impl Answer {
    /// Why the first translation won, under the translator's `weights`. Ask for two distinct
    /// translations to see it beside the runner-up.
    #[must_use]
    pub fn explain<'a>(&'a self, weights: &'a Weights) -> Explanation<'a> {
        Explanation::new(&self.source, weights, &self.translations)
    }
}

/// How far a translation can be trusted, from 0 to 1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Confidence {
    /// The mean over its words, of which the longer count for more.
    pub sentence: f32,
    /// For each of its tokens, an estimate of the probability that a human translation has it too.
    pub words: Vec<f32>,
}
