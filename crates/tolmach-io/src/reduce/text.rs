//! The steps on tokenised text that several stages share.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Monitor, Text, Vocabulary, WordCounts, WordId, packed};

use super::remote::Steps;
use super::shards::Shards;
use super::step::Step;
use crate::Error;

/// Adds the steps of this crate.
pub fn add_steps(steps: &mut Steps) {
    steps.add_map::<TakeSide>();
    steps.add_reduce::<CountWords>();
    steps.add_map::<ReplaceWords<'_>>();
}

impl Shards<Bitext> {
    /// A copy of the source side for 0, and otherwise of the target side.
    ///
    /// # Errors
    /// If the disk or the cluster fails.
    pub fn side(&self, index: usize, monitor: &Monitor) -> Result<Shards<Text>, Error> {
        self.clone().map(&TakeSide(index.min(1)), monitor)
    }
}

impl Shards<Text> {
    /// The vocabulary of the whole text, with its counts.
    ///
    /// # Errors
    /// If the disk or the cluster fails.
    pub fn word_counts(&self, monitor: &Monitor) -> Result<WordCounts, Error> {
        self.clone().reduce(&CountWords, monitor)
    }

    /// The same text with each word rewritten. `rewrite` sees each distinct word once, with its count.
    ///
    /// # Errors
    /// If the disk or the cluster fails.
    pub fn map_words(
        self,
        rewrite: impl for<'a> Fn(&'a str, u64) -> Cow<'a, str>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let (words, mut replacements) = (self.word_counts(monitor)?, Vocabulary::default());
        let ids = words.iter().map(|(word, count)| replacements.insert(&rewrite(word, count)));
        let (ids, words) = (ids.collect(), Cow::Borrowed(words.vocabulary()));
        self.map(&ReplaceWords { words, ids, replacements }, monitor)
    }
}

#[derive(Serialize, Deserialize)]
struct TakeSide(usize);

impl Step for TakeSide {
    type Input = Bitext;
    type Output = Text;
    type Error = Error;

    fn run(&self, _: usize, bitext: Arc<Bitext>, _: &Monitor) -> Result<Text, Error> {
        Ok(bitext.sides()[self.0].clone())
    }
}

#[derive(Serialize, Deserialize)]
struct CountWords;

impl Step for CountWords {
    type Input = Text;
    type Output = WordCounts;
    type Error = Error;

    fn run(&self, key: usize, text: Arc<Text>, _: &Monitor) -> Result<WordCounts, Error> {
        Ok(WordCounts::of(key, &text))
    }
}

#[derive(Serialize, Deserialize)]
struct ReplaceWords<'a> {
    words: Cow<'a, Vocabulary>,
    /// For each of those, its id among the replacements.
    #[serde(with = "packed")]
    ids: Vec<WordId>,
    replacements: Vocabulary,
}

impl Step for ReplaceWords<'_> {
    type Input = Text;
    type Output = Text;
    type Error = Error;

    fn run(&self, _: usize, text: Arc<Text>, _: &Monitor) -> Result<Text, Error> {
        let replacement = |word| self.replacements.word(self.ids[self.words.id(word)?.index()]);
        Ok(text.map_words(|word| replacement(word).unwrap_or(word)))
    }
}
