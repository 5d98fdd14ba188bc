//! The nine classes of a move from one linked source word to the next.

use std::fmt;

/// A number for each class.
pub(super) type ByClass<T> = [T; DistortionClass::COUNT];

const LABELS: ByClass<&str> = ["≤-7", "-6..-4", "-3..-2", "-1", "0", "1", "2..3", "4..6", "≥7"];

/// The distance from which each direction has one class.
const FAR: isize = 7;

/// How far the translation moves in the source, from one target word to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DistortionClass(u8);

impl DistortionClass {
    /// The number of classes.
    pub const COUNT: usize = 9;

    /// Every class, from far left to far right.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    /// The class of a move between source positions. The sentence starts from -1.
    #[inline]
    #[must_use]
    pub fn between(from: isize, to: isize) -> Self {
        const BY_DISTANCE: [u8; 2 * FAR as usize + 1] =
            [0, 1, 1, 1, 2, 2, 3, 4, 5, 6, 6, 7, 7, 7, 8];
        Self(BY_DISTANCE[(distance(from, to).clamp(-FAR, FAR) + FAR) as usize])
    }

    /// Its place in [`all`](Self::all).
    #[inline]
    #[must_use]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// The distances that it stands for, such as `2..3`.
impl fmt::Display for DistortionClass {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(LABELS[self.index()])
    }
}

/// The distance is 0 both for the next word and for the same word.
#[inline]
fn distance(from: isize, to: isize) -> isize {
    to - from - isize::from(to > from)
}

/// An extra cost for long moves, since the outermost classes cover every distance from [`FAR`] on.
#[inline]
pub(super) fn far_penalty(from: isize, to: isize) -> f32 {
    let excess = (distance(from, to).abs() - (FAR - 1)).max(0) as f32;
    excess * excess.sqrt()
}
