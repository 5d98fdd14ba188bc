//! The classifier's inputs for each plausible link. Their order is part of the file format.

use tolmach_core::Link;

use super::evidence::{Evidence, soft_shares};
use crate::Aligner;
use crate::aligner::Words;
use crate::attachment::is_word;
use crate::grid::Grid;
use crate::positions::Lattice;
use crate::spelling::Spelling;

pub(super) const FEATURES: usize = 50;
pub(super) type Features = [f64; FEATURES];

/// The first feature is the log odds of the link's confidence, divided by this.
pub(super) const LOG_ODDS_SCALE: f32 = 4.0;

/// A link is a candidate if some source gives it, or one beside it, more than this.
const PLAUSIBLE: f32 = 0.05;

const AROUND: [[isize; 2]; 8] =
    [[-1, -1], [-1, 0], [-1, 1], [0, -1], [0, 1], [1, -1], [1, 0], [1, 1]];

/// What a similarity adds, besides guiding the HMMs.
struct Compared<'a> {
    similarity: &'a Grid,
    shares: [Grid; 2],
    /// The greatest similarity of each source word, and of each target word.
    best: [Vec<f32>; 2],
    unguided: Evidence,
}

impl Compared<'_> {
    fn features(&self, i: usize, j: usize) -> [f32; 9] {
        let Self { similarity, shares, best, unguided } = self;
        let (own, of_row, of_column) = (similarity[i][j], best[0][i], best[1][j]);
        [
            unguided.directions[0][i][j],
            unguided.directions[1][i][j],
            2.0 * own,
            shares[0][i][j],
            shares[1][i][j],
            3.0 * (own - of_row),
            3.0 * (own - of_column),
            of_row,
            of_column,
        ]
    }
}

/// The plausible links in order, each with its features.
pub(super) fn candidates(
    aligner: &Aligner,
    words: Words<'_>,
    similarity: Option<&Grid>,
) -> Vec<(Link, Features)> {
    let evidence = Evidence::new(aligner, words, similarity);
    let compared = similarity.map(|similarity| Compared {
        similarity,
        shares: soft_shares(similarity),
        best: similarity.reduce(-1.0, f32::max),
        unguided: Evidence::new(aligner, words, None),
    });
    let (posteriors, shape) = (&evidence.posteriors, evidence.posteriors.shape());
    let unlinked = posteriors.reduce(1.0, |left, posterior| (left - posterior).max(0.0));
    let mut likeness = Grid::zeros(shape);
    Spelling::for_each_alike(words.spellings, |i, j, value| likeness[i][j] = value);
    let mut lattices = <[Lattice; 2]>::default();
    aligner.load(words, &[], &mut lattices);

    let support = Grid::from_fn(shape, |i, j| {
        let unguided = compared.as_ref().map_or(0.0, |own| own.unguided.posteriors[i][j]);
        evidence.confidence(i, j).max(unguided)
    });
    let is_plausible = |&[i, j]: &[usize; 2]| {
        support[i][j] > PLAUSIBLE
            || AROUND.iter().any(|&step| support.beside([i, j], step) > PLAUSIBLE)
            || compared.iter().flat_map(|own| &own.shares).any(|share| share[i][j] > PLAUSIBLE)
    };
    let of_word = |side: usize, cell: [usize; 2]| {
        let (at, lattice) = (cell[side], &lattices[side]);
        let rarity = (words.stems[side][at].0 as f32 + 1.0).ln() / 6.0;
        let (is_mark, unlinked) = (f32::from(!is_word(words.tokens[side][at])), unlinked[side][at]);
        let lexical = lattice.emissions[cell[1 - side]][at] + lattice.floors[0][at];
        // A word with no link of its own may share a neighbour's.
        let [next, previous, after_next] = [1, -1, 2].map(|distance| {
            let step = if side == 0 { [distance, 0] } else { [0, distance] };
            unlinked * posteriors.beside(cell, step)
        });
        [
            evidence.directions[side][cell[0]][cell[1]],
            lexical.max(1e-9).ln() / 8.0,
            unlinked,
            rarity,
            is_mark,
            rarity * posteriors[cell[0]][cell[1]],
            is_mark * unlinked,
            next,
            previous,
            after_next,
            rarity * next,
            rarity * previous,
            rarity * after_next,
        ]
    };
    let log_odds = |value: f32| ((value + 0.01) / (1.01 - value.min(1.0))).ln() / LOG_ODDS_SCALE;
    let candidate = |[i, j]: [usize; 2]| {
        let own = [
            log_odds(evidence.confidence(i, j)),
            1.0,
            log_odds(posteriors[i][j]),
            posteriors[i][j],
            evidence.attached[i][j],
            likeness[i][j],
            unlinked[0][i] * unlinked[1][j],
        ];
        let values = (own.into_iter())
            .chain(AROUND.map(|step| posteriors.beside([i, j], step)))
            .chain(of_word(0, [i, j]))
            .chain(of_word(1, [i, j]))
            .chain(compared.iter().flat_map(|own| own.features(i, j)));
        let mut features = [0.0; FEATURES];
        features.iter_mut().zip(values).for_each(|(feature, value)| *feature = value.into());
        (Link::new(i, j), features)
    };
    let cells = (0..shape[0]).flat_map(|i| (0..shape[1]).map(move |j| [i, j]));
    cells.filter(is_plausible).map(candidate).collect()
}
