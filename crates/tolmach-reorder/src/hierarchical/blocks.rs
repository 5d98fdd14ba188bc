//! Learning how each phrase pair tends to lie relative to the blocks beside it.

use tolmach_core::{Alignment, OccurrenceClassifier, PhraseStatistic, Span};

use crate::Orientations;
use crate::orientation::{bordered, smooth};

const MONOTONE: usize = 0;
const SWAP: usize = 1;
const LEFT: usize = 2;
const RIGHT: usize = 3;

/// The table of [`HierarchicalReordering`](crate::HierarchicalReordering), gathered during
/// extraction.
///
/// A block is a phrase pair of any length. The eight columns are the probabilities of monotone,
/// swap, a jump to the left and a jump to the right: from the block before, and then to the block
/// after.
#[derive(Clone, Copy, Debug, Default)]
pub struct BlockOrientationCounts;

impl BlockOrientationCounts {
    /// The name of the table's columns, and of the feature that reads them.
    pub const NAME: &str = "hierarchical-reordering";
}

impl PhraseStatistic for BlockOrientationCounts {
    fn name(&self) -> &str {
        Self::NAME
    }

    fn events(&self) -> usize {
        2 * Orientations::MOST
    }

    fn classifier<'a>(
        &'a self,
        links: &'a Alignment,
        source_length: usize,
        target_length: usize,
    ) -> Box<dyn OccurrenceClassifier + 'a> {
        Box::new(Blocks::new(
            &bordered(links, source_length, target_length),
            source_length + 2,
            target_length + 2,
        ))
    }

    fn estimate(&self, counts: &[u32], probabilities: &mut [f32]) {
        smooth(Orientations::MOST, counts, probabilities);
    }
}

/// The blocks on one side of a boundary between target words.
#[derive(Clone, Default)]
struct Beside {
    /// The smallest source span of each.
    sources: Vec<Span>,
    /// The source position that is linked to the nearest linked target word.
    nearest: usize,
}

/// All positions are in the border of [`bordered`].
struct Blocks {
    /// By source boundary, the number of links before it.
    links_before: Vec<usize>,
    /// By target boundary: the blocks that end there, and those that start there.
    beside: Vec<[Beside; 2]>,
}

impl Blocks {
    fn new(links: &Alignment, source_length: usize, target_length: usize) -> Self {
        let links_before =
            (0..=source_length).map(|end| links.partition_point(|link| link.source() < end));
        let mut blocks = Self { links_before: links_before.collect(), beside: Vec::new() };
        let mut sources_of = vec![Vec::new(); target_length];
        links.iter().for_each(|link| sources_of[link.target()].push(link.source()));
        blocks.beside = (0..=target_length)
            .map(|boundary| {
                let (before, after) = sources_of.split_at(boundary);
                [blocks.grow(before.iter().rev()), blocks.grow(after.iter())]
            })
            .collect();
        blocks
    }

    /// Takes in target words one by one, each as its source positions in rising order.
    fn grow<'a>(&self, words: impl Iterator<Item = &'a Vec<usize>>) -> Beside {
        let (mut beside, mut links, mut start, mut end) = (Beside::default(), 0, usize::MAX, 0);
        for sources in words.filter(|sources| !sources.is_empty()) {
            if links == 0 {
                beside.nearest = sources[0];
            }
            links += sources.len();
            (start, end) = (start.min(sources[0]), end.max(sources[sources.len() - 1] + 1));
            if self.links_before[end] - self.links_before[start] == links {
                beside.sources.push(Span::new(start, end));
            }
        }
        beside
    }

    /// The orientation of a move between a phrase and the blocks beside it, where `is_forward` says
    /// that the phrase comes first.
    fn orientation(&self, phrase: Span, beside: &Beside, is_forward: bool) -> usize {
        // A block may take in unlinked words.
        let touches = |a: Span, b: Span| self.links_before[a.end()] == self.links_before[b.start()];
        let moves = || {
            beside
                .sources
                .iter()
                .map(|&block| if is_forward { (phrase, block) } else { (block, phrase) })
        };
        if moves().any(|(from, to)| touches(from, to)) {
            MONOTONE
        } else if moves().any(|(from, to)| touches(to, from)) {
            SWAP
        } else if (beside.nearest < phrase.start()) == is_forward {
            LEFT
        } else {
            RIGHT
        }
    }
}

impl OccurrenceClassifier for Blocks {
    fn classify(&self, source: Span, target: Span) -> u32 {
        let phrase = source.shifted(1);
        let previous = self.orientation(phrase, &self.beside[target.start() + 1][0], false);
        let next = self.orientation(phrase, &self.beside[target.end() + 1][1], true);
        1 << previous | 1 << (Orientations::MOST + next)
    }
}
