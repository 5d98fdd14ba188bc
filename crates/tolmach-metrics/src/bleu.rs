//! BLEU: the geometric mean of clipped n-gram precisions, times a brevity penalty.

use std::fmt;

use serde::{Deserialize, Serialize};
use tolmach_core::{Metric, SentenceScorer, Statistics};

use crate::ngrams::Ngrams;
use crate::references::{Reading, References, signature};
use crate::scorer::scorer;
use crate::tokenize::MetricTokenization;

/// Smoothing, so that an n-gram order with no match does not make BLEU 0 (Chen and Cherry, 2014).
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BleuSmoothing {
    /// Nothing.
    None,
    /// An order with no match gets this match count, usually 0.1.
    Floor(f64),
    /// Every order but the first has this many more n-grams, all matched; usually 1.
    AddK(f64),
    /// The first order with no match gets a match count of 1/2, the next 1/4, and so on.
    #[default]
    Exp,
}

/// BLEU from 0 to 100, as sacreBLEU computes it.
///
/// Its statistics are the hypothesis length, the closest reference length, and then the matched
/// and the total n-grams of each order in turn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Bleu {
    /// How text is cut into words.
    pub tokenization: MetricTokenization,
    /// Whether to ignore case.
    pub lowercase: bool,
    /// The longest n-gram. The default is 4.
    pub order: usize,
    /// For orders with no match.
    pub smoothing: BleuSmoothing,
    /// Whether to leave out the orders that the hypothesis is too short for, rather than score 0.
    /// That suits single sentences.
    pub effective_order: bool,
}

impl Default for Bleu {
    fn default() -> Self {
        Self::new(MetricTokenization::default())
    }
}

impl Bleu {
    /// Case-sensitive 4-gram BLEU over these tokens.
    #[must_use]
    pub fn new(tokenization: MetricTokenization) -> Self {
        Self {
            tokenization,
            lowercase: false,
            order: 4,
            smoothing: BleuSmoothing::default(),
            effective_order: false,
        }
    }
}

/// What a BLEU score is made of.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BleuParts {
    /// For each order from 1, the n-grams that match after clipping, and all n-grams.
    pub precisions: Vec<[u64; 2]>,
    /// The words in the translations.
    pub length: u64,
    /// The words in the references that are closest to them in length.
    pub reference_length: u64,
    /// From 0 to 1.
    pub brevity_penalty: f64,
}

impl BleuParts {
    /// From the statistics that [`Bleu`] gives for a sentence, or their sum.
    #[must_use]
    pub fn of(statistics: &Statistics) -> Self {
        let [length, reference_length, orders @ ..] = &statistics[..] else {
            return Self::default();
        };
        Self {
            precisions: orders
                .as_chunks()
                .0
                .iter()
                .map(|both| both.map(|count| count as u64))
                .collect(),
            length: *length as u64,
            reference_length: *reference_length as u64,
            brevity_penalty: log_brevity_penalty(*length, *reference_length).exp(),
        }
    }
}

/// Such as `precisions 3/3 1/2, brevity penalty 0.7165, length 3 against 4`.
impl fmt::Display for BleuParts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { precisions, length, reference_length, brevity_penalty } = self;
        write!(out, "precisions")?;
        precisions.iter().try_for_each(|[matched, all]| write!(out, " {matched}/{all}"))?;
        write!(
            out,
            ", brevity penalty {brevity_penalty:.4}, length {length} against {reference_length}"
        )
    }
}

fn log_brevity_penalty(length: f64, reference_length: f64) -> f64 {
    (1.0 - reference_length / length).min(0.0)
}

impl Metric for Bleu {
    fn name(&self) -> &str {
        "bleu"
    }

    fn signature(&self, references: usize) -> String {
        let effective = if self.effective_order { "yes" } else { "no" };
        let smoothing = match self.smoothing {
            BleuSmoothing::None => "none".to_owned(),
            BleuSmoothing::Floor(value) => format!("floor[{value:.2}]"),
            BleuSmoothing::AddK(value) => format!("add-k[{value:.2}]"),
            BleuSmoothing::Exp => "exp".to_owned(),
        };
        let order = if self.order == 4 { String::new() } else { format!("|order:{}", self.order) };
        let tokens = self.tokenization.name();
        signature(
            references,
            self.lowercase,
            &format!("eff:{effective}|tok:{tokens}|smooth:{smoothing}{order}"),
        )
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        let reading = Reading { tokenization: self.tokenization, lowercase: self.lowercase };
        let references = References::new(reading, references);
        let ngrams = Ngrams::new(self.order, references.words.iter().map(Vec::as_slice));
        scorer(move |hypothesis| {
            let ids = references.ids(hypothesis);
            let closest = references
                .words
                .iter()
                .map(Vec::len)
                .min_by_key(|&length| (length.abs_diff(ids.len()), length));
            let orders = (ngrams.matches(&ids).into_iter().enumerate())
                .flat_map(|(shorter_by, matched)| [matched, ids.len().saturating_sub(shorter_by)]);
            [ids.len(), closest.unwrap_or(0)]
                .into_iter()
                .chain(orders)
                .map(|count| count as f64)
                .collect()
        })
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        let [length, reference_length, orders @ ..] = &statistics[..] else { return 0.0 };
        let (orders, _) = orders.as_chunks::<2>();
        if orders.iter().all(|&[matched, _]| matched <= 0.0) {
            return 0.0;
        }
        let (mut sum, mut counted, mut halved) = (0.0, 0, 1.0);
        for (shorter, &[matched, total]) in orders.iter().enumerate() {
            let (matched, total) = match self.smoothing {
                BleuSmoothing::AddK(more) if shorter > 0 => (matched + more, total + more),
                BleuSmoothing::Floor(least) if matched <= 0.0 => (least, total),
                BleuSmoothing::Exp if matched <= 0.0 => {
                    halved /= 2.0;
                    (halved, total)
                }
                _ => (matched, total),
            };
            if total <= 0.0 {
                break;
            }
            (sum, counted) = (sum + (matched / total).ln(), counted + 1);
        }
        if counted < orders.len() && !self.effective_order {
            return 0.0;
        }
        let log_brevity_penalty = log_brevity_penalty(*length, *reference_length);
        // An invalid smoothing value can give NaN, which `max` turns into 0.
        (100.0 * (sum / counted as f64 + log_brevity_penalty).exp()).max(0.0)
    }
}
