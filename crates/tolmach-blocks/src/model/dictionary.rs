//! The S or the T dictionary: one language's blocks, and the runs of words that it prohibits.

use std::hash::BuildHasher;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use foldhash::fast::FixedState;
use hashbrown::HashTable;
use tolmach_core::{Vocabulary, WordId};
use tolmach_io::Array;

/// One language's blocks, and the runs of words that it prohibits.
#[derive(Debug)]
pub struct Dictionary {
    pub(crate) vocabulary: Vocabulary,
    /// The entries end to end: every word in order of id, longer blocks, and prohibited runs.
    pub(super) words: Array<WordId>,
    pub(super) records: Array<Record>,
    pub(super) block_count: usize,
    /// By word: the logs of its global and its local adhesion factor.
    pub(crate) adhesion: Array<[f32; 2]>,
    pub(crate) longest: usize,
    index: HashTable<u32>,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Record {
    pub(crate) start: u32,
    pub(crate) length: u32,
    /// ln(1 + ρ), where ρ is the relative correlation of its last word with the rest.
    pub(crate) bond: f32,
}

/// What a dictionary says of a word after some others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bond {
    /// ln(1 + ρ), and the number of words that it was measured against; both 0 if it is not known.
    Allowed(f32, usize),
    Prohibited,
}

impl Dictionary {
    pub(crate) fn new(
        vocabulary: Vocabulary,
        (words, records): (Array<WordId>, Array<Record>),
        block_count: usize,
        adhesion: Array<[f32; 2]>,
    ) -> Self {
        let longest = records.iter().map(|record| record.length as usize).max().unwrap_or(0);
        let mut dictionary = Self {
            vocabulary,
            words,
            records,
            block_count,
            adhesion,
            longest,
            index: HashTable::new(),
        };
        let mut index = HashTable::with_capacity(dictionary.records.len());
        let hash_of = |&entry: &u32| hash(dictionary.entry(entry));
        for entry in 0..dictionary.records.len() as u32 {
            index.insert_unique(hash_of(&entry), entry, hash_of);
        }
        dictionary.index = index;
        dictionary
    }

    /// The ids of its words.
    #[must_use]
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// Every word, and then the longer blocks.
    #[must_use]
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = &[WordId]> {
        (0..self.block_count as u32).map(|entry| self.entry(entry))
    }

    /// The word sequences whose last word almost never follows the rest.
    #[must_use]
    pub fn prohibited(&self) -> impl ExactSizeIterator<Item = &[WordId]> {
        (self.block_count as u32..self.records.len() as u32).map(|entry| self.entry(entry))
    }

    /// The relative correlation of a run's last word with the rest, if it is a block or prohibited.
    #[must_use]
    pub fn correlation(&self, run: &[WordId]) -> Option<f32> {
        Some(self.records[self.find(run)? as usize].bond.exp_m1())
    }

    pub(crate) fn entry(&self, entry: u32) -> &[WordId] {
        let Some(&Record { start, length, .. }) = self.records.get(entry as usize) else {
            return &[];
        };
        self.words.get(start as usize..start as usize + length as usize).unwrap_or_default()
    }

    pub(crate) fn block(&self, words: &[WordId]) -> Option<u32> {
        self.find(words).filter(|&entry| (entry as usize) < self.block_count)
    }

    /// Of the last of `words`, by the longest entry that ends with it.
    pub(crate) fn bond(&self, words: &[WordId]) -> Bond {
        let mut endings = (2..=words.len().min(self.longest)).rev();
        let found =
            endings.find_map(|length| Some((self.find(&words[words.len() - length..])?, length)));
        match found {
            None => Bond::Allowed(0.0, 0),
            Some((entry, _)) if entry as usize >= self.block_count => Bond::Prohibited,
            Some((entry, length)) => Bond::Allowed(self.records[entry as usize].bond, length - 1),
        }
    }

    /// Whether any part of `run` is prohibited.
    pub(crate) fn prohibits_any(&self, run: &[WordId]) -> bool {
        let is_prohibited = |part: &[WordId]| {
            self.find(part).is_some_and(|entry| entry as usize >= self.block_count)
        };
        (2..=run.len()).any(|length| run.windows(length).any(is_prohibited))
    }

    /// ln(1 + ρ) of the best correlated two runs that meet at `seam` and form a block, or else 0.
    pub(crate) fn strongest_across(&self, words: &[WordId], seam: usize) -> f32 {
        let ends = |start: usize| {
            (seam + 1..=words.len().min(start + self.longest)).map(move |end| start..end)
        };
        let blocks =
            (0..seam).flat_map(ends).filter(|run| self.block(&words[run.clone()]).is_some());
        let correlation = |run: Range<usize>| {
            self.cohesion(&words[run.clone()])
                - self.cohesion(&words[run.start..seam])
                - self.cohesion(&words[seam..run.end])
        };
        blocks.map(correlation).reduce(f32::max).unwrap_or(0.0)
    }

    /// The log of a run's probability over the product of its words'. A part that is not a block
    /// counts as independent.
    fn cohesion(&self, run: &[WordId]) -> f32 {
        let prefixes = (2..=run.len()).filter_map(|end| self.block(&run[..end]));
        prefixes.map(|entry| self.records[entry as usize].bond).sum()
    }

    fn find(&self, words: &[WordId]) -> Option<u32> {
        self.index.find(hash(words), |&entry| self.entry(entry) == words).copied()
    }
}

fn hash(words: &[WordId]) -> u64 {
    FixedState::default().hash_one(bytemuck::cast_slice::<WordId, u8>(words))
}
