//! The hashed features of a move, and the distribution that they give over its other end.
//!
//! Saved weights are found by these hashes, so a change here changes the model format.

use tolmach_core::WordId;

use crate::DistortionClass;

/// How far to either side a move may end.
pub(super) const REACH: usize = 32;

/// The features of a move's two ends, and of each word that it passes over.
const AT_ENDS: usize = 18;
const IN_PASSING: usize = 3;

/// Each has every feature of a word two places away from it.
const MARGIN: usize = 2;
const DELIMITERS: [u32; 2] = [u32::MAX - 1, u32::MAX - 2];

/// The word and tag at each position, where 0 is the delimiter before the first word.
pub(super) struct Sentence(Vec<[u32; 2]>);

impl Sentence {
    pub(super) fn new(words: &[[WordId; 2]]) -> Self {
        let [before, after] = DELIMITERS.map(|delimiter| [[delimiter; 2]; MARGIN + 1]);
        let words = words.iter().map(|ids| ids.map(|id| id.0));
        Self(before.into_iter().chain(words).chain(after).collect())
    }

    /// The number of positions, both delimiters included.
    pub(super) fn len(&self) -> usize {
        self.0.len() - 2 * MARGIN
    }

    /// The words and the tags from two before `position` to two after it.
    #[inline]
    fn around(&self, position: usize) -> [[u32; 2 * MARGIN + 1]; 2] {
        let window = &self.0[position..=position + 2 * MARGIN];
        [0, 1].map(|kind| std::array::from_fn(|at| window[at][kind]))
    }

    #[inline]
    fn at_ends(&self, given: usize, other: usize) -> [u32; AT_ENDS] {
        let ([word, tag], [other_word, other_tag]) = (self.around(given), self.around(other));
        let class = DistortionClass::between(given as isize, other as isize).index() as u32;
        let class = if given == other { DistortionClass::COUNT as u32 } else { class };
        // Further left, just left, the same word, just right, or further right.
        let side = (other as i32 - given as i32).clamp(-2, 2).cast_unsigned();
        hashed(
            0,
            [
                [(other as u32).wrapping_sub(given as u32), 0, 0],
                [class, word[2], 0],
                [class, other_word[2], 0],
                [class, tag[2], other_tag[2]],
                [side, word[2], other_word[2]],
                [side, word[2], other_tag[2]],
                [side, tag[2], other_word[2]],
                [side, word[1], tag[2]],
                [side, word[3], tag[2]],
                [side, other_word[1], other_tag[2]],
                [side, other_word[3], other_tag[2]],
                [side, tag[1], other_tag[2]],
                [side, tag[3], other_tag[2]],
                [side, tag[2], other_tag[1]],
                [side, tag[2], other_tag[3]],
                [side, tag[3], other_tag[3]],
                [side, other_tag[3], other_tag[4]],
                [side, other_tag[0], other_tag[1]],
            ],
        )
    }

    #[inline]
    fn in_passing(&self, given: usize, passed: usize) -> [u32; IN_PASSING] {
        let ([_, tag], [passed_word, passed_tag]) = (self.around(given), self.around(passed));
        let side = u32::from(passed > given);
        hashed(
            AT_ENDS,
            [
                [side, passed_word[2], 0],
                [side, tag[2], passed_tag[2]],
                [side, tag[3], passed_tag[2]],
            ],
        )
    }
}

/// Templates are numbered from `first`.
#[inline]
fn hashed<const N: usize>(first: usize, features: [[u32; 3]; N]) -> [u32; N] {
    let mix = |hash: u64, value: u32| {
        (hash.rotate_left(29) ^ u64::from(value)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    std::array::from_fn(|template| {
        (features[template].into_iter().fold((first + template + 1) as u64, mix) >> 32) as u32
    })
}

/// The positions that a move may have at its other end. One value serves many moves.
#[derive(Default)]
pub(super) struct Choices {
    pub(super) first: usize,
    /// The log probability of each, from `first` on.
    pub(super) scores: Vec<f32>,
    given: usize,
    features: Vec<([u32; AT_ENDS], [u32; IN_PASSING])>,
}

impl Choices {
    pub(super) fn score(&mut self, sentence: &Sentence, given: usize, weights: &[f32]) {
        let positions = given.saturating_sub(REACH)..sentence.len().min(given + REACH + 1);
        (self.first, self.given) = (positions.start, given - positions.start);
        let features = |other| (sentence.at_ends(given, other), sentence.in_passing(given, other));
        self.features.clear();
        self.features.extend(positions.map(features));

        let mask = weights.len() - 1;
        let sum = |hashes: &[u32]| hashes.iter().map(|&hash| weights[hash as usize & mask]).sum();
        self.scores.clear();
        self.scores.extend(self.features.iter().map(|(at_ends, _)| -> f32 { sum(at_ends) }));
        let mut pass_over = |passed: f32, at: usize| {
            self.scores[at] += passed;
            passed + sum(&self.features[at].1)
        };
        (0..self.given).rev().fold(0.0, &mut pass_over);
        (self.given + 1..self.features.len()).fold(0.0, &mut pass_over);
        crate::softmax::to_log_probabilities(&mut self.scores);
    }

    /// Gives `step` each feature's hash with a term of the gradient of ln P(`chosen`), leaving out
    /// terms smaller than `least`.
    pub(super) fn gradient(&self, chosen: usize, least: f32, mut step: impl FnMut(u32, f32)) {
        let mut step_all = |hashes: &[u32], slope: f32| {
            if slope.abs() >= least {
                hashes.iter().for_each(|&hash| step(hash, slope));
            }
        };
        // From the outside in, since a word is passed over by every move that ends beyond it.
        let mut visit = |beyond: f32, at: usize| {
            let slope = f32::from(u8::from(self.first + at == chosen)) - self.scores[at].exp();
            step_all(&self.features[at].0, slope);
            step_all(&self.features[at].1, beyond);
            beyond + slope
        };
        (0..self.given).fold(0.0, &mut visit);
        (self.given + 1..self.features.len()).rev().fold(0.0, &mut visit);
        visit(0.0, self.given);
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_gradient_equals_finite_differences(
            words in prop::collection::vec([0..4_u32, 0..3_u32], 3..9),
            mut weights in prop::collection::vec(-0.3..0.3_f32, 32),
            [given, chosen] in [0..5_usize, 0..5_usize],
        ) {
            let sentence = Sentence::new(&Vec::from_iter(words.iter().map(|ids| ids.map(WordId))));
            let (mut choices, mut slopes) = (Choices::default(), [0.0; 32]);
            choices.score(&sentence, given, &weights);
            choices.gradient(chosen, 0.0, |hash, slope| slopes[hash as usize % 32] += slope);
            for (slot, slope) in slopes.into_iter().enumerate() {
                let [low, high, _] = [-0.005, 0.01, -0.005].map(|step| {
                    weights[slot] += step;
                    choices.score(&sentence, given, &weights);
                    choices.scores[chosen]
                });
                prop_assert!(((high - low) / 0.01 - slope).abs() < 0.01);
            }
        }
    }

    /// Stored weights are useless if a hash changes.
    #[test]
    fn the_hashes_are_those_of_the_model_format() {
        let sentence =
            Sentence::new(&Vec::from_iter((0..9).map(|at| [WordId(at), WordId(20 + at)])));
        let hashes = sentence.at_ends(3, 7).into_iter().chain(sentence.in_passing(3, 5));
        assert_eq!(hashes.fold(0_u32, |sum, hash| sum.rotate_left(1) ^ hash), 1_203_294_294);
    }
}
