//! The stacks of one search, for showing to a person.

use std::ops::Range;

use serde::Serialize;
use tolmach_core::{Coverage, Vocabulary};

use super::graph::{Graph, Stack, Survivor};
use crate::phrases::future::FutureScores;

/// The hypotheses that have translated some number of source words.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StackSnapshot {
    /// That number.
    pub covered: usize,
    /// How many are left after pruning and recombination.
    pub size: usize,
    /// The most promising of them in order, and the one that leads to the best translation.
    pub hypotheses: Vec<PartialTranslation>,
}

/// One hypothesis of a stack.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PartialTranslation {
    /// Its place in the stack, from 1, by the sum of its two scores.
    pub rank: usize,
    /// Its phrases in target order: each one's source positions, and its target words.
    pub phrases: Vec<(Range<usize>, Vec<String>)>,
    /// The model's score of those.
    pub score: f32,
    /// The estimated score of translating the other source words.
    pub future_score: f32,
    /// Whether the best translation begins with it.
    pub is_chosen: bool,
}

/// The hypotheses of each stack that a search has filled.
#[derive(Default)]
pub(super) struct Record(Vec<(usize, Vec<(Survivor, Coverage)>)>);

impl Record {
    pub(super) fn add(&mut self, covered: usize, stack: &Stack) {
        let all = stack.groups().flat_map(|(place, survivors)| {
            survivors.iter().map(move |&survivor| (survivor, place.coverage))
        });
        self.0.push((covered, all.collect()));
    }

    /// `best` is the hypothesis that won.
    pub(super) fn snapshots(
        self,
        graph: &Graph<'_>,
        best: u32,
        future: &FutureScores,
        vocabulary: &Vocabulary,
        most: usize,
    ) -> Vec<StackSnapshot> {
        let best = graph.lattice.path(best);
        let phrase = |&option: &u32| {
            let option = graph.options.all[option as usize];
            (option.span.range(), option.pair.target_tokens(vocabulary).map(String::from).collect())
        };
        let snapshot = |(covered, mut stack): (usize, Vec<(Survivor, Coverage)>)| {
            let promise = |(own, coverage): &(Survivor, Coverage)| own.score + future.of(*coverage);
            stack.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
            let shown = (1..).zip(&stack).filter_map(|(rank, &(survivor, coverage))| {
                let path = graph.lattice.path(survivor.hypothesis);
                let is_chosen = best.starts_with(&path);
                (rank <= most || is_chosen).then(|| PartialTranslation {
                    rank,
                    phrases: path.iter().map(phrase).collect(),
                    score: survivor.score,
                    future_score: future.of(coverage),
                    is_chosen,
                })
            });
            StackSnapshot { covered, size: stack.len(), hypotheses: shown.collect() }
        };
        self.0.into_iter().map(snapshot).collect()
    }
}
