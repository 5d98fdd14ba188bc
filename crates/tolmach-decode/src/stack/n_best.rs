//! The best paths through the search graph, exactly and in order.
//!
//! Every path is the best one with some hypotheses replaced by rivals that lost to them. Making
//! those replacements from the end of the sentence towards its start finds each path once.

use std::collections::BinaryHeap;
use std::iter::successors;

use super::graph::{EMPTY, Graph};
use super::ranked::Ranked;

/// A path that follows an earlier one up to `position`, and takes `rival` there.
struct Detour {
    path: usize,
    position: usize,
    rival: usize,
}

/// Up to `count` paths and at least one, each from its last hypothesis back to its first.
pub(super) fn best_paths(graph: &Graph<'_>, best: usize, count: usize) -> Vec<Vec<usize>> {
    let hypotheses = &graph.hypotheses;
    let back_from = |last: usize| {
        successors(Some(last), |&later| Some(hypotheses[later].previous as usize))
            .take_while(|&step| step != EMPTY)
    };
    let mut paths: Vec<Vec<usize>> = vec![back_from(best).collect()];
    let mut detours = BinaryHeap::new();
    let (mut score, mut first_free) = (hypotheses[best].score, 0);
    while paths.len() < count {
        let path = paths.len() - 1;
        for (position, &winner) in paths[path].iter().enumerate().skip(first_free) {
            let rivals = successors(Some(winner), |&other| Some(hypotheses[other].rival as usize));
            for rival in rivals.skip(1).take_while(|&rival| rival != EMPTY) {
                let loss = hypotheses[winner].score - hypotheses[rival].score;
                detours
                    .push(Ranked { score: score - loss, item: Detour { path, position, rival } });
            }
        }
        let Some(Ranked { score: next_score, item: detour }) = detours.pop() else { break };
        let shared = paths[detour.path][..detour.position].iter().copied();
        paths.push(shared.chain(back_from(detour.rival)).collect());
        (score, first_free) = (next_score, detour.position + 1);
    }
    paths
}
