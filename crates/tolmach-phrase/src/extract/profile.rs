//! What smoothing needs to know about a phrase.

use crate::smooth::{CountsOfCounts, Marginal};

/// A phrase's count, and how many of its pairs were seen once, twice, and more often.
#[derive(Clone, Copy, Default)]
pub(super) struct Profile(pub(super) [u32; 4]);

impl Profile {
    /// From the count of each of its pairs.
    pub(super) fn of(pair_counts: impl Iterator<Item = u64>) -> Self {
        let mut profile = Self::default();
        for count in pair_counts {
            profile.0[0] = profile.0[0].saturating_add(count.min(u32::MAX.into()) as u32);
            profile.0[count.clamp(1, 3) as usize] += 1;
        }
        profile
    }

    pub(super) fn count(self) -> u32 {
        self.0[0]
    }

    pub(super) fn marginal(self, numbers: &CountsOfCounts) -> Marginal {
        let classes = (1..).zip(&self.0[1..]).filter(|&(_, &pairs)| pairs > 0);
        let discounts = classes
            .map(|(count, &pairs)| f64::from(numbers.discount(count as f32)) * f64::from(pairs));
        let partners = self.0[1..].iter().sum::<u32>().into();
        Marginal { count: self.count() as f32, partners, freed: discounts.sum() }
    }
}
