//! What the rest of a corpus says about one source sentence and one target sentence.

use tolmach_core::{Alignment, Bitext, Text};

use super::counts::{Counts, StemCounts};
use crate::lexicon::Stemmed;
use crate::spelling::Spelling;

pub(super) const FEATURES: usize = 12;

/// A constant, and then measures that rise or fall with the chance of a translation.
pub(super) type Features = [f64; FEATURES];

/// Two words that are spelled alike count as this many links.
const COGNATE_LINKS: f64 = 0.5;

/// A word's possible generators are weighted by this, plus a weight that falls from 1 on the diagonal.
const LEAST_WEIGHT: f64 = 0.3;
const TENSION: f64 = 8.0;

pub(super) struct Evidence<'a> {
    texts: [&'a Text; 2],
    stems: Stemmed<'a>,
    links: &'a [Alignment],
    counts: Counts,
    /// By side and word.
    spellings: [Vec<Spelling>; 2],
    /// The mean of [`length_ratio`].
    usual_ratio: f64,
}

/// How well the other sentence explains one word.
#[derive(Clone, Copy)]
struct Explanation {
    counts: StemCounts,
    /// Over the other sentence's words: the weighted sum of p(word | other) / p(word), and the weights'.
    ratios: f64,
    weights: f64,
    /// Its highest Dice coefficient with any of them.
    dice: f64,
}

impl Explanation {
    /// How much likelier the word is as part of a translation than by chance, as a logarithm. A word
    /// that is rare or seldom linked says little either way.
    fn log_ratio(&self) -> f64 {
        let StemCounts { occurrences, links } = self.counts;
        let linked = (links.min(occurrences) + 0.5) / (occurrences + 1.5);
        (1.0 - linked + linked * self.ratios / self.weights.max(LEAST_WEIGHT)).ln()
    }
}

impl<'a> Evidence<'a> {
    pub(super) fn new(bitext: &'a Bitext, stems: Stemmed<'a>, links: &'a [Alignment]) -> Self {
        let counts = Counts::of((0..bitext.len()).map(|pair| stems.pair(pair)).zip(links));
        let texts = [bitext.source(), bitext.target()];
        let spellings = texts.map(|text| text.vocabulary().words().map(Spelling::new).collect());
        let ratios = (0..bitext.len()).map(|pair| length_ratio(texts, [pair; 2]));
        let usual_ratio = ratios.sum::<f64>() / bitext.len().max(1) as f64;
        Self { texts, stems, links, counts, spellings, usual_ratio }
    }

    /// Of the first pair's source with the second pair's target.
    pub(super) fn features(&self, pairs: [usize; 2]) -> Features {
        let words = self.explain(pairs);
        let lengths = words.each_ref().map(|words| words.len().max(1) as f64);
        let sums = |measure: fn(&Explanation) -> f64| {
            words.each_ref().map(|own| own.iter().map(measure).sum::<f64>())
        };
        let means = |measure| {
            let [source, target] = sums(measure);
            source / lengths[0] + target / lengths[1]
        };
        let (ratios, length) = (sums(Explanation::log_ratio), lengths[0] + lengths[1]);
        // A sum's spread grows with the root of its length.
        let [source, target] = [0, 1].map(|side| ratios[side] / lengths[side].sqrt());
        let dice = means(|word| word.dice);
        let familiarity = means(|word| word.counts.occurrences / (word.counts.occurrences + 3.0));
        let imbalance = (length_ratio(self.texts, pairs) - self.usual_ratio).abs();
        [
            1.0,
            source,
            target,
            source.min(target),
            (ratios[0] + ratios[1]) / length,
            dice,
            dice * length.sqrt(),
            imbalance,
            imbalance * length.sqrt(),
            length.ln(),
            length.sqrt(),
            familiarity,
        ]
    }

    /// By side and position.
    fn explain(&self, pairs: [usize; 2]) -> [Vec<Explanation>; 2] {
        let distinct = pairs[usize::from(pairs[0] == pairs[1])..].iter();
        let own = Counts::of(distinct.map(|&pair| (self.stems.pair(pair), &self.links[pair])));
        let stems = [0, 1].map(|side| self.stems.pair(pairs[side])[side]);
        let ids = [0, 1].map(|side| &self.texts[side].words()[self.texts[side].range(pairs[side])]);
        let mut words = [0, 1].map(|side| {
            let counts = stems[side].iter().map(|&stem| self.counts.stem(side, stem, &own));
            Vec::from_iter(counts.map(|counts| Explanation {
                counts,
                ratios: 0.0,
                weights: 0.0,
                dice: 0.0,
            }))
        });
        for places in (0..ids[0].len()).flat_map(|i| (0..ids[1].len()).map(move |j| [i, j])) {
            let [source, target] =
                [0, 1].map(|side| &self.spellings[side][ids[side][places[side]].index()]);
            let links = self.counts.links([0, 1].map(|side| stems[side][places[side]]), &own)
                + COGNATE_LINKS * f64::from(source.likeness(target).unwrap_or_default());
            let [across, down] =
                [0, 1].map(|side| (places[side] as f64 + 0.5) / ids[side].len() as f64);
            let weight = LEAST_WEIGHT + (-TENSION * (across - down).abs()).exp();
            let counts = [0, 1].map(|side| words[side][places[side]].counts);
            let dice =
                (2.0 * links / (counts[0].occurrences + counts[1].occurrences + 1.0)).min(1.0);
            for side in 0..2 {
                let chance =
                    (counts[side].occurrences + 0.5) / self.texts[side].words().len() as f64;
                let word = &mut words[side][places[side]];
                // One imagined link, to a word drawn by chance, smooths p(word | other).
                word.ratios += weight * (links / chance + 1.0) / (counts[1 - side].links + 1.0);
                (word.weights, word.dice) = (word.weights + weight, word.dice.max(dice));
            }
        }
        words
    }
}

/// The logarithm of the ratio of the first pair's source letters to the second pair's target letters.
fn length_ratio(texts: [&Text; 2], pairs: [usize; 2]) -> f64 {
    let [source, target] = [0, 1].map(|side| {
        1 + texts[side].tokens(pairs[side]).iter().map(|word| word.chars().count()).sum::<usize>()
    });
    (source as f64 / target as f64).ln()
}
