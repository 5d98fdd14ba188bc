//! Scoring each step by how its two phrase pairs were seen to lie in training.

use std::ops::Range;

use tolmach_core::{
    Coverage, Feature, PhraseTable, Request, SearchFeature, SearchScorer, Span, Step, Tally,
    TranslationOption,
};

use crate::scheme::Columns;
use crate::{OrientationCounts, Orientations, ReorderingScheme};

/// About what a jump scores on either side.
const USUAL_JUMP: f32 = -1.0;

/// Lexicalised reordering, usually with the six values of [`OrientationCounts`].
///
/// A step's one orientation selects from the new phrase's scores towards the previous, and from
/// the previous phrase's scores towards the next. Nothing is scored at the end of the sentence.
#[derive(Clone, Debug)]
pub struct LexicalReordering {
    name: String,
    columns: Range<usize>,
    scheme: ReorderingScheme,
}

impl LexicalReordering {
    /// The feature for `table`, if it has the columns of [`OrientationCounts`].
    pub fn new(table: &dyn PhraseTable) -> Option<Self> {
        Self::with_scheme(table, OrientationCounts::NAME, ReorderingScheme::default())
    }

    /// The feature for the group of columns `name`, if `table` has it and it fits `scheme`.
    pub fn with_scheme(
        table: &dyn PhraseTable,
        name: &str,
        scheme: ReorderingScheme,
    ) -> Option<Self> {
        let columns = table.columns(name).filter(|columns| columns.len() == scheme.width())?;
        Some(Self { name: name.to_owned(), columns, scheme })
    }

    pub(crate) fn scorer_for(&self, options: &[TranslationOption<'_>]) -> Scorer {
        let (orientations, starts) = (self.scheme.orientations, self.scheme.starts());
        let scores = |option: &TranslationOption| {
            starts.map(|start| {
                let mut side = [0.0; Orientations::MOST];
                if let Some((start, scores)) = start.zip(option.pair.scores(self.columns.clone())) {
                    let count = orientations.count();
                    side[..count].copy_from_slice(&scores[start..start + count]);
                }
                side
            })
        };
        Scorer {
            columns: orientations.columns(),
            jump_values: starts.map(|start| Some(start? + orientations.count() - 1)),
            starts: starts.map(Option::unwrap_or_default),
            scores: options.iter().map(scores).collect(),
        }
    }
}

impl Feature for LexicalReordering {
    fn name(&self) -> &str {
        &self.name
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
        self.scorer_for(options)
    }
}

pub(crate) struct Scorer {
    columns: Columns,
    starts: [usize; 2],
    /// The value of each side that a jump adds to.
    jump_values: [Option<usize>; 2],
    /// By option: towards the previous phrase, and towards the next. Zeros where it has none.
    scores: Vec<[[f32; Orientations::MOST]; 2]>,
}

/// The last phrase. Its scores, rather than its identity, let more hypotheses recombine.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Previous {
    pub(crate) span: Span,
    score_bits: [u32; Orientations::MOST],
}

impl Scorer {
    #[inline]
    pub(crate) fn after(&self, step: &Step<'_>) -> Previous {
        Previous {
            span: step.option.span,
            score_bits: self.scores[step.index][1].map(f32::to_bits),
        }
    }

    /// `moves` are from one span to another: as the new phrase sees the step, and as the last does.
    #[inline]
    pub(crate) fn add(
        &self,
        moves: [(Span, Span); 2],
        previous: Previous,
        step: &Step<'_>,
        tally: &mut impl Tally,
    ) {
        let [own, earlier] = moves.map(|(from, to)| self.columns.between(from, to));
        tally.add(self.starts[0] + own, self.scores[step.index][0][own]);
        tally.add(self.starts[1] + earlier, f32::from_bits(previous.score_bits[earlier]));
    }
}

impl SearchScorer for Scorer {
    type State = Previous;

    fn start(&self) -> Previous {
        Previous::default()
    }

    #[inline]
    fn extend(&mut self, previous: Previous, step: &Step<'_>, tally: &mut impl Tally) -> Previous {
        self.anticipate(previous, step, tally);
        let (phrase, span) = (self.after(step), step.option.span);
        // Where it starts matters only if a later phrase can end there.
        let can_swap = !step.coverage.contains(span.start().saturating_sub(1));
        Previous { span: if can_swap { span } else { Span::new(0, span.end()) }, ..phrase }
    }

    #[inline]
    fn anticipate(&self, previous: Previous, step: &Step<'_>, tally: &mut impl Tally) {
        self.add([(previous.span, step.option.span); 2], previous, step, tally);
    }

    /// A hypothesis that leaves a gap will pay for at least one more jump.
    #[inline]
    fn foresee(&self, _: Span, coverage: Coverage, tally: &mut impl Tally) {
        if coverage.end() > coverage.first_gap() {
            self.jump_values.iter().flatten().for_each(|&index| tally.add(index, USUAL_JUMP));
        }
    }
}
