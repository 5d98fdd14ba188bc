//! How the latest learned pairs translate a source phrase.

use tolmach_core::{Span, WordId};

use super::View;
use super::corpus::{LONGEST_INDEXED, Place};
use super::pair::{Occurrence, Pair};

/// A sample has this many of a phrase's places, and keeps this many translations.
const SAMPLED: usize = 40;
const KEPT: usize = 8;

/// A phrase that is too long for the index is looked for at this many places of its first words.
const SEARCHED: usize = 60;

/// The latest pair is worth this many more pairs of the training corpus. That falls to a quarter after
/// [`FADING`] more pairs, and to nothing after [`RECENT`].
const LATEST_WEIGHT: f32 = 300.0;
const FADING: f32 = 10.0;
const RECENT: usize = 500;

/// The latest places of a source phrase.
#[derive(Default)]
pub(super) struct Places {
    latest: Vec<Place>,
    /// The number of all its places, as far as they were looked for.
    pub(super) count: usize,
}

impl Places {
    /// From the latest.
    fn sampled(&self) -> impl ExactSizeIterator<Item = Place> {
        self.latest.iter().rev().take(SAMPLED).copied()
    }
}

/// One translation, and its occurrences in a [`Sample`].
pub(super) struct Found<'a> {
    pub(super) target: &'a [WordId],
    /// Its latest occurrence, whose links it takes.
    pub(super) latest: (&'a Pair, Occurrence),
    pub(super) count: u32,
    /// How many occurrences in the training corpus those are worth.
    pub(super) weight: f32,
    pub(super) events: [u32; u16::BITS as usize],
}

#[derive(Default)]
pub(super) struct Sample<'a> {
    /// The heaviest first, and of those the shortest.
    pub(super) found: Vec<Found<'a>>,
    /// Of all translations, even those that were then left out.
    pub(super) weight: f32,
    /// The share of the phrase's places that were looked at.
    pub(super) share: f32,
}

impl<'a> View<'a> {
    /// Finds the places of `source`. If it is too long for the index, `places` must have those of all
    /// but its last word.
    pub(super) fn find(&self, source: &[WordId], places: &mut Places) {
        if source.len() <= LONGEST_INDEXED {
            let all = self.corpus.places(source);
            all[all.len().saturating_sub(SEARCHED)..].clone_into(&mut places.latest);
            places.count = all.len();
        } else {
            places.latest.retain(|place| {
                let words = self.corpus.pair(place.pair).map(|pair| pair.words()[0]);
                words.and_then(|words| words.get(place.start as usize + source.len() - 1))
                    == source.last()
            });
            places.count = places.latest.len();
        }
    }

    /// About the weight that a sample of these places would have.
    pub(super) fn expected_weight(&self, places: &Places) -> f32 {
        places.sampled().map(|place| self.weight_of(place.pair)).sum()
    }

    /// Fills `sample` with the translations of the phrase that has these places and this length.
    pub(super) fn sample(&self, places: &Places, length: usize, sample: &mut Sample<'a>) {
        sample.found.clear();
        (sample.weight, sample.share) = (0.0, places.sampled().len() as f32 / places.count as f32);
        for Place { pair: number, start } in places.sampled() {
            let Some(pair) = self.corpus.pair(number) else { continue };
            let (source, weight) =
                (Span::new(0, length).shifted(start as usize), self.weight_of(number));
            pair.phrases(source, &self.table.statistics)
                .for_each(|own| sample.add(pair, own, weight));
        }
        sample.found.sort_by(|a, b| {
            b.weight.total_cmp(&a.weight).then(a.target.len().cmp(&b.target.len()))
        });
        sample.found.truncate(KEPT);
    }

    /// How many pairs of the training corpus a learned pair is worth.
    #[inline]
    fn weight_of(&self, number: u32) -> f32 {
        let numbers = &self.corpus.numbers;
        let recent = &numbers[numbers.len().saturating_sub(RECENT)..];
        if number < recent[0] {
            return self.weight;
        }
        let age = recent.len() - 1 - recent.partition_point(|&own| own < number);
        self.weight + LATEST_WEIGHT / (1.0 + age as f32 / FADING).powi(2)
    }
}

impl<'a> Sample<'a> {
    #[inline]
    fn add(&mut self, pair: &'a Pair, occurrence: Occurrence, weight: f32) {
        let target = &pair.words()[1][occurrence.spans()[1].range()];
        let index =
            self.found.iter().position(|found| found.target == target).unwrap_or_else(|| {
                self.found.push(Found {
                    target,
                    latest: (pair, occurrence),
                    count: 0,
                    weight: 0.0,
                    events: [0; _],
                });
                self.found.len() - 1
            });
        let found = &mut self.found[index];
        (found.count, found.weight) = (found.count + 1, found.weight + weight);
        for (event, count) in found.events.iter_mut().enumerate() {
            *count += u32::from(occurrence.events >> event & 1);
        }
        self.weight += weight;
    }
}
