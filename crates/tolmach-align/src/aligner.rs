//! The aligner as users meet it.

use pulp::Arch;
use rayon::prelude::*;
use tolmach_core::{
    Alignment, Bitext, Cancelled, Link, Monitor, ScoredLink, Vocabulary, WordAligner, WordId,
    composed,
};

use crate::inference::Lattices;
use crate::lexicon::{Lexicon, stem};
use crate::positions::Positions;
use crate::{AlignerSettings, Error, train::train};

/// A longer pair is aligned in pieces along its diagonal, since the work is cubic in its length.
const MAX_PIECE: usize = 400;

/// A trained word aligner.
#[derive(Clone, Debug)]
pub struct Aligner {
    lexicon: Lexicon,
    positions: [Positions; 2],
    stem_length: usize,
    threshold: f32,
}

impl Aligner {
    /// Learns from sentence pairs alone, with no reference links.
    pub fn train(
        bitext: &Bitext,
        settings: &AlignerSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        let report = settings.filter.apply(bitext);
        report.warning().inspect(|warning| monitor.warn(warning));
        let by_size = if bitext.source().words().len() < 500_000 { 4 } else { 5 };
        let stem_length = settings.stem_length.unwrap_or(by_size);
        let stems = bitext.select(&report.kept).map_words(|word| stem(word, stem_length));
        let (lexicon, positions) = train(&stems, settings, monitor)?;
        Ok(Self { lexicon, positions, stem_length, threshold: settings.threshold })
    }

    /// The links of every pair, found in parallel.
    pub fn align_all(
        &self,
        bitext: &Bitext,
        monitor: &Monitor,
    ) -> Result<Vec<Alignment>, Cancelled> {
        monitor.stage("Aligning words", bitext.len())?;
        let source_ids = self.ids(&self.lexicon.source, bitext.source().vocabulary().words());
        let target_ids = self.ids(&self.lexicon.target, bitext.target().vocabulary().words());
        let align = |lattices: &mut Lattices, index: usize| {
            let (source, target) = bitext.pair(index);
            let source: Vec<WordId> = source.iter().map(|word| source_ids[word.index()]).collect();
            let target: Vec<WordId> = target.iter().map(|word| target_ids[word.index()]).collect();
            monitor.advance(1)?;
            Ok(self.links(lattices, &source, &target).iter().map(|scored| scored.link).collect())
        };
        (0..bitext.len()).into_par_iter().map_init(Lattices::default, align).collect()
    }

    fn ids<'a>(&self, stems: &Vocabulary, words: impl Iterator<Item = &'a str>) -> Vec<WordId> {
        words.map(|word| stems.id_or_unknown(&stem(&composed(word), self.stem_length))).collect()
    }

    fn links(
        &self,
        lattices: &mut Lattices,
        source: &[WordId],
        target: &[WordId],
    ) -> Vec<ScoredLink> {
        let mut links = Vec::new();
        let pieces = source.len().max(target.len()).div_ceil(MAX_PIECE);
        for piece in 0..pieces {
            let cut = |length: usize| piece * length / pieces..(piece + 1) * length / pieces;
            let (source_start, target_start) = (cut(source.len()).start, cut(target.len()).start);
            let (source, target) = (&source[cut(source.len())], &target[cut(target.len())]);
            if source.is_empty() || target.is_empty() {
                continue;
            }
            let cell = |i: usize, j: usize| self.lexicon.get(source[i], target[j]);
            lattices
                .load((source, target), cell, |direction, word| self.lexicon.null(direction, word));
            for (positions, lattice) in self.positions.iter().zip(&mut lattices.0) {
                positions.infer(Arch::new(), lattice, None);
            }
            lattices.for_each_cell(|i, j, [forward, reverse]| {
                let confidence = ((forward + reverse) / 2.0).min(1.0);
                if confidence > self.threshold {
                    links.push(ScoredLink {
                        link: Link::new(source_start + i, target_start + j),
                        confidence,
                    });
                }
            });
        }
        links
    }
}

impl WordAligner for Aligner {
    fn scored_links(&self, source: &[&str], target: &[&str]) -> Vec<ScoredLink> {
        let source = self.ids(&self.lexicon.source, source.iter().copied());
        let target = self.ids(&self.lexicon.target, target.iter().copied());
        self.links(&mut Lattices::default(), &source, &target)
    }
}
