//! Combining the HMMs with a similarity from outside the corpus, and with reference links.
//!
//! The similarity weights each link inside the HMMs, so that word order still counts. Reference links
//! then fit a logistic regression over the posteriors, the similarities and their neighbours.

mod evidence;
mod features;
mod fit;
mod storage;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use tolmach_core::{Bitext, Link, ScoredLink, WordAligner, WordSimilarity};

use crate::aligner::{Piece, Words};
use crate::grid::Grid;
use crate::logistic::{Logistic, logistic};
use crate::{Aligner, Direction, Error, LinkSettings};
use evidence::Evidence;
use features::{FEATURES, candidates};

/// The pairs that go to the similarity together.
const BATCH: usize = 256;

/// The classifier's threshold, unless the link settings give one.
const FITTED_THRESHOLD: f32 = 0.45;

/// An [`Aligner`] with a [`WordSimilarity`], a classifier that is fitted to reference links, or both.
///
/// ```
/// use tolmach_align::{Aligner, Bitext, CombinedAligner, Monitor, WordAligner};
///
/// let bitext = Bitext::from_tokenized([("das haus", "the house"), ("das buch", "the book")]);
/// let monitor = Monitor::default();
/// let aligner = Aligner::train(&bitext, &Default::default(), &monitor)?;
/// let gold = ["0-0 1-1".parse()?, "0-0 1-1".parse()?];
/// let combined = CombinedAligner::new(aligner)?.fitted(&bitext, &gold, &monitor)?;
/// assert_eq!(combined.align(&["das", "buch"], &["the", "book"]).to_string(), "0-0 1-1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct CombinedAligner {
    aligner: Aligner,
    similarity: Option<Arc<dyn WordSimilarity>>,
    classifier: Option<Logistic<FEATURES>>,
}

impl CombinedAligner {
    /// `aligner`, with nothing added yet.
    ///
    /// # Errors
    /// [`Error::Settings`] if it aligns in one direction, or by a symmetrisation.
    pub fn new(aligner: Aligner) -> Result<Self, Error> {
        check(aligner.link_settings())?;
        Ok(Self { aligner, similarity: None, classifier: None })
    }

    /// Guides the aligner by `similarity`. Any earlier [fit](Self::fitted) is forgotten.
    #[must_use]
    pub fn with_similarity(self, similarity: Arc<dyn WordSimilarity>) -> Self {
        Self { similarity: Some(similarity), classifier: None, ..self }
    }

    /// The aligner inside.
    #[must_use]
    pub fn aligner(&self) -> &Aligner {
        &self.aligner
    }

    /// Changes the threshold.
    ///
    /// # Errors
    /// [`Error::Settings`] if it is out of range, or the settings ask for one direction or a
    /// symmetrisation.
    pub fn set_link_settings(&mut self, links: LinkSettings) -> Result<(), Error> {
        check(&links)?;
        self.aligner.set_link_settings(links)
    }

    /// The scored links of every pair in order, in batches that are each found in parallel when
    /// they are asked for. An encoder is several times faster in this way than a pair at a time.
    pub fn scored_batches(&self, bitext: &Bitext) -> impl Iterator<Item = Vec<Vec<ScoredLink>>> {
        Self::batches(bitext).map(move |batch| {
            self.map_pieces(bitext, batch, |piece, words, similarity| {
                self.choose_links(piece, words, similarity, self.aligner.link_settings().threshold)
            })
        })
    }

    /// The confidence of each link, as in [`Aligner::posteriors`]. If it is fitted, a link that is too
    /// unlikely to go to the classifier has 0.
    #[cfg(feature = "ndarray")]
    #[must_use]
    pub fn posteriors(&self, source: &[&str], target: &[&str]) -> ndarray::Array2<f32> {
        let mut pair = Bitext::default();
        pair.push(source, target);
        let links = self.map_pieces(&pair, 0..1, |piece, words, similarity| {
            self.choose_links(piece, words, similarity, Some(0.0))
        });
        let mut posteriors = ndarray::Array2::zeros((source.len(), target.len()));
        for ScoredLink { link, confidence } in links.into_iter().flatten() {
            posteriors[[link.source(), link.target()]] = confidence;
        }
        posteriors
    }

    fn batches(bitext: &Bitext) -> impl Iterator<Item = Range<usize>> {
        (0..bitext.len()).step_by(BATCH).map(|first| first..bitext.len().min(first + BATCH))
    }

    /// For each of `pairs`, what `work` finds in its pieces.
    fn map_pieces<T: Send>(
        &self,
        bitext: &Bitext,
        pairs: Range<usize>,
        work: impl Fn(&Piece, Words<'_>, Option<&Grid>) -> Vec<T> + Sync,
    ) -> Vec<Vec<T>> {
        let cut = |pair: usize| {
            let (source, target) = bitext.pair(pair);
            Piece::cut(pair, [source.len(), target.len()])
        };
        let pieces = Vec::from_iter(pairs.clone().flat_map(cut));
        let tokens = Vec::from_iter(pieces.iter().map(|piece| piece.tokens(bitext)));
        let tokens = Vec::from_iter(tokens.iter().map(|sides| sides.each_ref().map(Vec::as_slice)));
        let similarities = self.similarity.as_ref().map(|own| own.similarities(&tokens));
        let work_on = |(index, piece): (usize, &Piece)| {
            let similarity = similarities.as_ref().map(|all| {
                let values = all.get(index).map_or(&[][..], Vec::as_slice);
                similarity_grid(values, tokens[index].map(<[_]>::len))
            });
            self.aligner.with_words(tokens[index], |words| work(piece, words, similarity.as_ref()))
        };
        let found: Vec<_> = pieces.par_iter().enumerate().map(work_on).collect();
        let mut by_pair = Vec::from_iter(pairs.clone().map(|_| Vec::new()));
        for (piece, own) in pieces.iter().zip(found) {
            by_pair[piece.pair - pairs.start].extend(own);
        }
        by_pair
    }

    fn choose_links(
        &self,
        piece: &Piece,
        words: Words<'_>,
        similarity: Option<&Grid>,
        threshold: Option<f32>,
    ) -> Vec<ScoredLink> {
        let (scored, usual_threshold) = if let Some(classifier) = &self.classifier {
            let score = |(link, features)| (link, logistic(classifier.score(&features)) as f32);
            let found = candidates(&self.aligner, words, similarity);
            (Vec::from_iter(found.into_iter().map(score)), FITTED_THRESHOLD)
        } else {
            let evidence = &Evidence::new(&self.aligner, words, similarity);
            let [sources, targets] = words.tokens.map(<[_]>::len);
            let row = |i| (0..targets).map(move |j| (Link::new(i, j), evidence.confidence(i, j)));
            ((0..sources).flat_map(row).collect(), self.aligner.parameters.usual_threshold)
        };
        let threshold = threshold.unwrap_or(usual_threshold);
        let [source_start, target_start] = piece.starts();
        let shifted = |(link, confidence): (Link, f32)| ScoredLink {
            link: link.shifted(source_start, target_start),
            confidence,
        };
        scored.into_iter().filter(|&(_, confidence)| confidence > threshold).map(shifted).collect()
    }
}

fn check(links: &LinkSettings) -> Result<(), Error> {
    if links.direction == Direction::Both && links.symmetrization.is_none() {
        return Ok(());
    }
    let problem = "an encoder or reference links need both directions, with no symmetrisation";
    Err(Error::Settings(problem.to_owned()))
}

/// Someone else's similarity may give too few values, or ones that are out of range.
fn similarity_grid(values: &[f32], shape: [usize; 2]) -> Grid {
    Grid::from_fn(shape, |i, j| {
        let value = values.get(i * shape[1] + j).filter(|value| !value.is_nan());
        value.map_or(0.0, |value| value.clamp(-1.0, 1.0))
    })
}

impl WordAligner for CombinedAligner {
    fn scored_links(&self, source: &[&str], target: &[&str]) -> Vec<ScoredLink> {
        let mut pair = Bitext::default();
        pair.push(source, target);
        self.scored_batches(&pair).flatten().flatten().collect()
    }
}

impl fmt::Debug for CombinedAligner {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("CombinedAligner")
            .field("similarity", &self.similarity.as_ref().map(|own| own.name()))
            .field("classifier", &self.classifier)
            .finish_non_exhaustive()
    }
}
