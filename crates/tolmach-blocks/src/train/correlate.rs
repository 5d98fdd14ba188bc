//! The TS dictionary, by equations (3), (9) and (12).
//!
//! The pairs are far too many to hold. So each block in turn visits its own sentences, adds up its
//! partners in one dense row, and keeps the few that pass.

use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor, Span, log_likelihood_ratio};
use tolmach_io::{Error, Scratch, Spill};

use super::cognates::Cognates;
use super::grow::{Grown, NONE};
use super::pairing::{Pairer, spans};
use crate::BlockSettings;
use crate::model::Partner;

/// Units of work. Each takes every so many blocks, since the commonest come together.
const SHARES: usize = 64;

/// A language's blocks, with where they occur and the counts of all their pairs.
pub(super) struct Counted<'a> {
    pub(super) grown: Grown<'a>,
    /// The sentence and the position in it, with those of each block together.
    places: Scratch<[u32; 2]>,
    starts: Vec<usize>,
    pub(super) counts: Vec<f64>,
    pub(super) total: f64,
}

impl<'a> Counted<'a> {
    pub(super) fn new(
        grown: Grown<'a>,
        other_lengths: &[usize],
        pairer: &Pairer,
        longest: usize,
        spill: &Spill,
    ) -> Result<Self, Error> {
        let lengths = |sentence: usize| [grown.text.range(sentence).len(), other_lengths[sentence]];
        let sentences = (0..other_lengths.len()).filter(|&one| pairer.takes(lengths(one)));
        let block_at = |sentence: usize, span: Span| {
            let position = grown.text.range(sentence).start + span.start();
            let block = grown.blocks_at[position * longest + span.len() - 1];
            (block != NONE).then_some(block as usize)
        };
        let blocks = grown.dictionary.blocks().len();
        let (mut starts, mut counts, mut total) = (vec![0; blocks + 1], vec![0.0; blocks], 0.0);
        for sentence in sentences.clone() {
            total += pairer.count_of_blanks(lengths(sentence));
            for span in spans(lengths(sentence)[0], longest) {
                let count = pairer.count_of(lengths(sentence), span);
                total += count;
                if let Some(block) = block_at(sentence, span) {
                    counts[block] += count;
                    starts[block + 1] += 1;
                }
            }
        }
        (0..blocks).for_each(|block| starts[block + 1] += starts[block]);
        let (mut places, mut next) = (Scratch::zeroed(starts[blocks], spill)?, starts.clone());
        for sentence in sentences {
            for span in spans(lengths(sentence)[0], longest) {
                if let Some(block) = block_at(sentence, span) {
                    places[next[block]] = [sentence as u32, span.start() as u32];
                    next[block] += 1;
                }
            }
        }
        Ok(Self { grown, places, starts, counts, total })
    }
}

/// A block's translations, and the blocks that it prohibits.
pub(super) type Row = [Vec<Partner>; 2];

pub(super) struct Correlator<'a> {
    pub(super) sides: [&'a Counted<'a>; 2],
    pub(super) pairer: &'a Pairer,
    pub(super) settings: &'a BlockSettings,
    pub(super) cognates: Cognates,
}

impl Correlator<'_> {
    /// For each block of the first side.
    pub(super) fn rows(&self, monitor: &Monitor) -> Result<Vec<Row>, Cancelled> {
        let ([blocks, partners], counts) =
            (self.sides.map(|side| side.counts.len()), &self.sides[1].counts);
        let mut commonest = Vec::from_iter(0..partners as u32);
        commonest.sort_by(|&a, &b| counts[b as usize].total_cmp(&counts[a as usize]));
        let share = |first: usize| {
            let (mut sums, mut seen) = (vec![0.0; partners], Vec::new());
            let row = |block: usize| {
                self.add_up(block, &mut sums, &mut seen);
                let row = [
                    self.translations(block, &sums, &seen),
                    self.prohibited(block, &sums, &commonest),
                ];
                seen.drain(..).for_each(|partner| sums[partner as usize] = 0.0);
                monitor.check().map(|()| row)
            };
            let rows: Vec<Row> =
                (first..blocks).step_by(SHARES).map(row).collect::<Result<_, _>>()?;
            monitor.advance(rows.len()).map(|()| rows.into_iter())
        };
        let mut shares: Vec<_> =
            (0..SHARES).into_par_iter().map(share).collect::<Result<_, _>>()?;
        Ok((0..blocks).filter_map(|block| shares[block % SHARES].next()).collect())
    }

    fn add_up(&self, block: usize, sums: &mut [f64], seen: &mut Vec<u32>) {
        let ([own, other], longest) = (self.sides, self.settings.max_length);
        let length = own.grown.dictionary.entry(block as u32).len();
        for &[sentence, start] in &own.places[own.starts[block]..own.starts[block + 1]] {
            let words = other.grown.text.range(sentence as usize);
            let lengths = [own.grown.text.range(sentence as usize).len(), words.len()];
            let partners = &other.grown.blocks_at[words.start * longest..words.end * longest];
            let span = Span::new(start as usize, start as usize + length);
            self.pairer.each_partner(lengths, span, |start, length, weight| {
                let partner = partners[start * longest + length - 1];
                if let Some(sum) = sums.get_mut(partner as usize).filter(|_| weight > 0.0) {
                    seen.extend((*sum == 0.0).then_some(partner));
                    *sum += weight;
                }
            });
        }
    }

    fn expected(&self, block: usize, partner: u32) -> f64 {
        let [own, other] = self.sides;
        own.counts[block] * other.counts[partner as usize] / own.total
    }

    /// Relative correlation would rank first whatever is rarest, so they are ranked by how unlikely
    /// their count is by chance: its log-likelihood ratio.
    fn translations(&self, block: usize, sums: &[f64], seen: &[u32]) -> Vec<Partner> {
        let least = 1.0 + f64::from(self.settings.bilingual.positive);
        let [own, other] = self.sides.map(|side| &side.grown.dictionary);
        let (mut best, most) = (Vec::<(f64, Partner)>::new(), self.settings.translations);
        for &partner in seen {
            let (count, expected) = (sums[partner as usize], self.expected(block, partner));
            if count <= least * expected || (count as f32) < f32::MIN_POSITIVE {
                continue;
            }
            let merit = log_likelihood_ratio(count, expected);
            if best.get(most - 1).is_none_or(|worst| merit > worst.0)
                && self.cognates.allow(own.entry(block as u32), other.entry(partner))
            {
                let place = best.partition_point(|better| better.0 >= merit);
                best.insert(place, (merit, Partner { block: partner, count: count as f32 }));
                best.truncate(most);
            }
        }
        best.iter().map(|&(_, partner)| partner).collect()
    }

    fn prohibited(&self, block: usize, sums: &[f64], commonest: &[u32]) -> Vec<Partner> {
        let most = 1.0 - f64::from(self.settings.bilingual.negative);
        let expectations =
            commonest.iter().map(|&partner| (partner, self.expected(block, partner)));
        (expectations
            .take_while(|&(_, expected)| expected >= f64::from(self.settings.min_expected)))
        .filter(|&(partner, expected)| sums[partner as usize] < most * expected)
        .map(|(partner, _)| Partner { block: partner, count: sums[partner as usize] as f32 })
        .collect()
    }
}
