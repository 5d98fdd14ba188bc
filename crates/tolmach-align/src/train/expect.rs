//! The E-step: expected counts under the current parameters.

use std::borrow::Cow;
use std::sync::{Arc, PoisonError};

use serde::{Deserialize, Serialize};
use tolmach_core::{Cancelled, Merge, Monitor};
use tolmach_io::reduce::{Inputs, Step};

use super::counts::{ExpectedCounts, LOG_UNIT, LexicalCounts};
use super::stemmed::StemmedPairs;
use crate::lexicon::{Cells, Lexicon, SentencePair};
use crate::positions::{Lattice, Positions};
use crate::simd::{Arch, Dispatch, Kernel, Simd};
use crate::workers::share_out;
use crate::{Error, fixed};

/// Sentence pairs that a worker takes at a time.
const TASK: usize = 128;

/// Each thread has counts of its own, so a large machine uses fewer threads rather than more than this.
const COUNT_BYTES: usize = 1 << 30;

/// Where cells are made anew in each pass, larger chunks than this save no time.
const CHUNK_BYTES: usize = 192 << 20;

#[derive(Serialize, Deserialize)]
pub(super) struct Expectation<'a> {
    pub(super) lexicon: Cow<'a, Lexicon>,
    pub(super) positions: Cow<'a, [Option<Positions>; 2]>,
    /// Whether a link's count is the product of its two posteriors, for both directions alike
    /// (Liang, Taskar and Klein, 2006).
    pub(super) by_agreement: bool,
    /// Posteriors up to this are not counted.
    pub(super) negligible: f32,
    /// Whether a shard keeps its cells for the next round.
    pub(super) keeps_cells: bool,
    pub(super) memory: Option<usize>,
}

struct Worker {
    counts: ExpectedCounts,
    lattices: [Lattice; 2],
    /// One sentence pair's counts, each with its place in [`LexicalCounts::pairs`].
    found: Vec<(usize, f32)>,
}

impl Step for Expectation<'_> {
    type Input = StemmedPairs;
    type Output = ExpectedCounts;
    type Error = Error;

    fn run(
        &self,
        key: usize,
        pairs: Arc<StemmedPairs>,
        monitor: &Monitor,
    ) -> Result<ExpectedCounts, Error> {
        let counts = self.run_on_all(&mut [Ok((key, pairs))].into_iter(), monitor)?;
        Ok(counts.unwrap_or_else(|| self.no_counts()))
    }

    fn run_on_all(
        &self,
        shards: Inputs<'_, StemmedPairs>,
        monitor: &Monitor,
    ) -> Result<Option<ExpectedCounts>, Error> {
        let worker = |_| Worker {
            counts: self.no_counts(),
            lattices: Default::default(),
            found: Vec::new(),
        };
        let mut workers = Vec::from_iter((0..self.worker_count()).map(worker));
        for shard in shards {
            self.count_shard(&mut workers, &shard?.1, monitor)?;
        }
        Ok(workers.into_iter().map(|worker| worker.counts).reduce(|mut all, own| {
            all.merge(own);
            all
        }))
    }
}

impl Expectation<'_> {
    pub(super) fn no_counts(&self) -> ExpectedCounts {
        ExpectedCounts {
            lexical: LexicalCounts {
                per_pair: self.counts_per_pair(),
                pairs: vec![0; self.counts_per_pair() * self.lexicon.pairs.len()],
                from_null: self.lexicon.words.each_ref().map(|words| vec![0; words.len()]),
            },
            positions: (self.positions.each_ref())
                .map(|model| vec![0; model.as_ref().map_or(0, Positions::statistics)]),
            fit: Default::default(),
        }
    }

    fn counts_per_pair(&self) -> usize {
        if self.by_agreement { 1 } else { self.positions.iter().flatten().count() }
    }

    fn worker_count(&self) -> usize {
        let pairs = self.lexicon.pairs.len();
        // Half of a budget is for shards and their cells, and the lexicon takes 12 bytes a pair.
        let spare =
            self.memory.map_or(usize::MAX, |budget| (budget / 2).saturating_sub(12 * pairs));
        let per_worker = size_of::<u64>() * self.counts_per_pair() * pairs;
        (COUNT_BYTES.min(spare) / per_worker).clamp(1, rayon::current_num_threads())
    }

    fn count_shard(
        &self,
        workers: &mut [Worker],
        shard: &StemmedPairs,
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        let (sentences, pairs) = (shard.sentences(), &self.lexicon.pairs);
        if !self.keeps_cells {
            return Cells::chunks(&sentences, CHUNK_BYTES).into_iter().try_for_each(|chunk| {
                let (first, sentences) = (chunk.start, &sentences[chunk]);
                self.count(workers, shard, first, sentences, &Cells::new(pairs, sentences), monitor)
            });
        }
        let kept = || shard.cells.lock().unwrap_or_else(PoisonError::into_inner);
        // Pruning only removes pairs, so a lexicon of the same size has the same ones.
        let earlier = kept().take().filter(|&(size, _)| size == pairs.len());
        let cells = earlier.map_or_else(|| Cells::new(pairs, &sentences), |(_, cells)| cells);
        self.count(workers, shard, 0, &sentences, &cells, monitor)?;
        *kept() = Some((pairs.len(), cells));
        Ok(())
    }

    /// Counts `sentences`, the first of which is number `first` in `shard`.
    fn count(
        &self,
        workers: &mut [Worker],
        shard: &StemmedPairs,
        first: usize,
        sentences: &[SentencePair<'_>],
        cells: &Cells,
        monitor: &Monitor,
    ) -> Result<(), Cancelled> {
        let arch = Arch::default();
        share_out(sentences.len().div_ceil(TASK), workers, |worker, task| {
            let task = task * TASK..sentences.len().min((task + 1) * TASK);
            for index in task.clone() {
                self.lexicon.load(sentences[index], cells.of(index), &mut worker.lattices);
                shard
                    .boosts(first + index)
                    .iter()
                    .for_each(|boost| boost.apply(&mut worker.lattices));
                self.infer(arch, worker, shard.is_sampled(first + index));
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
        let (lexicon, positions) = (&*expectation.lexicon, &*expectation.positions);
        let &Expectation { by_agreement, negligible, .. } = expectation;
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
