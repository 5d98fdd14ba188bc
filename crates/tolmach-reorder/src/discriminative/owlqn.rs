//! OWL-QN (Andrew and Gao, 2007): L-BFGS for a smooth loss plus an L1 penalty.
//!
//! A step never carries a weight across 0, so within it the penalty is smooth too. The curvatures
//! of a common word's weights and a rare word's lie a million apart, so it starts from a guess at
//! each, which general libraries do not allow beside L1.

use std::collections::VecDeque;

use tolmach_core::{Cancelled, Monitor};

/// The steps that the curvature is estimated from.
const MEMORY: usize = 6;

/// It has settled when that many steps together gain less than this share of the value.
const SETTLED: f64 = 1e-5;

/// A step must gain this share of what its slope promises.
const SUFFICIENT: f64 = 1e-4;

const MOST_HALVINGS: i32 = 30;

pub(super) struct Owlqn {
    pub(super) l1: f64,
    /// A guess at the loss's second derivative in each weight.
    pub(super) curvatures: Vec<f64>,
    pub(super) iterations: usize,
}

struct Point {
    weights: Vec<f64>,
    /// With the penalty.
    value: f64,
    /// Without it.
    gradient: Vec<f64>,
}

struct Change {
    weights: Vec<f64>,
    gradient: Vec<f64>,
    /// The dot product of those two.
    curvature: f64,
    gain: f64,
}

impl Owlqn {
    /// Starts from all zeros. `loss` gives its value and gradient.
    pub(super) fn minimize(
        &self,
        loss: impl Fn(&[f64]) -> (f64, Vec<f64>),
        monitor: &Monitor,
    ) -> Result<Vec<f64>, Cancelled> {
        let at = |weights: Vec<f64>| {
            let (value, gradient) = loss(&weights);
            let penalty = self.l1 * weights.iter().map(|weight| weight.abs()).sum::<f64>();
            Point { weights, value: value + penalty, gradient }
        };
        let (mut point, mut changes) = (at(vec![0.0; self.curvatures.len()]), VecDeque::new());
        for _ in 0..self.iterations {
            monitor.advance(1)?;
            let descent = self.steepest_descent(&point);
            let direction = self.direction(&descent, &changes);
            let mut trials = (0..MOST_HALVINGS)
                .map(|halvings| at(step(&point.weights, &direction, 0.5f64.powi(halvings))));
            let is_enough = |next: &Point| {
                let promised = dot(&descent, &next.weights) - dot(&descent, &point.weights);
                next.value.is_finite() && point.value - next.value >= SUFFICIENT * promised.max(0.0)
            };
            let Some(next) = trials.find(is_enough) else { break };
            let (weights, gradient) =
                (minus(&next.weights, &point.weights), minus(&next.gradient, &point.gradient));
            let change = Change {
                curvature: dot(&weights, &gradient),
                weights,
                gradient,
                gain: point.value - next.value,
            };
            point = next;
            if change.curvature <= 0.0 {
                break;
            }
            changes.push_front(change);
            changes.truncate(MEMORY);
            if changes.len() == MEMORY
                && changes.iter().map(|change| change.gain).sum::<f64>() < SETTLED * point.value
            {
                break;
            }
        }
        Ok(point.weights)
    }

    /// At 0 the penalty has a corner, which holds a weight unless the loss pulls harder.
    fn steepest_descent(&self, Point { weights, gradient, .. }: &Point) -> Vec<f64> {
        let along = |(&weight, &slope): (&f64, &f64)| {
            if weight == 0.0 {
                slope.clamp(-self.l1, self.l1) - slope
            } else {
                -slope - self.l1.copysign(weight)
            }
        };
        weights.iter().zip(gradient).map(along).collect()
    }

    /// The two loops of L-BFGS, over the latest change first. Weights that are held stay so.
    fn direction(&self, descent: &[f64], changes: &VecDeque<Change>) -> Vec<f64> {
        let (mut direction, mut shares) = (descent.to_vec(), Vec::new());
        for change in changes {
            let share = dot(&change.weights, &direction) / change.curvature;
            add_scaled(&mut direction, -share, &change.gradient);
            shares.push(share);
        }
        let scale = changes.front().map_or(0.1, |latest| {
            let terms = latest.gradient.iter().zip(&self.curvatures);
            latest.curvature
                / terms.map(|(change, curvature)| change * change / curvature).sum::<f64>()
        });
        direction
            .iter_mut()
            .zip(&self.curvatures)
            .for_each(|(along, curvature)| *along *= scale / curvature);
        for (change, share) in changes.iter().zip(shares).rev() {
            let excess = dot(&change.gradient, &direction) / change.curvature;
            add_scaled(&mut direction, share - excess, &change.weights);
        }
        let agreeing =
            |(along, descent): (f64, &f64)| if along * descent > 0.0 { along } else { 0.0 };
        direction.into_iter().zip(descent).map(agreeing).collect()
    }
}

/// A weight that would change its sign stops at 0.
fn step(weights: &[f64], direction: &[f64], length: f64) -> Vec<f64> {
    let moved = |(weight, along): (&f64, &f64)| {
        let moved = weight + length * along;
        if moved * weight < 0.0 { 0.0 } else { moved }
    };
    weights.iter().zip(direction).map(moved).collect()
}

/// In several sums, which the processor can keep going at once.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; 8];
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    a_rest.iter().zip(b_rest).map(|(a, b)| a * b).chain(sums).sum()
}

fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

fn add_scaled(sums: &mut [f64], factor: f64, values: &[f64]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
}
