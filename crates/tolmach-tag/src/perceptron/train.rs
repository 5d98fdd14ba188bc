//! Perceptron updates, with the weights averaged over all the words seen.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
use serde::{Deserialize, Serialize};
use tolmach_core::{Monitor, Tag, Vocabulary};

use super::{Clues, PerceptronTagger, best_tag};
use crate::{Error, Treebank};

const MOST_TAGS: usize = 1000;

/// The dropout rate of features. Without dropout, a word's own spelling would decide nearly every
/// case, and the features that unseen words rely on would learn little.
const DROPOUT: f64 = 0.3;

/// How to train a [`PerceptronTagger`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TaggerSettings {
    /// Passes over the treebank. The default is 10.
    pub iterations: usize,
    /// Decides the order of the sentences. The default is 1.
    pub seed: u64,
}

impl Default for TaggerSettings {
    fn default() -> Self {
        Self { iterations: 10, seed: 1 }
    }
}

#[derive(Default)]
struct Learner {
    tags: usize,
    clues: Vocabulary,
    weights: Vec<f32>,
    /// The sum of each weight's changes, each times the number of words seen before it.
    timed_changes: Vec<f64>,
    seen: f64,
}

impl PerceptronTagger {
    /// Learns to tag as `treebank` does, both its words and its contractions.
    ///
    /// # Errors
    /// [`Error::Settings`] if there are no iterations, or the treebank has no tags or too many;
    /// [`Error::Cancelled`] if the monitor cancels.
    pub fn train(
        treebank: &Treebank,
        settings: &TaggerSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let mut sentences =
            Vec::from_iter(treebank.words.sentences().chain(treebank.contracted.sentences()));
        let tags: Vocabulary = sentences.iter().flat_map(|(_, tags)| tags).collect();
        if !(1..=MOST_TAGS).contains(&tags.len()) || settings.iterations == 0 {
            let problem = format!("a tagger needs an iteration, and from 1 to {MOST_TAGS} tags");
            return Err(Error::Settings(problem));
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(settings.seed);
        let mut learner = Learner { tags: tags.len(), ..Learner::default() };
        monitor
            .stage("Training the tagger", settings.iterations.saturating_mul(sentences.len()))?;
        for _ in 0..settings.iterations {
            sentences.shuffle(&mut random);
            for (tokens, expected) in &sentences {
                // The history is the predicted tags, not the correct ones, as it is when tagging.
                let (mut clues, mut guesses) = (Clues::new(tokens), Vec::new());
                for name in expected {
                    let kept = clues.of_next(&guesses).filter(|_| !random.random_bool(DROPOUT));
                    let right = Tag(tags.id_or_unknown(name).0 as u16);
                    guesses.push(learner.guess_and_learn(&Vec::from_iter(kept), right));
                }
                monitor.advance(1)?;
            }
        }
        let Learner { clues, weights, timed_changes, seen, .. } = learner;
        let averaged =
            weights.iter().zip(timed_changes).map(|(last, timed)| last - (timed / seen) as f32);
        Ok(Self { tags, clues, weights: averaged.collect() })
    }
}

impl Learner {
    fn guess_and_learn(&mut self, clues: &[&str], right: Tag) -> Tag {
        let guess = best_tag(clues.iter().copied(), &self.clues, &self.weights, self.tags);
        for clue in clues.iter().filter(|_| guess != right) {
            let row = self.clues.insert(clue).index() * self.tags;
            self.weights.resize(self.clues.len() * self.tags, 0.0);
            self.timed_changes.resize(self.weights.len(), 0.0);
            for (tag, change) in [(right, 1.0), (guess, -1.0)] {
                self.weights[row + usize::from(tag.0)] += change;
                self.timed_changes[row + usize::from(tag.0)] += self.seen * f64::from(change);
            }
        }
        self.seen += 1.0;
        guess
    }
}
