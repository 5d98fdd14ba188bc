//! What the lengths of sentences say about whether they translate each other.

use std::ops::Range;

/// The variance of a translation's length, for each character (Gale and Church, 1993).
const VARIANCE: f32 = 6.8;

/// The same about the middle of a distribution with heavy tails.
const ROBUST_VARIANCE: f32 = 3.0;

/// ln (2n - 1)!, for the gamma distribution of the length of n unrelated sentences.
const LOG_GAMMA: [f32; 5] = [0.0, 0.0, 1.792, 4.787, 8.525];

pub(super) struct Lengths {
    /// By side, the characters before each sentence, and then in all.
    before: [Vec<usize>; 2],
    /// By side, what makes its characters as many as the other's.
    scales: [f32; 2],
    /// By side, by first sentence and by count from 1: the log density of so long a run by chance.
    chances: [Vec<[f32; 4]>; 2],
}

impl Lengths {
    pub(super) fn new(documents: [&[&str]; 2]) -> Self {
        let before = documents.map(|sentences| {
            let mut sums = vec![0];
            // An empty line has a length too, so that nothing is divided by 0.
            sentences.iter().for_each(|sentence| {
                sums.push(sums[sums.len() - 1] + sentence.trim().chars().count().max(1))
            });
            sums
        });
        let counts = documents.map(<[&str]>::len);
        let means = [0, 1]
            .map(|side| before[side][counts[side]].max(1) as f32 / counts[side].max(1) as f32);
        // Totals mislead when one document has parts that the other lacks, and means do not.
        let is_whole = 4 * counts[0].abs_diff(counts[1]) <= counts[0].max(counts[1]);
        let sizes = [0, 1]
            .map(|side| means[side] * if is_whole { counts[side].max(1) as f32 } else { 1.0 });
        let is_telling = counts[0].min(counts[1]) >= 10;
        let scales = sizes.map(|own| if is_telling { sizes[0].max(sizes[1]) / own } else { 1.0 });
        let mut lengths = Self { before, scales, chances: Default::default() };
        lengths.chances = [0, 1].map(|side| {
            let unit = (means[side] * scales[side]).max(20.0) / 2.0;
            let chance = |first: usize, count: usize| {
                let units =
                    lengths.of(side, &(first..counts[side].min(first + count))) / unit + 0.2;
                (2 * count - 1) as f32 * units.ln() - units - LOG_GAMMA[count] - unit.ln()
            };
            (0..counts[side])
                .map(|first| [1, 2, 3, 4].map(|count| chance(first, count).max(-12.0)))
                .collect()
        });
        lengths
    }

    pub(super) fn sentences(&self) -> [usize; 2] {
        self.before.each_ref().map(|sums| sums.len() - 1)
    }

    #[inline]
    fn of(&self, side: usize, span: &Range<usize>) -> f32 {
        (self.before[side][span.end] - self.before[side][span.start]) as f32 * self.scales[side]
    }

    /// The target position that lies as far between two points, by characters, as `source` does.
    pub(super) fn opposite(&self, source: usize, from: [usize; 2], to: [usize; 2]) -> usize {
        let [sources, targets] = &self.before;
        let share = (sources[source] - sources[from[0]]) as f64
            / (sources[to[0]] - sources[from[0]]) as f64;
        let wanted =
            targets[from[1]] + (share * (targets[to[1]] - targets[from[1]]) as f64) as usize;
        from[1] + targets[from[1]..to[1]].partition_point(|&before| before < wanted)
    }

    /// The log probability of a difference at least this great, under a normal distribution.
    pub(super) fn gale_church(&self, [source, target]: [Range<usize>; 2]) -> f32 {
        let (first, second) = (self.of(0, &source), self.of(1, &target));
        log_erfc((first - second).abs() / (VARIANCE * (first + second)).sqrt())
    }

    /// The log of how much likelier these lengths are of a translation than by chance. The difference
    /// has Student's distribution with four degrees of freedom.
    #[inline]
    pub(super) fn evidence(&self, [source, target]: &[Range<usize>; 2]) -> f32 {
        let (first, second) = (self.of(0, source), self.of(1, target));
        let variance = ROBUST_VARIANCE * (first + second) / 2.0 + 4.0;
        let spread = 1.0 + (first - second).powi(2) / variance / 4.0;
        let chance = self.chances[0][source.start][source.len() - 1]
            + self.chances[1][target.start][target.len() - 1];
        (0.375 / (spread * spread * (spread * variance).sqrt())).max(f32::MIN_POSITIVE).ln()
            - chance / 2.0
    }
}

/// By formula 7.1.26 of Abramowitz and Stegun, for x from 0.
fn log_erfc(x: f32) -> f32 {
    let t = 1.0 / (1.0 + 0.327_591_1 * x);
    let terms = [1.061_405_4, -1.453_152_1, 1.421_413_8, -0.284_496_72, 0.254_829_6];
    terms.iter().fold(0.0_f32, |sum, term| (sum + term) * t).ln() - x * x
}
