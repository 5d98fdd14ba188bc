//! A sentence pair, or a piece of a very long one.

use std::ops::Range;

use tolmach_core::Bitext;

/// A longer pair is aligned in pieces along its diagonal, since the work is cubic in its length.
const MAX_PIECE: usize = 400;

/// Part of a sentence pair, with neither side empty.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) pair: usize,
    ranges: [Range<usize>; 2],
}

impl Piece {
    pub(crate) fn cut(pair: usize, lengths: [usize; 2]) -> impl Iterator<Item = Self> {
        let count = lengths[0].max(lengths[1]).div_ceil(MAX_PIECE);
        let piece = move |index: usize| Self {
            pair,
            ranges: lengths.map(|length| index * length / count..(index + 1) * length / count),
        };
        (0..count).map(piece).filter(|piece| piece.ranges.iter().all(|range| !range.is_empty()))
    }

    /// Its part of each whole sentence.
    pub(crate) fn of<'a, Word>(&self, whole: [&'a [Word]; 2]) -> [&'a [Word]; 2] {
        [0, 1].map(|side| &whole[side][self.ranges[side].clone()])
    }

    pub(crate) fn starts(&self) -> [usize; 2] {
        self.ranges.each_ref().map(|range| range.start)
    }

    /// Its tokens in the corpus that it was cut from.
    pub(crate) fn tokens<'a>(&self, bitext: &'a Bitext) -> [Vec<&'a str>; 2] {
        let (ids, texts) = (self.of(bitext.pair(self.pair).into()), bitext.sides());
        [0, 1].map(|side| {
            let spell = |&id| texts[side].vocabulary().word(id).unwrap_or_default();
            ids[side].iter().map(spell).collect()
        })
    }
}
