//! How far to trust each set of counts, judged by how well it predicted the latest sentences.

use serde::{Deserialize, Serialize};

/// The counts of all learned sentences, and those of the recent ones.
pub(super) const TIERS: usize = 2;

/// A tier has a weight for each length of the context that it knows, up to one less than this.
pub(super) const LENGTHS: usize = 4;

/// Each tier's weight before any sentence, and how many words that counts as.
const FIRST_WEIGHTS: [f32; TIERS] = [0.3, 0.1];
const PRIOR_WORDS: f32 = 20.0;

/// Posteriors are summed in these units, so that the sums are exact.
const UNIT: f32 = 256.0;

pub(super) type MixtureWeights = [[f32; LENGTHS]; TIERS];

/// How well an [`AdaptiveModel`](crate::AdaptiveModel) predicted a sentence before it learned it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fit([[[u32; 2]; LENGTHS]; TIERS]);

impl Fit {
    /// Counts a word that came from this tier with this probability.
    pub(super) fn add(&mut self, tier: usize, length: usize, posterior: f32) {
        let [words, posteriors] = &mut self.0[tier][length];
        *words = words.saturating_add(1);
        *posteriors = posteriors.saturating_add((UNIT * posterior).round() as u32);
    }

    /// A step of EM over these sentences.
    pub(super) fn weights<'a>(fits: impl Iterator<Item = &'a Self>) -> MixtureWeights {
        let mut sums =
            FIRST_WEIGHTS.map(|prior| [[PRIOR_WORDS, PRIOR_WORDS * prior * UNIT]; LENGTHS]);
        for fit in fits {
            let own = fit.0.as_flattened().as_flattened();
            let all = sums.as_flattened_mut().as_flattened_mut();
            all.iter_mut().zip(own).for_each(|(sum, &own)| *sum += own as f32);
        }
        sums.map(|tier| tier.map(|[words, posteriors]| (posteriors / (UNIT * words)).min(0.99)))
    }
}
