//! What shared words say about whether sentences translate each other.
//!
//! A concept is something that can be seen in both languages: a cognate, or an entry of the lexicon.
//! One that a sentence has is found in its translation either because it was carried over, or by
//! chance. So finding a rare one is strong evidence, and missing a reliable one is evidence against.

mod anchors;
mod matcher;

use super::stems::Stems;

/// How often a cognate is carried over, if both documents have it equally often.
const RELIABILITY: f32 = 0.6;

/// How many sightings that guess is worth.
const GUESS: f32 = 3.0;

/// A sentence's rarest concepts are the ones that count.
type Mask = u64;

pub(super) struct Concepts {
    /// By side and sentence, in rising order.
    pub(super) sentences: [Vec<Vec<u32>>; 2],
    /// By side and concept, how many sentences have it.
    counts: [Vec<u32>; 2],
    /// By side and concept: the log odds that finding it among one other sentence adds, and the log
    /// probability that it is not carried over.
    scores: [Vec<[f32; 2]>; 2],
    /// By side and sentence: the sum of the latter, and its length over the mean length.
    totals: [Vec<[f32; 2]>; 2],
}

impl Concepts {
    pub(super) fn of_cognates(stems: &Stems) -> Self {
        let mut concepts = Self::new(stems, &stems.cognates, stems.cognate_count);
        concepts.rely(&Default::default());
        concepts
    }

    /// `of_stems` gives concepts below `count`. It is yet to be told how to [`rely`](Self::rely).
    pub(super) fn new(stems: &Stems, of_stems: &[Vec<Option<u32>>; 2], count: usize) -> Self {
        let mut counts = [vec![0; count], vec![0; count]];
        let mut sentences = [0, 1].map(|side| {
            Vec::from_iter(stems.texts[side].sentences().map(|words| {
                let mut own =
                    Vec::from_iter(words.iter().filter_map(|word| of_stems[side][word.index()]));
                own.sort_unstable();
                own.dedup();
                own.iter().for_each(|&concept| counts[side][concept as usize] += 1);
                own
            }))
        });
        for own in sentences.iter_mut().flatten() {
            let both = |concept: u32| counts.each_ref().map(|counts| counts[concept as usize]);
            own.retain(|&concept| !both(concept).contains(&0));
            own.sort_by_key(|&concept| both(concept).iter().sum::<u32>());
            own.truncate(Mask::BITS as usize);
            own.sort_unstable();
            own.shrink_to_fit();
        }
        let totals = stems.texts.each_ref().map(|text| {
            let mean = text.words().len().max(1) as f32 / text.len().max(1) as f32;
            text.sentences().map(|words| [0.0, words.len().max(1) as f32 / mean]).collect()
        });
        Self { sentences, counts, scores: Default::default(), totals }
    }

    /// By side and concept, `tallies` are how often it was missed and found in translations, if known.
    pub(super) fn rely(&mut self, tallies: &[Vec<[f32; 2]>; 2]) {
        for (side, tallies) in tallies.iter().enumerate() {
            let score = |concept: usize| {
                let [own, other] =
                    [side, 1 - side].map(|side| self.counts[side][concept].max(1) as f32);
                let chance = other / (self.sentences[1 - side].len() as f32 + 1.0);
                let guess = RELIABILITY * (other / own).min(1.0) * (1.0 - chance);
                let [missed, found] = tallies.get(concept).copied().unwrap_or_default();
                let beyond_chance = (found - chance * (found + missed)) / (1.0 - chance);
                let carried =
                    ((beyond_chance + GUESS * guess) / (found + missed + GUESS)).clamp(0.001, 0.9);
                [(carried / (1.0 - carried) / chance).ln_1p(), (-carried).ln_1p()]
            };
            self.scores[side] = (0..self.counts[side].len()).map(score).collect();
            for (total, own) in self.totals[side].iter_mut().zip(&self.sentences[side]) {
                total[0] = own.iter().map(|&concept| self.scores[side][concept as usize][1]).sum();
            }
        }
    }
}
