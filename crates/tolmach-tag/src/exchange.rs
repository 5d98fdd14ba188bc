//! The exchange algorithm (Kneser and Ney, 1993): each word in turn moves to its best class.
//!
//! Up to a constant, the log likelihood is the sum of n ln n over class bigrams, less twice that
//! over classes. A move changes only the rows and columns of its two classes.

use std::cmp::Reverse;

use tolmach_core::{Cancelled, CountMatrix, Monitor};

/// n ln n is looked up for counts below this, which nearly all are.
const TABULATED: usize = 1 << 16;

/// A move must gain more than rounding could.
const MIN_GAIN: f64 = 1e-6;

/// A word or a class, and how often it is the neighbour.
type Neighbours = Vec<(usize, u64)>;

/// The sentence boundary is one more word, alone in one more class.
pub(crate) struct Exchange {
    /// By word: the other words before it, and those after it.
    neighbours: Vec<[Neighbours; 2]>,
    /// How often each word follows itself.
    repeats: Vec<u64>,
    frequencies: Vec<u64>,
    commonest_first: Vec<usize>,
    class_of: Vec<usize>,
    /// By first and then second class.
    bigrams: Vec<Vec<u64>>,
    class_sizes: Vec<u64>,
    n_ln_n: Vec<f64>,
}

impl Exchange {
    /// The commonest words start with a class each, and all others share the last.
    pub(crate) fn new(frequencies: Vec<u64>, counts: &CountMatrix, classes: usize) -> Self {
        let boundary = frequencies.len();
        let mut commonest_first: Vec<usize> = (0..boundary).collect();
        commonest_first.sort_by_key(|&word| Reverse(frequencies[word]));
        let mut class_of = vec![classes; boundary + 1];
        let mut class_sizes = vec![0; classes];
        for (rank, &word) in commonest_first.iter().enumerate() {
            class_of[word] = rank.min(classes - 1);
            class_sizes[class_of[word]] += frequencies[word];
        }
        let (mut neighbours, mut repeats) =
            (vec![[Vec::new(), Vec::new()]; boundary + 1], vec![0; boundary + 1]);
        let mut bigrams = vec![vec![0; classes + 1]; classes + 1];
        for (first, second, count) in counts.entries() {
            let (first, second) = (first as usize, second as usize);
            bigrams[class_of[first]][class_of[second]] += count;
            if first == second {
                repeats[first] = count;
            } else {
                neighbours[second][0].push((first, count));
                neighbours[first][1].push((second, count));
            }
        }
        let n_ln_n = (0..TABULATED).map(|n| n as f64 * (n.max(1) as f64).ln()).collect();
        Self {
            neighbours,
            repeats,
            frequencies,
            commonest_first,
            class_of,
            bigrams,
            class_sizes,
            n_ln_n,
        }
    }

    pub(crate) fn word_classes(&self) -> &[usize] {
        &self.class_of[..self.frequencies.len()]
    }

    /// Gives every word its turn, and says whether any moved.
    pub(crate) fn pass(&mut self, monitor: &Monitor) -> Result<bool, Cancelled> {
        let mut has_moved = false;
        for word in self.commonest_first.clone() {
            monitor.check()?;
            let (old, around) = (self.class_of[word], self.neighbouring_classes(word));
            self.shift(word, old, &around, |total, count| *total -= count);
            let gains =
                (0..self.class_sizes.len()).map(|class| (class, self.gain(word, class, &around)));
            let staying = (old, self.gain(word, old, &around) + MIN_GAIN);
            let (new, _) =
                gains.fold(staying, |best, other| if other.1 > best.1 { other } else { best });
            self.shift(word, new, &around, |total, count| *total += count);
            self.class_of[word] = new;
            has_moved |= new != old;
        }
        Ok(has_moved)
    }

    fn neighbouring_classes(&self, word: usize) -> [Neighbours; 2] {
        self.neighbours[word].each_ref().map(|words| {
            let mut by_class = vec![0; self.bigrams.len()];
            words.iter().for_each(|&(other, count)| by_class[self.class_of[other]] += count);
            by_class.into_iter().enumerate().filter(|&(_, count)| count > 0).collect()
        })
    }

    /// Takes a word's counts out of a class, or puts them in.
    fn shift(
        &mut self,
        word: usize,
        class: usize,
        [before, after]: &[Neighbours; 2],
        change: impl Fn(&mut u64, u64),
    ) {
        before.iter().for_each(|&(other, count)| change(&mut self.bigrams[other][class], count));
        after.iter().for_each(|&(other, count)| change(&mut self.bigrams[class][other], count));
        change(&mut self.bigrams[class][class], self.repeats[word]);
        change(&mut self.class_sizes[class], self.frequencies[word]);
    }

    /// What the log likelihood gains if `word`, now in no class, joins `class`.
    fn gain(&self, word: usize, class: usize, [before, after]: &[Neighbours; 2]) -> f64 {
        let n_ln_n = |n: u64| {
            self.n_ln_n.get(n as usize).copied().unwrap_or_else(|| n as f64 * (n as f64).ln())
        };
        let growth = |total: u64, added: u64| n_ln_n(total + added) - n_ln_n(total);
        let (mut gain, mut within) = (0.0, self.repeats[word]);
        let before =
            before.iter().map(|&(other, count)| (other, count, self.bigrams[other][class]));
        let after = after.iter().map(|&(other, count)| (other, count, self.bigrams[class][other]));
        for (other, count, total) in before.chain(after) {
            if other == class { within += count } else { gain += growth(total, count) }
        }
        gain + growth(self.bigrams[class][class], within)
            - 2.0 * growth(self.class_sizes[class], self.frequencies[word])
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use tolmach_core::Text;

    use super::*;
    use crate::bigrams::count_bigrams;

    /// The sum over tokens of ln p(class | class before) p(word | class), by counting.
    fn log_likelihood(text: &Text, classes: &[usize]) -> f64 {
        let tokens: Vec<Option<usize>> = [None]
            .into_iter()
            .chain(
                text.sentences()
                    .flat_map(|words| words.iter().map(|word| Some(word.index())).chain([None])),
            )
            .collect();
        let tags: Vec<_> = tokens.iter().map(|token| token.map(|word| classes[word])).collect();
        let size = |tag| tags[1..].iter().filter(|&&other| other == tag).count() as f64;
        let term = |at: usize| {
            let bigram =
                tags.windows(2).filter(|&other| other == &tags[at - 1..=at]).count() as f64;
            let word = tokens[1..].iter().filter(|&&other| other == tokens[at]).count() as f64;
            (bigram / size(tags[at - 1]) * word / size(tags[at])).ln()
        };
        (1..tokens.len()).map(term).sum()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64,
            rng_seed: RngSeed::Fixed(1),
            ..Default::default()
        })]

        #[test]
        fn each_pass_gains_until_no_move_would(
            lines in prop::collection::vec("([a-h] ){1,6}", 1..12),
            classes in 1..5usize,
        ) {
            let text = Text::from_tokenized(lines);
            let mut exchange = Exchange::new(text.frequencies(), &count_bigrams(&text, text.vocabulary()), classes);
            let mut best = log_likelihood(&text, exchange.word_classes());
            while exchange.pass(&Monitor::default()).unwrap() {
                let now = log_likelihood(&text, exchange.word_classes());
                prop_assert!(now > best);
                best = now;
            }
            for (word, class) in (0..text.vocabulary().len())
                .flat_map(|word| (0..classes).map(move |class| (word, class)))
            {
                let mut moved = exchange.word_classes().to_vec();
                moved[word] = class;
                prop_assert!(log_likelihood(&text, &moved) < best + 1e-5);
            }
        }
    }
}
