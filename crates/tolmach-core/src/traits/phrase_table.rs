//! Tables of phrase translations.

use std::ops::Range;

use smallvec::SmallVec;

use crate::{Link, Span, Vocabulary, WordId};

/// The natural logarithm of a probability, but no less than -100, as features use it.
#[inline]
#[must_use]
pub fn floored_ln(probability: f32) -> f32 {
    probability.ln().max(-100.0)
}

/// One translation of a source phrase.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PhrasePair {
    target: SmallVec<[WordId; 6]>,
    scores: SmallVec<[f32; 20]>,
    links: SmallVec<[Link; 4]>,
    /// The spelling of each [`WordId::UNKNOWN`] in `target`, in order.
    unknown: Vec<String>,
    is_fallback: bool,
}

impl PhrasePair {
    /// A pair from a table, with one logarithmic score per column.
    pub fn new(
        target: &[WordId],
        scores: impl IntoIterator<Item = f32>,
        links: impl IntoIterator<Item = Link>,
    ) -> Self {
        let (scores, links) = (scores.into_iter().collect(), links.into_iter().collect());
        Self { target: SmallVec::from_slice(target), scores, links, ..Self::default() }
    }

    /// A pair from outside the table, such as a glossary's. It has no scores.
    pub fn from_tokens(
        tokens: &[impl AsRef<str>],
        target_vocabulary: &Vocabulary,
        links: impl IntoIterator<Item = Link>,
    ) -> Self {
        let mut pair = Self::new(&[], [], links);
        for token in tokens.iter().map(AsRef::as_ref) {
            let id = target_vocabulary.id(token);
            pair.target.push(id.unwrap_or(WordId::UNKNOWN));
            pair.unknown.extend(id.is_none().then(|| token.to_owned()));
        }
        pair
    }

    /// This pair with these scores in its first columns, and in the others those of any `model`.
    #[must_use]
    pub fn with_scores(self, scores: &[f32], model: Option<&Self>) -> Self {
        let others = model.and_then(|model| model.scores.get(scores.len()..)).unwrap_or_default();
        Self { scores: scores.iter().chain(others).copied().collect(), ..self }
    }

    /// This pair, marked as a fallback for a translation that the table lacks.
    #[must_use]
    pub fn into_fallback(self) -> Self {
        Self { is_fallback: true, ..self }
    }

    /// The target words, as ids in the table's target vocabulary.
    #[inline]
    #[must_use]
    pub fn target(&self) -> &[WordId] {
        &self.target
    }

    /// The target words as strings, those outside the vocabulary included.
    pub fn target_tokens<'a>(
        &'a self,
        vocabulary: &'a Vocabulary,
    ) -> impl Iterator<Item = &'a str> {
        let mut unknown = self.unknown_tokens();
        self.target.iter().filter_map(move |&id| vocabulary.word(id).or_else(|| unknown.next()))
    }

    /// The spelling of each [`WordId::UNKNOWN`] among the target words, in order.
    #[inline]
    pub fn unknown_tokens(&self) -> impl Iterator<Item = &str> {
        self.unknown.iter().map(String::as_str)
    }

    /// The scores in some columns; `None` for a pair that has none there, such as a copy.
    #[inline]
    #[must_use]
    pub fn scores(&self, columns: Range<usize>) -> Option<&[f32]> {
        self.scores.get(columns)
    }

    /// The word links, counted from the start of each phrase.
    #[must_use]
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Whether it is a fallback, such as the copy of an unknown word.
    #[inline]
    #[must_use]
    pub fn is_fallback(&self) -> bool {
        self.is_fallback
    }
}

/// Looks up the translations of a source phrase.
///
/// All of a pair's scores, those for reordering too, are in named groups of columns, so that one
/// look-up serves every feature.
pub trait PhraseTable: Send + Sync {
    /// The ids of source words.
    fn source_vocabulary(&self) -> &Vocabulary;

    /// The ids of target words.
    fn target_vocabulary(&self) -> &Vocabulary;

    /// The number of words in the longest source phrase.
    fn max_source_length(&self) -> usize;

    /// Where the group of scores with this name lies in each pair's [`PhrasePair::scores`].
    fn columns(&self, name: &str) -> Option<Range<usize>>;

    /// All translations of `source`, always in the same order.
    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair>;

    /// Translations to try, besides a copy, for a token that has none of its own.
    fn guesses(&self, _token: &str) -> Vec<PhrasePair> {
        Vec::new()
    }

    /// For a table that learns, or that depends on context: spans of this sentence, in order, with the
    /// translations to use in place of the usual ones. `best` gives the decoder's choice among those.
    ///
    /// A decoder caches [`translations`](Self::translations), which must never change, but not these.
    fn revised_translations(
        &self,
        _tokens: &[&str],
        _best: &dyn Fn(Span) -> Vec<PhrasePair>,
    ) -> Vec<(Span, Vec<PhrasePair>)> {
        Vec::new()
    }
}
