//! Counting each phrase pair's orientations towards its neighbours.

use tolmach_core::{Alignment, Link, OccurrenceClassifier, PhraseStatistic, Span};

/// Added to every count, so that no orientation is impossible.
const SMOOTHING: f32 = 0.5;

/// Where, in the source, a phrase lies relative to the one that is translated just before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// Directly after it.
    Monotone,
    /// Directly before it.
    Swap,
    /// Anywhere else.
    Discontinuous,
}

impl Orientation {
    pub(crate) const COUNT: usize = 3;

    /// The orientation of `current`, when it is translated right after `previous`.
    #[inline]
    #[must_use]
    pub fn between(previous: Span, current: Span) -> Self {
        Self::from_evidence(previous.end() == current.start(), current.end() == previous.start())
    }

    #[inline]
    fn from_evidence(monotone: bool, swap: bool) -> Self {
        match (monotone, swap) {
            (true, false) => Self::Monotone,
            (false, true) => Self::Swap,
            _ => Self::Discontinuous,
        }
    }
}

/// The table of [`LexicalReordering`](crate::LexicalReordering), gathered during extraction.
///
/// Its six columns are the probabilities of each [`Orientation`] towards the previous phrase, and
/// then towards the next, judged by the word links at the pair's corners. Moses calls this
/// `wbe-msd-bidirectional-fe`.
#[derive(Clone, Copy, Debug, Default)]
pub struct OrientationCounts;

impl OrientationCounts {
    /// The name of the table's columns, and of the feature that reads them.
    pub const NAME: &str = "lexical-reordering";
}

impl PhraseStatistic for OrientationCounts {
    fn name(&self) -> &str {
        Self::NAME
    }

    fn events(&self) -> usize {
        2 * Orientation::COUNT
    }

    fn classifier<'a>(
        &'a self,
        links: &'a Alignment,
        source_length: usize,
        target_length: usize,
    ) -> Box<dyn OccurrenceClassifier + 'a> {
        Box::new(Bordered(bordered(links, source_length, target_length)))
    }

    fn estimate(&self, counts: &[u32], probabilities: &mut [f32]) {
        smooth(Orientation::COUNT, counts, probabilities);
    }
}

/// Turns the counts of each side, which has `width` orientations, into probabilities.
pub(crate) fn smooth(width: usize, counts: &[u32], probabilities: &mut [f32]) {
    for (counts, probabilities) in counts.chunks(width).zip(probabilities.chunks_mut(width)) {
        let smoothed = counts.iter().map(|&count| count as f32 + SMOOTHING);
        let total: f32 = smoothed.clone().sum();
        probabilities
            .iter_mut()
            .zip(smoothed)
            .for_each(|(probability, count)| *probability = count / total);
    }
}

/// Links counted from 1, in a border whose two outer corners are linked.
pub(crate) fn bordered(links: &Alignment, source_length: usize, target_length: usize) -> Alignment {
    let shifted = links.iter().map(|link| link.shifted(1, 1));
    shifted.chain([Link::new(0, 0), Link::new(source_length + 1, target_length + 1)]).collect()
}

struct Bordered(Alignment);

impl OccurrenceClassifier for Bordered {
    fn classify(&self, source: Span, target: Span) -> u32 {
        let linked = |source, target| self.0.contains(Link::new(source, target));
        let (left, right) = (source.start(), source.end() + 1);
        let (before, after) = (target.start(), target.end() + 1);
        let previous = Orientation::from_evidence(linked(left, before), linked(right, before));
        let next = Orientation::from_evidence(linked(right, after), linked(left, after));
        1 << previous as usize | 1 << (Orientation::COUNT + next as usize)
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    #[test]
    fn corners_decide_the_orientation() {
        let events = |links: &str, source, target| {
            let span = |start| Span::new(start, start + 1);
            OrientationCounts
                .classifier(&links.parse().unwrap(), 3, 3)
                .classify(span(source), span(target))
        };
        assert_eq!(events("0-0 1-2 2-1", 0, 0), 0b100_001);
        assert_eq!(events("0-0 1-2 2-1", 2, 1), 0b010_100);
        assert_eq!(events("0-0 1-2 2-1", 1, 2), 0b100_010);
        assert_eq!(events("0-0 1-1 2-2", 2, 2), 0b001_001);
        assert_eq!(events("0-0 2-0 1-1", 1, 1), 0b100_100, "both corners at once are neither");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn each_side_sums_to_one(counts in prop::array::uniform6(0..1000u32)) {
            let mut probabilities = [0.0; 6];
            OrientationCounts.estimate(&counts, &mut probabilities);
            prop_assert!(
                probabilities.chunks(3).all(|side| (side.iter().sum::<f32>() - 1.0).abs() < 1e-6)
            );
        }
    }
}
