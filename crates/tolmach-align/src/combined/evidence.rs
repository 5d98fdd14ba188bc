//! What the HMMs and a similarity say of each link of a piece.

use crate::Aligner;
use crate::aligner::{Words, mean_posteriors};
use crate::grid::Grid;
use crate::positions::Lattice;

/// Similarities that differ by this much make one link e times as likely as another.
const TEMPERATURE: f32 = 0.025;

/// The classifier gets a softer comparison, which tells more apart.
const SOFT_TEMPERATURE: f32 = 0.05;

/// No similarity rules a link out, and no product of a few weights is denormal.
const LEAST_WEIGHT: f32 = 1e-8;

pub(super) struct Evidence {
    /// The posteriors of the forward and the reverse HMM, guided by any similarity, and their mean.
    pub(super) directions: [Grid; 2],
    pub(super) posteriors: Grid,
    /// What each link gains by the attachment of function words.
    pub(super) attached: Grid,
}

impl Evidence {
    pub(super) fn new(aligner: &Aligner, words: Words<'_>, similarity: Option<&Grid>) -> Self {
        let guide = similarity.map(|similarity| {
            let [by_row, by_column] = softmaxes(similarity, TEMPERATURE);
            let weight = |i: usize, j: usize| (by_row[i][j] * by_column[i][j]).sqrt();
            Grid::from_fn(similarity.shape(), |i, j| weight(i, j).max(LEAST_WEIGHT))
        });
        let mut lattices = Default::default();
        aligner.infer_together(words, guide.as_ref(), &mut lattices);
        let posteriors = mean_posteriors(&lattices);
        let [forward, reverse]: &[Lattice; 2] = &lattices;
        Self {
            directions: [
                Grid::from_fn(posteriors.shape(), |i, j| forward.posteriors[j][i]),
                Grid::from_fn(posteriors.shape(), |i, j| reverse.posteriors[i][j]),
            ],
            attached: aligner.attachment(words, &posteriors),
            posteriors,
        }
    }

    /// The confidence of a link if there is no classifier.
    pub(super) fn confidence(&self, i: usize, j: usize) -> f32 {
        (self.posteriors[i][j] + self.attached[i][j]).min(1.0)
    }
}

/// Each similarity as a share of its row, and of its column.
pub(super) fn soft_shares(similarity: &Grid) -> [Grid; 2] {
    softmaxes(similarity, SOFT_TEMPERATURE)
}

fn softmaxes(similarity: &Grid, temperature: f32) -> [Grid; 2] {
    // Similarities are from -1 to 1, so these stay within the range of an `f32`.
    let weights = Grid::from_fn(similarity.shape(), |i, j| (similarity[i][j] / temperature).exp());
    let [rows, columns] = weights.reduce(0.0, |sum, weight| sum + weight);
    [
        Grid::from_fn(weights.shape(), |i, j| weights[i][j] / rows[i]),
        Grid::from_fn(weights.shape(), |i, j| weights[i][j] / columns[j]),
    ]
}
