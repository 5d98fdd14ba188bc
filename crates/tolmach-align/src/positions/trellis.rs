//! The working memory of the HMM's forward-backward pass.

use crate::matrix::Matrix;

/// Reused from one sentence pair to the next.
#[derive(Debug, Default)]
pub(super) struct Trellis {
    pub(super) transitions: Matrix,
    pub(super) transposed: Matrix,
    /// Row `n`: the distribution over positions after `n` words.
    pub(super) forward: Matrix,
    /// Row `n`: the probability of the remaining words from each position, in forward's scale.
    pub(super) backward: Matrix,
    /// Row `n`: the same, for arriving at each position with word `n` still to generate.
    pub(super) arriving: Matrix,
    /// One over each word's probability given those before it.
    pub(super) scales: Vec<f32>,
    /// The expected count of each transition.
    pub(super) taken: Matrix,
}
