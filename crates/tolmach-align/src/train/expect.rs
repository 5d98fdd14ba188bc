//! The E-step: expected counts under the current parameters.

use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor};

use super::maximize::LexicalCounts;
use crate::boost::Boost;
use crate::fixed;
use crate::lexicon::{Cells, Lexicon, SentencePair};
use crate::positions::{Lattice, Positions};
use crate::simd::{Arch, Dispatch, Kernel, Simd};
use crate::workers::share_out;

/// Sentence pairs that a worker takes at a time.
const TASK: usize = 128;

/// Log likelihoods are summed as integers too, in these units.
const LOG_UNIT: f64 = 1.0 / (1 << 24) as f64;

pub(super) struct Expectation<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(super) positions: &'a [Option<Positions>; 2],
    pub(super) boosts: &'a [Vec<Boost>],
    /// Whether a link's count is the product of its two posteriors, for both directions alike
    /// (Liang, Taskar and Klein, 2006).
    pub(super) by_agreement: bool,
    /// Posteriors up to this are not counted.
    pub(super) negligible: f32,
    /// Small position models count one sentence pair in this many.
    pub(super) sample_step: usize,
}

pub(super) struct Counts {
    pub(super) lexical: LexicalCounts,
    pub(super) positions: [Vec<u64>; 2],
    /// By direction: minus the log likelihood, and the words generated.
    fit: [[u64; 2]; 2],
}

pub(super) struct Worker {
    counts: Counts,
    lattices: [Lattice; 2],
    /// One sentence pair's counts, each with its place in [`LexicalCounts::pairs`].
    found: Vec<(usize, f32)>,
}

impl Worker {
    pub(super) fn new(expectation: &Expectation<'_>) -> Self {
        let Expectation { lexicon, positions, .. } = expectation;
        let counts = Counts {
            lexical: LexicalCounts {
                per_pair: expectation.counts_per_pair(),
                pairs: vec![0; expectation.counts_per_pair() * lexicon.pairs.len()],
                from_null: lexicon.words.each_ref().map(|words| vec![0; words.len()]),
            },
            positions: positions
                .each_ref()
                .map(|model| vec![0; model.as_ref().map_or(0, Positions::statistics)]),
            fit: Default::default(),
        };
        Self { counts, lattices: Default::default(), found: Vec::new() }
    }
}

impl Counts {
    pub(super) fn merged(workers: Vec<Worker>) -> Self {
        let add = |sums: &mut [u64], counts: &[u64]| {
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count)
        };
        let merge = |mut all: Self, own: Self| {
            let parts = all
                .lexical
                .pairs
                .par_chunks_mut(1 << 16)
                .zip(own.lexical.pairs.par_chunks(1 << 16));
            parts.for_each(|(sums, counts)| add(sums, counts));
            for index in 0..2 {
                add(&mut all.lexical.from_null[index], &own.lexical.from_null[index]);
                add(&mut all.positions[index], &own.positions[index]);
                add(&mut all.fit[index], &own.fit[index]);
            }
            all
        };
        workers.into_iter().map(|worker| worker.counts).reduce(merge).expect("there is a worker")
    }

    /// Per generated word.
    pub(super) fn log_likelihoods(&self, is_trained: [bool; 2]) -> [Option<f64>; 2] {
        [0, 1].map(|direction| {
            let [cost, words] = self.fit[direction];
            is_trained[direction].then(|| -(cost as f64) * LOG_UNIT / words.max(1) as f64)
        })
    }
}

impl Expectation<'_> {
    pub(super) fn counts_per_pair(&self) -> usize {
        if self.by_agreement { 1 } else { self.positions.iter().flatten().count() }
    }

    /// Counts `sentences`, the first of which is number `first` in the corpus.
    pub(super) fn run(
        &self,
        workers: &mut [Worker],
        sentences: &[SentencePair<'_>],
        first: usize,
        cells: &Cells,
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        let arch = Arch::default();
        share_out(sentences.len().div_ceil(TASK), workers, |worker, task| {
            let task = task * TASK..sentences.len().min((task + 1) * TASK);
            for index in task.clone() {
                self.lexicon.load(sentences[index], cells.of(index), &mut worker.lattices);
                for boost in self.boosts.get(first + index).into_iter().flatten() {
                    boost.apply(&mut worker.lattices);
                }
                self.infer(arch, worker, (first + index).is_multiple_of(self.sample_step));
                arch.dispatch(LinkCounting {
                    expectation: self,
                    worker,
                    sentences: sentences[index],
                    cells: cells.of(index),
                });
            }
            monitor.advance(task.len())
        })
    }

    fn infer(&self, arch: Arch, Worker { counts, lattices, .. }: &mut Worker, is_sampled: bool) {
        for (direction, lattice) in lattices.iter_mut().enumerate() {
            let Some(positions) = &self.positions[direction] else { continue };
            let position_counts = (is_sampled || !positions.is_small())
                .then_some(&mut counts.positions[direction][..]);
            let log_likelihood = positions.infer(arch, lattice, position_counts);
            counts.fit[direction][0] += (-log_likelihood.max(-1e6) / LOG_UNIT) as u64;
            counts.fit[direction][1] += lattice.generated.len() as u64;
            for (word, &posterior) in lattice.generated.iter().zip(&lattice.null_posteriors) {
                counts.lexical.from_null[1 - direction][word.index()] += fixed::from(posterior);
            }
        }
    }
}

/// The counting of one sentence pair's links, compiled for each instruction set.
struct LinkCounting<'a> {
    expectation: &'a Expectation<'a>,
    worker: &'a mut Worker,
    sentences: SentencePair<'a>,
    cells: &'a [u16],
}

impl Kernel for LinkCounting<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self { expectation, worker, sentences: [source, target], cells } = self;
        let &Expectation { lexicon, positions, by_agreement, negligible, .. } = expectation;
        let Worker { counts, lattices: [forward, reverse], found } = worker;
        let (forward, reverse, per_pair) =
            (&forward.posteriors, &reverse.posteriors, counts.lexical.per_pair);
        let first_count = |i: usize, j: usize| {
            per_pair * (lexicon.pairs.blank(source[i]) + usize::from(cells[i * target.len() + j]))
        };
        found.clear();
        if by_agreement {
            reverse.for_each_above(negligible, |i, j, posterior| {
                found.push((first_count(i, j), posterior * forward[j][i]))
            });
        }
        if !by_agreement && positions[0].is_some() {
            forward.for_each_above(negligible, |j, i, posterior| {
                found.push((first_count(i, j), posterior))
            });
        }
        if !by_agreement && positions[1].is_some() {
            reverse.for_each_above(negligible, |i, j, posterior| {
                found.push((first_count(i, j) + per_pair - 1, posterior))
            });
        }
        // In a loop of their own, with no branch to mispredict, these cache misses overlap.
        let sums = &mut counts.lexical.pairs[..];
        for &(index, count) in found.iter() {
            sums[index] += fixed::from(count);
        }
    }
}
