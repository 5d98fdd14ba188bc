//! Word alignment.

use crate::{Alignment, Link};

/// A link, and how sure its aligner is of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScoredLink {
    /// The linked positions.
    pub link: Link,
    /// From 0 to 1.
    pub confidence: f32,
}

/// Finds the word links of a sentence pair, each with a confidence.
pub trait WordAligner: Send + Sync {
    /// The links in [`Alignment`] order. It must accept empty and long sentences, and unseen words.
    fn scored_links(&self, source: &[&str], target: &[&str]) -> Vec<ScoredLink>;

    /// The links alone.
    fn align(&self, source: &[&str], target: &[&str]) -> Alignment {
        self.scored_links(source, target).iter().map(|scored| scored.link).collect()
    }
}
