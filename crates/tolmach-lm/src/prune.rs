//! Pruning by relative entropy (Stolcke, 1998), from a model alone.
//!
//! An n-gram is worth how often its context is consulted, times what the distribution there would
//! lose without it. Stolcke takes the first from the lower orders, which Kneser-Ney distorts. Here
//! it comes from the model's stationary distribution, as in Roark, Allauzen and Riley (2013).

use std::sync::OnceLock;

use rayon::prelude::*;
use tolmach_core::Vocabulary;
use tolmach_io::{Scratch, Spill};

use crate::compact::Compact;
use crate::ngrams::{END, START};
use crate::trie::{Node, ROOT, Trie};
use crate::{Error, NgramModel};

/// The distribution is near enough to stationary this many words after the longest n-gram.
const SETTLING_STEPS: usize = 1;

/// Makes compact copies of a model, pruned to any degree.
///
/// ```
/// use tolmach_core::{Monitor, Text};
/// use tolmach_lm::{NgramModel, NgramPruner, NgramSettings};
///
/// let text = Text::from_tokenized(["the cat sat", "the dog sat", "a cat ran"]);
/// let model = NgramModel::train(&text, &NgramSettings::of_order(3), &Monitor::default())?;
/// let pruner = NgramPruner::new(&model)?;
/// assert_eq!(pruner.compacted(0.0).ngram_counts(), model.ngram_counts());
/// assert_eq!(pruner.compacted(f32::INFINITY).ngram_counts(), [9, 0, 0]);
/// # Ok::<(), tolmach_lm::Error>(())
/// ```
#[derive(Debug)]
pub struct NgramPruner {
    vocabulary: Vocabulary,
    trie: Trie,
    worth: OnceLock<Scratch<f32>>,
}

impl NgramPruner {
    /// Unpacks `model`, into about 32 bytes an n-gram.
    ///
    /// # Errors
    /// If the model [cannot be listed](NgramModel::can_be_listed).
    pub fn new(model: &NgramModel) -> Result<Self, Error> {
        let ngrams = model.list()?.into_iter().map(Scratch::from).collect();
        let trie = Trie::new(ngrams, &Spill::never())?;
        Ok(Self { vocabulary: model.vocabulary().clone(), trie, worth: OnceLock::new() })
    }

    /// The model with quantised scores, in a few bytes an n-gram. It has every word, and each
    /// longer n-gram that lowers the cross-entropy by at least `threshold` nats a word.
    #[must_use]
    pub fn compacted(&self, threshold: f32) -> NgramModel {
        const IN_MEMORY: &str = "only spilling can fail";
        let (trie, spill) = (&self.trie, &Spill::never());
        let smaller = (threshold > 0.0).then(|| {
            let worth = self.worth.get_or_init(|| worth(trie, spill).expect(IN_MEMORY));
            pruned(trie, worth, threshold, spill).expect(IN_MEMORY)
        });
        let compact = Compact::encode(smaller.as_ref().unwrap_or(trie), spill).expect(IN_MEMORY);
        NgramModel::from_compact(self.vocabulary.clone(), compact)
    }
}

/// How often each node is consulted as a context, directly or by backing off, per word of text.
fn visits(trie: &Trie, spill: &Spill) -> Result<Scratch<f32>, Error> {
    let nodes = &*trie.nodes;
    let [start, end] = [START, END].map(|marker| trie.follower(ROOT, marker).unwrap_or(ROOT));
    let mut latest = Scratch::filled(nodes.len(), [1.0], spill)?;
    let mut spare = Scratch::<f32>::zeroed(nodes.len(), spill)?;
    for _ in 0..trie.orders.len() + SETTLING_STEPS {
        let (visits, next) = (&*latest, &mut *spare);
        (next.par_iter_mut().zip(nodes))
            .for_each(|(share, node)| *share = visits[node.context as usize] * node.probability);
        // The start is given, never predicted.
        (next[ROOT], next[start]) = (0.0, 0.0);
        for index in trie.orders.iter().skip(1).rev().flat_map(Clone::clone) {
            let node = &nodes[index];
            let context = node.context as usize;
            // Its context does not back off for this symbol, although the suffix's visits count it.
            let counted_twice = visits[context] * nodes[context].backoff * node.lower;
            next[node.suffix as usize] += next[index].max(0.0) * node.backoff - counted_twice;
        }
        next[start] = std::mem::take(&mut next[end]);
        let unigrams = trie.followers(ROOT);
        let backed_off = unigrams.map(|index| f64::from(next[index] * nodes[index].backoff));
        next[ROOT] = backed_off.sum::<f64>() as f32;
        next.par_iter_mut().for_each(|share| *share = share.max(0.0));
        std::mem::swap(&mut latest, &mut spare);
    }
    Ok(latest)
}

/// By node. No n-gram is worth more than its context, so that what is kept can be reached.
pub(crate) fn worth(trie: &Trie, spill: &Spill) -> Result<Scratch<f32>, Error> {
    let visits = &*visits(trie, spill)?;
    let loss = |node: &Node| {
        let (context, kept) = (node.context as usize, node.probability);
        let backed_off = (trie.nodes[context].backoff + trie.own_share(node)) * node.lower;
        // `max` also turns the NaN of an impossible n-gram into 0.
        (visits[context] * (kept * (kept / backed_off).ln() - (kept - backed_off))).max(0.0)
    };
    let mut worth = Scratch::<f32>::zeroed(trie.nodes.len(), spill)?;
    worth.par_iter_mut().zip(&*trie.nodes).for_each(|(own, node)| *own = loss(node));
    for (index, node) in trie.nodes.iter().enumerate().rev() {
        let context = node.context as usize;
        worth[context] = worth[context].max(worth[index]).min(f32::MAX);
    }
    Ok(worth)
}

/// What a dropped n-gram added to its symbol's probability goes to its context's back-off, so every
/// distribution keeps its sum.
pub(crate) fn pruned(
    trie: &Trie,
    worth: &[f32],
    threshold: f32,
    spill: &Spill,
) -> Result<Trie, Error> {
    let words_end = trie.followers(ROOT).end;
    let is_kept = |&index: &usize| index < words_end || worth[index] >= threshold;
    let backoff = |index: usize| {
        let (followers, backoff) = (trie.followers(index), trie.nodes[index].backoff);
        if !followers.is_empty() && !followers.clone().any(|follower| is_kept(&follower)) {
            return 1.0;
        }
        let dropped = followers.filter(|follower| !is_kept(follower));
        let freed: f32 = dropped.map(|follower| trie.own_share(&trie.nodes[follower])).sum();
        if backoff + freed > 0.0 { backoff + freed } else { backoff }
    };
    let most = (0..worth.len()).filter(is_kept).count();
    let mut pruned = Trie::with_capacity(most, spill)?;
    // For each node of `pruned`: its place in `trie`, and its new context.
    let mut origins = Scratch::<[u32; 2]>::with_capacity(most, spill)?;
    origins.push([ROOT as u32; 2]);
    for _ in &trie.orders {
        let start = pruned.nodes.len();
        for context in pruned.orders.last().cloned().unwrap_or(ROOT..start) {
            let followers = trie.followers(origins[context][0] as usize).filter(is_kept);
            followers.for_each(|index| origins.push([index as u32, context as u32]));
        }
        let kept = &origins[start..];
        pruned.add_order(kept.len(), &|offset| {
            let [index, context] = kept[offset];
            Node { context, backoff: backoff(index as usize), ..trie.nodes[index as usize] }
        });
        let (earlier, added) = pruned.nodes.split_at_mut(start);
        added.par_iter_mut().zip(kept).for_each(|(node, &[index, _])| {
            let backed_off = earlier[node.context as usize].backoff * node.lower;
            let probability = trie.own_share(&trie.nodes[index as usize]) + backed_off;
            if probability > 0.0 {
                node.probability = probability.min(1.0);
            }
        });
    }
    Ok(pruned)
}

#[cfg(test)]
mod tests {
    use tolmach_core::{LanguageModel, Monitor, Text, WordId};

    use super::*;
    use crate::NgramSettings;
    use crate::ngrams::symbol;

    /// In a bigram model, a word is consulted as a context as often as it occurs.
    #[test]
    fn visits_are_near_the_stationary_distribution() {
        let text = Text::from_tokenized(["a b a c", "b a a", "c a b b a", "a c", "b c a", "a"]);
        let model = NgramModel::train(&text, &NgramSettings::of_order(2), &Monitor::default());
        let (model, words) = (model.unwrap(), [WordId(0), WordId(1), WordId(2), WordId::UNKNOWN]);
        let mut states = words.map(|word| model.score(model.no_context(), word).1).to_vec();
        states.push(model.sentence_start());
        let mut shares = [0.2_f32; 5];
        for _ in 0..100 {
            shares = std::array::from_fn(|to| {
                let score = |state| match words.get(to) {
                    Some(&word) => model.score(state, word).0,
                    None => model.score_end(state),
                };
                states.iter().zip(shares).map(|(&state, share)| share * score(state).exp()).sum()
            });
        }
        let trie = NgramPruner::new(&model).unwrap().trie;
        let (visits, symbols) =
            (visits(&trie, &Spill::never()).unwrap(), words.map(symbol).into_iter().chain([START]));
        for (symbol, share) in symbols.zip(shares) {
            let found = visits[trie.follower(ROOT, symbol).unwrap()];
            assert!((found - share).abs() < 0.02, "{found} against {share}");
        }
    }
}
