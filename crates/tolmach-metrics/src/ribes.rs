//! RIBES (Isozaki et al., 2010): how well a translation keeps the reference's word order.

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use tolmach_core::{Metric, SentenceScorer, Statistics};

use crate::MetricTokenization;
use crate::references::{Reading, References};
use crate::scorer::{best_of, mean, scorer};

/// The powers of precision and of the brevity penalty.
const ALPHA: f64 = 0.25;
const BETA: f64 = 0.1;

/// The most neighbours that are used to tell a repeated word's occurrences apart.
const WIDEST: usize = 64;

/// RIBES from 0 to 100: the share of pairs of matched words that are in order, times precision^0.25
/// and the brevity penalty^0.1.
///
/// A word is matched by the shortest run that ends or else starts with it, and that each sentence has
/// just once. A sentence has its best score against any reference, and a corpus the mean of its
/// sentences'.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Ribes {
    /// How text is cut into words.
    pub tokenization: MetricTokenization,
    /// Whether to ignore case, as it does by default.
    pub lowercase: bool,
}

impl Default for Ribes {
    fn default() -> Self {
        Self { tokenization: MetricTokenization::default(), lowercase: true }
    }
}

impl Ribes {
    fn reading(&self) -> Reading {
        Reading { tokenization: self.tokenization, lowercase: self.lowercase }
    }
}

impl Metric for Ribes {
    fn name(&self) -> &str {
        "ribes"
    }

    fn signature(&self, references: usize) -> String {
        self.reading().signature(references, &format!("|alpha:{ALPHA}|beta:{BETA}"))
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        let references = References::new(self.reading(), references);
        scorer(move |hypothesis| {
            let ids = references.ids(hypothesis);
            best_of(references.words.iter().map(|reference| share(&ids, reference)))
        })
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        mean(statistics)
    }
}

fn share(hypothesis: &[u32], reference: &[u32]) -> f64 {
    let places = places(hypothesis, reference);
    let order = match places.len() {
        1 if reference.len() == 1 => 1.0,
        0 | 1 => return 0.0,
        count => rising_pairs(&places) as f64 / (count * (count - 1) / 2) as f64,
    };
    let length = hypothesis.len() as f64;
    let brevity_penalty = (1.0 - reference.len() as f64 / length).min(0.0).exp();
    order * (places.len() as f64 / length).powf(ALPHA) * brevity_penalty.powf(BETA)
}

/// Where the reference has each word that can be matched.
fn places(hypothesis: &[u32], reference: &[u32]) -> Vec<usize> {
    let mut found = vec![None; hypothesis.len()];
    for more in 0..=WIDEST {
        // How often each sentence has a run, and where the reference does.
        let mut runs = HashMap::<&[u32], ([usize; 2], usize)>::new();
        for (side, words) in [hypothesis, reference].into_iter().enumerate() {
            for (start, run) in words.windows(more + 1).enumerate() {
                let (counts, place) = runs.entry(run).or_default();
                (counts[side], *place) = (counts[side] + 1, start);
            }
        }
        for offset in [more, 0] {
            for (start, run) in hypothesis.windows(more + 1).enumerate() {
                if let ([1, 1], place) = runs[run] {
                    found[start + offset].get_or_insert(place + offset);
                }
            }
        }
        if runs.values().all(|&(counts, _)| counts.contains(&0)) {
            break;
        }
    }
    found.into_iter().flatten().collect()
}

fn rising_pairs(places: &[usize]) -> usize {
    let mut earlier = Vec::new();
    let lower_before = |&place: &usize| {
        let lower = earlier.partition_point(|&other| other < place);
        earlier.insert(lower, place);
        lower
    };
    places.iter().map(lower_before).sum()
}
