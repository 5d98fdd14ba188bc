//! The loop over stages and iterations.

use std::ops::Range;

use tolmach_core::{Cancelled, Event, Monitor};

use super::defaults::Fitted;
use super::expect::{Counts, Expectation, Worker};
use super::maximize::{LexicalCounts, maximize};
use super::prior::Prior;
use crate::aligner::{Iteration, Parameters};
use crate::boost::Boost;
use crate::lexicon::{Cells, Lexicon, Pairs, SentencePair};
use crate::positions::Positions;
use crate::{Model, fixed};

/// Position models with few parameters learn from about this many sentence pairs.
const POSITION_SAMPLE: usize = 25_000;

/// With pruning, a link this improbable is not counted, a pair is dropped if it is this improbable
/// in both directions after the first iteration, and likewise after the last.
const NEGLIGIBLE_POSTERIOR: f32 = 0.01;
const HOPELESS_PAIR: f32 = 3e-4;
const SPENT_PAIR: f32 = 1e-6;

/// Co-occurrence counts are spread so thinly that more smoothing than this would outweigh them.
const FIRST_SMOOTHING: f32 = 3e-4;

/// Each thread has counts of its own, so a large machine uses fewer threads rather than more than this.
const COUNT_BYTES: usize = 1 << 30;

/// However small the budget, cells are made at least this many bytes at a time.
const MIN_CELL_BYTES: usize = 1 << 16;

/// Once cells must be made anew in each pass, larger chunks than this save no time.
const MAX_CHUNK_BYTES: usize = 192 << 20;

pub(super) struct Job<'a> {
    pub(super) sentences: &'a [SentencePair<'a>],
    /// By sentence pair, unless it is empty.
    pub(super) boosts: &'a [Vec<Boost>],
    pub(super) prior: Prior,
    /// What each direction starts from.
    pub(super) first_positions: &'a [Positions; 2],
    pub(super) classes: [Vec<u8>; 2],
    pub(super) fitted: &'a Fitted,
    pub(super) monitor: &'a Monitor,
}

impl Job<'_> {
    pub(super) fn run(
        &self,
        pairs: Pairs,
        cooccurrences: Vec<u64>,
    ) -> Result<Parameters, Cancelled> {
        let schedule = &self.fitted.settings.schedule;
        let last_joint = schedule.iter().rposition(|stage| stage.model == Model::Joint);
        let is_trained = self
            .fitted
            .settings
            .links
            .direction
            .uses()
            .map(|is_used| is_used || last_joint.is_some());
        let mut positions =
            [0, 1].map(|way| is_trained[way].then(|| self.first_positions[way].clone()));
        let mut lexicon = self.first_lexicon(pairs, cooccurrences, is_trained);
        let negligible = if self.fitted.settings.prune { NEGLIGIBLE_POSTERIOR } else { 0.0 };
        let (mut history, mut cells) = (Vec::new(), None);
        for (index, stage) in schedule.iter().enumerate() {
            let name = format!("Training {}", stage.model);
            self.monitor.stage(&name, stage.iterations.saturating_mul(self.sentences.len()))?;
            for (direction, positions) in positions.iter_mut().enumerate() {
                let classes = [&self.classes[direction][..], &self.classes[1 - direction][..]];
                *positions = positions.take().map(|earlier| earlier.seed(stage.model, classes));
            }
            for _ in 0..stage.iterations {
                let by_agreement = last_joint.is_some_and(|last| index <= last);
                let sample_step = self.sentences.len() / POSITION_SAMPLE + 1;
                let expectation = Expectation {
                    lexicon: &lexicon,
                    positions: &positions,
                    boosts: self.boosts,
                    by_agreement,
                    negligible,
                    sample_step,
                };
                let counts = self.expect(&expectation, &mut cells)?;
                let iteration = Iteration::new(stage.model, counts.log_likelihoods(is_trained));
                self.monitor
                    .report(Event::Note(&format!("iteration {}: {iteration}", history.len() + 1)));
                history.push(iteration);
                for (positions, counts) in positions.iter_mut().zip(&counts.positions) {
                    positions.iter_mut().for_each(|positions| positions.reestimate(counts));
                }
                lexicon = maximize(
                    lexicon.pairs,
                    counts.lexical,
                    &self.prior,
                    is_trained,
                    self.fitted.settings.smoothing,
                    self.fitted.settings.sparsity,
                );
                if self.fitted.settings.prune && history.len() == 1 {
                    cells = None;
                    lexicon.prune(HOPELESS_PAIR);
                }
            }
        }
        lexicon.prune(if self.fitted.settings.prune { SPENT_PAIR } else { 0.0 });
        Ok(Parameters { lexicon, positions, history, usual_threshold: self.fitted.threshold })
    }

    /// By default in effect a first round of Model 1, whose counts indexing has already collected.
    fn first_lexicon(
        &self,
        pairs: Pairs,
        mut cooccurrences: Vec<u64>,
        is_trained: [bool; 2],
    ) -> Lexicon {
        if self.fitted.settings.uniform {
            // With no counts, smoothing alone decides.
            cooccurrences.fill(0);
            let from_null = self.classes.each_ref().map(|words| vec![0; words.len()]);
            let counts = LexicalCounts { per_pair: 1, pairs: cooccurrences, from_null };
            return maximize(pairs, counts, &self.prior, is_trained, 1.0, 0.0);
        }
        let from_null = [0, 1].map(|side| {
            let mut counts = vec![0; self.classes[side].len()];
            self.sentences
                .iter()
                .flat_map(|sentence| sentence[side])
                .for_each(|word| counts[word.index()] += fixed::from(1.0));
            counts
        });
        let counts = LexicalCounts { per_pair: 1, pairs: cooccurrences, from_null };
        maximize(
            pairs,
            counts,
            &self.prior,
            is_trained,
            FIRST_SMOOTHING.min(self.fitted.settings.smoothing),
            0.0,
        )
    }

    /// One pass over the corpus. Its cells are `kept` for the next pass if they all fit at once.
    fn expect(
        &self,
        expectation: &Expectation<'_>,
        kept: &mut Option<Cells>,
    ) -> Result<Counts, Cancelled> {
        let (workers, chunks) = self.plan(expectation);
        let mut workers: Vec<Worker> = (0..workers).map(|_| Worker::new(expectation)).collect();
        for chunk in &chunks {
            let sentences = &self.sentences[chunk.clone()];
            let cells = kept.take().filter(|_| chunks.len() == 1);
            let cells = cells.unwrap_or_else(|| Cells::new(&expectation.lexicon.pairs, sentences));
            expectation.run(&mut workers, sentences, chunk.start, &cells, self.monitor)?;
            *kept = (chunks.len() == 1).then_some(cells);
        }
        Ok(Counts::merged(workers))
    }

    /// How many workers, and which runs of sentences, fit the memory budget.
    fn plan(&self, expectation: &Expectation<'_>) -> (usize, Vec<Range<usize>>) {
        let pairs = expectation.lexicon.pairs.len();
        // Words as ids and as stems, with room for what the allocator holds on to; each sentence's
        // bookkeeping; and the lexicon, old and new.
        let fixed =
            12 * self.fitted.words + 128 * (self.sentences.len() + self.boosts.len()) + 24 * pairs;
        let spare =
            self.fitted.settings.memory.map_or(usize::MAX, |budget| budget.saturating_sub(fixed));
        let per_worker = size_of::<u64>() * expectation.counts_per_pair() * pairs;
        let workers =
            (COUNT_BYTES.min(spare / 2) / per_worker).clamp(1, rayon::current_num_threads());
        // Making cells takes a pass over the pairs, which smaller chunks would repeat too often.
        let for_cells =
            spare.saturating_sub(workers * per_worker).max(MIN_CELL_BYTES.max(4 * pairs));
        let whole = Cells::chunks(self.sentences, for_cells);
        (
            workers,
            if whole.len() == 1 {
                whole
            } else {
                Cells::chunks(self.sentences, for_cells.min(MAX_CHUNK_BYTES))
            },
        )
    }
}
