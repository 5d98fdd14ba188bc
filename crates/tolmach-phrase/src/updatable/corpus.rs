//! The learned pairs, with an index of their source phrases.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use smallvec::SmallVec;
use tolmach_core::{Vocabulary, WordId};

use super::counts::{LONGEST_COUNTED, for_each_link_key, target_keys};
use super::pair::Pair;
use crate::table::hash_phrase;

/// A longer source phrase is found among the places of its first words.
pub(super) const LONGEST_INDEXED: usize = 3;

/// Where a source phrase starts: a pair's number, and a position in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) pair: u32,
    pub(super) start: u32,
}

#[derive(Default)]
pub(super) struct LearnedCorpus {
    /// By side, the words that the table lacks. Their ids follow the table's.
    pub(super) new_words: [Vocabulary; 2],
    /// By number, unless it has been forgotten.
    pairs: Vec<Option<Box<Pair>>>,
    /// The numbers of the others, from the oldest.
    pub(super) numbers: Vec<u32>,
    pub(super) source_words: usize,
    /// By the hash of a source phrase, from the oldest.
    places: HashMap<u64, SmallVec<[Place; 2]>>,
    /// By the key of what is counted.
    counts: HashMap<u64, u32>,
}

impl LearnedCorpus {
    /// Gives the pair's number.
    pub(super) fn add(&mut self, pair: Pair) -> u32 {
        let number = self.pairs.len() as u32;
        for (hash, place) in places(&pair, number) {
            self.places.entry(hash).or_default().push(place);
        }
        for_each_key(&pair, |key| *self.counts.entry(key).or_default() += 1);
        self.source_words += pair.words()[0].len();
        self.numbers.push(number);
        self.pairs.push(Some(pair.into()));
        number
    }

    pub(super) fn remove(&mut self, number: u32) {
        let Some(pair) = self.pairs.get_mut(number as usize).and_then(Option::take) else { return };
        for (hash, place) in places(&pair, number) {
            if let Entry::Occupied(mut all) = self.places.entry(hash) {
                let index = all.get().partition_point(|&own| own < place);
                all.get_mut().remove(index);
                if all.get().is_empty() {
                    all.remove();
                }
            }
        }
        for_each_key(&pair, |key| {
            if let Entry::Occupied(mut count) = self.counts.entry(key) {
                *count.get_mut() -= 1;
                if *count.get() == 0 {
                    count.remove();
                }
            }
        });
        self.source_words -= pair.words()[0].len();
        self.numbers.remove(self.numbers.partition_point(|&own| own < number));
    }

    #[inline]
    pub(super) fn pair(&self, number: u32) -> Option<&Pair> {
        self.pairs.get(number as usize)?.as_deref()
    }

    /// The places of a phrase of up to [`LONGEST_INDEXED`] words.
    #[inline]
    pub(super) fn places(&self, source: &[WordId]) -> &[Place] {
        self.places.get(&hash_phrase(source)).map_or(&[], |places| places)
    }

    #[inline]
    pub(super) fn count(&self, key: u64) -> f32 {
        self.counts.get(&key).map_or(0.0, |&count| count as f32)
    }
}

fn places(pair: &Pair, number: u32) -> impl Iterator<Item = (u64, Place)> {
    let phrases =
        (1..=LONGEST_INDEXED).flat_map(|length| (0..).zip(pair.words()[0].windows(length)));
    phrases.map(move |(start, words)| (hash_phrase(words), Place { pair: number, start }))
}

fn for_each_key(pair: &Pair, mut visit: impl FnMut(u64)) {
    for_each_link_key(pair.words(), &pair.links, &mut visit);
    (1..=LONGEST_COUNTED).flat_map(|length| target_keys(pair.words()[1], length)).for_each(visit);
}
