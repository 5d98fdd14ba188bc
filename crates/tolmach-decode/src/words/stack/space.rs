//! The partial translations of a sentence, and the steps between them.

use std::ops::Range;

use tolmach_core::{LanguageModel, Translation};

use crate::words::sentence::{Context, NULL, Positions, Sentence, Slot};

const MOST_GENERATED: usize = 3;

/// The words of one cept lie within this many positions.
const WIDEST_CEPT: usize = 5;

/// The number of the option that ends a translation. It has no words, and so serves to start one.
pub(super) const BOUNDARY: usize = 0;

/// All that the later scores of a partial translation depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Partial<State> {
    pub(super) covered: Positions,
    pub(super) context: Context<State>,
    spurious: u8,
    /// Whether its last word generates nothing.
    pub(super) has_inserted: bool,
}

pub(super) struct Space<'a, L> {
    pub(super) sentence: &'a Sentence<'a, L>,
    /// The boundary, the insertions, and then by source position NULL's taking it and the cepts
    /// that start there. Each has its isolated score.
    pub(super) options: Vec<(Slot, f32)>,
    /// Where the options of each position start, and where the last one's end.
    starts: Vec<usize>,
    /// By the number of spurious words.
    pub(super) null_scores: Vec<f32>,
    distortion_limit: usize,
}

impl<'a, L: LanguageModel> Space<'a, L> {
    pub(super) fn new(sentence: &'a Sentence<'a, L>, distortion_limit: usize) -> Self {
        let mut slots = Vec::from_iter(sentence.infertile.iter().copied().map(Slot::infertile));
        let mut starts = Vec::new();
        for (first, candidates) in sentence.candidates.iter().enumerate() {
            starts.push(1 + slots.len());
            let spurious = Slot { word: NULL, generates: Positions::of(first) };
            slots.extend(sentence.allows(spurious).then_some(spurious));
            for &word in candidates {
                let mut cepts = vec![Positions::of(first)];
                let near = (first + 1..sentence.len()).take(WIDEST_CEPT - 1);
                for at in near.filter(|&at| sentence.candidates[at].contains(&word)) {
                    let open = cepts.iter().filter(|cept| cept.len() < MOST_GENERATED);
                    cepts.extend(Vec::from_iter(open.map(|cept| cept.and(Positions::of(at)))));
                }
                slots.extend(cepts.into_iter().map(|generates| Slot { word, generates }));
            }
        }
        starts.push(1 + slots.len());
        let scored = slots.into_iter().map(|slot| (slot, sentence.isolated(slot)));
        let options = [(Slot::END, 0.0)].into_iter().chain(scored).collect();
        let null_scores = (0..=sentence.len()).map(|count| sentence.null_score(count)).collect();
        Self { sentence, options, starts, null_scores, distortion_limit }
    }

    pub(super) fn insertions(&self) -> Range<usize> {
        BOUNDARY + 1..self.starts[0]
    }

    /// The empty translation that is to have `length` words, and its score.
    pub(super) fn start(&self, length: usize) -> (f32, Partial<L::State>) {
        let context = self.sentence.start(length);
        (
            self.null_scores[0],
            Partial { covered: Positions::NONE, context, spurious: 0, has_inserted: false },
        )
    }

    pub(super) fn is_complete(&self, partial: &Partial<L::State>) -> bool {
        partial.covered.len() == self.sentence.len()
    }

    /// The options that can follow `from`, other than the end.
    ///
    /// NULL takes only the first gap, which loses nothing, as the order of its words has no score.
    #[inline]
    pub(super) fn options_after(&self, from: &Partial<L::State>) -> impl Iterator<Item = usize> {
        let first_gap = from.covered.first_gap();
        let last = self.sentence.len().min(first_gap + self.distortion_limit + 1);
        let fits = move |&option: &usize| {
            let Slot { word, generates } = self.options[option].0;
            !generates.meets(from.covered)
                && (word != NULL || !from.has_inserted && generates == Positions::of(first_gap))
        };
        let insertions = if from.has_inserted { 0..0 } else { self.insertions() };
        insertions.chain((self.starts[first_gap]..self.starts[last]).filter(fits))
    }

    /// The score of taking `option`, and where it leads.
    #[inline]
    pub(super) fn extend(
        &self,
        from: &Partial<L::State>,
        option: usize,
    ) -> (f32, Partial<L::State>) {
        let (slot, isolated) = self.options[option];
        let covered = from.covered.and(slot.generates);
        if slot.word == NULL {
            let [before, after] =
                [0, 1].map(|more| self.null_scores[usize::from(from.spurious) + more]);
            return (
                isolated + after - before,
                Partial { covered, spurious: from.spurious + 1, ..*from },
            );
        }
        let (score, context) = self.sentence.extend(from.context, slot, isolated);
        (score, Partial { covered, context, has_inserted: slot.generates.is_empty(), ..*from })
    }

    /// For each source position, its greatest share of the `worth` of an option that covers it.
    pub(super) fn best_shares(&self, worth: impl Fn(Slot, f32) -> f32) -> Vec<f32> {
        let mut shares = vec![f32::NEG_INFINITY; self.sentence.len()];
        for &(slot, isolated) in &self.options[self.starts[0]..] {
            let share = worth(slot, isolated) / slot.generates.len() as f32;
            slot.generates.iter().for_each(|at| shares[at] = shares[at].max(share));
        }
        shares
    }

    pub(super) fn translation(&self, path: &[u32]) -> Translation {
        self.sentence.translation(path.iter().map(|&option| self.options[option as usize].0))
    }
}
