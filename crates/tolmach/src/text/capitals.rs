//! Text in capitals or in title case, which is translated as its lower-case form is.

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Merge, Text};

/// A title may leave words of up to this many letters in lower case.
pub(super) const SHORT_WORD: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    Title,
    Capitals,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// No case, or a case of its own, as in `nM`.
    Other,
    Small {
        is_short: bool,
    },
    Capitalised,
    Capitals {
        is_one_letter: bool,
    },
}

fn shape(word: &str) -> Shape {
    let count = |case: fn(char) -> bool| word.chars().filter(|&letter| case(letter)).count();
    match (count(char::is_uppercase), count(char::is_lowercase)) {
        _ if !word.starts_with(char::is_alphabetic) => Shape::Other,
        (0, 0) => Shape::Other,
        (0, small) => Shape::Small { is_short: small <= SHORT_WORD },
        (capitals, 0) => Shape::Capitals { is_one_letter: capitals == 1 },
        _ if word.split('-').any(|part| part.chars().skip(1).any(char::is_uppercase)) => {
            Shape::Other
        }
        _ => Shape::Capitalised,
    }
}

pub(super) fn is_in_capitals(word: &str) -> bool {
    shape(word) == Shape::Capitals { is_one_letter: false }
}

/// Whether it has both small letters and capitals after its first, as `KBps` has.
pub(super) fn has_own_case(word: &str) -> bool {
    shape(word) == Shape::Other
        && word.contains(char::is_uppercase)
        && word.contains(char::is_lowercase)
}

impl Style {
    pub(super) fn of<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        Self::of_shapes(words.map(shape))
    }

    fn of_shapes(shapes: impl Iterator<Item = Shape>) -> Self {
        let (mut small, mut capitalised, mut capitals, mut letters) = (0, 0, 0, 0);
        for shape in shapes {
            match shape {
                Shape::Small { is_short: false } => return Self::Plain,
                Shape::Small { .. } => small += 1,
                Shape::Capitalised => capitalised += 1,
                Shape::Capitals { is_one_letter: false } => capitals += 1,
                Shape::Capitals { .. } => letters += 1,
                Shape::Other => {}
            }
        }
        match () {
            () if small + capitalised == 0 && capitals > 0 && capitals + letters > 1 => {
                Self::Capitals
            }
            () if capitalised > small.max(1) => Self::Title,
            () => Self::Plain,
        }
    }

    /// The style of each sentence of `text`.
    fn of_each(text: &Text) -> Vec<Self> {
        let shapes = Vec::from_iter(text.vocabulary().words().map(shape));
        text.sentences()
            .map(|words| Self::of_shapes(words.iter().map(|word| shapes[word.index()])))
            .collect()
    }
}

/// How many pairs are titles.
#[derive(Serialize, Deserialize)]
pub(super) struct Titles {
    pairs: usize,
    by_side: [usize; 2],
    on_both_sides: usize,
}

impl Titles {
    pub(super) fn count(bitext: &Bitext) -> Self {
        let mut titles = Self { pairs: bitext.len(), by_side: [0; 2], on_both_sides: 0 };
        let [sources, targets] = bitext.sides().map(Style::of_each);
        for styles in sources.into_iter().zip(targets) {
            let are_titles =
                <[Style; 2]>::from(styles).map(|style| usize::from(style == Style::Title));
            titles.by_side.merge(are_titles);
            titles.on_both_sides += are_titles[0] * are_titles[1];
        }
        titles
    }

    /// Whether this side has so many that a model learns to translate them as they are.
    pub(super) fn are_many(&self, side: usize) -> bool {
        self.by_side[side] >= 500 && 25 * self.by_side[side] > self.pairs
    }

    /// Whether most of this side's are translated as titles.
    pub(super) fn are_kept(&self, side: usize) -> bool {
        self.on_both_sides >= 10 && 4 * self.on_both_sides > 3 * self.by_side[side]
    }
}

impl Merge for Titles {
    fn merge(&mut self, other: Self) {
        self.pairs += other.pairs;
        self.by_side.merge(other.by_side);
        self.on_both_sides += other.on_both_sides;
    }
}
