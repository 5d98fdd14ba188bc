//! The link posteriors of one piece of a sentence pair.

use serde::{Deserialize, Serialize};

use super::Aligner;
use crate::attachment::{FunctionWords, attached};
use crate::boost::Boost;
use crate::grid::Grid;
use crate::lexicon::SentencePair;
use crate::positions::Lattice;
use crate::simd::Arch;
use crate::spelling::Spelling;
use crate::{Direction, LinkSettings};

/// t(word | word) for an unseen word and one that is spelled the same.
const UNSEEN_COGNATE: f32 = 0.5;

/// What a trained aligner keeps of its [`Refinement`](crate::Refinement).
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Refined {
    pub(crate) second_pass: bool,
    pub(crate) cognate_boost: f32,
    pub(crate) function_words: Option<[FunctionWords; 2]>,
}

impl Refined {
    pub(super) fn is_valid(&self) -> bool {
        (0.0..=1000.0).contains(&self.cognate_boost)
            && self.function_words.iter().flatten().all(FunctionWords::is_valid)
    }
}

/// A piece's words, in the forms that one aligner needs.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    pub(crate) tokens: [&'a [&'a str]; 2],
    pub(crate) spellings: [&'a [Spelling]; 2],
    pub(crate) stems: SentencePair<'a>,
    pub(crate) cells: &'a [u16],
}

impl Aligner {
    /// Gives `work` the other forms of these tokens, of which neither side is empty.
    pub(crate) fn with_words<T>(
        &self,
        tokens: [&[&str]; 2],
        work: impl FnOnce(Words<'_>) -> T,
    ) -> T {
        let [source, target] =
            tokens.map(|side| Vec::from_iter(side.iter().copied().map(Spelling::new)));
        self.with_stems(tokens, [&source, &target], work)
    }

    fn with_stems<T>(
        &self,
        tokens: [&[&str]; 2],
        spellings: [&[Spelling]; 2],
        work: impl FnOnce(Words<'_>) -> T,
    ) -> T {
        let [sources, targets] =
            [0, 1].map(|side| self.stems.ids(side, tokens[side].iter().copied()));
        let (pairs, mut cells) =
            (&self.parameters.lexicon.pairs, Vec::with_capacity(sources.len() * targets.len()));
        for &source in &sources {
            cells.extend(targets.iter().map(|&target| pairs.cell(source, target)));
        }
        work(Words { tokens, spellings, stems: [&sources, &targets], cells: &cells })
    }

    /// Leaves in `lattices` the posteriors that links are chosen by.
    pub(super) fn infer(&self, words: Words<'_>, lattices: &mut [Lattice; 2]) {
        // One direction, or a symmetrisation, asks for each HMM's own links.
        if !matches!(
            self.links,
            LinkSettings { direction: Direction::Both, symmetrization: None, .. }
        ) {
            self.load(
                words,
                &Boost::of_cognates(words.spellings, self.refined.cognate_boost),
                lattices,
            );
            return self.run(self.links.direction, lattices);
        }
        self.infer_together(words, None, lattices);
        if self.refined.function_words.is_some() {
            let gains = self.attachment(words, &mean_posteriors(lattices));
            update_posteriors(lattices, |_, i, j, posterior| posterior + gains[i][j]);
        }
    }

    /// The posteriors of both directions, averaged over the ensemble. A `guide` has a weight for
    /// each link, from outside the corpus.
    pub(crate) fn infer_together(
        &self,
        words: Words<'_>,
        guide: Option<&Grid>,
        lattices: &mut [Lattice; 2],
    ) {
        let boosts = Boost::of_cognates(words.spellings, self.refined.cognate_boost);
        let infer = |member: &Self, words: Words<'_>, lattices: &mut [Lattice; 2]| {
            member.load(words, &boosts, lattices);
            guide.inspect(|guide| Lattice::follow(lattices, guide));
            member.run(Direction::Both, lattices);
            if self.refined.second_pass {
                Lattice::favour_agreement(lattices);
                member.run(Direction::Both, lattices);
            }
        };
        infer(self, words, lattices);
        let mut other = Default::default();
        for (count, member) in (2..).zip(&self.ensemble) {
            member.with_stems(words.tokens, words.spellings, |words| {
                infer(member, words, &mut other)
            });
            update_posteriors(lattices, |direction, i, j, mean| {
                let [generated, given] = if direction == 0 { [j, i] } else { [i, j] };
                mean + (other[direction].posteriors[generated][given] - mean) / count as f32
            });
        }
    }

    /// What each link gains by the attachment of function words.
    pub(crate) fn attachment(&self, words: Words<'_>, posteriors: &Grid) -> Grid {
        match &self.refined.function_words {
            Some(function_words) => attached(function_words, words.tokens, words.stems, posteriors),
            None => Grid::zeros(posteriors.shape()),
        }
    }

    /// Sets the lexical probabilities.
    pub(crate) fn load(&self, words: Words<'_>, boosts: &[Boost], lattices: &mut [Lattice; 2]) {
        self.parameters.lexicon.load(words.stems, words.cells, lattices);
        let unknown = [0, 1].map(|side| self.stems.unknown(side));
        if (0..2).any(|side| words.stems[side].contains(&unknown[side])) {
            // Spelling is all that is known of unseen words, and suits names, numbers and loanwords.
            let [forward, reverse] = lattices;
            Spelling::for_each_alike(words.spellings, |i, j, likeness| {
                if words.stems[0][i] == unknown[0] || words.stems[1][j] == unknown[1] {
                    let probability = UNSEEN_COGNATE * likeness;
                    (forward.emissions[j][i], reverse.emissions[i][j]) = (probability, probability);
                }
            });
        }
        boosts.iter().for_each(|boost| boost.apply(lattices));
    }

    pub(super) fn run(&self, direction: Direction, lattices: &mut [Lattice; 2]) {
        for ((is_used, positions), lattice) in
            direction.uses().into_iter().zip(&self.parameters.positions).zip(lattices)
        {
            if let Some(positions) = positions.as_ref().filter(|_| is_used) {
                positions.infer(Arch::default(), lattice, None);
            }
        }
    }
}

pub(crate) fn mean_posteriors([forward, reverse]: &[Lattice; 2]) -> Grid {
    let shape = [forward.given.len(), reverse.given.len()];
    Grid::from_fn(shape, |i, j| (forward.posteriors[j][i] + reverse.posteriors[i][j]) / 2.0)
}

/// `update` takes a direction, a source and a target position, and that link's posterior.
fn update_posteriors(
    [forward, reverse]: &mut [Lattice; 2],
    update: impl Fn(usize, usize, usize, f32) -> f32,
) {
    for i in 0..forward.given.len() {
        for j in 0..reverse.given.len() {
            forward.posteriors[j][i] = update(0, i, j, forward.posteriors[j][i]);
            reverse.posteriors[i][j] = update(1, i, j, reverse.posteriors[i][j]);
        }
    }
}
