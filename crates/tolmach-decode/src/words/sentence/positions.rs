//! Sets of source positions.

use smallvec::SmallVec;

/// Positions in a sentence of at most [`Positions::LIMIT`] words.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Positions(u64);

impl Positions {
    pub(crate) const LIMIT: usize = u64::BITS as usize;
    pub(crate) const NONE: Self = Self(0);

    #[inline]
    pub(crate) fn of(position: usize) -> Self {
        Self(1 << position)
    }

    #[inline]
    pub(crate) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub(crate) fn contains(self, position: usize) -> bool {
        self.meets(Self::of(position))
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The first position that it lacks.
    #[inline]
    pub(crate) fn first_gap(self) -> usize {
        self.0.trailing_ones() as usize
    }

    #[inline]
    pub(crate) fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let first = (!self.is_empty()).then(|| self.0.trailing_zeros() as usize)?;
            self = self.without(Self::of(first));
            Some(first)
        })
    }

    #[inline]
    pub(crate) fn list(self) -> SmallVec<[usize; 4]> {
        self.iter().collect()
    }
}

impl FromIterator<usize> for Positions {
    fn from_iter<Source: IntoIterator<Item = usize>>(positions: Source) -> Self {
        positions.into_iter().map(Self::of).fold(Self::NONE, Self::and)
    }
}
