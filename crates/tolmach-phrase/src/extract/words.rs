//! What each word of the bitext contributes to the lexical weights (Koehn, Och and Marcu, 2003).
//!
//! A consistent pair holds all its words' links, so a word's factor is the same in every pair
//! that it is part of, and is computed once.

use hashbrown::HashMap;
use tolmach_core::{Span, Text};

use super::Job;
use super::shards::counting_sort;

/// One side's words, by position in its whole text.
pub(super) struct LinkedWords {
    /// The positions in the other side's text that each word is linked to, in rising order.
    partners: Vec<u32>,
    starts: Vec<u32>,
    /// The mean of w(word | partner) over its partners, or w(word | NULL) if it has none.
    factors: Vec<f32>,
}

impl LinkedWords {
    /// The source side, and the target side.
    pub(super) fn both(job: Job<'_>) -> (Self, Self) {
        let (source, target) = (job.bitext.source(), job.bitext.target());
        let links = || {
            job.alignments.iter().enumerate().flat_map(|(pair, links)| {
                let starts = (source.range(pair).start, target.range(pair).start);
                links.iter().map(move |link| (starts.0 + link.source(), starts.1 + link.target()))
            })
        };
        rayon::join(
            || Self::new(source, target, links()),
            || Self::new(target, source, links().map(|(source, target)| (target, source))),
        )
    }

    fn new(own: &Text, other: &Text, links: impl Iterator<Item = (usize, usize)>) -> Self {
        let (positions, partners): (Vec<usize>, Vec<u32>) =
            links.map(|(own, other)| (own, other as u32)).unzip();
        let (partners, starts) = counting_sort(&partners, &positions, own.words().len());
        let mut words = Self { partners, starts, factors: Vec::new() };
        words.factors = words.estimate_factors(own, other);
        words
    }

    fn estimate_factors(&self, own: &Text, other: &Text) -> Vec<f32> {
        let null = other.vocabulary().len() as u32;
        let generators = |position: usize| {
            let partners = self.partners(position);
            let words = partners.iter().map(|&partner| other.words()[partner as usize].0);
            words.chain(partners.is_empty().then_some(null))
        };
        // A word's total is its links, and its link to NULL wherever it has no other.
        let mut totals = other.frequencies();
        totals.push(0);
        let mut is_linked = vec![false; other.words().len()];
        for &partner in &self.partners {
            let was_linked = std::mem::replace(&mut is_linked[partner as usize], true);
            totals[other.words()[partner as usize].index()] += u64::from(was_linked);
        }
        let mut counts = HashMap::<_, u32>::new();
        for (position, &word) in own.words().iter().enumerate() {
            generators(position)
                .for_each(|generator| *counts.entry((word, generator)).or_default() += 1);
            totals[null as usize] += u64::from(self.partners(position).is_empty());
        }
        let factor = |(position, &word)| {
            let probability = |generator| {
                f64::from(counts[&(word, generator)]) / totals[generator as usize] as f64
            };
            (generators(position).map(probability).sum::<f64>()
                / self.partners(position).len().max(1) as f64) as f32
        };
        own.words().iter().enumerate().map(factor).collect()
    }

    pub(super) fn partners(&self, position: usize) -> &[u32] {
        &self.partners[self.starts[position] as usize..self.starts[position + 1] as usize]
    }

    /// The lexical weight of the phrase at `span`, given the phrase that it is paired with.
    pub(super) fn weight(&self, span: Span) -> f32 {
        self.factors[span.range()].iter().map(|&factor| f64::from(factor)).product::<f64>() as f32
    }
}
