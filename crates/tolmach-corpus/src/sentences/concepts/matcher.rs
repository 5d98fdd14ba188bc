//! Weighing the concepts that the two sides of a bead share.

use std::ops::Range;

use super::{Concepts, Mask};

/// Each side sees the same evidence, and words do not come independently.
const WEIGHT: f32 = 0.5;

/// Many beads have the same two sentences, and the search comes to them at about the same time.
const ROWS: usize = 4;
const COLUMNS: usize = 2048;

pub(in crate::sentences) struct Matcher<'a> {
    concepts: &'a Concepts,
    /// Two sentences, and which concepts of each the other has.
    remembered: Vec<([usize; 2], [Mask; 2])>,
}

impl Concepts {
    pub(in crate::sentences) fn matcher(&self) -> Matcher<'_> {
        Matcher { concepts: self, remembered: vec![([usize::MAX; 2], [0; 2]); ROWS * COLUMNS] }
    }
}

impl Matcher<'_> {
    /// The log of how much likelier what is shared is of a translation than by chance.
    #[inline]
    pub(in crate::sentences) fn evidence(&mut self, spans: &[Range<usize>; 2]) -> f32 {
        let mut found = [[0; 4]; 2];
        for (row, source) in spans[0].clone().enumerate() {
            for (column, target) in spans[1].clone().enumerate() {
                let masks = self.shared([source, target]);
                (found[0][row], found[1][column]) =
                    (found[0][row] | masks[0], found[1][column] | masks[1]);
            }
        }
        let (Concepts { sentences, scores, totals, .. }, mut sum) = (self.concepts, 0.0);
        for side in 0..2 {
            // The more text there is to find a concept in, the less it means.
            let size = || {
                totals[1 - side][spans[1 - side].clone()].iter().map(|total| total[1]).sum::<f32>()
            };
            let dilution = if found[side] == [0; 4] { 0.0 } else { size().max(0.3).ln() };
            for (sentence, mut mask) in spans[side].clone().zip(found[side]) {
                sum += totals[side][sentence][0];
                while mask != 0 {
                    let concept = sentences[side][sentence][mask.trailing_zeros() as usize];
                    sum += (scores[side][concept as usize][0] - dilution).max(0.0);
                    mask &= mask - 1;
                }
            }
        }
        WEIGHT * sum
    }

    #[inline]
    fn shared(&mut self, pair: [usize; 2]) -> [Mask; 2] {
        let (known, masks) = &mut self.remembered[pair[0] % ROWS * COLUMNS + pair[1] % COLUMNS];
        if *known != pair {
            let [source, target] = [0, 1].map(|side| &self.concepts.sentences[side][pair[side]]);
            let (mut row, mut column) = (0, 0);
            (*known, *masks) = (pair, [0; 2]);
            while let Some((first, second)) = source.get(row).zip(target.get(column)) {
                let same = Mask::from(first == second);
                *masks = [masks[0] | same << row, masks[1] | same << column];
                (row, column) =
                    (row + usize::from(first <= second), column + usize::from(second <= first));
            }
        }
        *masks
    }
}
