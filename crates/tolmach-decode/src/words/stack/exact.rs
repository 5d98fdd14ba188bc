//! A* search: always extend the hypothesis that could still do best.

use std::collections::BinaryHeap;

use hashbrown::{HashMap, hash_map::Entry};
use tolmach_core::search::{EMPTY, Lattice, Ranked};
use tolmach_core::{LanguageModel, Translation};

use super::bounds::Bounds;
use super::space::{BOUNDARY, Space};

/// About 300 MB.
const MOST_HYPOTHESES: usize = 1 << 21;

/// More than sums of the same factors can differ by rounding.
const SLACK: f32 = 0.01;

/// The best translation, given a score that one is known to reach; `None` if it takes too much.
pub(super) fn search<L: LanguageModel>(space: &Space<'_, L>, reached: f32) -> Option<Translation> {
    let sentence = space.sentence;
    let longest = 2 * sentence.len() + 1;
    let bounds = Bounds::new(space, longest);
    let (mut lattice, mut queue, mut best) =
        (Lattice::default(), BinaryHeap::new(), HashMap::new());
    // A channel that looks at the target's length is tried with every length.
    for length in if sentence.is_positional() { 0..=longest } else { 0..=0 } {
        let (score, start) = space.start(length);
        best.insert(start, score);
        queue.push(Ranked {
            score: score + bounds.of(&start),
            item: (lattice.push(EMPTY, BOUNDARY, score), Some(start)),
        });
    }
    while lattice.count() < MOST_HYPOTHESES {
        let (hypothesis, from) = queue.pop()?.item;
        let Some(from) = from else { return Some(space.translation(&lattice.path(hypothesis))) };
        let so_far = lattice[hypothesis].score;
        if so_far < best[&from] {
            continue;
        }
        let has_all_words = from.context.position == from.context.length;
        if space.is_complete(&from) && has_all_words {
            let score = so_far + sentence.end_score(from.context.language);
            queue.push(Ranked { score, item: (lattice.push(hypothesis, BOUNDARY, score), None) });
        }
        let is_full = has_all_words && sentence.is_positional();
        for option in space
            .options_after(&from)
            .filter(|&option| !(is_full && space.options[option].0.is_word()))
        {
            let (step, next) = space.extend(&from, option);
            let (score, hope) = (so_far + step, so_far + step + bounds.of(&next));
            if hope < reached - SLACK {
                continue;
            }
            match best.entry(next) {
                Entry::Occupied(known) if *known.get() >= score => continue,
                entry => drop(entry.insert(score)),
            }
            queue.push(Ranked {
                score: hope,
                item: (lattice.push(hypothesis, option, score), Some(next)),
            });
        }
    }
    None
}
