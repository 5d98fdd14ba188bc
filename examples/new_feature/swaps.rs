//! A reordering feature: which words like to trade places with their neighbours?
//!
//! Linear distortion charges the same for every swap. In French, though, `rouge` is nearly always
//! translated before the word on its left, and `est` nearly never is.

use std::collections::HashMap;

use tolmach::core::{
    Alignment, Bitext, Feature, Request, SearchFeature, SearchScorer, Step, Tally,
    TranslationOption,
};

/// Added to both counts of a word, so that a rare word's odds are nearly even.
const SMOOTHING: f32 = 0.5;

/// Whenever a phrase is translated before the source word on its left, two values: the log odds of
/// a swap by that word, and by the phrase's first word.
#[derive(Clone, Debug, Default)]
pub(crate) struct NeighbourSwaps {
    /// For a word on the left of a boundary and on the right, how often it kept order and swapped.
    counts: [HashMap<String, [f32; 2]>; 2],
}

impl NeighbourSwaps {
    /// Counts each two neighbouring source words whose first links go to different words.
    pub(crate) fn learn(bitext: &Bitext, alignments: &[Alignment]) -> Self {
        let mut feature = Self::default();
        for (pair, links) in alignments.iter().enumerate() {
            let place = |word: usize| {
                links.iter().find(|link| link.source() == word).map(|link| link.target())
            };
            for (at, words) in bitext.source().tokens(pair).windows(2).enumerate() {
                let places = place(at).zip(place(at + 1)).filter(|(left, right)| left != right);
                let Some((left, right)) = places else { continue };
                for (counts, &word) in feature.counts.iter_mut().zip(words) {
                    counts.entry(word.to_owned()).or_default()[usize::from(right < left)] += 1.0;
                }
            }
        }
        feature
    }

    /// The log odds that these neighbours swap, as each of them has it.
    pub(crate) fn log_odds(&self, neighbours: [&str; 2]) -> [f32; 2] {
        [0, 1].map(|side| {
            let [kept, swapped] =
                self.counts[side].get(neighbours[side]).copied().unwrap_or_default();
            ((swapped + SMOOTHING) / (kept + SMOOTHING)).ln()
        })
    }
}

impl Feature for NeighbourSwaps {
    fn name(&self) -> &str {
        "neighbour-swaps"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.2; 2]
    }
}

impl SearchFeature for NeighbourSwaps {
    /// Looks the words up once for the sentence, and not at each of the search's many steps.
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Boundaries(
            request.tokens.windows(2).map(|words| self.log_odds([words[0], words[1]])).collect(),
        )
    }
}

/// The values of a swap after each word of one sentence.
struct Boundaries(Vec<[f32; 2]>);

impl SearchScorer for Boundaries {
    /// The coverage already tells whether the neighbour is translated. With nothing more to
    /// remember, the feature keeps no hypotheses from merging.
    type State = ();

    fn start(&self) {}

    fn extend(&mut self, (): (), step: &Step<'_>, tally: &mut impl Tally) {
        let left = step.option.span.start().checked_sub(1).filter(|_| !step.option.span.is_empty());
        if let Some(left) = left.filter(|&left| !step.coverage.contains(left)) {
            tally.add(0, self.0[left][0]);
            tally.add(1, self.0[left][1]);
        }
    }
}
