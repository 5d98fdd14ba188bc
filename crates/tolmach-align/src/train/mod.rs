//! Training by agreement: a link's expected count is the product of its two posteriors.

pub(crate) mod fixed;
mod pairs;

use std::sync::atomic::{AtomicUsize, Ordering};

use pulp::Arch;
use rayon::prelude::*;
use tolmach_core::{Bitext, Cancelled, Monitor};

use crate::AlignerSettings;
use crate::inference::Lattices;
use crate::lexicon::{FLOOR, Lexicon};
use crate::positions::{Jumps, Positions};
use pairs::Cells;
pub(crate) use pairs::Pairs;

/// Sentence pairs that a worker takes at a time.
const CHUNK: usize = 256;

/// The prior count of a pair that is spelled alike.
const COGNATE_COUNT: f32 = 0.5;

struct Counts {
    pairs: Vec<u64>,
    null: [Vec<u64>; 2],
    positions: [Vec<u64>; 2],
}

impl Counts {
    fn merge(mut self, other: Self) -> Self {
        let add = |sums: &mut Vec<u64>, counts: &Vec<u64>| {
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count)
        };
        add(&mut self.pairs, &other.pairs);
        for direction in 0..2 {
            add(&mut self.null[direction], &other.null[direction]);
            add(&mut self.positions[direction], &other.positions[direction]);
        }
        self
    }
}

pub(crate) fn train(
    stems: &Bitext,
    settings: &AlignerSettings,
    monitor: &Monitor,
) -> Result<(Lexicon, [Positions; 2]), Cancelled> {
    let rounds = settings.ibm1_iterations + settings.hmm_iterations;
    monitor.stage("Training the aligner", rounds * stems.len())?;
    let (pairs, cells) = pairs::index(stems);
    let (source, target) =
        (stems.source().vocabulary().clone(), stems.target().vocabulary().clone());
    let null = [vec![1.0; target.len()], vec![1.0; source.len()]];
    let mut lexicon =
        Lexicon { source, target, probabilities: vec![[1.0; 2]; pairs.len()], pairs, null };
    let mut positions = [Positions::Uniform, Positions::Uniform];
    for round in 0..rounds {
        if round == settings.ibm1_iterations {
            positions.fill(Positions::Markov(Jumps::default()));
        }
        let counts = expect(stems, &cells, &lexicon, &positions, monitor)?;
        positions
            .iter_mut()
            .zip(&counts.positions)
            .for_each(|(model, counts)| model.reestimate(counts));
        maximize(&mut lexicon, counts);
    }
    Ok((lexicon, positions))
}

fn expect(
    stems: &Bitext,
    cells: &Cells,
    lexicon: &Lexicon,
    positions: &[Positions; 2],
    monitor: &Monitor,
) -> Result<Counts, Cancelled> {
    let next = AtomicUsize::new(0);
    let work = |_| {
        let (arch, mut lattices) = (Arch::new(), Lattices::default());
        let mut counts = Counts {
            pairs: vec![0; lexicon.pairs.len()],
            null: lexicon.null.each_ref().map(|words| vec![0; words.len()]),
            positions: positions.each_ref().map(|model| vec![0; model.statistics()]),
        };
        loop {
            let start = next.fetch_add(CHUNK, Ordering::Relaxed);
            let chunk = start..stems.len().min(start + CHUNK);
            if chunk.is_empty() {
                return Ok(counts);
            }
            for sentence in chunk.clone() {
                let ((source, target), pair_at) = (stems.pair(sentence), cells.of(sentence));
                let cell = |i, j| lexicon.probabilities[pair_at(i * target.len() + j)];
                lattices
                    .load((source, target), cell, |direction, word| lexicon.null(direction, word));
                for (direction, generated) in [target, source].into_iter().enumerate() {
                    let lattice = &mut lattices.0[direction];
                    positions[direction].infer(
                        arch,
                        lattice,
                        Some(&mut counts.positions[direction]),
                    );
                    for (word, &posterior) in generated.iter().zip(&lattice.null_posteriors) {
                        counts.null[direction][word.index()] += fixed::from(posterior);
                    }
                }
                lattices.for_each_cell(|i, j, [forward, reverse]| {
                    counts.pairs[pair_at(i * target.len() + j)] += fixed::from(forward * reverse);
                });
            }
            monitor.advance(chunk.len())?;
        }
    };
    let workers = (0..rayon::current_num_threads().min(16)).into_par_iter().map(work);
    workers.try_reduce_with(|all, counts| Ok(all.merge(counts))).expect("there is a worker")
}

fn maximize(lexicon: &mut Lexicon, mut counts: Counts) {
    for (spelling, source) in lexicon.source.words().zip(0..) {
        let cognate = lexicon
            .target
            .id(spelling)
            .and_then(|target| lexicon.pairs.find(tolmach_core::WordId(source), target));
        cognate.into_iter().for_each(|pair| counts.pairs[pair] += fixed::from(COGNATE_COUNT));
    }
    let pairs = &lexicon.pairs;
    let share = |count: u64, total: u64| (fixed::to(count) / fixed::to(total.max(1))).max(FLOOR);
    let mut target_totals = vec![0; lexicon.target.len()];
    (0..pairs.len())
        .for_each(|pair| target_totals[pairs.target(pair).index()] += counts.pairs[pair]);
    for source in 0..lexicon.source.len() {
        let source_total = counts.pairs[pairs.row(source)].iter().sum();
        for pair in pairs.row(source) {
            let totals = [source_total, target_totals[pairs.target(pair).index()]];
            lexicon.probabilities[pair] = totals.map(|total| share(counts.pairs[pair], total));
        }
    }
    lexicon.null = counts.null.map(|counts| {
        let total = counts.iter().sum();
        counts.iter().map(|&count| share(count, total)).collect()
    });
}
