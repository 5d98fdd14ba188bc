//! The most that a partial translation can still gain, under any weights.
//!
//! Each uncovered word is promised its share of its best option, with every factor at its greatest
//! over all contexts that this sentence can lead to.

use hashbrown::HashSet;
use tolmach_core::LanguageModel;

use super::space::{Partial, Space};
use crate::words::sentence::{Context, NULL, Slot, WordIndex};

pub(super) struct Bounds {
    /// By source position.
    shares: Vec<f32>,
    /// What an insertion can add, which is nothing unless the weights reward words.
    insertion: f32,
    end: f32,
}

impl Bounds {
    pub(super) fn new<L: LanguageModel>(space: &Space<'_, L>, longest: usize) -> Self {
        let sentence = space.sentence;
        let (fluency, end) = language_bounds(space);
        let cepts = space
            .options
            .iter()
            .map(|&(slot, _)| slot)
            .filter(|slot| slot.is_word() && !slot.generates.is_empty());
        let earlier: Vec<Slot> = [Slot::default()].into_iter().chain(cepts).collect();
        let lengths = if sentence.is_positional() { 1..=longest } else { 1..=1 };
        let places = lengths.flat_map(|length| {
            (0..length as u16).map(move |position| Context { position, ..sentence.start(length) })
        });
        let placement = |slot: Slot| {
            let possible =
                earlier.iter().filter(|previous| !previous.generates.meets(slot.generates));
            greatest(possible.flat_map(|&previous| {
                places
                    .clone()
                    .map(move |place| sentence.placement(Context { previous, ..place }, slot))
            }))
        };
        let spurious = greatest(space.null_scores.windows(2).map(|pair| pair[1] - pair[0]));
        let shares = space.best_shares(|slot, isolated| {
            isolated
                + if slot.word == NULL {
                    spurious
                } else {
                    fluency[usize::from(slot.word)] + placement(slot)
                }
        });
        let insertions = space.options[space.insertions()].iter();
        let insertion = greatest(
            insertions.map(|&(slot, isolated)| isolated + fluency[usize::from(slot.word)]),
        );
        Self { shares, insertion: insertion.max(0.0), end }
    }

    #[inline]
    pub(super) fn of<State>(&self, partial: &Partial<State>) -> f32 {
        let open = (0..self.shares.len()).filter(|&at| !partial.covered.contains(at));
        let next_insertion = if partial.has_inserted { 0.0 } else { self.insertion };
        open.map(|at| self.shares[at] + self.insertion).sum::<f32>() + next_insertion + self.end
    }
}

fn greatest(scores: impl Iterator<Item = f32>) -> f32 {
    scores.fold(f32::NEG_INFINITY, f32::max)
}

/// The greatest score of each word, and of the end, in any state that the words lead to.
fn language_bounds<L: LanguageModel>(space: &Space<'_, L>) -> (Vec<f32>, f32) {
    let sentence = space.sentence;
    let mut bounds = vec![f32::NEG_INFINITY; sentence.words.len()];
    let start = sentence.start(0).language;
    let (mut reached, mut latest) = (HashSet::<L::State>::from_iter([start]), vec![start]);
    // A model with long states has no end of them, but a translation has only so many words.
    for _ in 0..=2 * sentence.len() {
        for state in std::mem::take(&mut latest) {
            for (word, bound) in (0..=WordIndex::MAX).zip(&mut bounds).skip(1) {
                let (score, next) = sentence.language_score(state, word);
                *bound = bound.max(score);
                latest.extend(reached.insert(next).then_some(next));
            }
        }
    }
    (bounds, greatest(reached.into_iter().map(|state| sentence.end_score(state))))
}
