//! Precision, recall and alignment error rate of word links (Och and Ney, 2003).

use std::iter::Sum;

use tolmach_core::{Alignment, GoldAlignment, Statistics};

/// How links compare with reference links. Sum the pairs' scores for a corpus's.
///
/// ```
/// use tolmach_metrics::LinkScores;
///
/// let scores = LinkScores::new(&"0-0 1-2 2-2".parse()?, &"0-0 1-1 1?2".parse()?);
/// assert_eq!((scores.precision(), scores.recall()), (2.0 / 3.0, 0.5));
/// assert_eq!(scores.error_rate(), 0.4);
/// # Ok::<(), tolmach_core::ParseLinkError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkScores {
    proposed: usize,
    sure: usize,
    proposed_and_sure: usize,
    proposed_and_possible: usize,
}

impl LinkScores {
    /// Compares one sentence pair's links with its reference.
    #[must_use]
    pub fn new(links: &Alignment, gold: &GoldAlignment) -> Self {
        let shared = |other: &Alignment| links.iter().filter(|&&link| other.contains(link)).count();
        Self {
            proposed: links.len(),
            sure: gold.sure().len(),
            proposed_and_sure: shared(gold.sure()),
            proposed_and_possible: shared(gold.possible()),
        }
    }

    /// The share of proposed links that are at least possible.
    #[must_use]
    pub fn precision(&self) -> f64 {
        share(self.proposed_and_possible, self.proposed)
    }

    /// The share of sure links that were proposed.
    #[must_use]
    pub fn recall(&self) -> f64 {
        share(self.proposed_and_sure, self.sure)
    }

    /// The alignment error rate, from 0 to 1.
    #[must_use]
    pub fn error_rate(&self) -> f64 {
        1.0 - share(self.proposed_and_sure + self.proposed_and_possible, self.proposed + self.sure)
    }
}

/// A ratio with a denominator of 0 counts as perfect.
fn share(part: usize, whole: usize) -> f64 {
    if whole == 0 { 1.0 } else { part as f64 / whole as f64 }
}

/// For a [confidence interval](crate::confidence_interval).
impl From<LinkScores> for Statistics {
    fn from(scores: LinkScores) -> Self {
        let LinkScores { proposed, sure, proposed_and_sure, proposed_and_possible } = scores;
        Vec::from(
            [proposed, sure, proposed_and_sure, proposed_and_possible].map(|count| count as f64),
        )
        .into()
    }
}

impl From<&Statistics> for LinkScores {
    fn from(statistics: &Statistics) -> Self {
        let [proposed, sure, proposed_and_sure, proposed_and_possible] =
            statistics.first_chunk().copied().unwrap_or([0.0; 4]).map(|count| count as usize);
        Self { proposed, sure, proposed_and_sure, proposed_and_possible }
    }
}

impl Sum for LinkScores {
    fn sum<Pairs: Iterator<Item = Self>>(pairs: Pairs) -> Self {
        pairs.fold(Self::default(), |total, pair| Self {
            proposed: total.proposed + pair.proposed,
            sure: total.sure + pair.sure,
            proposed_and_sure: total.proposed_and_sure + pair.proposed_and_sure,
            proposed_and_possible: total.proposed_and_possible + pair.proposed_and_possible,
        })
    }
}
