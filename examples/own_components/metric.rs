//! A metric to tune for. A model does not store its metric, so this one is not a component.

use std::collections::HashSet;

use tolmach::core::{Metric, SentenceScorer, Statistics};

/// The F1 score of the set of words, from 0 to 100.
pub(crate) struct WordOverlap;

impl Metric for WordOverlap {
    fn name(&self) -> &str {
        "word-overlap"
    }

    fn signature(&self, references: usize) -> String {
        format!("word-overlap|nrefs:{references}")
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        Box::new(Reference(words(&references.join(" "))))
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        match statistics[..] {
            [shared, total] if total > 0.0 => 200.0 * shared / total,
            _ => 0.0,
        }
    }
}

struct Reference(HashSet<String>);

impl SentenceScorer for Reference {
    fn statistics(&self, hypothesis: &str) -> Statistics {
        let found = words(hypothesis);
        vec![found.intersection(&self.0).count() as f64, (found.len() + self.0.len()) as f64].into()
    }
}

fn words(text: &str) -> HashSet<String> {
    text.split_whitespace().map(str::to_owned).collect()
}
