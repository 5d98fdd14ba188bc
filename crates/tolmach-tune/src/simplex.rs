//! Minimum error rate training by downhill simplex, which needs only the metric's values.

use rand::RngExt;
use tolmach_core::{Cancelled, Monitor};

use crate::Random;
use crate::nelder_mead::minimize;
use crate::pool::Pool;

const STEPS_PER_DIMENSION: usize = 15;

/// Edge lengths for the first simplex, as multiples of the mean weight. The first length at which
/// the corners' scores differ is used.
const EDGES: [f64; 3] = [1.0, 4.0, 16.0];

fn to_weights(pool: &Pool<'_>, point: &[f64]) -> Vec<f32> {
    pool.rescaled(&Vec::from_iter(point.iter().map(|&weight| weight as f32)))
}

pub(crate) fn climb(
    pool: &Pool<'_>,
    weights: Vec<f32>,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Vec<f32>, Cancelled> {
    let start: Vec<f64> = weights.iter().copied().map(f64::from).collect();
    let signs = Vec::from_iter(weights.iter().map(|_| if random.random() { 1.0 } else { -1.0 }));
    let simplex = |edge: f64| {
        let mut corners = vec![start.clone(); weights.len() + 1];
        for (axis, corner) in corners.iter_mut().skip(1).enumerate() {
            corner[axis] += signs[axis] * edge / weights.len() as f64;
        }
        corners
    };
    let quality = |point: &[f64]| pool.quality_of(&to_weights(pool, point));
    let start_quality = quality(&start);
    let scores_differ =
        |corners: &Vec<Vec<f64>>| corners.iter().any(|corner| quality(corner) != start_quality);
    let Some(corners) = EDGES.into_iter().map(simplex).find(scores_differ) else {
        return Ok(weights);
    };
    let loss = |point: &[f64]| monitor.check().map(|()| -quality(point));
    Ok(to_weights(pool, &minimize(corners, STEPS_PER_DIMENSION * weights.len(), loss)?))
}
