//! Where a partial translation has got to, and where the distortion limit lets it go next.

use std::ops::Range;

use tolmach_core::{Coverage, Span, Step};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub(crate) coverage: Coverage,
    pub(crate) last_end: u32,
}

impl Place {
    #[inline]
    pub(crate) fn after_step(step: &Step<'_>) -> Self {
        Self { coverage: step.coverage, last_end: step.option.span.end() as u32 }
    }

    /// Where a span of `length` words may start: within a jump, and so that the first gap is
    /// within a jump of its end. No place is then a dead end.
    #[inline]
    pub(crate) fn starts(self, length: usize, limit: usize) -> Range<usize> {
        let (first_gap, last_end) = (self.coverage.first_gap(), self.last_end as usize);
        let last_start = (first_gap + limit.saturating_sub(length)).min(last_end + limit);
        first_gap.max(last_end.saturating_sub(limit))..last_start + 1
    }

    /// The place after translating `span`, if that is allowed.
    #[inline]
    pub(crate) fn after(self, span: Span, limit: usize) -> Option<Self> {
        let coverage = self.coverage.with(span)?;
        let is_near = self.starts(span.len(), limit).contains(&span.start());
        is_near.then_some(Self { coverage, last_end: span.end() as u32 })
    }
}
