//! Models 3 and 4 (Brown et al., 1993), in which each given word chooses how many words to
//! generate, and where to put them.
//!
//! Their posteriors have no closed form. A simpler model gives a first alignment, hill-climbing
//! improves it, and the summit and its neighbours stand in for all alignments.

#[cfg(test)]
mod brute_force;
mod cepts;
mod climb;
mod factors;
mod score;
mod table;

use serde::{Deserialize, Serialize};

use super::widths::BUCKETS;
use super::{CLASSES, Classes, Lattice, Positions};
use crate::fixed;
use score::Scorer;
use table::Table;

/// Fertilities from 0; the last column is for that many or more.
const FERTILITIES: usize = 10;

/// Alignments less probable than this add nothing to the counts of fertility and distortion.
const MIN_COUNTED: f64 = 0.005;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Seed,
    Ibm3,
    Ibm4,
}

/// The tables of a [`FertilityModel`], in order.
#[derive(Clone, Copy)]
enum Factor {
    /// n(fertility | given stem).
    Fertility,
    /// Model 3: the distance from the diagonal.
    Offset,
    /// Model 4: a cept's first word's distance from the centre of the cept before, by the class
    /// of that cept's word (or of none) and its own.
    Head,
    /// Model 4: a later word's distance from the one before, by its class.
    Tail,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FertilityModel {
    seed: Positions,
    /// The model that has been estimated, and so can score; a first iteration still uses the last.
    level: Level,
    goal: Level,
    /// The probability that a generated word brings a spurious one with it.
    spurious: f32,
    tables: [Table; 4],
    classes: [Vec<u8>; 2],
}

impl FertilityModel {
    pub(super) fn new(earlier: Positions, classes: Classes<'_>, is_model_4: bool) -> Self {
        let goal = if is_model_4 { Level::Ibm4 } else { Level::Ibm3 };
        match earlier {
            Positions::Fertility(model) => Self { goal, ..*model },
            seed => Self {
                seed,
                level: Level::Seed,
                goal,
                spurious: 0.05,
                tables: Self::shapes(classes[0].len()).map(Table::uniform),
                classes: classes.map(<[u8]>::to_vec),
            },
        }
    }

    fn shapes(given_count: usize) -> [(usize, usize); 4] {
        [
            (given_count, FERTILITIES),
            (1, BUCKETS),
            ((CLASSES + 1) * CLASSES, BUCKETS),
            (CLASSES, BUCKETS),
        ]
    }

    pub(super) fn fits(&self, stem_counts: [usize; 2]) -> bool {
        self.seed.fits(stem_counts)
            && self
                .tables
                .iter()
                .zip(Self::shapes(stem_counts[0]))
                .all(|(table, shape)| table.has_shape(shape))
            && self.classes.each_ref().map(Vec::len) == stem_counts
            && self.classes.iter().flatten().all(|&class| usize::from(class) < CLASSES)
    }

    pub(super) fn seed(&self) -> &Positions {
        &self.seed
    }

    /// The cells of each table, and then the spurious words and the others.
    pub(super) fn statistics(&self) -> usize {
        self.tables.iter().map(Table::len).sum::<usize>() + 2
    }

    /// Replaces the seed's posteriors, and gives the log likelihood; or leaves both to the seed.
    pub(super) fn infer(&self, lattice: &mut Lattice, counts: Option<&mut [u64]>) -> Option<f64> {
        let scorer = Scorer::new(self, lattice);
        let mut cepts = cepts::Cepts::likeliest(lattice);
        let neighbours =
            if self.level == Level::Seed { Vec::new() } else { climb::climb(&scorer, &mut cepts) };
        if let Some(counts) = counts {
            let counted = || neighbours.iter().filter(|(_, ratio)| *ratio > MIN_COUNTED);
            let total = 1.0 + counted().map(|(_, ratio)| ratio).sum::<f64>();
            self.count(&scorer, &cepts, 1.0 / total, counts);
            for &(change, ratio) in counted() {
                cepts.try_out(change, |cepts| self.count(&scorer, cepts, ratio / total, counts));
            }
        }
        if self.level == Level::Seed {
            return None;
        }
        let log_probability = scorer.log_probability(&cepts);
        Some(log_probability + climb::set_posteriors(&cepts, &neighbours, lattice).ln())
    }

    fn count(&self, scorer: &Scorer<'_>, cepts: &cepts::Cepts, weight: f64, counts: &mut [u64]) {
        let mut starts = [0; 5];
        (0..4).for_each(|table| starts[table + 1] = starts[table] + self.tables[table].len());
        let weight = fixed::from(weight as f32);
        scorer.for_each_event(cepts, |factor, row, column| {
            counts[starts[factor as usize] + self.tables[factor as usize].index(row, column)] +=
                weight;
        });
        let spurious = cepts.of(cepts.null()).len();
        counts[starts[4]] += weight * spurious as u64;
        counts[starts[4] + 1] += weight * (cepts.generators().len() - spurious) as u64;
    }

    pub(super) fn reestimate(&mut self, mut counts: &[u64]) {
        for table in &mut self.tables {
            let (own, rest) = counts.split_at(table.len());
            table.reestimate(own);
            counts = rest;
        }
        self.spurious = (fixed::to(counts[0]) / fixed::to(counts[1]).max(1.0)).clamp(0.001, 0.5);
        self.level = self.goal;
    }
}
