//! Choosing the translation of each source. Pairs are shuffled by the hash of their source.

use std::cmp::Reverse;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Merge, Monitor, Text, WordCounts, is_unspaced, packed};
use tolmach_corpus::ParallelCorpus;
use tolmach_io::bits::WIDEST_FIELD;
use tolmach_io::reduce::{Merged, Step};

use super::keys::{core, hash};
use crate::Error;

/// Sources in order of hash, each with how often it was seen and the words of its translation.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Entries {
    #[serde(with = "packed")]
    pub(super) hashes: Vec<u64>,
    #[serde(with = "packed")]
    pub(super) counts: Vec<u32>,
    pub(super) translations: Text,
}

impl Entries {
    pub(super) fn push(&mut self, hash: u64, count: u32, translation: &str) {
        self.hashes.push(hash);
        self.counts.push(count);
        self.translations.push(words_of(translation));
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Sighting {
    hash: u64,
    translation: String,
    /// Otherwise it is the core of another source.
    is_exact: bool,
    pair: usize,
}

/// Their order does not matter.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Sightings(Vec<Sighting>);

impl Merge for Sightings {
    fn merge(&mut self, other: Self) {
        self.0.extend(other.0);
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct ListSightings {
    pub(super) parts: usize,
}

impl Step for ListSightings {
    type Input = ParallelCorpus;
    type Output = Vec<Sightings>;
    type Error = Error;

    fn run(
        &self,
        key: usize,
        corpus: Arc<ParallelCorpus>,
        _: &Monitor,
    ) -> Result<Self::Output, Error> {
        let mut parts = Vec::from_iter((0..self.parts).map(|_| Sightings::default()));
        let has_text = |(_, pair): &(usize, (&str, &str))| {
            !pair.0.trim().is_empty() && !pair.1.trim().is_empty()
        };
        for (index, plain) in corpus.pairs().enumerate().filter(has_text) {
            let written = corpus.written_form(index).unwrap_or(plain);
            let trimmed =
                [written, plain].map(|pair| (&pair.0[core(pair.0)], &pair.1[core(pair.1)]));
            let mut forms = vec![written, trimmed[0], trimmed[1]];
            forms.dedup_by_key(|form| form.0);
            for (rank, (source, target)) in forms.into_iter().enumerate() {
                let (hash, translation) = (hash(source), target.to_owned());
                let part = ((u128::from(hash) * self.parts as u128) >> WIDEST_FIELD) as usize;
                parts[part].0.push(Sighting {
                    hash,
                    translation,
                    is_exact: rank == 0,
                    pair: key + index,
                });
            }
        }
        Ok(parts)
    }
}

/// Keeps each source's most frequent translation, and of those the latest.
#[derive(Serialize, Deserialize)]
pub(super) struct ChooseTranslations;

impl Step for ChooseTranslations {
    type Input = Merged<Sightings>;
    type Output = Entries;
    type Error = Error;

    fn run(&self, _: usize, part: Arc<Self::Input>, monitor: &Monitor) -> Result<Entries, Error> {
        monitor.check()?;
        let (mut entries, mut all) = (Entries::default(), Vec::from_iter(&part.0.0));
        all.sort_unstable_by_key(|own| (own.hash, &own.translation));
        for of_source in all.chunk_by(|a, b| a.hash == b.hash) {
            let best =
                of_source.chunk_by(|a, b| a.translation == b.translation).min_by_key(|alike| {
                    let exact = alike.iter().filter(|own| own.is_exact).count();
                    Reverse((exact, alike.len(), alike.iter().map(|own| own.pair).max()))
                });
            let count = |alike: &[_]| u32::try_from(alike.len()).unwrap_or(u32::MAX);
            best.inspect(|best| entries.push(best[0].hash, count(best), &best[0].translation));
        }
        Ok(entries)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct CountWords;

impl Step for CountWords {
    type Input = Entries;
    type Output = WordCounts;
    type Error = Error;

    fn run(&self, key: usize, entries: Arc<Entries>, _: &Monitor) -> Result<WordCounts, Error> {
        Ok(WordCounts::of(key, &entries.translations))
    }
}

/// Runs of letters and single other characters, which make up `text`.
fn words_of(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let word = text.strip_prefix(' ').unwrap_or(text);
        let mut rest = word
            .trim_start_matches(|letter: char| letter.is_alphanumeric() && !is_unspaced(letter));
        if rest.len() == word.len() {
            rest = &word[word.chars().next().map_or(0, char::len_utf8)..];
        }
        let word;
        (word, text) = text.split_at(text.len() - rest.len());
        (!word.is_empty()).then_some(word)
    })
}
