//! Finding the sentences of two documents that translate each other.

mod band;
mod concepts;
mod length;
mod lexicon;
mod search;
mod split;
mod stems;

use std::fmt;
use std::ops::Range;

use tolmach_core::{Cancelled, Monitor};

use crate::ParallelCorpus;
use band::Band;
use concepts::Concepts;
use length::Lengths;
use search::Shape;
pub use split::split_sentences;
use stems::Stems;

/// Sentences that translate each other as a whole. One side may have none.
///
/// It prints as `[0, 1]:[0]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Bead {
    /// Counted from 0.
    pub source: Range<usize>,
    /// Likewise.
    pub target: Range<usize>,
    /// From 0 to 1: its probability among the alignments near the best one.
    pub confidence: f32,
}

impl fmt::Display for Bead {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{:?}:{:?}",
            Vec::from_iter(self.source.clone()),
            Vec::from_iter(self.target.clone())
        )
    }
}

/// Finds the sentences of two documents that translate each other.
pub trait SentenceAligner: Send + Sync {
    /// The beads in order. Each sentence is in exactly one.
    ///
    /// # Errors
    /// [`Cancelled`] if the monitor cancels.
    fn align(
        &self,
        source: &[&str],
        target: &[&str],
        monitor: &Monitor,
    ) -> Result<Vec<Bead>, Cancelled>;
}

/// The built-in ways to align sentences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SentenceMethod {
    /// By length in characters (Gale and Church, 1993).
    Length,
    /// By numbers, punctuation, and words that begin alike (Simard, Foster and Isabelle, 1992).
    Cognates,
    /// By both, and then again with a lexicon that is learned from the beads so far.
    #[default]
    Combined,
}

/// How often the lexicon is learned and used.
const ROUNDS: usize = 2;

impl SentenceAligner for SentenceMethod {
    fn align(
        &self,
        source: &[&str],
        target: &[&str],
        monitor: &Monitor,
    ) -> Result<Vec<Bead>, Cancelled> {
        monitor.stage("Aligning sentences", 0)?;
        let (stems, lengths) = (Stems::new([source, target]), Lengths::new([source, target]));
        let mut concepts = Concepts::of_cognates(&stems);
        let band = Band::through(&concepts.anchors(), &lengths);
        if *self == Self::Length {
            let score = |shape: &Shape, at: [usize; 2]| {
                shape.classic + lengths.gale_church(shape.spans(at))
            };
            return search::align(band, search::CLASSIC, score, monitor);
        }
        let combine = |concepts: &Concepts, band: Band| {
            let mut matcher = concepts.matcher();
            let score = |shape: &Shape, at: [usize; 2]| {
                let spans = shape.spans(at);
                if spans.iter().any(Range::is_empty) {
                    return shape.prior;
                }
                let length = if *self == Self::Combined { lengths.evidence(&spans) } else { 0.0 };
                shape.prior + length + matcher.evidence(&spans)
            };
            search::align(band, search::ALL, score, monitor)
        };
        let mut beads = combine(&concepts, band)?;
        for _ in (0..ROUNDS).filter(|_| *self == Self::Combined) {
            concepts = lexicon::learn(&stems, &beads);
            beads = combine(&concepts, Band::within(&beads, band::REACH))?;
        }
        Ok(beads)
    }
}

impl ParallelCorpus {
    /// A pair for each of these documents' beads that has both sides.
    pub fn from_beads<'a>(
        source: &[&str],
        target: &[&str],
        beads: impl IntoIterator<Item = &'a Bead>,
    ) -> Self {
        let joined = |sentences: &[&str], range: &Range<usize>| {
            let own = sentences
                .get(range.clone())
                .unwrap_or_default()
                .iter()
                .map(|sentence| sentence.trim());
            Vec::from_iter(own.filter(|sentence| !sentence.is_empty())).join(" ")
        };
        let pairs = beads
            .into_iter()
            .map(|bead| (joined(source, &bead.source), joined(target, &bead.target)));
        Self::from_pairs(pairs.filter(|(source, target)| !source.is_empty() && !target.is_empty()))
    }
}
