//! A phrase table that goes on learning after it has been trained.
//!
//! The trained table stays as it is. New pairs are kept as a linked corpus, and each sentence takes
//! its phrases from the latest of them, as a sampling suffix array does (Germann, 2015). The counts
//! of the two are then added, with more weight for the new pairs and most for the newest.

mod corpus;
mod counts;
mod pair;
mod sample;
mod scores;

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, PoisonError, RwLock, RwLockWriteGuard};

use tolmach_core::{
    Alignment, Link, PhrasePair, PhraseStatistic, PhraseTable, Span, Vocabulary, WordId,
};

use crate::{Entry, Error, Table};
use corpus::LearnedCorpus;
pub use counts::CorpusCounts;
use counts::Counted;
use pair::{LONGEST_PHRASE, Pair};
use sample::{Places, Sample};

/// The learned pairs together count as much as the training corpus, but each of them as at least one
/// training pair and at most this many.
const HEAVIEST: f32 = 10.0;

/// A phrase keeps its usual translations if a sample would weigh less than this share of its count.
const LEAST_INFLUENCE: f32 = 0.1;

/// In aligning a new pair, the aligner's own probabilities count as this many links of a word.
const ALIGNER_LINKS: f32 = 5.0;

/// A trained table, and the sentence pairs that it has learned since. Threads can learn and
/// translate with one at the same time.
///
/// What it has learned comes from [`PhraseTable::revised_translations`].
pub struct UpdatableTable {
    trained: Arc<dyn PhraseTable>,
    counts: CorpusCounts,
    corpus_words: usize,
    statistics: Vec<Arc<dyn PhraseStatistic>>,
    /// Those of each statistic.
    columns: Vec<Range<usize>>,
    count_column: usize,
    width: usize,
    learned: RwLock<LearnedCorpus>,
}

/// A pair that an [`UpdatableTable`] has learned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PairId(u32);

/// The table while no thread can change it.
struct View<'a> {
    table: &'a UpdatableTable,
    corpus: &'a LearnedCorpus,
    /// How many pairs of the training corpus each learned pair is worth, at the least.
    weight: f32,
}

impl UpdatableTable {
    /// The most words on a side of a pair that it learns.
    pub const LONGEST_SENTENCE: usize = u8::MAX as usize;

    /// `trained` is `table`, or a wrapper around it such as a [`GuessingTable`](crate::GuessingTable).
    /// `statistics` must have each statistic that `table` was extracted with, other than
    /// [`PairCounts`](crate::PairCounts), and may have more.
    ///
    /// # Errors
    /// [`Error::NoSuchScores`] if `table` lacks the column of `PairCounts`; [`Error::Settings`] if it
    /// has other columns than those and the four usual scores.
    pub fn new(
        table: &Table,
        trained: Arc<dyn PhraseTable>,
        counts: CorpusCounts,
        statistics: &[Arc<dyn PhraseStatistic>],
    ) -> Result<Self, Error> {
        table.require(Entry::COUNT_COLUMN)?;
        let in_table = |statistic: &Arc<dyn PhraseStatistic>| {
            let columns = table.columns(statistic.name());
            Some((Arc::clone(statistic), columns.filter(|own| own.len() == statistic.events())?))
        };
        let (statistics, columns): (Vec<_>, Vec<_>) =
            statistics.iter().filter_map(in_table).unzip();
        let events: usize = columns.iter().map(Range::len).sum();
        let count = table.columns(Entry::COUNT_COLUMN).unwrap_or_default();
        if table.columns(Table::TRANSLATION) != Some(0..4)
            || count.len() != 1
            || table.width() != 5 + events
            || events > u16::BITS as usize
        {
            return Err(Error::Settings(
                "the phrase table has scores that cannot be updated".into(),
            ));
        }
        Ok(Self {
            trained,
            counts,
            corpus_words: table.corpus_words(),
            statistics,
            columns,
            count_column: count.start,
            width: table.width(),
            learned: RwLock::default(),
        })
    }

    /// The counts of its training corpus.
    #[must_use]
    pub fn corpus_counts(&self) -> &CorpusCounts {
        &self.counts
    }

    /// Learns a pair of sentences from their tokens and links.
    ///
    /// # Errors
    /// [`Error::Settings`] if a sentence is [too long](Self::LONGEST_SENTENCE), or a link lies outside it.
    pub fn learn(&self, tokens: [&[&str]; 2], links: Alignment) -> Result<PairId, Error> {
        if tokens.iter().any(|side| side.len() > Self::LONGEST_SENTENCE) {
            let most = Self::LONGEST_SENTENCE;
            return Err(Error::Settings(format!(
                "a sentence to learn may have up to {most} words"
            )));
        }
        let fit = links.check(tokens[0].len(), tokens[1].len());
        fit.map_err(|problem| Error::Settings(problem.to_string()))?;
        let mut corpus = self.write();
        let words = [0, 1].map(|side| {
            let known = self.vocabulary(side);
            let mut new =
                |token| WordId(known.len() as u32 + corpus.new_words[side].insert(token).0);
            tokens[side].iter().map(|token| known.id(token).unwrap_or_else(|| new(token))).collect()
        });
        Ok(PairId(corpus.add(Pair::new(words, links))))
    }

    /// Forgets a pair, if it still has it.
    pub fn forget(&self, pair: PairId) {
        self.write().remove(pair.0);
    }

    /// Gives `read` the tokens and the links of a pair, unless it has been forgotten.
    pub fn with_pair<T>(
        &self,
        pair: PairId,
        read: impl FnOnce([&[&str]; 2], &Alignment) -> T,
    ) -> Option<T> {
        self.with_view(|view| {
            let pair = view.corpus.pair(pair.0)?;
            let [source, target] = [0, 1].map(|side| {
                Vec::from_iter(pair.words()[side].iter().map(|&word| view.word(side, word)))
            });
            Some(read([&source, &target], &pair.links))
        })
    }

    /// Whether a learned pair has this source word.
    #[must_use]
    pub fn has_learned(&self, word: &str) -> bool {
        self.with_view(|view| !view.corpus.places(&[view.id(0, word)]).is_empty())
    }

    /// For aligning a new pair: a function that takes a link and an aligner's t(target | source) and
    /// t(source | target) for it, and gives those with the links of the learned pairs counted in.
    pub fn word_probabilities(
        &self,
        tokens: [&[&str]; 2],
    ) -> impl Fn(Link, [f32; 2]) -> [f32; 2] + use<> {
        let (width, (totals, links)) =
            (tokens[1].len(), self.with_view(|view| view.link_counts(tokens)));
        move |link, probabilities| {
            let (at, count) =
                ([link.source(), link.target()], links[link.source() * width + link.target()]);
            [0, 1].map(|side| {
                (ALIGNER_LINKS * probabilities[side] + count)
                    / (ALIGNER_LINKS + totals[side][at[side]])
            })
        }
    }

    fn vocabulary(&self, side: usize) -> &Vocabulary {
        if side == 0 { self.source_vocabulary() } else { self.target_vocabulary() }
    }

    fn write(&self) -> RwLockWriteGuard<'_, LearnedCorpus> {
        self.learned.write().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_view<T>(&self, read: impl FnOnce(&View<'_>) -> T) -> T {
        let corpus = &*self.learned.read().unwrap_or_else(PoisonError::into_inner);
        let weight = self.corpus_words as f32 / corpus.source_words.max(1) as f32;
        read(&View { table: self, corpus, weight: weight.clamp(1.0, HEAVIEST) })
    }
}

impl View<'_> {
    /// Among the learned pairs: by side, the links of each token; and those between each source and
    /// target token, row by row.
    fn link_counts(&self, tokens: [&[&str]; 2]) -> ([Vec<f32>; 2], Vec<f32>) {
        let words = [0, 1]
            .map(|side| Vec::from_iter(tokens[side].iter().map(|token| self.id(side, token))));
        let count = |counted: Counted<'_>| self.corpus.count(counted.key());
        let totals = [0, 1].map(|side| {
            words[side].iter().map(|&word| count(Counted::Links(side, word))).collect()
        });
        let cells = words[0]
            .iter()
            .flat_map(|&source| words[1].iter().map(move |&target| [source, target]));
        (totals, cells.map(|link| count(Counted::Link(link))).collect())
    }

    /// A word that it has never seen gets an id that nothing has.
    fn id(&self, side: usize, token: &str) -> WordId {
        let (known, new) = (self.table.vocabulary(side), &self.corpus.new_words[side]);
        let new_id = || new.id(token).map_or(new.len(), WordId::index);
        known.id(token).unwrap_or_else(|| WordId((known.len() + new_id()) as u32))
    }

    fn word(&self, side: usize, id: WordId) -> &str {
        let known = self.table.vocabulary(side);
        match id.0.checked_sub(known.len() as u32) {
            Some(new) => self.corpus.new_words[side].word(WordId(new)),
            None => known.word(id),
        }
        .unwrap_or_default()
    }
}

impl PhraseTable for UpdatableTable {
    fn source_vocabulary(&self) -> &Vocabulary {
        self.trained.source_vocabulary()
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        self.trained.target_vocabulary()
    }

    fn max_source_length(&self) -> usize {
        self.trained.max_source_length()
    }

    fn columns(&self, name: &str) -> Option<Range<usize>> {
        self.trained.columns(name)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        self.trained.translations(source)
    }

    fn guesses(&self, token: &str) -> Vec<PhrasePair> {
        self.trained.guesses(token)
    }

    fn revised_translations(
        &self,
        tokens: &[&str],
        best: &dyn Fn(Span) -> Vec<PhrasePair>,
    ) -> Vec<(Span, Vec<PhrasePair>)> {
        self.with_view(|view| {
            let (mut revised, mut places, mut sample) =
                (Vec::new(), Places::default(), Sample::default());
            if view.corpus.numbers.is_empty() {
                return revised;
            }
            let words = Vec::from_iter(tokens.iter().map(|token| view.id(0, token)));
            for start in 0..words.len() {
                for end in (start + 1..=words.len()).take(LONGEST_PHRASE) {
                    let span = Span::new(start, end);
                    view.find(&words[span.range()], &mut places);
                    if places.count == 0 {
                        break;
                    }
                    let trained = best(span);
                    if view.expected_weight(&places) < LEAST_INFLUENCE * view.source_count(&trained)
                    {
                        continue;
                    }
                    view.sample(&places, span.len(), &mut sample);
                    if !sample.found.is_empty() {
                        revised.push((span, view.merged(trained, &sample)));
                    }
                }
            }
            revised
        })
    }
}

impl fmt::Debug for UpdatableTable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = self.with_view(|view| view.corpus.numbers.len());
        out.debug_struct("UpdatableTable").field("learned_pairs", &pairs).finish_non_exhaustive()
    }
}
