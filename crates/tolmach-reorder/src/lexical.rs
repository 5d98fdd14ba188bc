//! Scoring each step by how its two phrase pairs were seen to lie in training.

use std::ops::Range;

use tolmach_core::{
    Feature, PhraseTable, Request, SearchFeature, SearchScorer, Span, Step, Tally,
    TranslationOption,
};

use crate::{Orientation, OrientationCounts};

/// Lexicalised reordering, with the six values of [`OrientationCounts`].
///
/// A step's one orientation selects from the new phrase's scores towards the previous, and from
/// the previous phrase's scores towards the next. Nothing is scored at the end of the sentence.
#[derive(Clone, Debug)]
pub struct LexicalReordering {
    columns: Range<usize>,
}

impl LexicalReordering {
    /// The feature for `table`, if it has the columns of [`OrientationCounts`].
    pub fn new(table: &dyn PhraseTable) -> Option<Self> {
        let columns = table.columns(OrientationCounts::NAME)?;
        (columns.len() == 2 * Orientation::COUNT).then_some(Self { columns })
    }
}

impl Feature for LexicalReordering {
    fn name(&self) -> &str {
        OrientationCounts::NAME
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.3; self.columns.len()]
    }
}

impl SearchFeature for LexicalReordering {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        let scores = |option: &TranslationOption| {
            let scores = option.pair.scores(self.columns.clone()).unwrap_or_default();
            scores.as_chunks().0.try_into().unwrap_or_default()
        };
        Scorer { scores: options.iter().map(scores).collect() }
    }
}

struct Scorer {
    /// By option: towards the previous phrase, and towards the next. Zeros if it has none.
    scores: Vec<[[f32; Orientation::COUNT]; 2]>,
}

/// The last phrase. Its scores, rather than its identity, let more hypotheses recombine.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Previous {
    span: Span,
    score_bits: [u32; Orientation::COUNT],
}

impl SearchScorer for Scorer {
    type State = Previous;

    fn start(&self) -> Previous {
        Previous::default()
    }

    #[inline]
    fn extend(&mut self, previous: Previous, step: &Step<'_>, tally: &mut impl Tally) -> Previous {
        self.anticipate(previous, step, tally);
        Previous {
            span: step.option.span,
            score_bits: self.scores[step.index][1].map(f32::to_bits),
        }
    }

    #[inline]
    fn anticipate(&self, previous: Previous, step: &Step<'_>, tally: &mut impl Tally) {
        let orientation = Orientation::between(previous.span, step.option.span) as usize;
        tally.add(orientation, self.scores[step.index][0][orientation]);
        tally.add(
            Orientation::COUNT + orientation,
            f32::from_bits(previous.score_bits[orientation]),
        );
    }
}
