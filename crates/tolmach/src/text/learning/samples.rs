//! The lines that spacing, numbers and accelerators are learned from.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Merge, Monitor, Sample};
use tolmach_corpus::{Lines, ParallelCorpus};
use tolmach_io::reduce::{Shards, Step};

use crate::Error;

/// The most lines to learn spacing from, and the most to learn numbers from.
const SAMPLE: usize = 20_000;

/// The most lines in which to look for a word that seems to have an accelerator.
const WORD_SAMPLE: usize = 100_000;

/// Of one side.
#[derive(Serialize, Deserialize)]
pub(super) struct Samples {
    /// In lower case.
    pub(super) words: BTreeSet<String>,
    /// Evenly spread.
    pub(super) lines: Sample<String>,
    /// The first lines that have a digit, each with its translation.
    pub(super) numbered: Sample<[String; 2]>,
}

impl Merge for Samples {
    fn merge(&mut self, other: Self) {
        self.words.extend(other.words);
        self.lines.merge(other.lines);
        self.numbered.merge(other.numbered);
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct CountPairs;

impl Step for CountPairs {
    type Input = ParallelCorpus;
    type Output = usize;
    type Error = Error;

    fn run(&self, _: usize, corpus: Arc<ParallelCorpus>, _: &Monitor) -> Result<usize, Error> {
        Ok(corpus.len())
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct SampleLines {
    /// In the whole corpus.
    pub(super) pairs: usize,
}

impl Step for SampleLines {
    type Input = ParallelCorpus;
    type Output = [Samples; 2];
    type Error = Error;

    fn run(
        &self,
        key: usize,
        corpus: Arc<ParallelCorpus>,
        _: &Monitor,
    ) -> Result<[Samples; 2], Error> {
        let sample = |own: &Lines, other: &Lines| {
            let (mut lines, mut numbered) = (Sample::new(SAMPLE), Sample::new(SAMPLE));
            spread(own, key, self.pairs, SAMPLE)
                .for_each(|(at, line)| lines.offer(at as u64, || line.to_owned()));
            let pairs = (key as u64..).zip(own.iter().zip(other.iter()));
            for (at, pair) in
                pairs.filter(|(_, pair)| pair.0.contains(char::is_numeric)).take(SAMPLE)
            {
                numbered.offer(at, || [pair.0, pair.1].map(String::from));
            }
            Samples { words: sampled_words(own, key, self.pairs), lines, numbered }
        };
        let (source, target) = (corpus.source(), corpus.target());
        Ok(rayon::join(|| sample(source, target), || sample(target, source)).into())
    }
}

/// As [`Samples::words`], for text that has no translation.
pub(super) fn words_sampled_from(text: &Shards<Lines>) -> Result<BTreeSet<String>, Error> {
    let (mut total, mut words) = (0, BTreeSet::new());
    text.clone().for_each(|_, lines| {
        total += lines.len();
        Ok::<(), Error>(())
    })?;
    text.clone().for_each(|first, lines| {
        words.extend(sampled_words(&lines, first, total));
        Ok::<(), Error>(())
    })?;
    Ok(words)
}

/// `lines` start at the line `first` of a text of so many.
fn sampled_words(lines: &Lines, first: usize, total: usize) -> BTreeSet<String> {
    let pieces = spread(lines, first, total, WORD_SAMPLE)
        .flat_map(|(_, line)| line.split([' ', ',', '.', ':']));
    HashSet::<&str>::from_iter(pieces).into_iter().map(str::to_lowercase).collect()
}

/// Those of `lines` that are among up to `most` lines of the whole text, evenly spread.
fn spread(
    lines: &Lines,
    first: usize,
    total: usize,
    most: usize,
) -> impl Iterator<Item = (usize, &str)> {
    (first..).zip(lines.iter()).filter(move |(at, _)| at.is_multiple_of(total / most + 1))
}
