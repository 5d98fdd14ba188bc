//! The three discounts of each order, from how many n-grams have each small count.

use super::adjust::Adjusted;

/// What is taken from a count of 1, of 2, and of 3 or more.
#[derive(Clone, Copy)]
pub(super) struct Discounts([f64; 3]);

impl Discounts {
    pub(super) const FALLBACK: Self = Self([0.5, 1.0, 1.5]);

    /// Equation 26 of Chen and Goodman, if the counts allow it.
    pub(super) fn estimate(Adjusted { counts, unlisted, .. }: &Adjusted) -> Option<Self> {
        let mut with_count = [0.0; 6];
        with_count[1] = *unlisted as f64;
        counts.iter().for_each(|&count| with_count[count.min(5) as usize] += 1.0);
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
