//! Filling each stack by cube pruning (Huang and Chiang, 2007).
//!
//! Hypotheses that share a place can take the same spans. Those hypotheses and one span's options,
//! both best first, form a grid whose best cells lie near its corner. All grids that lead to a
//! stack are explored together, best cell first, until the pop limit. Cells wait under a cheap
//! guess at their score, so the language model only sees those that are popped.

use std::collections::{BinaryHeap, VecDeque, binary_heap::PeekMut};
use std::ops::Range;

use tolmach_core::{Coverage, Span};

use super::graph::{EMPTY, Graph, Place, Survivor};
use super::ranked::Ranked;
use crate::SearchSettings;
use crate::future::FutureScores;

struct Grid<'a> {
    hypotheses: &'a [Survivor],
    options: Range<usize>,
    coverage: Coverage,
    future: f32,
}

#[derive(Clone, Copy)]
struct Cell {
    grid: u32,
    hypothesis: u32,
    option: u32,
}

/// Searches the sentence, and gives the number of its best complete hypothesis.
pub(super) fn search(graph: &mut Graph<'_>, settings: &SearchSettings) -> usize {
    let options = graph.options;
    let future = FutureScores::new(options, settings.distortion_limit);
    // The latest first, so that the one at index n needs a span of n + 1 words to reach the next.
    let mut stacks = VecDeque::from([vec![Survivor {
        place: Place::default(),
        hypothesis: EMPTY as u32,
        score: 0.0,
    }]]);
    for _ in 0..options.sentence_length {
        let mut grids = Vec::new();
        for (length, stack) in (1..).zip(&stacks) {
            for hypotheses in stack.chunk_by(|a, b| a.place == b.place) {
                let place = hypotheses[0].place;
                for span in reachable_spans(place, length, settings.distortion_limit) {
                    let options = options.of(span);
                    if !options.is_empty()
                        && let Some(coverage) = place.coverage.with(span)
                    {
                        grids.push(Grid {
                            hypotheses,
                            options,
                            coverage,
                            future: future.of(coverage),
                        });
                    }
                }
            }
        }
        explore(graph, &grids, settings.pop_limit);
        stacks.push_front(graph.take_stack());
        stacks.truncate(options.longest);
    }
    stacks[0][0].hypothesis as usize
}

/// The spans of `length` words that are within a jump, and from whose end the first gap still is.
fn reachable_spans(place: Place, length: usize, limit: usize) -> impl Iterator<Item = Span> {
    let (first_gap, last_end) = (place.coverage.first_gap(), place.last_end as usize);
    let last_start = (first_gap + limit.saturating_sub(length)).min(last_end + limit);
    (first_gap.max(last_end.saturating_sub(limit))..last_start + 1)
        .map(move |start| Span::new(start, start + length))
}

fn explore(graph: &mut Graph<'_>, grids: &[Grid<'_>], pop_limit: usize) {
    let rank = |graph: &Graph<'_>, cell: Cell| {
        let grid = &grids[cell.grid as usize];
        let from = &grid.hypotheses[cell.hypothesis as usize];
        Ranked {
            score: graph.anticipate(from, cell.option as usize, grid.coverage) + grid.future,
            item: cell,
        }
    };
    let corner = |(number, grid): (u32, &Grid<'_>)| Cell {
        grid: number,
        hypothesis: 0,
        option: grid.options.start as u32,
    };
    let mut queue: BinaryHeap<_> = (0..).zip(grids).map(|grid| rank(graph, corner(grid))).collect();
    for _ in 0..pop_limit {
        let Some(mut best) = queue.peek_mut() else { break };
        let (cell, grid) = (best.item, &grids[best.item.grid as usize]);
        graph.extend(
            &grid.hypotheses[cell.hypothesis as usize],
            cell.option as usize,
            grid.coverage,
        );
        if cell.option as usize + 1 < grid.options.end {
            *best = rank(graph, Cell { option: cell.option + 1, ..cell });
            drop(best);
        } else {
            PeekMut::pop(best);
        }
        // Only the first column leads down, so no cell is reached twice.
        if cell.option as usize == grid.options.start
            && cell.hypothesis as usize + 1 < grid.hypotheses.len()
        {
            queue.push(rank(graph, Cell { hypothesis: cell.hypothesis + 1, ..cell }));
        }
    }
}
