//! The alignment confidence of a whole sentence pair.

use tolmach_core::ScoredLink;

use super::Aligner;
use crate::spelling::Spelling;

impl Aligner {
    /// From 0 to 1: the mean, over the words of both sentences, of each word's most confident link
    /// among `links`. Sentences that do not translate each other score low, so it filters corpora.
    ///
    /// A word with no link counts as 0. So does a link between two unseen words that do not look
    /// alike, which rests on their positions alone.
    #[must_use]
    pub fn pair_confidence(&self, source: &[&str], target: &[&str], links: &[ScoredLink]) -> f32 {
        let is_unseen = |side: usize, word: &str| self.stems.id(side, word).is_none();
        let mut best = vec![0f32; source.len() + target.len()];
        for &ScoredLink { link, confidence } in links {
            let (Some(&from), Some(&to)) = (source.get(link.source()), target.get(link.target()))
            else {
                continue;
            };
            if is_unseen(0, from)
                && is_unseen(1, to)
                && Spelling::new(from).likeness(&Spelling::new(to)).is_none()
            {
                continue;
            }
            for word in [link.source(), source.len() + link.target()] {
                best[word] = best[word].max(confidence);
            }
        }
        best.iter().fold(0.0, |sum, best| sum + best) / best.len().max(1) as f32
    }
}
