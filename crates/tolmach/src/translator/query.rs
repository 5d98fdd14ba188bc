//! A request to translate one sentence, with its options, and the answer.

use std::ops::Range;

use tolmach_core::{SuggestionMode, Translation, Weights};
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
    pub(crate) guidance: Guidance<'a>,
}

/// What a query says about the search, by bytes of its sentence.
#[derive(Clone, Debug, Default)]
pub(crate) struct Guidance<'a> {
    /// Each with its translation and that one's probability.
    pub(crate) suggestions: Vec<(Range<usize>, &'a str, f32)>,
    pub(crate) suggestion_mode: SuggestionMode,
    pub(crate) zones: Vec<Range<usize>>,
    pub(crate) walls: Vec<usize>,
    pub(crate) walls_at_punctuation: bool,
}

impl Guidance<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.suggestions.is_empty()
            && self.zones.is_empty()
            && self.walls.is_empty()
            && !self.walls_at_punctuation
    }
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
            guidance: Guidance::default(),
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

    /// Offers a `translation` of the tokens that these bytes touch, as if the phrase table gave it
    /// this `probability`. The same bytes may have several. Only the stack decoder takes suggestions,
    /// zones and walls.
    #[must_use]
    pub fn suggesting(
        mut self,
        bytes: Range<usize>,
        translation: &'a str,
        probability: f32,
    ) -> Self {
        self.guidance.suggestions.push((bytes, translation, probability));
        self
    }

    /// Says which of the model's own translations may compete with the suggestions. By default, none.
    #[must_use]
    pub fn suggestion_mode(mut self, mode: SuggestionMode) -> Self {
        self.guidance.suggestion_mode = mode;
        self
    }

    /// Keeps together the translation of the tokens that these bytes touch.
    #[must_use]
    pub fn with_zone(mut self, bytes: Range<usize>) -> Self {
        self.guidance.zones.push(bytes);
        self
    }

    /// Translates the tokens before this byte first. Inside a zone, that holds for its tokens alone.
    #[must_use]
    pub fn with_wall(mut self, byte: usize) -> Self {
        self.guidance.walls.push(byte);
        self
    }

    /// Puts a wall on each side of each `, . ! ? : ; "`, as Moses's `-monotone-at-punctuation` does.
    #[must_use]
    pub fn with_walls_at_punctuation(mut self) -> Self {
        self.guidance.walls_at_punctuation = true;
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

    /// Whether it asks for one translation, and leaves that to the model.
    pub(crate) fn is_unconstrained(&self) -> bool {
        self.n_best <= 1
            && self.kept.is_empty()
            && self.typed.is_empty()
            && self.guidance.is_empty()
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
