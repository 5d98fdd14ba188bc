//! The three discounts of each order, from how many n-grams have each small count.

use tolmach_core::Monitor;

use super::counts::Counted;

/// What is taken from a count of 1, of 2, and of 3 or more.
#[derive(Clone, Copy)]
pub(super) struct Discounts([f64; 3]);

impl Discounts {
    const FALLBACK: Self = Self([0.5, 1.0, 1.5]);

    /// Estimates every order's discounts, and warns of those that had to fall back.
    pub(super) fn for_each_order(counts: &[Vec<Counted>], monitor: &Monitor) -> Vec<Self> {
        let estimates: Vec<Option<Self>> =
            counts.iter().map(|ngrams| Self::estimate(ngrams)).collect();
        let failed: Vec<String> = (1..)
            .zip(&estimates)
            .filter(|(_, estimate)| estimate.is_none())
            .map(|(order, _): (usize, _)| order.to_string())
            .collect();
        if !failed.is_empty() {
            monitor.warn(&format!(
                "the text is too small or too regular to estimate Kneser-Ney discounts of order {}; \
                 using 0.5, 1 and 1.5",
                failed.join(", ")
            ));
        }
        estimates.into_iter().map(|estimate| estimate.unwrap_or(Self::FALLBACK)).collect()
    }

    /// Equation 26 of Chen and Goodman.
    fn estimate(ngrams: &[Counted]) -> Option<Self> {
        let mut with_count = [0.0; 6];
        ngrams.iter().for_each(|ngram| with_count[ngram.adjusted.min(5) as usize] += 1.0);
        let y = with_count[1] / (with_count[1] + 2.0 * with_count[2]);
        let discounts = [1, 2, 3].map(|count: usize| {
            count as f64 - (count + 1) as f64 * y * with_count[count + 1] / with_count[count]
        });
        // A missing count gives NaN or minus infinity, and fails this too.
        discounts.iter().all(|&discount| discount > 0.0).then_some(Self(discounts))
    }

    pub(super) fn apply(self, count: u32) -> f64 {
        match count {
            0 => 0.0,
            _ => f64::from(count) - self.0[count.min(3) as usize - 1],
        }
    }
}
