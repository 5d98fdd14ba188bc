//! Cutting a corpus into shards that fit a memory budget.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use tolmach_core::{Bitext, LinkedBitext, Text};

use super::shards::Shards;
use super::store::Store;
use super::value::Value;
use crate::spill::HAS_FILES;
use crate::{Error, Spill};

/// A step needs up to about 200 bytes for each word of a shard, and gets a quarter of the budget.
const BUDGET_PER_WORD: usize = 800;

/// Smaller shards would save no memory worth having.
const FEWEST_WORDS: usize = 2000;

/// Shards that wait to be read stay in memory up to this share of the budget.
const WAITING_SHARE: usize = 16;

/// How large shards are, and where they wait. The default leaves a corpus whole, in memory.
#[derive(Clone, Debug)]
pub struct Sharding {
    words: usize,
    spill: Spill,
}

impl Default for Sharding {
    fn default() -> Self {
        Self::of_words(usize::MAX)
    }
}

impl Sharding {
    /// In text that is not yet tokenised, a word and its space are taken to have this many bytes.
    pub const BYTES_PER_WORD: usize = 5;

    /// Shards for a budget of so many bytes, if there is one. They wait in `folder`, or else in the
    /// system's temporary folder, in files that have no names.
    #[must_use]
    pub fn within(budget: Option<usize>, folder: Option<PathBuf>) -> Self {
        budget.filter(|_| HAS_FILES).map_or_else(Self::default, |budget| Self {
            words: FEWEST_WORDS.max(budget / BUDGET_PER_WORD),
            spill: Spill::past_in(budget / WAITING_SHARE, folder),
        })
    }

    /// Shards of about this many words on both sides together, which stay in memory.
    #[must_use]
    pub fn of_words(words: usize) -> Self {
        Self { words, spill: Spill::never() }
    }

    /// The number of words at which a shard is full.
    #[must_use]
    pub fn words(&self) -> usize {
        self.words
    }

    /// The room that waiting shards share.
    #[must_use]
    pub fn spill(&self) -> &Spill {
        &self.spill
    }

    /// Takes shards that are made one at a time.
    #[must_use]
    pub fn writer<T: Value + Default>(&self) -> ShardWriter<T> {
        ShardWriter { store: Store::new(&self.spill), first: None, sentences: 0 }
    }

    /// Cuts a corpus whose sentences have these `lengths`. `slice` copies a run of them.
    ///
    /// # Errors
    /// If the temporary file cannot be written.
    pub fn cut<T: Value + Default>(
        &self,
        lengths: impl IntoIterator<Item = usize>,
        slice: impl Fn(Range<usize>) -> T,
    ) -> Result<Shards<T>, Error> {
        let (mut writer, mut run, mut words) = (self.writer(), 0..0, 0);
        for length in lengths {
            (run.end, words) = (run.end + 1, words + length);
            if words >= self.words {
                writer.push(run.len(), slice(run.clone()))?;
                (run.start, words) = (run.end, 0);
            }
        }
        writer.push(run.len(), slice(run))?;
        Ok(writer.finish())
    }

    /// A copy of `text` in shards.
    ///
    /// # Errors
    /// As for [`cut`](Self::cut).
    pub fn text(&self, text: &Text) -> Result<Shards<Text>, Error> {
        self.cut(text.sentences().map(<[_]>::len), |sentences| text.select(sentences))
    }

    /// A copy of `bitext` in shards.
    ///
    /// # Errors
    /// As for [`cut`](Self::cut).
    pub fn bitext(&self, bitext: &Bitext) -> Result<Shards<Bitext>, Error> {
        if self.fits(bitext) {
            return Ok(Shards::whole(bitext.clone()));
        }
        self.cut(pair_lengths(bitext), |pairs| bitext.select(&Vec::from_iter(pairs)))
    }

    /// `linked` in shards.
    ///
    /// # Errors
    /// As for [`cut`](Self::cut).
    pub fn linked(&self, linked: Arc<LinkedBitext>) -> Result<Shards<LinkedBitext>, Error> {
        if self.fits(linked.bitext()) {
            return Ok(Shards::whole(linked));
        }
        self.cut(pair_lengths(linked.bitext()), |pairs| linked.slice(pairs))
    }

    fn fits(&self, bitext: &Bitext) -> bool {
        !HAS_FILES || bitext.source().words().len() + bitext.target().words().len() <= self.words
    }
}

fn pair_lengths(bitext: &Bitext) -> impl Iterator<Item = usize> {
    (0..bitext.len()).map(|pair| bitext.pair(pair)).map(|pair| pair.0.len() + pair.1.len())
}

/// Takes the shards of a corpus in order.
#[derive(Debug)]
pub struct ShardWriter<T> {
    store: Store,
    /// It is stored only once a second one comes.
    first: Option<T>,
    sentences: usize,
}

impl<T: Value + Default> ShardWriter<T> {
    /// Adds a shard that has so many sentences. One that has none is dropped.
    ///
    /// # Errors
    /// If the temporary file cannot be written.
    pub fn push(&mut self, sentences: usize, shard: T) -> Result<(), Error> {
        if self.sentences == 0 {
            self.first = Some(shard);
        } else if sentences > 0 && !HAS_FILES {
            return Err(Error::no_files());
        } else if sentences > 0 {
            self.first.take().into_iter().try_for_each(|first| self.store.push(0, &first))?;
            self.store.push(self.sentences, &shard)?;
        }
        self.sentences += sentences;
        Ok(())
    }

    /// The shards, which are [whole](Shards::whole) unless there are several.
    #[must_use]
    pub fn finish(self) -> Shards<T> {
        match self.store.count() {
            0 => Shards::whole(self.first.unwrap_or_default()),
            _ => Shards::stored(self.store),
        }
    }
}
