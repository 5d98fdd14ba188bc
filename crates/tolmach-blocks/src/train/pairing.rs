//! How much each two blocks of a sentence pair count as occurring together.

use tolmach_core::Span;

use crate::{BlockSettings, Pairing};

/// A pair with a longer sentence is not learned from.
pub(super) const LONGEST_SENTENCE: usize = 1000;

/// Every run of up to `longest` words in a sentence.
pub(super) fn spans(words: usize, longest: usize) -> impl Iterator<Item = Span> {
    (0..words).flat_map(move |start| {
        (start + 1..=words).take(longest).map(move |end| Span::new(start, end))
    })
}

/// The number of [`spans`], by equation (1).
fn span_count(words: usize, longest: usize) -> usize {
    let longest = longest.min(words);
    longest * (2 * words - longest + 1) / 2
}

/// The two sides play the same part, so either may be called the first.
pub(super) struct Pairer {
    longest: usize,
    is_padded: bool,
    /// For symmetric pairing, by the lengths of two sentences: the ways to divide them into the
    /// same number of blocks, times [`scale`](Self::scale) for each of their words.
    divisions: Vec<Vec<f64>>,
    /// By a number of words, a power that keeps those numbers within range.
    scale: Vec<f64>,
}

impl Pairer {
    pub(super) fn new(settings: &BlockSettings, longest_sentence: usize) -> Self {
        let longest = settings.max_length;
        // The divisions of n words grow as the inverse of this to the power n.
        let is_below =
            |root: &f64| (1..=longest as i32).map(|power| root.powi(power)).sum::<f64>() <= 1.0;
        let root =
            (0..=1000).rev().map(|step| f64::from(step) / 1000.0).find(is_below).unwrap_or(0.5);
        let scale = Vec::from_iter((0..=2 * longest as i32).map(|words| root.powi(words)));
        let size = longest_sentence.min(LONGEST_SENTENCE) + 1;
        let mut divisions = Vec::new();
        if settings.pairing == Pairing::Symmetric {
            divisions = vec![vec![0.0; size]; size];
            divisions[0][0] = 1.0;
            for (first, second) in
                (1..size).flat_map(|first| (1..size).map(move |second| (first, second)))
            {
                let lasts = (1..=longest.min(first))
                    .flat_map(|a| (1..=longest.min(second)).map(move |b| (a, b)));
                divisions[first][second] =
                    lasts.map(|(a, b)| divisions[first - a][second - b] * scale[a + b]).sum();
            }
        }
        Self { longest, is_padded: settings.pairing == Pairing::All, divisions, scale }
    }

    /// Whether sentences of these lengths give any pairs.
    pub(super) fn takes(&self, lengths: [usize; 2]) -> bool {
        lengths.iter().all(|length| (1..=LONGEST_SENTENCE).contains(length))
            && self.divisions.get(lengths[0]).is_none_or(|row| row[lengths[1]] > 1e-200)
    }

    /// Gives `count` the start and length of each block of the second sentence that goes with
    /// `span` of the first, and how much. The lengths are ones that it [takes](Self::takes).
    #[inline]
    pub(super) fn each_partner(
        &self,
        lengths: [usize; 2],
        span: Span,
        mut count: impl FnMut(usize, usize, f64),
    ) {
        let [own, other] = lengths;
        if self.divisions.is_empty() {
            return spans(other, self.longest)
                .for_each(|span| count(span.start(), span.len(), 1.0));
        }
        let (before, after) = (&self.divisions[span.start()], &self.divisions[own - span.end()]);
        let whole = 1.0 / self.divisions[own][other];
        for (start, before) in before[..other].iter().enumerate().filter(|(_, ways)| **ways > 0.0) {
            for length in 1..=self.longest.min(other - start) {
                count(
                    start,
                    length,
                    before
                        * whole
                        * self.scale[span.len() + length]
                        * after[other - start - length],
                );
            }
        }
    }

    /// The blanks that each side is padded with.
    pub(super) fn blanks(&self, lengths: [usize; 2]) -> [f64; 2] {
        let blocks = lengths.map(|words| span_count(words, self.longest));
        let blanks = |own: usize| blocks[0].max(blocks[1]) - own;
        blocks.map(|own| if self.is_padded { blanks(own) as f64 } else { 0.0 })
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    fn pairer(pairing: Pairing, max_length: usize) -> Pairer {
        let settings = BlockSettings { pairing, max_length, ..Default::default() };
        Pairer::new(&settings, 30)
    }

    fn divisions(words: usize, longest: usize) -> Vec<Vec<Span>> {
        let ending_in = |last: usize| {
            let rests = divisions(words - last, longest).into_iter();
            rests.map(move |rest| [rest, vec![Span::new(words - last, words)]].concat())
        };
        if words == 0 {
            vec![vec![]]
        } else {
            (1..=longest.min(words)).flat_map(ending_in).collect()
        }
    }

    #[test]
    fn twenty_words_have_the_blocks_that_table_1_should_give() {
        let [all, short] = [20, 3].map(|longest| spans(20, longest).count());
        assert_eq!((all, short), (210, 57));
        assert!(((all * all) as f64 / (short * short) as f64 - 13.573).abs() < 5e-4);
    }

    #[test]
    fn the_longest_sentences_neither_overflow_nor_vanish() {
        for max_length in [1, 3, 8] {
            let pairer = Pairer::new(&BlockSettings { max_length, ..BlockSettings::paper() }, 5000);
            let (lengths, mut firsts) = ([LONGEST_SENTENCE; 2], 0.0);
            for end in 1..=max_length {
                pairer.each_partner(lengths, Span::new(0, end), |_, _, weight| firsts += weight);
            }
            assert!(pairer.takes(lengths) && (firsts - 1.0).abs() < 1e-9);
            assert!(!pairer.takes([1001, 1000]) && !pairer.takes([1, 9]));
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn equation_1_counts_the_blocks(words in 0..60_usize, longest in 1..70_usize) {
            prop_assert_eq!(span_count(words, longest), spans(words, longest).count());
            prop_assert!(span_count(words, longest) <= words * (words + 1) / 2);
        }

        #[test]
        fn equation_2_counts_the_pairs(source in 8..30_usize, target in 8..30_usize, longest in 1..=8_usize) {
            let (pairer, mut pairs) = (pairer(Pairing::All, longest), 0.0);
            for span in spans(source, longest) {
                pairer.each_partner([source, target], span, |_, _, weight| pairs += weight);
            }
            let expected = longest.pow(2) * (2 * source - longest + 1) * (2 * target - longest + 1) / 4;
            prop_assert_eq!(pairs, expected as f64);
            let most = spans(source.max(target), longest).count();
            let blanks = pairer.blanks([source, target]);
            let padded = [0, 1].map(|side| spans([source, target][side], longest).count() as f64 + blanks[side]);
            prop_assert_eq!(padded, [most as f64; 2]);
        }

        #[test]
        fn symmetric_pairing_equals_enumeration(source in 1..8_usize, target in 1..8_usize, longest in 1..5_usize) {
            let mut both = Vec::new();
            for first in divisions(source, longest) {
                let seconds = divisions(target, longest).into_iter().filter(|second| second.len() == first.len());
                both.extend(seconds.map(|second| Vec::from_iter(first.iter().copied().zip(second))));
            }
            let pairer = pairer(Pairing::Symmetric, longest);
            prop_assert_eq!(pairer.takes([source, target]), !both.is_empty());
            for span in spans(source, longest).filter(|_| !both.is_empty()) {
                let mut found = vec![vec![0.0; longest + 1]; target];
                pairer.each_partner([source, target], span, |start, length, weight| found[start][length] = weight);
                for other in spans(target, longest) {
                    let sharing = both.iter().filter(|pairs| pairs.contains(&(span, other))).count();
                    prop_assert!((found[other.start()][other.len()] - sharing as f64 / both.len() as f64).abs() < 1e-9);
                }
            }
        }
    }
}
