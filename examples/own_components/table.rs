//! A phrase table.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use tolmach::component::{SerdeComponent, role};
use tolmach::core::{Alignment, Bitext, PhrasePair, PhraseTable, Vocabulary, WordId};
use tolmach::phrase::consistent_phrases;

const LONGEST: usize = 3;

/// Scores a pair by its relative frequency alone.
#[derive(Serialize, Deserialize)]
pub(crate) struct Phrases {
    source_words: Vocabulary,
    target_words: Vocabulary,
    counts: BTreeMap<Vec<WordId>, BTreeMap<Vec<WordId>, u32>>,
}

impl Phrases {
    pub(crate) fn learn(bitext: &Bitext, links: &[Alignment]) -> Self {
        let mut counts = BTreeMap::<_, BTreeMap<_, u32>>::new();
        for (pair, links) in links.iter().enumerate() {
            let (source, target) = bitext.pair(pair);
            for (from, to) in consistent_phrases(links, source.len(), target.len(), LONGEST) {
                let translations = counts.entry(source[from.range()].to_vec()).or_default();
                *translations.entry(target[to.range()].to_vec()).or_default() += 1;
            }
        }
        let [source_words, target_words] =
            [bitext.source(), bitext.target()].map(|text| text.vocabulary().clone());
        Self { source_words, target_words, counts }
    }
}

impl PhraseTable for Phrases {
    fn source_vocabulary(&self) -> &Vocabulary {
        &self.source_words
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        &self.target_words
    }

    fn max_source_length(&self) -> usize {
        LONGEST
    }

    fn columns(&self, name: &str) -> Option<Range<usize>> {
        (name == "translation").then_some(0..1)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        let Some(counts) = self.counts.get(source) else { return Vec::new() };
        let total = counts.values().sum::<u32>() as f32;
        let score = |count: u32| (count as f32 / total).ln();
        counts.iter().map(|(target, &count)| PhrasePair::new(target, [score(count)], [])).collect()
    }
}

impl SerdeComponent for Phrases {
    const KIND: &str = "own/phrases";
    type Role = role::PhraseTable;
}
