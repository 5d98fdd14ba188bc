//! The pairs that one aligner learns from, in the form that each round reads.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::{Alignment, Bitext, LengthFilter, Monitor, WordId, packed};
use tolmach_io::reduce::{Step, pair_hashes};

use crate::Error;
use crate::boost::Boost;
use crate::lexicon::{Cells, SentencePair, Stems};
use crate::spelling::Spellings;

/// How many times likelier a link is in training if the user gave it.
const GIVEN_LINK: f32 = 10_000.0;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct StemmedPairs {
    /// Each source and then its target.
    #[serde(with = "packed")]
    words: Vec<WordId>,
    #[serde(with = "packed")]
    lengths: Vec<[u32; 2]>,
    #[serde(with = "packed")]
    boosts: Vec<Boost>,
    #[serde(with = "packed")]
    boost_ends: Vec<usize>,
    /// By pair, 1 if small position models count it.
    #[serde(with = "packed")]
    sampled: Vec<u8>,
    /// Kept between rounds, with the number of stem pairs in the lexicon that they are for.
    #[serde(skip)]
    pub(super) cells: Mutex<Option<(usize, Cells)>>,
}

impl StemmedPairs {
    pub(super) fn push(&mut self, pair: SentencePair<'_>, boosts: &[Boost], is_sampled: bool) {
        pair.iter().for_each(|side| self.words.extend_from_slice(side));
        self.lengths.push(pair.map(|side| side.len() as u32));
        self.boosts.extend_from_slice(boosts);
        self.boost_ends.push(self.boosts.len());
        self.sampled.push(is_sampled.into());
    }

    pub(super) fn sentences(&self) -> Vec<SentencePair<'_>> {
        let mut rest = &self.words[..];
        let mut take = |length: u32| rest.split_off(..length as usize).unwrap_or_default();
        self.lengths.iter().map(|lengths| lengths.map(&mut take)).collect()
    }

    pub(super) fn boosts(&self, pair: usize) -> &[Boost] {
        let start = pair.checked_sub(1).map_or(0, |previous| self.boost_ends[previous]);
        &self.boosts[start..self.boost_ends[pair]]
    }

    pub(super) fn is_sampled(&self, pair: usize) -> bool {
        self.sampled[pair] == 1
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct StemPairs<'a> {
    pub(super) stems: Cow<'a, Stems>,
    pub(super) filter: LengthFilter,
    pub(super) cognate_boost: f32,
    /// For the first pairs of the corpus.
    pub(super) given_links: Cow<'a, [Alignment]>,
    /// One kept pair in this many is sampled.
    pub(super) sample_step: usize,
    /// By shard, the number of kept pairs before it. Without this, pairs are sampled by their hashes.
    pub(super) kept_before: Option<BTreeMap<usize, usize>>,
}

impl StemPairs<'_> {
    pub(super) fn stem(&self, key: usize, bitext: &Bitext) -> Result<StemmedPairs, Error> {
        let given = self.given_links.get(key..).unwrap_or_default();
        bitext
            .check_links_from(key, given)
            .map_err(|problem| Error::Settings(problem.to_string()))?;
        let (kept, stemmed) = (self.filter.apply(bitext).kept, self.stems.apply(bitext));
        let spellings = (self.cognate_boost > 0.0).then(|| Spellings::new(bitext));
        let boosts = |&pair: &usize| {
            let mut boosts = spellings.as_ref().map_or_else(Vec::new, |spellings| {
                let [source, target] = spellings.of(bitext.pair(pair).into());
                Boost::of_cognates([&source, &target], self.cognate_boost)
            });
            let links = given.get(pair).into_iter().flat_map(|links| links.iter());
            boosts.extend(links.map(|&link| Boost::new(link, GIVEN_LINK)));
            boosts
        };
        let boosts: Vec<_> = kept.par_iter().map(boosts).collect();
        let before = self.kept_before.as_ref().and_then(|before| before.get(&key));
        let hashes = LazyCell::new(|| pair_hashes(bitext));
        let mut pairs = StemmedPairs::default();
        for (index, (&pair, boosts)) in kept.iter().zip(&boosts).enumerate() {
            let number = || before.map_or_else(|| hashes[pair], |before| (before + index) as u64);
            let is_sampled =
                self.sample_step == 1 || number().is_multiple_of(self.sample_step as u64);
            pairs.push(stemmed.pair(pair), boosts, is_sampled);
        }
        Ok(pairs)
    }
}

impl Step for StemPairs<'_> {
    type Input = Bitext;
    type Output = StemmedPairs;
    type Error = Error;

    fn run(
        &self,
        key: usize,
        bitext: Arc<Bitext>,
        monitor: &Monitor,
    ) -> Result<StemmedPairs, Error> {
        monitor.check()?;
        self.stem(key, &bitext)
    }
}
