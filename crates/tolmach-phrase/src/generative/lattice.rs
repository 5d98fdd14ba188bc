//! Every aligned segmentation of a sentence pair, as the paths of a small graph.
//!
//! A path takes consistent phrase pairs from left to right in the source. How far it has come
//! settles which linked target words are covered, so a node need only add which unlinked ones are.
//! A step that would strand an unlinked word between two covered neighbours is never taken.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use tolmach_core::{Alignment, Span};

/// A bit for each unlinked target word.
type Unlinked = u128;

/// Why a sentence pair is not learned from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unusable {
    NoSegmentation,
    TooMuchWork,
}

/// Nodes are numbered from 0, the start, in an order that edges follow.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Edge {
    pub(super) from: u16,
    pub(super) to: u16,
    /// Its place among the phrase pairs that the lattice was made from.
    pub(super) phrase: u16,
}

/// The edges of all complete paths, in order of their start. The last leads to the last node.
///
/// `phrases` are consistent with the links, and in order of source start. At most `most_edges` are
/// tried.
pub(super) fn edges(
    phrases: &[(Span, Span)],
    links: &Alignment,
    [source_length, target_length]: [usize; 2],
    most_edges: u16,
) -> Result<Vec<Edge>, Unusable> {
    if phrases.is_empty() {
        return Err(Unusable::NoSegmentation);
    }
    let target = TargetWords::new(links, target_length).ok_or(Unusable::TooMuchWork)?;
    if phrases.len() > u16::MAX.into() {
        return Err(Unusable::TooMuchWork);
    }
    let mut nodes: Vec<Vec<(Unlinked, u16)>> = vec![Vec::new(); source_length + 1];
    nodes[0].push((0, 0));
    let (mut edges, mut node_count, mut first) = (Vec::new(), 1_usize, 0);
    for alike in phrases.chunk_by(|a, b| a.0.start() == b.0.start()) {
        for (covered, from) in std::mem::take(&mut nodes[alike[0].0.start()]) {
            for (phrase, &(source, span)) in (first..).zip(alike) {
                let Some(covered) = target.cover(covered, span, source.start()) else { continue };
                if edges.len() >= most_edges.into() {
                    return Err(Unusable::TooMuchWork);
                }
                let known = &mut nodes[source.end()];
                let place =
                    known.binary_search_by_key(&covered, |node| node.0).unwrap_or_else(|place| {
                        known.insert(place, (covered, node_count as u16));
                        node_count += 1;
                        place
                    });
                edges.push(Edge { from, to: known[place].1, phrase: phrase as u16 });
            }
        }
        first += alike.len();
    }
    // Nothing is ever stranded, so whatever reaches the end has covered every word.
    let &(_, last) = nodes[source_length].first().ok_or(Unusable::NoSegmentation)?;
    Ok(without_dead_ends(edges, last, node_count))
}

fn without_dead_ends(mut edges: Vec<Edge>, last: u16, node_count: usize) -> Vec<Edge> {
    let mut leads_on = vec![false; node_count];
    leads_on[usize::from(last)] = true;
    edges
        .iter()
        .rev()
        .for_each(|edge| leads_on[usize::from(edge.from)] |= leads_on[usize::from(edge.to)]);
    edges.retain(|edge| leads_on[usize::from(edge.to)]);

    let (mut numbers, mut next) = (vec![0; node_count], 0);
    for node in edges.chunk_by(|a, b| a.from == b.from).map(|alike| alike[0].from).chain([last]) {
        numbers[usize::from(node)] = next as u16;
        next += 1_usize;
    }
    let renumber = |node: u16| numbers[usize::from(node)];
    Vec::from_iter(edges.iter().map(|&edge| Edge {
        from: renumber(edge.from),
        to: renumber(edge.to),
        ..edge
    }))
}

struct TargetWords {
    /// A source position that each is linked to.
    sources: Vec<Option<usize>>,
    /// How many unlinked words come before each position.
    unlinked_before: Vec<u32>,
}

impl TargetWords {
    fn new(links: &Alignment, length: usize) -> Option<Self> {
        let mut sources = vec![None; length];
        links.iter().for_each(|link| sources[link.target()] = Some(link.source()));
        let mut unlinked_before = vec![0];
        for (position, source) in sources.iter().enumerate() {
            unlinked_before.push(unlinked_before[position] + u32::from(source.is_none()));
        }
        (unlinked_before[length] <= Unlinked::BITS).then_some(Self { sources, unlinked_before })
    }

    fn bits(&self, words: Range<usize>) -> Unlinked {
        let from = |position: usize| Unlinked::MAX.unbounded_shl(self.unlinked_before[position]);
        from(words.start) & !from(words.end)
    }

    /// What is covered once `span` is, after `done` source words; unless that is a dead end.
    fn cover(&self, covered: Unlinked, span: Span, done: usize) -> Option<Unlinked> {
        let is_free = |position: &usize| {
            self.sources[*position].is_none() && covered & self.bits(*position..position + 1) == 0
        };
        // Free words beside it can only go with the next linked word beyond them.
        let strands = |mut outward: &mut dyn Iterator<Item = usize>| {
            outward.next().as_ref().is_some_and(is_free)
                && (&mut outward)
                    .find_map(|position| self.sources[position])
                    .is_none_or(|source| source < done)
        };
        let own = self.bits(span.range());
        let is_dead = covered & own != 0
            || strands(&mut (0..span.start()).rev())
            || strands(&mut (span.end()..self.sources.len()));
        (!is_dead).then_some(covered | own)
    }
}
