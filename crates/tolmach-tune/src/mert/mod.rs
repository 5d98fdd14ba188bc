//! Minimum error rate training (Och, 2003): the best point on one line after another.

mod envelope;
mod line;

use tolmach_core::{Cancelled, Monitor};

use crate::Random;
use crate::pool::Pool;
use crate::restarts::random_direction;

/// Later passes fit the noise of the development set.
const MOST_PASSES: usize = 4;

/// Searches along each axis and as many random directions, pass after pass, while that helps.
pub(crate) fn climb(
    pool: &Pool<'_>,
    mut weights: Vec<f32>,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Vec<f32>, Cancelled> {
    let (dimensions, mut quality) = (weights.len(), pool.quality_of(&weights));
    for _ in 0..MOST_PASSES {
        let before = quality;
        for axis in 0..dimensions {
            monitor.check()?;
            let along_axis = Vec::from_iter((0..dimensions).map(|other| f32::from(other == axis)));
            for direction in [along_axis, random_direction(dimensions, random)] {
                let (step, promised) = line::search(pool, &weights, &direction);
                if promised <= quality {
                    continue;
                }
                // Rounding can miss a very narrow interval, so the promise is checked.
                let moved = pool.rescaled(&line::point(&weights, &direction, step));
                let reached = pool.quality_of(&moved);
                if reached > quality {
                    (weights, quality) = (moved, reached);
                }
            }
        }
        if quality == before {
            break;
        }
    }
    Ok(weights)
}
