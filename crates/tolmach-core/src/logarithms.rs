//! Arithmetic on probabilities that are too small to hold as they are.

/// ln(e^a + e^b), where minus infinity stands for 0.
#[inline]
pub fn log_add(a: f64, b: f64) -> f64 {
    let (high, low) = (a.max(b), a.min(b));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}
