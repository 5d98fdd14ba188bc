//! Linear distortion that charges at once for the jumps that a step makes certain (Green, Galley
//! and Manning, 2010).

use tolmach_core::{
    Coverage, Feature, Request, SearchFeature, SearchScorer, Span, Step, Tally, TranslationOption,
};

use crate::LinearDistortion;

/// Charges each step its jump, and the change in an estimate of the jumps still to come.
///
/// The estimate is the way back to the first gap, and then over the covered words after it; or 0
/// after a phrase that started at that gap. It never exceeds what must really be paid, and ends at
/// 0, so a finished translation has the value of [`LinearDistortion`].
#[derive(Clone, Copy, Debug, Default)]
pub struct FutureDistortion {
    has_end_jump: bool,
}

impl FutureDistortion {
    /// The feature with or without a last jump, from the last phrase to the end of the sentence.
    #[must_use]
    pub fn with_end_jump(has_end_jump: bool) -> Self {
        Self { has_end_jump }
    }
}

impl Feature for FutureDistortion {
    fn name(&self) -> &str {
        LinearDistortion.name()
    }

    fn default_weights(&self) -> Vec<f32> {
        LinearDistortion.default_weights()
    }
}

impl SearchFeature for FutureDistortion {
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer { length: request.tokens.len(), has_end_jump: self.has_end_jump }
    }
}

struct Scorer {
    length: usize,
    has_end_jump: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Charged {
    last_end: u32,
    /// The estimate that has already been charged. It follows from the coverage and the last end.
    estimate: u32,
}

impl Scorer {
    /// The source positions that must still be jumped over, at the least.
    #[inline]
    fn least_to_come(&self, last_end: usize, coverage: Coverage) -> usize {
        let first_gap = coverage.first_gap();
        let (to_gap, covered) = (last_end.abs_diff(first_gap), coverage.count() - first_gap);
        if self.has_end_jump {
            return to_gap + covered;
        }
        // With no jump to the end, the last words need not be skipped, and it can be cheaper to
        // finish on the right and come back for good.
        let window = coverage.window();
        let at_end = if coverage.end() == self.length {
            window.unbounded_shl(window.leading_zeros()).leading_ones() as usize
        } else {
            0
        };
        let there_and_back = to_gap.max((self.length - at_end).saturating_sub(first_gap));
        if first_gap >= self.length { 0 } else { (to_gap + covered - at_end).min(there_and_back) }
    }
}

impl SearchScorer for Scorer {
    type State = Charged;

    fn start(&self) -> Charged {
        Charged::default()
    }

    #[inline]
    fn extend(&mut self, from: Charged, step: &Step<'_>, tally: &mut impl Tally) -> Charged {
        let (last_end, coverage) = (step.option.span.end(), step.coverage);
        let leaves_a_gap = last_end > coverage.first_gap();
        let estimate = if leaves_a_gap { self.least_to_come(last_end, coverage) as u32 } else { 0 };
        self.anticipate(from, step, tally);
        tally.add(0, -(estimate as f32));
        Charged { last_end: last_end as u32, estimate }
    }

    fn finish(&mut self, last: Charged, tally: &mut impl Tally) {
        if self.has_end_jump {
            tally.add(0, -(self.length.abs_diff(last.last_end as usize) as f32));
        }
    }

    /// The new estimate is left to `foresee`, which is asked once for all the options of a span.
    #[inline]
    fn anticipate(&self, from: Charged, step: &Step<'_>, tally: &mut impl Tally) {
        let jump = from.last_end.abs_diff(step.option.span.start() as u32);
        tally.add(0, from.estimate as f32 - jump as f32);
    }

    #[inline]
    fn foresee(&self, span: Span, coverage: Coverage, tally: &mut impl Tally) {
        tally.add(0, -(self.least_to_come(span.end(), coverage) as f32));
    }
}
