//! The search for translations.

use crate::{Alignment, Span, Weights};

/// A sentence to translate, and what is wanted of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The source tokens.
    pub tokens: &'a [&'a str],
    /// The tag of each token, if tags come with the text.
    pub tags: &'a [&'a str],
    /// The most translations to give.
    pub n_best: usize,
    /// Whether they must differ in their words, and not only in their segmentation.
    pub distinct: bool,
    /// Spans whose translation is forced.
    pub forced: &'a [Forced],
    /// How every translation must begin.
    pub prefix: Prefix<'a>,
    /// What the search should keep to, if it can.
    pub hints: Hints<'a>,
}

/// Limits on a search that a decoder may ignore, so the caller must still check the result.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Hints<'a> {
    /// Spans whose translation no other words should interrupt, such as the content of a tag.
    pub zones: &'a [Span],
    /// Positions, in rising order, that should be translated in that order.
    pub in_order: &'a [usize],
    /// Positions, in rising order, from which nothing should be translated until all before them is.
    /// One inside a zone holds only for that zone's words.
    pub walls: &'a [usize],
    /// Translations to offer besides, or instead of, the model's own.
    pub suggestions: &'a [Suggestion],
    /// Which of the model's own translations may compete with those.
    pub suggestion_mode: SuggestionMode,
    /// Which phrase pairs may be used. It does not apply to forced spans.
    pub pair_filter: Option<PairFilter>,
}

/// One of perhaps several translations of some source words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suggestion {
    /// Positions in [`Request::tokens`].
    pub source: Span,
    /// The target tokens.
    pub target: Vec<String>,
    /// Its logarithmic scores in the phrase table's first columns. In the others, such as those for
    /// reordering, it has the scores of the same pair in the table, or none.
    pub scores: Vec<f32>,
}

impl Suggestion {
    /// A suggestion with no scores.
    #[must_use]
    pub fn new(source: Span, target: Vec<String>) -> Self {
        Self { source, target, scores: Vec::new() }
    }
}

/// Which of a model's own phrase pairs may cover words that have a [`Suggestion`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SuggestionMode {
    /// None.
    #[default]
    Exclusive,
    /// All.
    Inclusive,
    /// Those that cover all of the words, and contain the first suggestion for them.
    Constraint,
}

/// Whether a source phrase may be translated as a target phrase. It must allow a copy.
pub type PairFilter = fn(&[&str], &[&str]) -> bool;

impl<'a> Request<'a> {
    /// Asks for the one best translation.
    #[must_use]
    pub fn new(tokens: &'a [&'a str]) -> Self {
        Self {
            tokens,
            tags: &[],
            n_best: 1,
            distinct: false,
            forced: &[],
            prefix: Prefix::default(),
            hints: Hints::default(),
        }
    }

    /// Gives the tag of each token, for the features that would otherwise ask a tagger.
    #[must_use]
    pub fn tagged(self, tags: &'a [&'a str]) -> Self {
        Self { tags, ..self }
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

    /// Forces the translation of some spans. One that is empty, lies outside the sentence, or
    /// overlaps one that starts before it has no effect.
    #[must_use]
    pub fn forcing(self, forced: &'a [Forced]) -> Self {
        Self { forced, ..self }
    }

    /// Asks for translations that begin with `prefix`.
    #[must_use]
    pub fn completing(self, prefix: Prefix<'a>) -> Self {
        Self { prefix, ..self }
    }

    /// Asks the search to keep to `hints`.
    #[must_use]
    pub fn hinting(self, hints: Hints<'a>) -> Self {
        Self { hints, ..self }
    }
}

/// Source words and their one permitted translation, which may still be moved as a whole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forced {
    /// Positions in [`Request::tokens`].
    pub source: Span,
    /// The target tokens. Give the source's own to leave it alone, or none to leave it out.
    pub target: Vec<String>,
}

/// The start of a translation, as a person has typed it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prefix<'a> {
    /// The target tokens.
    pub tokens: &'a [&'a str],
    /// Whether the last may be only the start of a word.
    pub ends_mid_word: bool,
}

/// A source span and the target span that translates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Segment {
    /// Positions in [`Request::tokens`].
    pub source: Span,
    /// Positions in [`Translation::tokens`].
    pub target: Span,
}

/// A translation, with its scores, segmentation and word links.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Translation {
    /// The target tokens.
    pub tokens: Vec<String>,
    /// The model score: the decoder's weights times `features`.
    pub score: f32,
    /// Unweighted feature values, in the order of [`Decoder::weights`].
    pub features: Vec<f32>,
    /// Its phrase pairs, in target order.
    pub segments: Vec<Segment>,
    /// Links between source and target tokens.
    pub links: Alignment,
}

/// Searches for the best translations of a sentence.
pub trait Decoder: Send + Sync {
    /// The features' names and weights.
    fn weights(&self) -> &Weights;

    /// At least one translation and at most [`Request::n_best`], best first.
    fn decode(&self, request: &Request<'_>) -> Vec<Translation>;

    /// Whether it obeys the forced spans and the prefix of `request`, rather than ignoring them.
    fn obeys(&self, request: &Request<'_>) -> bool {
        request.forced.is_empty() && request.prefix.tokens.is_empty()
    }
}

/// A [`Decoder`] whose weights can be tuned.
pub trait Tunable: Decoder {
    /// Whether tuning may change the weights of this feature.
    fn is_tunable(&self, feature: &str) -> bool;

    /// The same decoder with these weights, in the order of [`Weights::values`].
    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable>;
}
