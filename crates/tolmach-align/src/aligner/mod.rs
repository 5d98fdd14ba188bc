//! The trained aligner and its public methods.

mod adapted;
mod confidence;
mod directions;
mod inference;
mod jumps;
mod links;
#[cfg(feature = "ndarray")]
mod matrices;
mod pieces;
mod storage;

use std::fmt;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::{Alignment, Bitext, Cancelled, Monitor, ScoredLink, WordAligner};

use crate::lexicon::{Cells, Lexicon, Stems};
use crate::positions::{Lattice, Positions};
use crate::spelling::Spellings;
use crate::{Error, LinkSettings, Model};
pub use directions::DirectedAlignment;
pub(crate) use inference::{Refined, Words, mean_posteriors};
pub(crate) use pieces::Piece;

/// The memory for the lexicon offsets of one batch, when many pairs are aligned.
const BATCH_BYTES: usize = 32 << 20;

/// What one round of training found.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Iteration {
    /// The model that was trained.
    pub model: Model,
    /// The mean natural log probability of a target word, as the round began. For Models 3 and 4 it
    /// sums over the alignments near the best. `None` if that direction was not trained.
    pub forward: Option<f64>,
    /// The same for a source word, in the reverse direction.
    pub reverse: Option<f64>,
}

impl Iteration {
    pub(crate) fn new(model: Model, [forward, reverse]: [Option<f64>; 2]) -> Self {
        Self { model, forward, reverse }
    }
}

impl fmt::Display for Iteration {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, log likelihood per word", self.model)?;
        [("forward", self.forward), ("reverse", self.reverse)].into_iter().try_for_each(
            |(name, value)| value.map_or(Ok(()), |value| write!(out, " {value:.4} {name}")),
        )
    }
}

/// What training learns.
#[derive(Clone, Debug)]
pub(crate) struct Parameters {
    pub(crate) lexicon: Lexicon,
    /// By direction, if it was trained.
    pub(crate) positions: [Option<Positions>; 2],
    pub(crate) history: Vec<Iteration>,
    /// The joint model's link threshold, unless the settings give one.
    pub(crate) usual_threshold: f32,
}

/// A trained word aligner, for the pairs that it learned from and for new ones.
///
/// A pair's links depend on that pair and the model alone. Threads can share one aligner.
#[derive(Clone, Debug)]
pub struct Aligner {
    pub(crate) stems: Stems,
    pub(crate) parameters: Parameters,
    pub(crate) refined: Refined,
    /// Aligners of other stem lengths, which have no refinements of their own.
    pub(crate) ensemble: Vec<Self>,
    links: LinkSettings,
}

impl Aligner {
    pub(crate) fn new(stems: Stems, parameters: Parameters, links: LinkSettings) -> Self {
        Self { stems, parameters, refined: Refined::default(), ensemble: Vec::new(), links }
    }

    /// The last model of its schedule.
    pub fn model(&self) -> Model {
        self.history().last().map_or_else(Model::default, |iteration| iteration.model)
    }

    /// The likelihood at each iteration of its training.
    #[must_use]
    pub fn history(&self) -> &[Iteration] {
        &self.parameters.history
    }

    /// The number of letters that it keeps of each word, or 0 for whole words.
    #[must_use]
    pub fn stem_length(&self) -> usize {
        self.stems.length
    }

    /// How it chooses links.
    #[must_use]
    pub fn link_settings(&self) -> &LinkSettings {
        &self.links
    }

    /// Changes how it chooses links, within the directions that were trained.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings fail their [`check`](LinkSettings::check), or need a
    /// direction that was not trained.
    pub fn set_link_settings(&mut self, links: LinkSettings) -> Result<(), Error> {
        links.check()?;
        let is_missing =
            |(is_used, positions): (bool, &Option<Positions>)| is_used && positions.is_none();
        if links.direction.uses().into_iter().zip(&self.parameters.positions).any(is_missing) {
            return Err(Error::Settings(
                "the model was trained in one direction, and aligns only in that one".into(),
            ));
        }
        self.links = links;
        Ok(())
    }

    /// The links of every pair, found in parallel.
    ///
    /// # Errors
    /// [`Cancelled`] if the monitor cancels.
    pub fn align_all(
        &self,
        bitext: &Bitext,
        monitor: &Monitor,
    ) -> Result<Vec<Alignment>, Cancelled> {
        monitor.stage("Aligning words", bitext.len())?;
        self.links_of_all(bitext, monitor)
    }

    pub(crate) fn links_of_all(
        &self,
        bitext: &Bitext,
        monitor: &Monitor,
    ) -> Result<Vec<Alignment>, Cancelled> {
        let mut alignments = Vec::with_capacity(bitext.len());
        for batch in self.scored_batches(bitext) {
            monitor.advance(batch.len())?;
            alignments.extend(
                batch
                    .iter()
                    .map(|links| links.iter().map(|scored| scored.link).collect::<Alignment>()),
            );
        }
        Ok(alignments)
    }

    /// The scored links of every pair in order, in batches that are each found in parallel when
    /// they are asked for.
    pub fn scored_batches(&self, bitext: &Bitext) -> impl Iterator<Item = Vec<Vec<ScoredLink>>> {
        self.map_pieces(bitext, |piece, words, lattices| {
            self.infer(words, lattices);
            self.choose_links(piece, lattices)
        })
    }

    /// For each pair, what `work` finds in its pieces, in batches.
    fn map_pieces<T: Clone + Send>(
        &self,
        bitext: &Bitext,
        work: impl Fn(&Piece, Words<'_>, &mut [Lattice; 2]) -> Vec<T> + Sync,
    ) -> impl Iterator<Item = Vec<Vec<T>>> {
        let (stemmed, spellings) = (self.stems.apply(bitext), Spellings::new(bitext));
        let whole: Vec<_> = (0..bitext.len()).map(|pair| stemmed.pair(pair)).collect();
        Cells::chunks(&whole, BATCH_BYTES).into_iter().map(move |pairs| {
            let cut = |pair: usize| Piece::cut(pair, stemmed.pair(pair).map(<[_]>::len));
            let pieces = Vec::from_iter(pairs.clone().flat_map(cut));
            let stems =
                Vec::from_iter(pieces.iter().map(|piece| piece.of(stemmed.pair(piece.pair))));
            let cells = Cells::new(&self.parameters.lexicon.pairs, &stems);
            let align = |lattices: &mut [Lattice; 2], (index, piece): (usize, &Piece)| {
                let [source, target] = &piece.tokens(bitext);
                let spellings = spellings.of(piece.of(bitext.pair(piece.pair).into()));
                let spellings = spellings.each_ref().map(Vec::as_slice);
                let words = Words {
                    tokens: [source, target],
                    spellings,
                    stems: stems[index],
                    cells: cells.of(index),
                };
                work(piece, words, lattices)
            };
            let found: Vec<_> = pieces
                .par_iter()
                .enumerate()
                .with_max_len(256)
                .map_init(Default::default, align)
                .collect();
            let mut batch = vec![Vec::new(); pairs.len()];
            pieces
                .iter()
                .zip(found)
                .for_each(|(piece, links)| batch[piece.pair - pairs.start].extend(links));
            batch
        })
    }

    fn for_each_piece(
        &self,
        source: &[&str],
        target: &[&str],
        mut visit: impl FnMut(&Piece, &[Lattice; 2]),
    ) {
        let mut lattices = Default::default();
        for piece in Piece::cut(0, [source.len(), target.len()]) {
            self.with_words(piece.of([source, target]), |words| self.infer(words, &mut lattices));
            visit(&piece, &lattices);
        }
    }
}

impl WordAligner for Aligner {
    fn scored_links(&self, source: &[&str], target: &[&str]) -> Vec<ScoredLink> {
        let mut links = Vec::new();
        self.for_each_piece(source, target, |piece, lattices| {
            links.extend(self.choose_links(piece, lattices))
        });
        links
    }
}
