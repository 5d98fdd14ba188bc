//! Lexical weights (Koehn, Och and Marcu, 2003), from how often each two words are linked.

use std::sync::OnceLock;

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use tolmach_core::{CountMatrix, LinkedBitext, Vocabulary, WordId};

use super::records::{links, words};

/// What a word with no link is linked to.
const NULL: u32 = u32::MAX;

/// By source and target word, with the ids of `vocabularies`.
pub(super) fn count_links(shard: &LinkedBitext, vocabularies: [&Vocabulary; 2]) -> CountMatrix {
    let texts = shard.bitext().sides();
    let words = [0, 1].map(|side| texts[side].words_in(vocabularies[side]));
    CountMatrix::of(shard.links().iter().enumerate().flat_map(|(pair, links)| {
        let [source, target] = [0, 1].map(|side| &words[side][texts[side].range(pair)]);
        let mut unlinked = [source, target].map(|side| Vec::from_iter(side.iter().map(Some)));
        let mut pairs = Vec::from_iter(links.iter().map(|link| {
            (unlinked[0][link.source()], unlinked[1][link.target()]) = (None, None);
            (source[link.source()].0, target[link.target()].0)
        }));
        pairs.extend(unlinked[0].iter().flatten().map(|word| (word.0, NULL)));
        pairs.extend(unlinked[1].iter().flatten().map(|word| (NULL, word.0)));
        pairs
    }))
}

#[derive(Serialize, Deserialize)]
pub(super) struct LexicalWeights {
    counts: CountMatrix,
    /// By source and target word: w(source | target) and w(target | source).
    #[serde(skip)]
    probabilities: OnceLock<HashMap<[u32; 2], [f64; 2]>>,
}

impl LexicalWeights {
    pub(super) fn new(counts: CountMatrix) -> Self {
        Self { counts, probabilities: OnceLock::new() }
    }

    fn probabilities(&self) -> &HashMap<[u32; 2], [f64; 2]> {
        self.probabilities.get_or_init(|| {
            let mut totals = [HashMap::<u32, u64>::new(), HashMap::new()];
            for (source, target, count) in self.counts.entries() {
                *totals[0].entry(source).or_default() += count;
                *totals[1].entry(target).or_default() += count;
            }
            let mut probabilities = HashMap::with_capacity(self.counts.len());
            probabilities.extend(self.counts.entries().map(|(source, target, count)| {
                let given = [totals[1][&target], totals[0][&source]];
                ([source, target], given.map(|total| count as f64 / total as f64))
            }));
            probabilities
        })
    }

    /// The weight of the source given the target, and the reverse, each by its own set of `link_sets`.
    pub(super) fn of(&self, phrases: [&[u8]; 2], link_sets: [&[u8]; 2]) -> [f32; 2] {
        let phrases = phrases.map(|phrase| words(phrase).collect::<SmallVec<[WordId; 8]>>());
        let probabilities = self.probabilities();
        let probability =
            |pair: [u32; 2], side: usize| probabilities.get(&pair).map_or(0.0, |both| both[side]);
        [0, 1].map(|side| {
            // By word: the sum of its probabilities given its partners, and their number.
            let mut sums = SmallVec::<[(f64, f64); 8]>::from_elem((0.0, 0.0), phrases[side].len());
            for link in links(link_sets[side], phrases[0].len()) {
                let (sum, partners) = &mut sums[link[side]];
                *sum += probability([0, 1].map(|own| phrases[own][link[own]].0), side);
                *partners += 1.0;
            }
            let factor = |(word, &(sum, partners)): (&WordId, &(f64, f64))| {
                let unlinked = if side == 0 { [word.0, NULL] } else { [NULL, word.0] };
                f64::from(if partners > 0.0 { sum / partners } else { probability(unlinked, side) }
                    as f32)
            };
            phrases[side].iter().zip(&sums).map(factor).product::<f64>() as f32
        })
    }
}
