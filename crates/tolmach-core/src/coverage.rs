//! Which source words a partial translation has translated.

use crate::Span;

/// A set of translated source positions, of constant size however long the sentence is.
///
/// All positions before the first gap are covered, and a distortion limit keeps the rest within a
/// window after it, so only that window is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Coverage {
    first_gap: u32,
    /// Bit `n` stands for position `first_gap + n`, so bit 0 is always clear.
    window: u64,
}

impl Coverage {
    /// How far past the first gap a covered span may end.
    pub const WINDOW: usize = u64::BITS as usize;

    /// The first position that is not covered.
    #[inline]
    #[must_use]
    pub fn first_gap(self) -> usize {
        self.first_gap as usize
    }

    /// The position after the last one that is covered.
    #[inline]
    #[must_use]
    pub fn end(self) -> usize {
        self.first_gap() + (u64::BITS - self.window.leading_zeros()) as usize
    }

    /// The number of covered positions.
    #[inline]
    #[must_use]
    pub fn count(self) -> usize {
        self.first_gap() + self.window.count_ones() as usize
    }

    /// A bit for each position from the first gap on. Coverages of equal count differ in it.
    #[inline]
    #[must_use]
    pub fn window(self) -> u64 {
        self.window
    }

    /// Whether `position` is covered.
    #[inline]
    #[must_use]
    pub fn contains(self, position: usize) -> bool {
        position
            .checked_sub(self.first_gap())
            .is_none_or(|offset| offset < Self::WINDOW && self.window >> offset & 1 == 1)
    }

    /// The number of covered positions in `span`.
    #[must_use]
    pub fn count_in(self, span: Span) -> usize {
        let before = |end: usize| {
            let offset = end.saturating_sub(self.first_gap()).min(Self::WINDOW);
            let below = self.window & !u64::MAX.unbounded_shl(offset as u32);
            end.min(self.first_gap()) + below.count_ones() as usize
        };
        before(span.end()) - before(span.start())
    }

    /// This coverage and `span`; `None` if the span is empty, overlaps it, or leaves the window.
    #[inline]
    #[must_use]
    pub fn with(self, span: Span) -> Option<Self> {
        let offset = span.start().checked_sub(self.first_gap())?;
        if span.is_empty() || offset + span.len() > Self::WINDOW {
            return None;
        }
        let bits = (u64::MAX >> (Self::WINDOW - span.len())) << offset;
        if self.window & bits != 0 {
            return None;
        }
        let window = self.window | bits;
        let closed = window.trailing_ones();
        Some(Self { first_gap: self.first_gap + closed, window: window.unbounded_shr(closed) })
    }

    /// The uncovered runs of a sentence of `length` words, from left to right.
    #[inline]
    pub fn gaps(self, length: usize) -> impl Iterator<Item = Span> {
        let (mut start, mut window) = (self.first_gap(), self.window);
        std::iter::from_fn(move || {
            if start >= length {
                return None;
            }
            let open = window.trailing_zeros();
            let end = if window == 0 { length } else { start + open as usize };
            let gap = Span::new(start, end);
            window = window.unbounded_shr(open);
            let covered = window.trailing_ones();
            window = window.unbounded_shr(covered);
            start = end + covered as usize;
            Some(gap)
        })
    }
}
