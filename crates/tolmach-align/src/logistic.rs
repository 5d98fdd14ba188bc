//! Logistic regression by Newton's method, for a few dense features.

#[derive(Clone, Debug)]
pub(crate) struct Logistic<const FEATURES: usize> {
    pub(crate) weights: [f64; FEATURES],
}

/// What keeps the weights finite when the two labels can be told apart perfectly.
pub(crate) struct Ridge<const FEATURES: usize> {
    pub(crate) strength: f64,
    /// The weights that it pulls towards.
    pub(crate) centre: [f64; FEATURES],
}

impl<const FEATURES: usize> Logistic<FEATURES> {
    pub(crate) fn score(&self, features: &[f64; FEATURES]) -> f64 {
        features.iter().zip(self.weights).map(|(value, weight)| value * weight).sum()
    }

    /// Each example has a label and a weight. `offset` is added to every score.
    pub(crate) fn step<'a>(
        &mut self,
        examples: impl Iterator<Item = (&'a [f64; FEATURES], f64, f64)>,
        offset: f64,
        Ridge { strength, centre }: &Ridge<FEATURES>,
    ) {
        let mut gradient = std::array::from_fn(|at| strength * (centre[at] - self.weights[at]));
        let mut curvature = [[0.0; FEATURES]; FEATURES];
        (0..FEATURES).for_each(|index| curvature[index][index] = *strength);
        for (features, label, weight) in examples {
            let predicted = logistic(self.score(features) + offset);
            for ((slope, row), value) in gradient.iter_mut().zip(&mut curvature).zip(features) {
                *slope += weight * (label - predicted) * value;
                let scale = weight * predicted * (1.0 - predicted) * value;
                row.iter_mut().zip(features).for_each(|(cell, other)| *cell += scale * other);
            }
        }
        let change = solve(curvature, gradient);
        self.weights.iter_mut().zip(change).for_each(|(weight, change)| *weight += change);
    }
}

pub(crate) fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// Gauss-Jordan elimination, which needs no pivoting for a positive definite matrix.
fn solve<const SIZE: usize>(
    mut matrix: [[f64; SIZE]; SIZE],
    mut values: [f64; SIZE],
) -> [f64; SIZE] {
    for pivot in 0..SIZE {
        let (pivot_row, pivot_value) = (matrix[pivot], values[pivot]);
        for row in (0..SIZE).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / pivot_row[pivot];
            matrix[row].iter_mut().zip(pivot_row).for_each(|(cell, own)| *cell -= factor * own);
            values[row] -= factor * pivot_value;
        }
    }
    std::array::from_fn(|index| values[index] / matrix[index][index])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_each_groups_own_rate() {
        let (plain, marked) = ([1.0, 0.0], [1.0, 1.0]);
        let examples =
            [(&plain, 1.0, 1.0), (&plain, 0.0, 3.0), (&marked, 1.0, 9.0), (&marked, 0.0, 1.0)];
        let mut model = Logistic { weights: [0.0; 2] };
        for _ in 0..10 {
            model.step(examples.into_iter(), 0.0, &Ridge { strength: 1e-9, centre: [0.0; 2] });
        }
        assert!((logistic(model.score(&plain)) - 0.25).abs() < 1e-6);
        assert!((logistic(model.score(&marked)) - 0.9).abs() < 1e-6);
    }
}
