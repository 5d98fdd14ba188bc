//! The TS dictionary, by equations (3), (9) and (12).

use tolmach_core::{Cancelled, Monitor, log_likelihood_ratio};

use super::grow::NONE;
use super::matching::{Marginals, Matcher};
use super::places::Indexed;
use super::rows::{Sums, each_row};
use crate::BlockSettings;
use crate::model::Partner;

/// A block's translations, and the blocks that it prohibits.
pub(super) type Row = [Vec<Partner>; 2];

pub(super) struct Correlator<'a> {
    pub(super) sides: &'a [Indexed<'a>; 2],
    pub(super) marginals: &'a [Marginals; 2],
    pub(super) matcher: &'a Matcher<'a>,
    pub(super) settings: &'a BlockSettings,
}

impl Correlator<'_> {
    /// For each block of `side`.
    pub(super) fn rows(&self, side: usize, monitor: &Monitor) -> Result<Vec<Row>, Cancelled> {
        let [own, other] = [side, 1 - side].map(|side| &self.marginals[side]);
        let mut commonest = Vec::from_iter(0..other.counts.len() as u32);
        commonest.sort_by(|&a, &b| other.counts[b as usize].total_cmp(&other.counts[a as usize]));
        each_row([own.counts.len(), other.counts.len()], monitor, |block, sums| {
            let partners = &self.sides[1 - side].grown;
            for (sentence, span) in self.sides[side].places(block) {
                self.matcher.each_partner(side, sentence, span, |partner, weight| {
                    sums.add(
                        partners.block_at(sentence, partner).map_or(NONE, |one| one as u32),
                        weight,
                    );
                });
            }
            let expected =
                |partner: u32| own.counts[block] * other.counts[partner as usize] / own.total;
            let counted = |block: u32| Partner { block, count: sums.counts[block as usize] as f32 };
            [self.translations(sums, expected), self.prohibited(sums, expected, &commonest)]
                .map(|list| list.into_iter().map(counted).collect())
        })
    }

    /// Relative correlation would rank first whatever is rarest, so they are ranked by how unlikely
    /// their count is by chance: its log-likelihood ratio.
    fn translations(&self, sums: &Sums, expected: impl Fn(u32) -> f64) -> Vec<u32> {
        let least = 1.0 + f64::from(self.settings.bilingual.positive);
        sums.best(self.settings.translations, |partner, count| {
            let expected = expected(partner);
            (count > least * expected && count as f32 >= f32::MIN_POSITIVE)
                .then(|| log_likelihood_ratio(count, expected))
        })
    }

    fn prohibited(
        &self,
        sums: &Sums,
        expected: impl Fn(u32) -> f64,
        commonest: &[u32],
    ) -> Vec<u32> {
        let most = 1.0 - f64::from(self.settings.bilingual.negative);
        (commonest.iter().copied())
            .take_while(|&partner| expected(partner) >= f64::from(self.settings.min_expected))
            .filter(|&partner| sums.counts[partner as usize] < most * expected(partner))
            .collect()
    }
}
