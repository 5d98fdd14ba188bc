//! Minimum error rate training by downhill simplex, which needs only the metric's values.

use argmin::core::{CostFunction, Error, Executor, State};
use argmin::solver::neldermead::NelderMead;
use rand::RngExt;
use tolmach_core::{Cancelled, Monitor};

use crate::Random;
use crate::pool::Pool;

const STEPS_PER_DIMENSION: u64 = 15;

/// Edge lengths for the first simplex, as multiples of the mean weight. The first length at which
/// the corners' scores differ is used.
const EDGES: [f64; 3] = [1.0, 4.0, 16.0];

struct Loss<'a> {
    pool: &'a Pool<'a>,
    monitor: &'a Monitor,
}

fn to_weights(pool: &Pool<'_>, point: &[f64]) -> Vec<f32> {
    pool.rescaled(&Vec::from_iter(point.iter().map(|&weight| weight as f32)))
}

impl CostFunction for Loss<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> Result<f64, Error> {
        // The solver unwraps some errors, so cancellation is not one. After cancellation the loss
        // is constant, so the solver converges and returns.
        Ok(self
            .monitor
            .check()
            .map_or(0.0, |()| -self.pool.quality_of(&to_weights(self.pool, point))))
    }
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
    let quality = |point: &Vec<f64>| pool.quality_of(&to_weights(pool, point));
    let start_quality = quality(&start);
    let scores_differ =
        |corners: &Vec<Vec<f64>>| corners.iter().any(|corner| quality(corner) != start_quality);
    let Some(corners) = EDGES.into_iter().map(simplex).find(scores_differ) else {
        return Ok(weights);
    };
    let steps = STEPS_PER_DIMENSION * weights.len() as u64;
    let executor = Executor::new(Loss { pool, monitor }, NelderMead::new(corners));
    let result = executor.configure(|state| state.max_iters(steps)).run();
    monitor.check()?;
    Ok(result
        .ok()
        .and_then(|result| Some(to_weights(pool, result.state().get_best_param()?)))
        .unwrap_or(weights))
}
