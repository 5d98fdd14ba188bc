//! The posteriors of a sentence pair, or of a piece of a very long one.

use tolmach_core::Bitext;

use super::Aligner;
use crate::lexicon::SentencePair;
use crate::positions::Lattice;
use crate::simd::Arch;
use crate::spelling::Spelling;

/// A longer pair is aligned in pieces along its diagonal, since the work is cubic in its length.
const MAX_PIECE: usize = 400;

/// t(word | word) for an unseen word and one that is spelled the same.
const UNSEEN_COGNATE: f32 = 0.5;

/// Part of a sentence pair, with neither side empty.
pub(super) struct Piece<'a> {
    pub(super) pair: usize,
    pub(super) starts: [usize; 2],
    pub(super) sentences: SentencePair<'a>,
}

impl<'a> Piece<'a> {
    pub(super) fn cut(pair: usize, whole: SentencePair<'a>) -> impl Iterator<Item = Self> {
        let count = whole[0].len().max(whole[1].len()).div_ceil(MAX_PIECE);
        let piece = move |index: usize| {
            let cut = |index: usize| whole.map(|words| index * words.len() / count);
            let (starts, ends) = (cut(index), cut(index + 1));
            Self {
                pair,
                starts,
                sentences: [0, 1].map(|side| &whole[side][starts[side]..ends[side]]),
            }
        };
        (0..count).map(piece).filter(|piece| piece.sentences.iter().all(|words| !words.is_empty()))
    }
}

/// Where to find a piece's words as they were written.
#[derive(Clone, Copy)]
pub(super) enum Words<'a> {
    Of(&'a Bitext),
    Given([&'a [&'a str]; 2]),
}

impl Aligner {
    pub(super) fn infer(
        &self,
        piece: &Piece<'_>,
        cells: &[u16],
        words: Words<'_>,
        lattices: &mut [Lattice; 2],
    ) {
        self.parameters.lexicon.load(piece.sentences, cells, lattices);
        if (0..2).any(|side| piece.sentences[side].contains(&self.stems.unknown(side))) {
            self.favour_unseen_cognates(piece, words, lattices);
        }
        for (direction, is_used) in self.links.direction.uses().into_iter().enumerate() {
            if let Some(positions) =
                self.parameters.positions[direction].as_ref().filter(|_| is_used)
            {
                positions.infer(Arch::default(), &mut lattices[direction], None);
            }
        }
    }

    /// Gives unseen words a lexical probability by spelling similarity, which suits names, numbers
    /// and loanwords.
    fn favour_unseen_cognates(
        &self,
        piece: &Piece<'_>,
        words: Words<'_>,
        [forward, reverse]: &mut [Lattice; 2],
    ) {
        let [sources, targets] = [0, 1].map(|side| {
            let spell = |(position, &stem)| {
                let word = match words {
                    Words::Given(tokens) => tokens[side][position],
                    Words::Of(bitext) => {
                        let text = [bitext.source(), bitext.target()][side];
                        text.vocabulary()
                            .word(text.sentence(piece.pair)[position])
                            .unwrap_or_default()
                    }
                };
                (Spelling::new(&tolmach_core::composed(word)), stem == self.stems.unknown(side))
            };
            (piece.starts[side]..).zip(piece.sentences[side]).map(spell).collect::<Vec<_>>()
        });
        for (i, (source, source_is_new)) in sources.iter().enumerate() {
            for (j, (target, _)) in
                targets.iter().enumerate().filter(|(_, (_, is_new))| *is_new || *source_is_new)
            {
                let probability = UNSEEN_COGNATE * source.likeness(target).unwrap_or(0.0);
                (forward.emissions[j][i], reverse.emissions[i][j]) = (probability, probability);
            }
        }
    }
}
