//! Phrase tables, in exact or in compact storage.

mod assembly;
mod builder;
mod compact;
mod edit;
mod entry;
mod flat;
mod gather;
mod hash;
mod index;
mod interpolate;
mod pool;
mod storage;

use std::ops::Range;

use tolmach_core::{PhrasePair, PhraseTable, Vocabulary, WordId, floored_ln};

use crate::Error;
pub(crate) use assembly::Assembly;
pub(crate) use builder::TableBuilder;
use compact::Compact;
pub use entry::Entry;
use flat::Flat;
pub(crate) use flat::GroupLayout;
pub(crate) use hash::{hash_phrase, scale_hash};
pub(crate) use index::{GivenPhrases, PairIndex, renumbered};
pub(crate) use interpolate::check_weight;
pub(crate) use pool::Pool;

/// Phrase pairs with their word links and named groups of scores.
///
/// A [compact](Self::compacted) table answers its sizes and [`PhraseTable`] in place. For anything
/// else, such as its [entries](Self::entries), it is first unpacked into memory, once.
#[derive(Clone, Debug)]
pub struct Table(Storage);

#[derive(Clone, Debug)]
#[allow(
    clippy::large_enum_variant,
    reason = "there is one for each table, and a box would slow each look-up"
)]
enum Storage {
    Exact(Flat),
    Compact(Compact),
}

impl Table {
    /// The group of p(f|e), lex(f|e), p(e|f) and lex(e|f), where f is the source and e the target.
    pub const TRANSLATION: &str = "translation";

    /// The group of count(e), count(f) and count(f, e).
    pub const COUNTS: &str = "counts";

    fn exact(flat: Flat) -> Self {
        Self(Storage::Exact(flat))
    }

    #[inline]
    fn flat(&self) -> &Flat {
        match &self.0 {
            Storage::Exact(flat) => flat,
            Storage::Compact(compact) => compact.unpacked(),
        }
    }

    /// Whether it is bit-packed, with quantised scores.
    #[must_use]
    pub fn is_compact(&self) -> bool {
        matches!(self.0, Storage::Compact(_))
    }

    /// The number of phrase pairs.
    #[must_use]
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Exact(flat) => flat.pairs.len(),
            Storage::Compact(compact) => compact.layout.pairs,
        }
    }

    /// Whether there are no pairs.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of distinct source phrases.
    #[must_use]
    pub fn source_count(&self) -> usize {
        match &self.0 {
            Storage::Exact(flat) => flat.source_count(),
            Storage::Compact(compact) => compact.layout.sources,
        }
    }

    /// The number of words in the source text that it was extracted from. For a table that was
    /// read from text, it is the number in its source phrases.
    #[must_use]
    pub fn corpus_words(&self) -> usize {
        match &self.0 {
            Storage::Exact(flat) => flat.corpus_words.unwrap_or(flat.source.words.len()),
            Storage::Compact(compact) => compact.layout.corpus_words,
        }
    }

    /// The same table with each word respelled, or `None` if two words would get the same spelling.
    pub fn respelled(&self, respell: impl Fn(&str) -> String) -> Option<Self> {
        let mut flat = self.flat().clone();
        for side in [&mut flat.source, &mut flat.target] {
            side.vocabulary = side.vocabulary.respelled(&respell)?;
        }
        Some(Self::exact(flat))
    }

    /// All pairs, those of one source phrase together.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        (0..self.source_count()).flat_map(|source| self.entries_at(source))
    }

    /// The pairs of one source phrase.
    pub fn entries_of(&self, source: &[WordId]) -> impl Iterator<Item = Entry<'_>> + use<'_> {
        self.find(source).into_iter().flat_map(|source| self.entries_at(source))
    }

    /// The pairs of one source phrase, from the highest p(e|f) down.
    #[must_use]
    pub fn ranked_entries_of(&self, source: &[WordId]) -> Vec<Entry<'_>> {
        self.find(source).map(|source| self.ranked_entries_at(source)).unwrap_or_default()
    }

    pub(crate) fn ranked_entries_at(&self, source: usize) -> Vec<Entry<'_>> {
        let mut entries = Vec::from_iter(self.entries_at(source));
        entries.sort_by(|a, b| b.probabilities()[1].total_cmp(&a.probabilities()[1]));
        entries
    }

    pub(crate) fn require(&self, name: &str) -> Result<(), Error> {
        self.columns(name).map(drop).ok_or_else(|| Error::NoSuchScores { name: name.to_owned() })
    }

    fn groups(&self) -> Vec<&GroupLayout> {
        match &self.0 {
            Storage::Exact(flat) => flat.groups.iter().map(|group| &group.layout).collect(),
            Storage::Compact(compact) => compact.layout.groups.iter().collect(),
        }
    }

    /// The number of columns, in all groups.
    pub(crate) fn width(&self) -> usize {
        self.groups().iter().map(|group| group.width).sum()
    }

    pub(crate) fn translation_width(&self) -> usize {
        self.groups().first().map_or(0, |group| group.width)
    }

    pub(crate) fn source_text(&self) -> &[WordId] {
        &self.flat().source.words
    }

    pub(crate) fn source_phrase(&self, source: usize) -> &[WordId] {
        self.flat().source_phrase(source)
    }

    pub(crate) fn entries_at(&self, source: usize) -> impl Iterator<Item = Entry<'_>> {
        self.flat().entries_at(source)
    }

    pub(crate) fn find(&self, phrase: &[WordId]) -> Option<usize> {
        self.flat().find(phrase)
    }
}

impl PhraseTable for Table {
    fn source_vocabulary(&self) -> &Vocabulary {
        match &self.0 {
            Storage::Exact(flat) => &flat.source.vocabulary,
            Storage::Compact(compact) => &compact.vocabularies[0],
        }
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        match &self.0 {
            Storage::Exact(flat) => &flat.target.vocabulary,
            Storage::Compact(compact) => &compact.vocabularies[1],
        }
    }

    fn max_source_length(&self) -> usize {
        match &self.0 {
            Storage::Exact(flat) => flat.max_source_length,
            Storage::Compact(compact) => compact.layout.max_source_length,
        }
    }

    fn columns(&self, name: &str) -> Option<Range<usize>> {
        let groups = self.groups();
        let index = groups.iter().position(|group| group.name == name)?;
        let start = groups[..index].iter().map(|group| group.width).sum();
        Some(start..start + groups[index].width)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        if let Storage::Compact(compact) = &self.0 {
            return compact.translations(source);
        }
        let convert = |entry: Entry<'_>| {
            PhrasePair::new(entry.target(), entry.all_scores().map(floored_ln), entry.links())
        };
        self.entries_of(source).map(convert).collect()
    }
}
