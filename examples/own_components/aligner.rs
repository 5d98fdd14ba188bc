//! A word aligner. A model does not store its aligner, so this one is not a component.

use std::collections::HashMap;

use tolmach::core::{Bitext, Link, ScoredLink, WordAligner};

/// Links each source word to the target word with the highest Dice coefficient.
pub(crate) struct Dice(HashMap<(String, String), f32>);

impl Dice {
    pub(crate) fn learn(bitext: &Bitext) -> Self {
        let (sources, targets) = (bitext.source(), bitext.target());
        let (source_counts, target_counts) = (sources.frequencies(), targets.frequencies());
        let mut dice = HashMap::new();
        for (source, target) in (0..bitext.len()).map(|pair| bitext.pair(pair)) {
            for (&f, &e) in source.iter().flat_map(|f| target.iter().map(move |e| (f, e))) {
                let words =
                    (sources.vocabulary().spelled(&[f]), targets.vocabulary().spelled(&[e]));
                let total = source_counts[f.index()] + target_counts[e.index()];
                *dice.entry(words).or_default() += 2.0 / total as f32;
            }
        }
        Self(dice)
    }
}

impl WordAligner for Dice {
    fn scored_links(&self, source: &[&str], target: &[&str]) -> Vec<ScoredLink> {
        let scored = |i: usize, j: usize| {
            let dice = self.0.get(&(source[i].to_owned(), target[j].to_owned())).unwrap_or(&0.0);
            let confidence = dice.min(1.0) / (1.0 + 0.1 * i.abs_diff(j) as f32);
            ScoredLink { link: Link::new(i, j), confidence }
        };
        let best = |i| {
            let links = (0..target.len()).map(|j| scored(i, j));
            links.max_by(|a, b| a.confidence.total_cmp(&b.confidence))
        };
        (0..source.len()).filter_map(best).collect()
    }
}
