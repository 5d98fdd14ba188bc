//! The factors of an alignment's probability, which training and decoding share.

use tolmach_core::{Cept, TargetPlace, WordId};

use super::{FERTILITIES, Factor, FertilityModel, Level};
use crate::positions::CLASSES;
use crate::positions::widths::{BUCKETS, bucket, opposite};

/// The share of a catch-all column, of far distances or high fertilities, that one of them gets.
pub(super) const CATCH_ALL_SHARE: f64 = 0.1;

/// The model rules out more spurious words than real ones, but a decoder needs a finite score.
const LOG_EXCESS_SPURIOUS: f64 = -100.0;

impl FertilityModel {
    pub(crate) fn is_model_3(&self) -> bool {
        self.level == Level::Ibm3
    }

    /// n(`fertility` | `stem`), and under Model 3 the number of orders that its words can come in.
    pub(crate) fn fertility(&self, stem: WordId, fertility: usize) -> f64 {
        let listed = fertility.min(FERTILITIES - 1);
        let orders = if self.is_model_3() { (1..=listed).product() } else { 1 };
        let beyond = CATCH_ALL_SHARE.powi((fertility - listed) as i32).max(1e-100);
        self.tables[Factor::Fertility as usize].get(stem.index(), listed) * beyond * orders as f64
    }

    /// The log probability of which real words bring a spurious one, and in which order.
    pub(crate) fn log_spurious(&self, generated: usize, spurious: usize) -> f64 {
        let (possible, p1) = (spurious.min(generated / 2), f64::from(self.spurious));
        let real = generated - possible;
        let chosen: f64 = (0..possible).map(|earlier| ((real - earlier) as f64 * p1).ln()).sum();
        chosen
            + (real - possible) as f64 * (1.0 - p1).ln()
            + (spurious - possible) as f64 * LOG_EXCESS_SPURIOUS
    }

    /// The probability of where a cept's words lie among `length`, whose stems `stem_at` gives.
    #[inline]
    pub(crate) fn placement(
        &self,
        stem_at: impl Fn(usize) -> WordId,
        length: usize,
        words: &[usize],
        previous: Option<Cept<'_>>,
        place: TargetPlace,
    ) -> f64 {
        if self.is_model_3() {
            return words
                .iter()
                .copied()
                .map(self.offsets(place.position, place.length.max(1), length))
                .product();
        }
        let mut product = 1.0;
        let previous = previous.map(|cept| (cept.word, cept.generates));
        self.for_each_placement(stem_at, words, previous, |factor, row, column| {
            product *= self.distortion(factor, row, column)
        });
        product
    }

    /// Model 3's probability of each position for a word of `generator`.
    pub(super) fn offsets(
        &self,
        generator: usize,
        given: usize,
        generated: usize,
    ) -> impl Fn(usize) -> f64 {
        let diagonal = opposite(generator, given, generated);
        let weight =
            move |word: usize| self.distortion(Factor::Offset, 0, bucket(word as isize - diagonal));
        let scale = 1.0 / (0..generated).map(weight).sum::<f64>();
        move |word| scale * weight(word)
    }

    /// Visits the table cell of each of Model 4's choices for a cept's `words`.
    #[inline]
    pub(super) fn for_each_placement(
        &self,
        stem_at: impl Fn(usize) -> WordId,
        words: &[usize],
        previous: Option<(WordId, &[usize])>,
        mut visit: impl FnMut(Factor, usize, usize),
    ) {
        let Some(&head) = words.first() else { return };
        let class = |side: usize, stem: WordId| usize::from(self.classes[side][stem.index()]);
        let (previous_class, centre) = previous.map_or((CLASSES, -1), |(stem, words)| {
            (class(0, stem), words.iter().sum::<usize>().div_ceil(words.len().max(1)) as isize)
        });
        visit(
            Factor::Head,
            previous_class * CLASSES + class(1, stem_at(head)),
            bucket(head as isize - centre),
        );
        for pair in words.windows(2) {
            visit(
                Factor::Tail,
                class(1, stem_at(pair[1])),
                bucket(pair[1] as isize - pair[0] as isize),
            );
        }
    }

    #[inline]
    pub(super) fn distortion(&self, factor: Factor, row: usize, column: usize) -> f64 {
        let share = if column == 0 || column == BUCKETS - 1 { CATCH_ALL_SHARE } else { 1.0 };
        share * self.tables[factor as usize].get(row, column)
    }
}
