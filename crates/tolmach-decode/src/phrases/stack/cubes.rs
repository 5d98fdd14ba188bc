//! Filling each stack by cube pruning (Huang and Chiang, 2007).
//!
//! Hypotheses that share a place can take the same spans. Those hypotheses and one span's options,
//! both best first, form a grid whose best cells lie near its corner. All grids that lead to a
//! stack are explored together, best cell first, until the pop limit. Cells wait under a cheap
//! guess at their score, so the language model sees only those that are popped, and all at once.

use std::collections::{BinaryHeap, VecDeque, binary_heap::PeekMut};
use std::ops::Range;

use tolmach_core::{Coverage, Span, Step};

use super::graph::{Graph, Stack, Survivor};
use super::order::OrderLimits;
use super::ordered;
use super::snapshots::Record;
use crate::phrases::future::FutureScores;
use crate::phrases::model::LogLinearModel;

/// An option after a grid's second-best hypothesis mostly just loses to the same option after its
/// best. So rows below the first wait this much longer, as a share of the weights.
const HANDICAP: f32 = 0.15;

/// The future score leaves out what the reordering models will charge for going back. Where few words
/// move, it is about this for each word that is translated ahead of a gap, as a share of the weights.
const LEAD_COST: f32 = 0.06;

struct Grid<'a> {
    hypotheses: &'a [Survivor],
    options: Range<usize>,
    coverage: Coverage,
    /// A guess at the score of what is then left.
    future: f32,
}

/// A row of a grid, and its next cell.
#[derive(Clone, Copy)]
struct Row {
    grid: usize,
    hypothesis: usize,
    option: usize,
}

/// Memory that is used again for each stack.
#[derive(Default)]
struct Buffers<'a> {
    corners: Vec<(u32, Step<'a>)>,
    guesses: Vec<[f32; 2]>,
    rows: Vec<Row>,
    /// A row waits as one integer: the guess at its next cell, and then its number.
    queue: BinaryHeap<u64>,
}

/// Completes the `openings`, and gives the number of the best complete hypothesis. With none, it
/// starts from nothing. Only `limits` can leave it without a complete one.
pub(super) fn search(
    graph: &mut Graph<'_>,
    openings: impl Iterator<Item = Vec<u32>>,
    future: &FutureScores,
    limits: &OrderLimits<'_>,
    model: &LogLinearModel,
    mut record: Option<&mut Record>,
) -> Option<u32> {
    let (options, settings, handicap) = (graph.options, &model.settings, HANDICAP * model.scale());
    let lead_cost = if settings.expects_same_order { LEAD_COST * model.scale() } else { 0.0 };
    let mut seeds = Vec::new();
    for steps in openings.map(|path| options.steps(&path)) {
        seeds.extend(steps.split_last().map(|(&last, before)| (graph.follow(before), last)));
    }
    // The latest first, so that the one at index n needs a span of n + 1 words to reach the next.
    let mut stacks = VecDeque::from_iter(seeds.is_empty().then(Stack::start));
    let mut buffers = Buffers::default();
    for covered in stacks.len()..=options.source.len() {
        for (from, step) in seeds.iter().filter(|(_, step)| step.coverage.count() == covered) {
            graph.propose(*from, step.index, step.coverage);
        }
        let mut grids = Vec::with_capacity(128);
        for (length, stack) in (1..).zip(&stacks) {
            for (place, hypotheses) in stack.groups() {
                for start in place.starts(length, settings.distortion_limit) {
                    let span = Span::new(start, start + length);
                    let options = options.of(span);
                    if !options.is_empty()
                        && let Some(coverage) = place.coverage.with(span)
                        && (limits.is_empty() || limits.allow(place.coverage, span, coverage))
                    {
                        let lead = coverage.window().count_ones() as f32;
                        let future = future.of(coverage) - lead_cost * lead;
                        grids.push(Grid { hypotheses, options, coverage, future });
                    }
                }
            }
        }
        buffers.queue_corners(graph, &mut grids);
        buffers.explore(graph, &grids, settings.pop_limit, handicap);
        stacks.push_front(graph.take_stack(covered == options.source.len()));
        record.iter_mut().for_each(|record| record.add(covered, &stacks[0]));
        stacks.truncate(options.longest);
    }
    stacks[0].groups().next().is_some().then(|| stacks[0].first().hypothesis)
}

#[inline]
fn key(guess: f32, row: usize) -> u64 {
    u64::from(ordered(guess)) << 32 | row as u64
}

impl<'a> Buffers<'a> {
    /// Queues the first row of each grid, and adds what search features foresee to its future.
    fn queue_corners(&mut self, graph: &Graph<'a>, grids: &mut [Grid<'_>]) {
        let corner = |grid: &Grid<'_>| {
            (grid.hypotheses[0].hypothesis, graph.options.step(grid.options.start, grid.coverage))
        };
        self.corners.clear();
        self.corners.extend(grids.iter().map(corner));
        graph.guess_all(&self.corners, &mut self.guesses);
        self.rows.clear();
        let mut keys = std::mem::take(&mut self.queue).into_vec();
        keys.clear();
        for (number, (grid, [anticipated, foreseen])) in
            grids.iter_mut().zip(&self.guesses).enumerate()
        {
            let option = grid.options.start;
            let guess =
                grid.hypotheses[0].score + graph.options.scores[option].total() + anticipated;
            grid.future += foreseen;
            self.rows.push(Row { grid: number, hypothesis: 0, option });
            keys.push(key(guess + grid.future, number));
        }
        self.queue = keys.into();
    }

    fn explore(
        &mut self,
        graph: &mut Graph<'_>,
        grids: &[Grid<'_>],
        pop_limit: usize,
        handicap: f32,
    ) {
        let Self { rows, queue, .. } = self;
        let key_of = |graph: &Graph<'_>, row: Row, number: usize| {
            let grid = &grids[row.grid];
            let guess =
                graph.anticipate(grid.hypotheses[row.hypothesis], row.option, grid.coverage);
            let guess = guess - if row.hypothesis > 0 { handicap } else { 0.0 };
            key(guess + grid.future, number)
        };
        for _ in 0..pop_limit {
            let Some(mut best) = queue.peek_mut() else { break };
            let number = *best as u32 as usize;
            let (row, grid) = (rows[number], &grids[rows[number].grid]);
            graph.propose(grid.hypotheses[row.hypothesis], row.option, grid.coverage);
            if row.option + 1 < grid.options.end {
                rows[number].option += 1;
                *best = key_of(graph, Row { option: row.option + 1, ..row }, number);
                drop(best);
            } else {
                PeekMut::pop(best);
            }
            // Only the first column leads down, so no cell is reached twice.
            if row.option == grid.options.start && row.hypothesis + 1 < grid.hypotheses.len() {
                let below = Row { hypothesis: row.hypothesis + 1, ..row };
                queue.push(key_of(graph, below, rows.len()));
                rows.push(below);
            }
        }
    }
}
