//! Minimum error rate training by downhill simplex, which needs only the metric's values.

use argmin::core::{CostFunction, Error, Executor, State};
use argmin::solver::neldermead::NelderMead;
use rand::RngExt;
use tolmach_core::{Cancelled, Monitor};

use crate::Random;
use crate::pool::Pool;

const STEPS_PER_DIMENSION: u64 = 15;

/// The first simplex's edges, in mean weights: the first of these that does not lie level.
const EDGES: [f64; 3] = [1.0, 4.0, 16.0];

struct Loss<'a> {
    pool: &'a Pool<'a>,
    monitor: &'a Monitor,
}

fn narrowed(pool: &Pool<'_>, point: &[f64]) -> Vec<f32> {
    pool.rescaled(&Vec::from_iter(point.iter().map(|&weight| weight as f32)))
}

impl CostFunction for Loss<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> Result<f64, Error> {
        // The solver unwraps some errors. On level ground it stops by itself.
        Ok(self
            .monitor
            .check()
            .map_or(0.0, |()| -self.pool.quality_of(&narrowed(self.pool, point))))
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
    let quality = |point: &Vec<f64>| pool.quality_of(&narrowed(pool, point));
    let level = quality(&start);
    let slopes = |corners: &Vec<Vec<f64>>| corners.iter().any(|corner| quality(corner) != level);
    let Some(corners) = EDGES.into_iter().map(simplex).find(slopes) else { return Ok(weights) };
    let steps = STEPS_PER_DIMENSION * weights.len() as u64;
    let executor = Executor::new(Loss { pool, monitor }, NelderMead::new(corners));
    let result = executor.configure(|state| state.max_iters(steps)).run();
    monitor.check()?;
    Ok(result
        .ok()
        .and_then(|result| Some(narrowed(pool, result.state().get_best_param()?)))
        .unwrap_or(weights))
}
