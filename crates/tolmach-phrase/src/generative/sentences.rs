//! The lattices of a whole corpus, in two arrays that may spill to disk.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;
use tolmach_core::Monitor;
use tolmach_io::{Array, Column, Spill};

use super::lattice::{Edge, Unusable};
use super::sentence::{Occurrence, Sentence};
use crate::Error;

/// Sentence pairs that are worked on side by side, before their results are added in order.
const BATCH: usize = 2048;

pub(super) struct Sentences {
    places: Vec<Place>,
    pub(super) occurrences: Array<Occurrence>,
    edges: Array<Edge>,
}

struct Place {
    occurrences: Range<usize>,
    edges: Result<Range<usize>, Unusable>,
    normalizers: [f64; 2],
}

pub(super) fn batches(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BATCH).map(move |first| first..count.min(first + BATCH))
}

impl Sentences {
    pub(super) fn new(
        count: usize,
        prepare: impl Fn(usize) -> Sentence<'static> + Sync,
        spill: &Spill,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let (mut occurrences, mut edges) = (Column::new(spill), Column::new(spill));
        let mut places = Vec::with_capacity(count);
        for batch in batches(count) {
            monitor.advance(batch.len())?;
            for sentence in batch.into_par_iter().map(&prepare).collect::<Vec<_>>() {
                let first = occurrences.append(&sentence.occurrences)?;
                let edges = match sentence.edges {
                    Ok(own) => Ok(edges.append(&own).map(|first| first..first + own.len())?),
                    Err(why) => Err(why),
                };
                let occurrences = first..first + sentence.occurrences.len();
                places.push(Place { occurrences, edges, normalizers: sentence.normalizers });
            }
        }
        Ok(Self { places, occurrences: occurrences.into_array()?, edges: edges.into_array()? })
    }

    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    pub(super) fn count_unusable(&self, why: Unusable) -> usize {
        self.places.iter().filter(|place| place.edges == Err(why)).count()
    }

    /// Where a sentence pair's occurrences lie among all.
    pub(super) fn range(&self, number: usize) -> Range<usize> {
        self.places[number].occurrences.clone()
    }

    pub(super) fn get(&self, number: usize) -> Sentence<'_> {
        let place = &self.places[number];
        Sentence {
            occurrences: Cow::Borrowed(&self.occurrences[self.range(number)]),
            edges: place.edges.clone().map(|range| Cow::Borrowed(&self.edges[range])),
            normalizers: place.normalizers,
        }
    }
}
