//! BLEU: the geometric mean of capped n-gram precisions, times a penalty for brevity.

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use tolmach_core::{Metric, SentenceScorer, Statistics, Vocabulary, WordId};

use crate::tokenize::{MetricTokenization, words};

/// BLEU from 0 to 100, as sacreBLEU computes it by default.
///
/// Its statistics are the hypothesis length, the closest reference length, and then the matched
/// and the total n-grams of each order in turn.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Bleu {
    /// How text is cut into words.
    pub tokenization: MetricTokenization,
    /// Whether to ignore case.
    pub lowercase: bool,
    /// The longest n-gram. The default is 4.
    pub order: usize,
}

impl Default for Bleu {
    fn default() -> Self {
        Self::new(MetricTokenization::default())
    }
}

impl Bleu {
    /// Case-sensitive 4-gram BLEU over these tokens.
    pub fn new(tokenization: MetricTokenization) -> Self {
        Self { tokenization, lowercase: false, order: 4 }
    }

    fn spaced(&self, text: &str) -> String {
        if self.lowercase {
            self.tokenization.spaced(&text.to_lowercase())
        } else {
            self.tokenization.spaced(text)
        }
    }
}

impl Metric for Bleu {
    fn name(&self) -> &str {
        "bleu"
    }

    fn signature(&self, references: usize) -> String {
        let case = if self.lowercase { "lc" } else { "mixed" };
        let order = if self.order == 4 { String::new() } else { format!("|order:{}", self.order) };
        let (tokens, version) = (self.tokenization.name(), env!("CARGO_PKG_VERSION"));
        format!(
            "nrefs:{references}|case:{case}|eff:no|tok:{tokens}|smooth:exp{order}|version:tolmach-{version}"
        )
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        let mut scorer = References {
            bleu: self,
            vocabulary: Vocabulary::default(),
            ngrams: HashMap::new(),
            caps: Vec::new(),
            lengths: Vec::new(),
        };
        references.iter().for_each(|reference| scorer.add(reference));
        Box::new(scorer)
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        let [length, reference_length, orders @ ..] = &statistics[..] else { return 0.0 };
        let (orders, _) = orders.as_chunks::<2>();
        let nothing_matches = orders.iter().all(|&[matched, _]| matched <= 0.0);
        if nothing_matches || orders.iter().any(|&[_, total]| total <= 0.0) {
            return 0.0;
        }
        // Each order with no match counts as half as much of one as the last such order did.
        let mut stand_in = 1.0;
        let log_precision = |&[matched, total]: &[f64; 2]| {
            if matched > 0.0 {
                return (matched / total).ln();
            }
            stand_in /= 2.0;
            (stand_in / total).ln()
        };
        let mean = orders.iter().map(log_precision).sum::<f64>() / orders.len() as f64;
        let log_brevity_penalty = (1.0 - reference_length / length).min(0.0);
        100.0 * (mean + log_brevity_penalty).exp()
    }
}

/// One sentence's reference n-grams, as a trie.
struct References<'a> {
    bleu: &'a Bleu,
    vocabulary: Vocabulary,
    /// From an n-gram, or none, and a next word, to the longer n-gram.
    ngrams: HashMap<(Option<usize>, WordId), usize>,
    /// The most times that each n-gram occurs in any one reference.
    caps: Vec<u32>,
    lengths: Vec<usize>,
}

impl References<'_> {
    fn add(&mut self, reference: &str) {
        let spaced = self.bleu.spaced(reference);
        let ids: Vec<WordId> = words(&spaced).map(|word| self.vocabulary.insert(word)).collect();
        let mut counts = vec![0; self.caps.len()];
        for start in 0..ids.len() {
            let mut prefix = None;
            for &word in ids[start..].iter().take(self.bleu.order) {
                let ngram = *self.ngrams.entry((prefix, word)).or_insert(counts.len());
                counts.resize(self.ngrams.len(), 0);
                counts[ngram] += 1;
                prefix = Some(ngram);
            }
        }
        self.caps.resize(counts.len(), 0);
        self.caps.iter_mut().zip(counts).for_each(|(cap, count)| *cap = count.max(*cap));
        self.lengths.push(ids.len());
    }
}

impl SentenceScorer for References<'_> {
    fn statistics(&self, hypothesis: &str) -> Statistics {
        let spaced = self.bleu.spaced(hypothesis);
        let ids: Vec<WordId> =
            words(&spaced).map(|word| self.vocabulary.id_or_unknown(word)).collect();
        let mut unused = self.caps.clone();
        let mut matches = vec![0; self.bleu.order];
        for start in 0..ids.len() {
            let mut prefix = None;
            for (matched, &word) in matches.iter_mut().zip(&ids[start..]) {
                let Some(&ngram) = self.ngrams.get(&(prefix, word)) else { break };
                *matched += usize::from(unused[ngram] > 0);
                unused[ngram] = unused[ngram].saturating_sub(1);
                prefix = Some(ngram);
            }
        }
        let closest =
            self.lengths.iter().min_by_key(|&&length| (length.abs_diff(ids.len()), length));
        let orders = (matches.into_iter().enumerate())
            .flat_map(|(shorter_by, matched)| [matched, ids.len().saturating_sub(shorter_by)]);
        let counts = [ids.len(), closest.copied().unwrap_or(0)].into_iter().chain(orders);
        counts.map(|count| count as f64).collect::<Vec<_>>().into()
    }
}
