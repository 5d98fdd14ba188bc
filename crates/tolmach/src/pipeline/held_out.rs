//! Setting part of a corpus aside, to tune on.

use std::collections::{HashMap, HashSet};

use tolmach_core::{Bitext, Text, WordId};
use tolmach_corpus::ParallelCorpus;

/// At most one pair in this many is held out.
const SHARE: usize = 20;

/// Tuning on fewer pairs overfits.
const FEWEST: usize = 200;

/// Longer sentences are slow to decode, and do not improve the weights.
const LONGEST: usize = 60;

/// Up to `most` of the `usable` pairs, in order and evenly spread; none if the corpus is too small.
///
/// Neither side of any occurs twice, because tuning on a sentence that was also trained on would
/// give too much weight to long phrases.
pub(super) fn choose(bitext: &Bitext, usable: &[usize], most: usize) -> Vec<usize> {
    let wanted = most.min(usable.len() / SHARE);
    if most == 0 || wanted < FEWEST.min(most) {
        return Vec::new();
    }
    let [sources, targets] = [bitext.source(), bitext.target()].map(|text| {
        let mut counts: HashMap<&[WordId], u32> = HashMap::new();
        usable.iter().for_each(|&pair| *counts.entry(text.sentence(pair)).or_default() += 1);
        counts
    });
    let suits = |&pair: &usize| {
        let (source, target) = bitext.pair(pair);
        source.len() <= LONGEST && sources[source] == 1 && targets[target] == 1
    };
    let suitable: Vec<usize> = usable.iter().copied().filter(suits).collect();
    let count = wanted.min(suitable.len());
    if count < FEWEST.min(most) {
        return Vec::new();
    }
    (0..count).map(|index| suitable[index * suitable.len() / count]).collect()
}

/// `text` without the sentences that `target` has at the `held` pairs.
pub(super) fn removed_from(text: Text, target: &Text, held: &[usize]) -> Text {
    if held.is_empty() {
        return text;
    }
    let held: HashSet<Vec<&str>> = held.iter().map(|&pair| target.tokens(pair)).collect();
    text.select((0..text.len()).filter(|&sentence| !held.contains(&text.tokens(sentence))))
}

/// The `pairs` whose sources `corpus` lacks, if there are any.
pub(super) fn with_new_sources(
    pairs: &ParallelCorpus,
    corpus: &ParallelCorpus,
) -> Option<ParallelCorpus> {
    let seen: HashSet<&str> = corpus.source().iter().collect();
    let is_usable = |(source, target): &(&str, &str)| {
        !seen.contains(source) && !source.trim().is_empty() && !target.trim().is_empty()
    };
    Some(ParallelCorpus::from_pairs(pairs.pairs().filter(is_usable))).filter(|new| !new.is_empty())
}
