//! The probability of an alignment: whole, and as the ratio that a change makes.

use tolmach_core::WordId;

use super::cepts::{Cepts, Change};
use super::factors::CATCH_ALL_SHARE;
use super::{FERTILITIES, Factor, FertilityModel, Level};
use crate::positions::Lattice;
use crate::positions::lattice::LogProduct;
use crate::positions::widths::{bucket, opposite};

/// A model bound to one sentence pair.
pub(super) struct Scorer<'a> {
    model: &'a FertilityModel,
    given: &'a [WordId],
    generated: &'a [WordId],
    /// By word and generator, the factors that depend on nothing else: translation, Model 3's
    /// distortion, and NULL's placing of its words anywhere alike (Och and Ney, 2003).
    links: Vec<f64>,
}

impl<'a> Scorer<'a> {
    pub(super) fn new(model: &'a FertilityModel, lattice: &'a Lattice) -> Self {
        let (given, generated) = (&lattice.given[..], &lattice.generated[..]);
        let mut links = Vec::with_capacity(generated.len() * (given.len() + 1));
        for (word, &null) in lattice.null_emissions.iter().enumerate() {
            links.extend(
                lattice.emissions[word][..given.len()].iter().map(|&emission| f64::from(emission)),
            );
            links.push(f64::from(null) / generated.len() as f64);
        }
        let mut scorer = Self { model, given, generated, links };
        if model.level == Level::Ibm3 {
            for generator in 0..given.len() {
                let offset = model.offsets(generator, given.len(), generated.len());
                (0..generated.len()).for_each(|word| {
                    scorer.links[word * (given.len() + 1) + generator] *= offset(word)
                });
            }
        }
        scorer
    }

    /// The factor of each generator for `word`.
    #[inline]
    pub(super) fn links(&self, word: usize) -> &[f64] {
        &self.links[word * (self.given.len() + 1)..][..self.given.len() + 1]
    }

    /// How a generator's fertility factor changes when it has `fertility` words and gains one.
    pub(super) fn gain(&self, generator: usize, fertility: usize) -> f64 {
        let Some(stem) = self.given.get(generator) else {
            let (real, p1) =
                ((self.generated.len() - fertility) as f64, f64::from(self.model.spurious));
            let alone = real - fertility as f64;
            return if alone < 2.0 {
                0.0
            } else {
                alone * (alone - 1.0) / real * p1 / (1.0 - p1).powi(2)
            };
        };
        let table = &self.model.tables[Factor::Fertility as usize];
        let orders = if self.model.level == Level::Ibm3 { (fertility + 1) as f64 } else { 1.0 };
        if fertility + 1 < FERTILITIES {
            orders * table.get(stem.index(), fertility + 1) / table.get(stem.index(), fertility)
        } else {
            CATCH_ALL_SHARE
        }
    }

    /// Model 4's distortion factors of each generator's words, or none under Model 3.
    pub(super) fn placements(&self, cepts: &Cepts) -> Vec<f64> {
        let placed = if self.model.level == Level::Ibm4 { self.given.len() } else { 0 };
        (0..placed).map(|generator| self.placement(cepts, generator)).collect()
    }

    fn placement(&self, cepts: &Cepts, generator: usize) -> f64 {
        let mut product = 1.0;
        self.for_each_placement(cepts, generator, |factor, row, column| {
            product *= self.model.distortion(factor, row, column)
        });
        // A cept of hundreds of words must not vanish, or ratios would be undefined.
        product.max(1e-60)
    }

    /// How `change` alters the product of `placements`. It can only reach the cepts that it
    /// touches, and the one after each, whose head is placed from their centre.
    pub(super) fn placement_ratio(
        &self,
        cepts: &mut Cepts,
        placements: &[f64],
        change: Change,
    ) -> f64 {
        if placements.is_empty() {
            return 1.0;
        }
        let [a, b] = cepts.touched_by(change);
        cepts.try_out(change, |cepts| {
            let null = cepts.null();
            let reached = [a, b, cepts.after(a).unwrap_or(null), cepts.after(b).unwrap_or(null)];
            (0..reached.len())
                .filter(|&index| {
                    reached[index] != null && !reached[..index].contains(&reached[index])
                })
                .map(|index| self.placement(cepts, reached[index]) / placements[reached[index]])
                .product()
        })
    }

    #[inline]
    fn for_each_placement(
        &self,
        cepts: &Cepts,
        generator: usize,
        visit: impl FnMut(Factor, usize, usize),
    ) {
        let words = cepts.of(generator);
        if !words.is_empty() {
            let previous =
                cepts.before(generator).map(|earlier| (self.given[earlier], cepts.of(earlier)));
            self.model.for_each_placement(|word| self.generated[word], words, previous, visit);
        }
    }

    /// Visits the table cell of every choice that the alignment makes, under either model.
    pub(super) fn for_each_event(
        &self,
        cepts: &Cepts,
        mut visit: impl FnMut(Factor, usize, usize),
    ) {
        for (generator, stem) in self.given.iter().enumerate() {
            visit(Factor::Fertility, stem.index(), cepts.of(generator).len().min(FERTILITIES - 1));
            let diagonal = opposite(generator, self.given.len(), self.generated.len());
            cepts
                .of(generator)
                .iter()
                .for_each(|&word| visit(Factor::Offset, 0, bucket(word as isize - diagonal)));
            self.for_each_placement(cepts, generator, &mut visit);
        }
    }

    /// ln P(generated, alignment | given), from scratch.
    pub(super) fn log_probability(&self, cepts: &Cepts) -> f64 {
        let mut probability = LogProduct::ONE;
        for (word, &generator) in cepts.generators().iter().enumerate() {
            probability.times(self.links(word)[generator]);
        }
        self.placements(cepts).into_iter().for_each(|placement| probability.times(placement));
        for (generator, stem) in self.given.iter().enumerate() {
            probability.times(self.model.fertility(*stem, cepts.of(generator).len()));
        }
        probability.ln()
            + self.model.log_spurious(self.generated.len(), cepts.of(cepts.null()).len())
    }
}
