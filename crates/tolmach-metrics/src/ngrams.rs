//! The n-grams of references, as a trie that hypotheses are matched against.

use hashbrown::HashMap;

const ROOT: u32 = u32::MAX;

/// Symbols are words' ids or characters.
pub(crate) struct Ngrams {
    order: usize,
    /// From an n-gram, or the root, and a next symbol, to the longer n-gram.
    longer: HashMap<(u32, u32), u32>,
    /// The most times that each n-gram occurs in any one reference.
    caps: Vec<u32>,
}

impl Ngrams {
    pub(crate) fn new<'a>(order: usize, references: impl IntoIterator<Item = &'a [u32]>) -> Self {
        let (mut longer, mut caps) = (HashMap::new(), Vec::new());
        for symbols in references {
            longer.reserve(symbols.len() * order.min(8));
            let mut counts = vec![0; caps.len()];
            for start in 0..symbols.len() {
                let mut ngram = ROOT;
                for &symbol in symbols[start..].iter().take(order) {
                    ngram = *longer.entry((ngram, symbol)).or_insert(counts.len() as u32);
                    counts.resize(longer.len(), 0);
                    counts[ngram as usize] += 1;
                }
            }
            caps.resize(counts.len(), 0);
            caps.iter_mut().zip(counts).for_each(|(cap, count)| *cap = count.max(*cap));
        }
        Self { order, longer, caps }
    }

    /// For each order from 1, how many n-grams of `symbols` are matched, none more often than its cap.
    pub(crate) fn matches(&self, symbols: &[u32]) -> Vec<usize> {
        let (mut unused, mut matches) = (self.caps.clone(), vec![0; self.order]);
        for start in 0..symbols.len() {
            let mut ngram = ROOT;
            for (matched, &symbol) in matches.iter_mut().zip(&symbols[start..]) {
                let Some(&next) = self.longer.get(&(ngram, symbol)) else { break };
                *matched += usize::from(unused[next as usize] > 0);
                unused[next as usize] = unused[next as usize].saturating_sub(1);
                ngram = next;
            }
        }
        matches
    }
}
