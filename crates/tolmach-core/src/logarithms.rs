//! Arithmetic with logarithms.

/// ln(e^a + e^b), where minus infinity stands for 0.
#[inline]
#[must_use]
pub fn log_add(a: f64, b: f64) -> f64 {
    let (high, low) = (a.max(b), a.min(b));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

/// How unlikely a positive `count` is by chance, if `expected` is its mean: the log-likelihood
/// ratio of two Poisson distributions.
#[inline]
#[must_use]
pub fn log_likelihood_ratio(count: f64, expected: f64) -> f64 {
    count * (count / expected).ln() - (count - expected)
}
