//! The E-step on one sentence pair: forward-backward over its lattice, in logarithms.

use std::borrow::Cow;

use bytemuck::{Pod, Zeroable};
use tolmach_core::{Alignment, Span, WordId, log_add};

use super::EmSettings;
use super::lattice::{self, Edge, Unusable};
use crate::table::PairIndex;
use crate::{Table, consistent_phrases};

/// A pair of the table, at one place in a sentence pair.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Occurrence {
    pub(super) pair: u32,
    /// The log of its factors of segmentation and distortion, in each direction.
    weights: [f32; 2],
}

pub(super) struct Sentence<'a> {
    pub(super) occurrences: Cow<'a, [Occurrence]>,
    pub(super) edges: Result<Cow<'a, [Edge]>, Unusable>,
    /// The log of the sum of all segmentations' weights, on the side that is given.
    pub(super) normalizers: [f64; 2],
}

impl Sentence<'_> {
    pub(super) fn new(
        (source, target): (&[WordId], &[WordId]),
        links: &Alignment,
        (table, index): (&Table, &PairIndex<'_>),
        longest: usize,
        settings: &EmSettings,
    ) -> Self {
        let mut phrases = consistent_phrases(links, source.len(), target.len(), longest);
        let (mut occurrences, lengths) = (Vec::new(), [target.len(), source.len()]);
        let (per_word, per_step) = (settings.length_discount.ln(), settings.distortion.ln());
        phrases.retain(|&(from, to): &(Span, Span)| {
            let entry = table
                .find(&source[from.range()])
                .and_then(|at| index.find(at, &target[to.range()]));
            // How far apart they start, as a share of a sentence.
            let apart =
                from.start() as f64 / source.len() as f64 - to.start() as f64 / target.len() as f64;
            let weight = |side: usize| {
                let distance = apart.abs() * lengths[1 - side] as f64;
                (per_word * ([to, from][side].len() - 1) as f64 + per_step * distance) as f32
            };
            occurrences.extend(
                entry.map(|entry| Occurrence {
                    pair: entry.pair as u32,
                    weights: [0, 1].map(weight),
                }),
            );
            entry.is_some()
        });
        let edges =
            lattice::edges(&phrases, links, [source.len(), target.len()], settings.max_work);
        Self {
            occurrences: occurrences.into(),
            edges: edges.map(Cow::from),
            normalizers: lengths.map(|length| all_segmentations(length, longest, per_word)),
        }
    }

    /// The log likelihood, and how often each occurrence is expected to be used; or `None` if no
    /// segmentation has any probability. `log_probability` takes the number of a pair.
    pub(super) fn expect(
        &self,
        side: usize,
        log_probability: impl Fn(usize) -> f64,
    ) -> Option<(f64, Vec<f64>)> {
        let edges = self.edges.as_ref().ok()?;
        let last = usize::from(edges.last()?.to);
        let weigh =
            |one: &Occurrence| log_probability(one.pair as usize) + f64::from(one.weights[side]);
        let weights = Vec::from_iter(self.occurrences.iter().map(weigh));
        let parts =
            |edge: &Edge| (usize::from(edge.from), usize::from(edge.to), usize::from(edge.phrase));

        let [mut forward, mut backward] = [0, last].map(|start| {
            let mut sums = vec![f64::NEG_INFINITY; last + 1];
            sums[start] = 0.0;
            sums
        });
        for (from, to, phrase) in edges.iter().map(parts) {
            forward[to] = log_add(forward[to], forward[from] + weights[phrase]);
        }
        let total = Some(forward[last]).filter(|total| total.is_finite())?;
        let mut uses = vec![0.0; weights.len()];
        for (from, to, phrase) in edges.iter().rev().map(parts) {
            let onward = weights[phrase] + backward[to];
            backward[from] = log_add(backward[from], onward);
            uses[phrase] += (forward[from] + onward - total).exp();
        }
        Some((total - self.normalizers[side], uses))
    }
}

fn all_segmentations(length: usize, longest: usize, per_word: f64) -> f64 {
    let mut sums = vec![0.0];
    for _ in 0..length {
        let lasts = sums.iter().rev().take(longest).enumerate();
        sums.push(
            lasts.map(|(more, sum)| sum + per_word * more as f64).fold(f64::NEG_INFINITY, log_add),
        );
    }
    sums[length]
}
