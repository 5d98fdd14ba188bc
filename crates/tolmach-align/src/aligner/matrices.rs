//! An aligner's probabilities as `ndarray` matrices.

use ndarray::Array2;

use super::Aligner;

impl Aligner {
    /// The probability of each link, by source and then target position: the confidences that
    /// links are chosen by.
    pub fn posteriors(&self, source: &[&str], target: &[&str]) -> Array2<f32> {
        let mut posteriors = Array2::zeros((source.len(), target.len()));
        self.for_each_piece(source, target, |piece, lattices| {
            for (i, j) in ndarray::indices((piece.sentences[0].len(), piece.sentences[1].len())) {
                posteriors[[piece.starts[0] + i, piece.starts[1] + j]] =
                    self.confidence(lattices, i, j);
            }
        });
        posteriors
    }
}
