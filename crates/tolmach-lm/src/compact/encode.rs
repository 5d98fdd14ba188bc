//! Packing a trie.

use rayon::prelude::*;
use tolmach_io::bits::{BitWriter, Codebook};
use tolmach_io::{Error, Scratch, Spill};

use super::{Compact, Layout, RANK_GROUP};
use crate::ngrams::{LOG_IMPOSSIBLE, scramble};
use crate::trie::{ROOT, Trie};

/// Base-10 logarithms are rounded to a multiple of this.
const STEP: f32 = 1.0 / 16.0;

/// A trie's nodes in the order in which they are stored.
struct Arrangement {
    ngrams: Scratch<u32>,
    /// Each state's node, and where its followers start among `ngrams`.
    states: Scratch<[u32; 2]>,
}

/// An n-gram that nothing follows, and that costs nothing to leave, need not be a state.
fn is_state(trie: &Trie, node: u32) -> bool {
    !trie.followers(node as usize).is_empty() || trie.nodes[node as usize].backoff != 1.0
}

impl Arrangement {
    fn of(trie: &Trie, spill: &Spill) -> Result<Self, Error> {
        let nodes = trie.nodes.len();
        let state_count = 1 + (1..nodes as u32).filter(|&node| is_state(trie, node)).count();
        let mut ngrams = Scratch::with_capacity(nodes, spill)?;
        let mut states = Scratch::with_capacity(state_count, spill)?;
        trie.followers(ROOT).for_each(|node| ngrams.push(node as u32));
        states.push([ROOT as u32, 0]);
        let mut next = 0..;
        while let Some(&node) = next.next().and_then(|index| ngrams.get(index)) {
            if is_state(trie, node) {
                let first = ngrams.len();
                states.push([node, first as u32]);
                trie.followers(node as usize).for_each(|follower| ngrams.push(follower as u32));
                ngrams[first..]
                    .sort_unstable_by_key(|&one| scramble(trie.nodes[one as usize].symbol));
            }
        }
        Ok(Self { ngrams, states })
    }

    /// For each node, the number of its longest suffix that is a state, which may be itself.
    fn state_after(&self, trie: &Trie, spill: &Spill) -> Result<Scratch<u32>, Error> {
        let mut after = Scratch::zeroed(trie.nodes.len(), spill)?;
        (0..).zip(&*self.states).for_each(|(number, &[node, _])| after[node as usize] = number);
        for (index, node) in trie.nodes.iter().enumerate() {
            if after[index] == 0 {
                after[index] = after[node.suffix as usize];
            }
        }
        Ok(after)
    }

    fn ranks(&self, trie: &Trie) -> Vec<u64> {
        let mut first = 1;
        let word = |group: &[u32]| {
            let flags =
                group.iter().rfold(0, |later, &node| later << 1 | u64::from(is_state(trie, node)));
            let word = first << RANK_GROUP | flags;
            first += u64::from(flags.count_ones());
            word
        };
        self.ngrams.chunks(RANK_GROUP).map(word).collect()
    }
}

impl Compact {
    pub(crate) fn encode(trie: &Trie, spill: &Spill) -> Result<Self, Error> {
        let arrangement = Arrangement::of(trie, spill)?;
        let (ngrams, states) = (&*arrangement.ngrams, &*arrangement.states);
        let node = |index: u32| &trie.nodes[index as usize];
        let probabilities = &*logarithms(ngrams.len(), &|at| node(ngrams[at]).probability, spill)?;
        let backoffs = &*logarithms(states.len(), &|at| node(states[at][0]).backoff, spill)?;
        let state_after = &*arrangement.state_after(trie, spill)?;
        // Adding 0 turns -0 into 0.
        let round = |logarithm: f32| (logarithm / STEP).round() * STEP + 0.0;
        let fit = |values: &[f32]| Codebook::fit(values.iter().copied(), round);
        let (probability_codes, backoff_codes) =
            rayon::join(|| fit(probabilities), || fit(backoffs));
        let layout = Layout {
            counts: trie.orders.iter().map(ExactSizeIterator::len).collect(),
            states: states.len(),
            probabilities: probability_codes.values().to_vec(),
            backoffs: backoff_codes.values().to_vec(),
        };
        let widths = layout.widths();

        let pack_ngrams = || {
            let mut bits = BitWriter::default();
            for (&index, &probability) in ngrams.iter().zip(probabilities) {
                bits.push(is_state(trie, index).into(), 1);
                bits.push(probability_codes.code(probability).into(), widths.probability);
                bits.push(
                    node(index).symbol.into(),
                    8 * widths.ngram_bytes - widths.below_symbol(),
                );
            }
            bits.finish()
        };
        let pack_states = || {
            let mut bits = BitWriter::default();
            for (&[index, first_follower], &backoff) in states.iter().zip(backoffs) {
                bits.push(first_follower.into(), widths.follower);
                bits.push(state_after[node(index).suffix as usize].into(), widths.shorter);
                bits.push(backoff_codes.code(backoff).into(), widths.backoff);
            }
            bits.push(ngrams.len() as u64, widths.follower);
            bits.finish()
        };
        let (ngrams, states) = rayon::join(pack_ngrams, pack_states);
        let ranks = bytemuck::cast_slice(&arrangement.ranks(trie)).to_vec().into();
        Ok(Self { ngrams, states, ranks, layout, widths })
    }
}

fn logarithms(
    count: usize,
    value: &(dyn Fn(usize) -> f32 + Sync),
    spill: &Spill,
) -> Result<Scratch<f32>, Error> {
    let mut all = Scratch::<f32>::zeroed(count, spill)?;
    all.par_iter_mut().enumerate().for_each(|(index, logarithm)| {
        *logarithm = value(index).log10().clamp(LOG_IMPOSSIBLE, -LOG_IMPOSSIBLE);
    });
    Ok(all)
}
