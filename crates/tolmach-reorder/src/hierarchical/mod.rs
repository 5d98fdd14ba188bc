//! Hierarchical lexicalised reordering (Galley and Manning, 2008): a phrase's orientation towards
//! the largest block beside it, which may hold any number of phrases.

mod blocks;

use tolmach_core::{
    Coverage, Feature, PhraseTable, Request, SearchFeature, SearchScorer, Span, Step, Tally,
    TranslationOption,
};

use crate::lexical::{self, Previous};
use crate::{LexicalReordering, Orientations, ReorderingScheme};
pub use blocks::BlockOrientationCounts;

/// Lexicalised reordering with the eight values of [`BlockOrientationCounts`].
///
/// The block before a phrase is the whole run of covered source words around the last phrase. The
/// block after is not yet known, so the next phrase counts as touching if no covered word lies
/// between.
#[derive(Clone, Debug)]
pub struct HierarchicalReordering(LexicalReordering);

impl HierarchicalReordering {
    /// The feature for `table`, if it has the columns of [`BlockOrientationCounts`].
    pub fn new(table: &dyn PhraseTable) -> Option<Self> {
        let scheme = ReorderingScheme { orientations: Orientations::Mslr, ..Default::default() };
        LexicalReordering::with_scheme(table, BlockOrientationCounts::NAME, scheme).map(Self)
    }
}

impl Feature for HierarchicalReordering {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn default_weights(&self) -> Vec<f32> {
        self.0.default_weights()
    }
}

impl SearchFeature for HierarchicalReordering {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer(self.0.scorer_for(options))
    }
}

struct Scorer(lexical::Scorer);

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Before {
    phrase: Previous,
    /// The covered run that holds the last phrase.
    block: Span,
}

/// The run of covered words that holds `span`.
#[inline]
fn covered_run(span: Span, coverage: Coverage) -> Span {
    if span.end() <= coverage.first_gap() {
        return Span::new(0, coverage.first_gap());
    }
    let [start, end] = [span.start(), span.end()].map(|at| at.saturating_sub(coverage.first_gap()));
    let before = coverage.window().unbounded_shl(Coverage::WINDOW.wrapping_sub(start) as u32);
    let after = coverage.window().unbounded_shr(end as u32);
    Span::new(
        span.start() - before.leading_ones() as usize,
        span.end() + after.trailing_ones() as usize,
    )
}

/// Whether `start..end` is a range in which no word is covered.
#[inline]
fn is_clear(start: usize, end: usize, coverage: Coverage) -> bool {
    let ahead = coverage.window().unbounded_shr(start.wrapping_sub(coverage.first_gap()) as u32);
    let is_open = (ahead == 0) | (start + ahead.trailing_zeros() as usize >= end);
    // Without short circuits, because the outcome cannot be predicted.
    (start == end) | (start < end) & (start >= coverage.first_gap()) & is_open
}

impl SearchScorer for Scorer {
    type State = Before;

    fn start(&self) -> Before {
        Before::default()
    }

    #[inline]
    fn extend(&mut self, before: Before, step: &Step<'_>, tally: &mut impl Tally) -> Before {
        self.anticipate(before, step, tally);
        Before { phrase: self.0.after(step), block: covered_run(step.option.span, step.coverage) }
    }

    #[inline]
    fn anticipate(&self, before: Before, step: &Step<'_>, tally: &mut impl Tally) {
        let (span, last) = (step.option.span, before.phrase.span);
        let next_block = if is_clear(last.end(), span.start(), step.coverage) {
            Span::new(last.end(), span.end())
        } else if is_clear(span.end(), last.start(), step.coverage) {
            Span::new(span.start(), last.start())
        } else {
            span
        };
        self.0.add([(before.block, span), (last, next_block)], before.phrase, step, tally);
    }

    #[inline]
    fn foresee(&self, span: Span, coverage: Coverage, tally: &mut impl Tally) {
        self.0.foresee(span, coverage, tally);
    }
}
