//! The three passes over the linked corpus: for its words, its links and its phrase pairs.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{CountMatrix, LinkedBitext, Monitor, Vocabulary, WordCounts};
use tolmach_io::reduce::Step;

use super::counter::PhraseCounter;
use super::counts::PhraseCounts;
use super::lexical::count_links;
use crate::Error;

/// A number for each shard's key.
type ByShard = BTreeMap<usize, usize>;

/// By side: the words, and how many each shard has. Also gives the number of pairs.
#[derive(Serialize, Deserialize)]
pub(super) struct CountWords;

impl Step for CountWords {
    type Input = LinkedBitext;
    type Output = ([(WordCounts, ByShard); 2], usize);
    type Error = Error;

    fn run(
        &self,
        key: usize,
        shard: Arc<LinkedBitext>,
        _: &Monitor,
    ) -> Result<Self::Output, Error> {
        let sides = shard.bitext().sides();
        Ok((
            sides.map(|text| (WordCounts::of(key, text), [(key, text.words().len())].into())),
            shard.links().len(),
        ))
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct CountLinks<'a>(pub(super) [Cow<'a, Vocabulary>; 2]);

impl Step for CountLinks<'_> {
    type Input = LinkedBitext;
    type Output = CountMatrix;
    type Error = Error;

    fn run(
        &self,
        _: usize,
        shard: Arc<LinkedBitext>,
        monitor: &Monitor,
    ) -> Result<CountMatrix, Error> {
        monitor.check()?;
        Ok(count_links(&shard, self.0.each_ref().map(|own| &**own)))
    }
}

/// Deals the pairs by target phrase.
#[derive(Serialize, Deserialize)]
pub(super) struct CountPhrases<'a> {
    pub(super) counter: PhraseCounter<'a>,
    /// By side.
    pub(super) words_before: [ByShard; 2],
    pub(super) parts: usize,
}

impl Step for CountPhrases<'_> {
    type Input = LinkedBitext;
    type Output = Vec<PhraseCounts>;
    type Error = Error;

    fn run(
        &self,
        key: usize,
        shard: Arc<LinkedBitext>,
        monitor: &Monitor,
    ) -> Result<Self::Output, Error> {
        let before = self.words_before.each_ref().map(|side| side.get(&key).copied().unwrap_or(0));
        let buckets = self.counter.deal(&shard, before, self.parts, monitor)?;
        Ok(buckets.split(self.parts).into_iter().map(PhraseCounts).collect())
    }
}
