//! What each direction's model says of a pair on its own.

use rayon::prelude::*;
use tolmach_core::{Alignment, Bitext, Cancelled, Monitor};

use super::Aligner;
use super::links::likeliest_links;
use crate::boost::Boost;
use crate::positions::Lattice;
use crate::simd::Arch;

/// The lowest mean that is given, for words that the model finds impossible.
const LEAST_LOG_LIKELIHOOD: f64 = -100.0;

/// One direction's view of a sentence pair.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DirectedAlignment {
    /// The likeliest link of each generated word, as `source-target`.
    pub links: Alignment,
    /// The mean natural log probability of a generated word. It is `None` if a side is empty, or the
    /// direction was not trained.
    pub log_likelihood: Option<f64>,
}

impl Aligner {
    /// For every pair, what the forward and the reverse model find alone, with no ensemble.
    ///
    /// # Errors
    /// [`Cancelled`] if the monitor cancels.
    pub fn align_each_way(
        &self,
        bitext: &Bitext,
        monitor: &Monitor,
    ) -> Result<Vec<[DirectedAlignment; 2]>, Cancelled> {
        monitor.stage("Aligning words", bitext.len())?;
        let mut all = Vec::with_capacity(bitext.len());
        let batches = self.map_pieces(bitext, |piece, words, lattices| {
            let boosts = Boost::of_cognates(words.spellings, self.refined.cognate_boost);
            let mut run = |boosts: &[Boost]| {
                self.load(words, boosts, lattices);
                [0, 1].map(|way| {
                    let positions = self.parameters.positions[way].as_ref()?;
                    Some(positions.infer(Arch::default(), &mut lattices[way], None))
                })
            };
            // A boost is no probability, so it counts for the links alone.
            let likelihoods = run(&[]);
            if !boosts.is_empty() {
                run(&boosts);
            }
            let [source_start, target_start] = piece.starts();
            vec![[0, 1].map(|way| {
                let links = likelihoods[way].map(|_| likeliest_links(lattices, way))?;
                let links = links.iter().map(|link| link.shifted(source_start, target_start));
                Some((Vec::from_iter(links), likelihoods[way]?, lattices[way].generated.len()))
            })]
        });
        for batch in batches {
            monitor.advance(batch.len())?;
            all.par_extend(batch.par_iter().map(|pieces| {
                [0, 1].map(|way| {
                    let own = pieces.iter().filter_map(|piece| piece[way].as_ref());
                    let (sum, words) = (own.clone())
                        .fold((0.0, 0), |(sum, words), piece| (sum + piece.1, words + piece.2));
                    DirectedAlignment {
                        links: own.flat_map(|piece| piece.0.iter().copied()).collect(),
                        log_likelihood: (words > 0)
                            .then(|| (sum / words as f64).max(LEAST_LOG_LIKELIHOOD)),
                    }
                })
            }));
        }
        Ok(all)
    }

    /// t(target | source) and t(source | target), each if its direction was trained.
    #[must_use]
    pub fn word_probabilities(&self, source: &str, target: &str) -> [Option<f32>; 2] {
        let mut lattices = <[Lattice; 2]>::default();
        self.with_words([&[source], &[target]], |words| self.load(words, &[], &mut lattices));
        [0, 1].map(|way| {
            let probability = lattices[way].emissions[0][0] + lattices[way].floors[0][0];
            self.parameters.positions[way].as_ref().map(|_| probability.min(1.0))
        })
    }
}
