//! The features of two source words. Their hashes are part of the file format.

use tolmach_core::WordId;

/// How many words apart two words can be and still be compared.
pub(super) const REACH: usize = 16;

/// A word and a tag for each position, with one more of each at either end.
pub(super) struct Sentence(Vec<[u64; 2]>);

impl Sentence {
    pub(super) fn new(words: &[[WordId; 2]]) -> Self {
        let words = words.iter().map(|ids| ids.map(|id| u64::from(id.0) + 2));
        Self([[0; 2]].into_iter().chain(words).chain([[1; 2]]).collect())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len() - 2
    }

    /// Lists, as indices under `mask`, the features of the words at `first` and the later `second`.
    pub(super) fn features(
        &self,
        first: usize,
        second: usize,
        mask: usize,
        found: &mut Vec<usize>,
    ) {
        let around = |at: usize| [self.0[at], self.0[at + 1], self.0[at + 2]];
        let [[before_a, before_a_tag], [a, a_tag], [after_a, after_a_tag]] = around(first);
        let [[before_b, before_b_tag], [b, b_tag], [after_b, after_b_tag]] = around(second);
        let distance = [1, 2, 3, 4, 6, 10].partition_point(|&most| most < second - first) as u64;
        let is_adjacent = distance.min(1);
        let ends = [first.min(3) as u64, (self.len() - 1 - second).min(5) as u64];
        let templates = [
            [distance, 0, 0],
            [a_tag, b_tag, distance],
            [a, distance, 0],
            [b, distance, 0],
            [a, b, is_adjacent],
            [a, b_tag, is_adjacent],
            [a_tag, b, is_adjacent],
            [after_a, distance, a_tag],
            [after_b, distance, b_tag],
            [before_a, distance, a_tag],
            [before_b, distance, b_tag],
            [after_a, after_b, is_adjacent],
            [before_a, before_b, is_adjacent],
            [a, after_a, is_adjacent],
            [b, after_b, is_adjacent],
            [before_a, a, is_adjacent],
            [before_b, b, is_adjacent],
            [after_a, b, 0],
            [a, after_b, 0],
            [a, before_b, 0],
            [before_a, b, 0],
            [a_tag, after_a_tag, b_tag],
            [before_a_tag, a_tag, b_tag],
            [a_tag, before_b_tag, b_tag],
            [a_tag, b_tag, after_b_tag],
            [ends[0], a_tag, after_a],
            [ends[1], b_tag, a_tag],
        ];
        let index = |template: u64, parts: [u64; 3]| {
            let mix = |hash: u64, part: u64| {
                (hash.rotate_left(23) ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            };
            (parts.into_iter().fold(mix(0, template + 1), mix) >> 32) as usize & mask
        };
        found.clear();
        found.extend((0..).zip(templates).map(|(template, parts)| index(template, parts)));
        for &[word, tag] in &self.0[first + 2..=second] {
            let between = [[word, 0, 0], [word, a_tag, 0], [word, b_tag, 0], [tag, a_tag, b_tag]];
            found.extend((64..).zip(between).map(|(template, parts)| index(template, parts)));
        }
    }
}
