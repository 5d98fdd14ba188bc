//! The ways in which a lexicalised reordering table can lay out its scores.

use serde::{Deserialize, Serialize};
use tolmach_core::Span;

use crate::Orientation;

/// Which positions of a phrase, relative to the one before it, have a score of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Orientations {
    /// Monotone, swap and discontinuous: the three of [`Orientation`].
    #[default]
    Msd,
    /// Monotone, swap, discontinuous to the left, and to the right.
    Mslr,
    /// Monotone, and all others.
    Monotonicity,
    /// To the right, and to the left.
    LeftRight,
}

impl Orientations {
    pub(crate) const MOST: usize = 4;

    pub(crate) fn count(self) -> usize {
        match self {
            Self::Msd => Orientation::COUNT,
            Self::Mslr => Self::MOST,
            Self::Monotonicity | Self::LeftRight => 2,
        }
    }

    pub(crate) fn columns(self) -> Columns {
        Columns(match self {
            Self::Msd => [2, 1, 2, 0],
            Self::Mslr => [2, 1, 3, 0],
            Self::Monotonicity => [1, 1, 1, 0],
            Self::LeftRight => [1, 1, 0, 0],
        })
    }
}

/// The column for a phrase that lies far left of the one before it, just left, far right, and just
/// right. Looking it up spares the search a branch that cannot be predicted.
#[derive(Clone, Copy)]
pub(crate) struct Columns([u8; 4]);

impl Columns {
    #[inline]
    pub(crate) fn between(self, previous: Span, current: Span) -> usize {
        let is_right = current.start() >= previous.end();
        let touches = (current.start() == previous.end()) | (current.end() == previous.start());
        usize::from(self.0[2 * usize::from(is_right) + usize::from(touches)]) % Orientations::MOST
    }
}

/// Which neighbours a phrase pair has scores for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sides {
    /// The previous phrase, and then the next.
    #[default]
    Both,
    /// The previous phrase.
    Previous,
    /// The next phrase.
    Next,
}

/// The columns of a reordering table. The default is that of
/// [`OrientationCounts`](crate::OrientationCounts).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReorderingScheme {
    /// The columns of each side.
    pub orientations: Orientations,
    /// The sides.
    pub sides: Sides,
}

impl ReorderingScheme {
    /// The number of columns.
    #[must_use]
    pub fn width(self) -> usize {
        self.orientations.count() * if self.sides == Sides::Both { 2 } else { 1 }
    }

    /// Where the columns towards the previous phrase start, and those towards the next.
    pub(crate) fn starts(self) -> [Option<usize>; 2] {
        match self.sides {
            Sides::Both => [Some(0), Some(self.orientations.count())],
            Sides::Previous => [Some(0), None],
            Sides::Next => [None, Some(0)],
        }
    }
}
