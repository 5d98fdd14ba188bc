//! A cost of one for each source position that is jumped over.

use tolmach_core::{
    Coverage, Feature, Request, SearchFeature, SearchScorer, Span, Step, Tally, TranslationOption,
};

/// Minus the distance from the end of each phrase to the start of the next, with no final jump.
#[derive(Clone, Copy, Debug, Default)]
pub struct LinearDistortion;

impl Feature for LinearDistortion {
    fn name(&self) -> &str {
        "distortion"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.3]
    }
}

impl SearchFeature for LinearDistortion {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer
    }
}

struct Scorer;

impl SearchScorer for Scorer {
    /// Where the last phrase ended.
    type State = u32;

    fn start(&self) -> u32 {
        0
    }

    #[inline]
    fn extend(&mut self, last_end: u32, step: &Step<'_>, tally: &mut impl Tally) -> u32 {
        self.anticipate(last_end, step, tally);
        step.option.span.end() as u32
    }

    #[inline]
    fn anticipate(&self, last_end: u32, step: &Step<'_>, tally: &mut impl Tally) {
        tally.add(0, -(last_end.abs_diff(step.option.span.start() as u32) as f32));
    }

    /// The way back to the first gap, and then over what is covered (Moore and Quirk, 2007).
    #[inline]
    fn foresee(&self, span: Span, coverage: Coverage, tally: &mut impl Tally) {
        let to_skip = coverage.count() - coverage.first_gap();
        tally.add(0, -((span.end().abs_diff(coverage.first_gap()) + to_skip) as f32));
    }
}
