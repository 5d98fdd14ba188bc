//! The three dictionaries, seen from either language.

mod dictionary;
mod storage;

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use tolmach_core::{Link, PhrasePair, PhraseTable, Vocabulary, WordId, floored_ln};
use tolmach_io::Array;

pub use dictionary::Dictionary;
pub(crate) use dictionary::{Bond, Record};

/// The S, T and TS dictionaries. It is cheap to clone and to [reverse](Self::reversed).
///
/// As a [`PhraseTable`] it has the group `translation`, of P(S|T) and P(T|S).
#[derive(Clone, Debug)]
pub struct BlockModel {
    pub(crate) source: Arc<Side>,
    pub(crate) target: Arc<Side>,
    /// The count of all pairs, those of blanks and of blocks that were not kept included.
    pub(crate) total: f32,
}

/// A language's dictionary, and its half of the TS dictionary.
#[derive(Debug)]
pub(crate) struct Side {
    pub(crate) dictionary: Dictionary,
    /// By block, the count of all its pairs.
    pub(crate) counts: Array<f32>,
    /// Each block's translations, best first, and then the blocks that it prohibits.
    pub(crate) partners: Array<Partner>,
    /// Where each of those two lists starts, and where the last one ends.
    pub(crate) starts: Array<u32>,
    /// With anchors, for each of `partners`: the log probability of the block's words given the
    /// partner's, and the reverse.
    pub(crate) by_words: Option<Array<[f32; 2]>>,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Partner {
    pub(crate) block: u32,
    pub(crate) count: f32,
}

impl Side {
    pub(crate) fn translations(&self, block: u32) -> &[Partner] {
        self.list(2 * block as usize)
    }

    /// Each with its scores [by words](Self::by_words), which are 0 without anchors.
    pub(crate) fn scored_translations(
        &self,
        block: u32,
    ) -> impl Iterator<Item = (Partner, [f32; 2])> {
        let first = self.starts.get(2 * block as usize).map_or(0, |&start| start as usize);
        let by_words = |at: usize| self.by_words.as_ref().and_then(|all| all.get(at).copied());
        let scored = move |(at, &partner)| (partner, by_words(at).unwrap_or_default());
        (first..).zip(self.translations(block)).map(scored)
    }

    pub(crate) fn prohibited(&self, block: u32) -> &[Partner] {
        self.list(2 * block as usize + 1)
    }

    fn list(&self, list: usize) -> &[Partner] {
        let Some(&[start, end, ..]) = self.starts.get(list..) else { return &[] };
        self.partners.get(start as usize..end as usize).unwrap_or_default()
    }

    fn count(&self, block: u32) -> f32 {
        self.counts.get(block as usize).copied().unwrap_or(f32::INFINITY)
    }
}

/// An entry of the TS dictionary, for a source block S.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlockPair<'a> {
    /// T.
    pub target: &'a [WordId],
    /// P(S|T) and P(T|S).
    pub probabilities: [f32; 2],
    /// P(S, T) / (P(S) P(T)) - 1.
    pub correlation: f32,
}

impl BlockModel {
    /// The same model, from the target language into the source language.
    #[must_use]
    pub fn reversed(&self) -> Self {
        Self {
            source: Arc::clone(&self.target),
            target: Arc::clone(&self.source),
            total: self.total,
        }
    }

    /// The S dictionary.
    #[must_use]
    pub fn source(&self) -> &Dictionary {
        &self.source.dictionary
    }

    /// The T dictionary.
    #[must_use]
    pub fn target(&self) -> &Dictionary {
        &self.target.dictionary
    }

    /// P(S): the share of all pairs that have this source block.
    #[must_use]
    pub fn probability(&self, source: &[WordId]) -> Option<f32> {
        Some(self.source.count(self.source().block(source)?) / self.total)
    }

    /// A source block's translations, best first, and then the target blocks that it prohibits,
    /// whose correlations are negative.
    #[must_use]
    pub fn pairs(&self, source: &[WordId]) -> Vec<BlockPair<'_>> {
        let Some(block) = self.source().block(source) else { return Vec::new() };
        let partners = self.source.translations(block).iter().chain(self.source.prohibited(block));
        partners.map(|&partner| self.pair(block, partner)).collect()
    }

    pub(crate) fn is_anchored(&self) -> bool {
        self.source.by_words.is_some()
    }

    /// P(S|T) and P(T|S), if the one is a translation of the other.
    pub(crate) fn probabilities(&self, source: &[WordId], target: &[WordId]) -> Option<[f32; 2]> {
        let (source, target) = (self.source().block(source)?, self.target().block(target)?);
        let partner = self.source.translations(source).iter().find(|one| one.block == target)?;
        Some(self.pair(source, *partner).probabilities)
    }

    pub(crate) fn pair(&self, source: u32, Partner { block, count }: Partner) -> BlockPair<'_> {
        let (of_source, of_target) = (self.source.count(source), self.target.count(block));
        BlockPair {
            target: self.target().entry(block),
            probabilities: [count / of_target, count / of_source],
            correlation: count / of_source * self.total / of_target - 1.0,
        }
    }

    /// Links each target word to the source word that has it highest among its own translations.
    pub(crate) fn links(&self, source: &[WordId], target: &[WordId]) -> Vec<Link> {
        let link = |(to, word): (usize, &WordId)| {
            let rank = |(from, own): (usize, &WordId)| {
                Some((
                    self.source.translations(own.0).iter().position(|one| one.block == word.0)?,
                    from,
                ))
            };
            let best = source.iter().enumerate().filter_map(rank).min().map(|(_, from)| from);
            best.or((source.len() == 1).then_some(0)).map(|from| Link::new(from, to))
        };
        target.iter().enumerate().filter_map(link).collect()
    }
}

impl PhraseTable for BlockModel {
    fn source_vocabulary(&self) -> &Vocabulary {
        self.source().vocabulary()
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        self.target().vocabulary()
    }

    fn max_source_length(&self) -> usize {
        self.source().longest
    }

    fn columns(&self, name: &str) -> Option<Range<usize>> {
        (name == "translation").then_some(0..2)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        let Some(block) = self.source().block(source) else { return Vec::new() };
        let convert = |&partner: &Partner| {
            let BlockPair { target, probabilities, .. } = self.pair(block, partner);
            PhrasePair::new(target, probabilities.map(floored_ln), self.links(source, target))
        };
        self.source.translations(block).iter().map(convert).collect()
    }
}
