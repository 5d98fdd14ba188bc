//! Climbing from several points, because a metric's landscape is all steps and false summits.

use rand::RngExt;
use tolmach_core::Cancelled;

use crate::Random;
use crate::pool::{Pool, normalized};

/// The best summit that `climb` reaches from `weights` and from `restarts` random points near them.
pub(crate) fn best_of_restarts(
    pool: &Pool<'_>,
    weights: &[f32],
    restarts: usize,
    random: &mut Random,
    climb: impl Fn(Vec<f32>, &mut Random) -> Result<Vec<f32>, Cancelled>,
) -> Result<Vec<f32>, Cancelled> {
    let mut best = (pool.quality_of(weights), weights.to_vec());
    for restart in 0..=restarts {
        let mut start = pool.rescaled(weights);
        if restart > 0 {
            let nudge = random_direction(weights.len(), random);
            start.iter_mut().zip(nudge).for_each(|(weight, nudge)| *weight += nudge);
        }
        let summit = pool.rescaled(&climb(start, random)?);
        let quality = pool.quality_of(&summit);
        if quality > best.0 {
            best = (quality, summit);
        }
    }
    Ok(best.1)
}

pub(crate) fn random_direction(dimensions: usize, random: &mut Random) -> Vec<f32> {
    normalized(&Vec::from_iter((0..dimensions).map(|_| random.random_range(-1.0..1.0))))
}
