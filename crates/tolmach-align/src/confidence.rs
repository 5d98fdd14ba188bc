//! How sure an aligner is of a whole sentence pair.

use tolmach_core::ScoredLink;

/// The mean, over the words of both sentences, of each word's most confident link; a word with
/// no link counts as 0.
///
/// Sentences that do not translate each other score low, which makes this a filter for corpora.
pub fn pair_confidence(links: &[ScoredLink], source_length: usize, target_length: usize) -> f32 {
    let (mut source, mut target) = (vec![0f32; source_length], vec![0f32; target_length]);
    for ScoredLink { link, confidence } in links {
        for best in source.get_mut(link.source()).into_iter().chain(target.get_mut(link.target())) {
            *best = best.max(*confidence);
        }
    }
    source.iter().chain(&target).fold(0.0, |sum, best| sum + best)
        / (source_length + target_length).max(1) as f32
}
