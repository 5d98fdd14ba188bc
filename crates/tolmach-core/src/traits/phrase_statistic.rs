//! Statistics that other crates gather while phrases are extracted.

use crate::{Alignment, Span};

/// Counts events at each occurrence of a phrase pair, and turns the counts into table columns.
///
/// A reordering model uses it to learn during extraction, without depending on that crate.
pub trait PhraseStatistic: Send + Sync {
    /// The name of its columns in the table.
    fn name(&self) -> &str;

    /// The number of kinds of event, which is also its number of columns. It is at most 16.
    fn events(&self) -> usize;

    /// Prepares for the phrases of one sentence pair, whose links lie within these lengths.
    fn classifier<'a>(
        &'a self,
        links: &'a Alignment,
        source_length: usize,
        target_length: usize,
    ) -> Box<dyn OccurrenceClassifier + 'a>;

    /// Fills in one pair's probabilities from how often each event happened to it.
    fn estimate(&self, counts: &[u32], probabilities: &mut [f32]);
}

/// A [`PhraseStatistic`] bound to one sentence pair.
pub trait OccurrenceClassifier {
    /// The events at this occurrence, with bit `n` set for event `n`.
    fn classify(&self, source: Span, target: Span) -> u32;
}
