//! Finding the pairs of a corpus that do not translate each other.
//!
//! An aligner explains any pair that it was trained on, since a rare word will link to anything. So
//! each pair is judged by the links of all the *other* pairs. To learn how a misaligned pair looks in
//! this corpus, sentences are also paired wrongly on purpose, and a classifier tells the two apart.

mod classifier;
mod counts;
mod evidence;

use rayon::prelude::*;
use tolmach_core::{Bitext, Cancelled, Monitor, WordId};

use crate::Aligner;
use evidence::Evidence;

/// The classifier has few weights, so this many wrong pairs are enough.
const MOST_EXAMPLES: usize = 20_000;

impl Aligner {
    /// For each pair of the corpus that it was trained on, the probability that its sentences
    /// translate each other. It takes about a thousand pairs to tell.
    ///
    /// # Errors
    /// [`Cancelled`] if the monitor cancels.
    pub fn translation_probabilities(
        &self,
        bitext: &Bitext,
        monitor: &Monitor,
    ) -> Result<Vec<f32>, Cancelled> {
        let (count, links) = (bitext.len(), self.align_all(bitext, monitor)?);
        let step = count.div_ceil(MOST_EXAMPLES).max(1);
        // Neighbours share a topic, as the sentences of most misaligned pairs do. In a sorted corpus
        // they may all but repeat each other, and would not make a wrong pair.
        let partner = |pair: usize| {
            let next = (pair + 1) % count;
            [pair, if are_similar(bitext, pair, next) { (pair + count / 2) % count } else { next }]
        };
        let wrong = Vec::from_iter((0..count).step_by(step).map(partner));
        monitor.stage("Scoring the pairs", count + wrong.len())?;
        let evidence = Evidence::new(bitext, self.stems.apply(bitext), &links);
        let measure = |pair: [usize; 2]| monitor.advance(1).map(|()| evidence.features(pair));
        let own: Vec<_> =
            (0..count).into_par_iter().map(|pair| measure([pair; 2])).collect::<Result<_, _>>()?;
        let wrong: Vec<_> = wrong.into_par_iter().map(measure).collect::<Result<_, _>>()?;
        let classifier =
            classifier::Classifier::fit(&Vec::from_iter(own.iter().copied().step_by(step)), &wrong);
        Ok(own.iter().map(|features| classifier.probability(features) as f32).collect())
    }
}

/// Whether one pair is a variant of the other. One sentence that is exactly the same does not show
/// that, since a misaligned pair often repeats its neighbour's.
fn are_similar(bitext: &Bitext, first: usize, second: usize) -> bool {
    let (first, second) = (bitext.pair(first), bitext.pair(second));
    let sides = [(first.0, second.0), (first.1, second.1)];
    let share_most = |&(one, other): &(&[WordId], &[WordId])| {
        2 * one.iter().filter(|word| other.contains(word)).count() > one.len().max(other.len())
    };
    sides.iter().all(share_most) || sides.iter().any(|side| side.0 != side.1 && share_most(side))
}
