//! The size of a joint model, and how long it trains.

use serde::{Deserialize, Serialize};

use crate::Error;

/// The most target words that a network can see.
pub(crate) const LONGEST_HISTORY: usize = 5;

/// How to train a [`JointModel`](crate::JointModel).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct JointSettings {
    /// The source words that it sees on each side of the affiliated one, up to 16. The default is 5.
    pub window: usize,
    /// The target words that it sees, from 1 to 5. The default is 4.
    pub history: usize,
    /// The length of a word's embedding, up to 1,024. The default is 64.
    pub embedding: usize,
    /// The hidden units of each network, from 2 to 4,096. The default is 256.
    pub hidden: usize,
    /// How many networks are averaged, up to 16. Each trains on one thread. The default is 2.
    pub networks: usize,
    /// The passes over the corpus. The default is 6.
    pub epochs: usize,
    /// The most words that each network trains on in all, which bounds the time for a large corpus.
    /// The default is 10 million.
    pub most_examples: usize,
    /// The share of the inputs and hidden units that is left out of each example. The default is 0.15.
    pub dropout: f32,
    /// The same seed gives the same model, on any number of threads. The default is 1.
    pub seed: u64,
}

impl Default for JointSettings {
    fn default() -> Self {
        Self {
            window: 5,
            history: 4,
            embedding: 64,
            hidden: 256,
            networks: 2,
            epochs: 6,
            most_examples: 10_000_000,
            dropout: 0.15,
            seed: 1,
        }
    }
}

impl JointSettings {
    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if one is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        let ranges = [
            ("window", self.window, 0..=16),
            ("history", self.history, 1..=LONGEST_HISTORY),
            ("embedding", self.embedding, 1..=1024),
            ("hidden", self.hidden, 2..=4096),
            ("networks", self.networks, 1..=16),
            ("epochs", self.epochs, 1..=1000),
            ("most_examples", self.most_examples, 1..=u32::MAX as usize),
        ];
        let problem = match ranges.iter().find(|(_, value, range)| !range.contains(value)) {
            Some((name, _, range)) => {
                format!("`{name}` must be from {} to {}", range.start(), range.end())
            }
            None if !(0.0..=0.9).contains(&self.dropout) => {
                "`dropout` must be from 0 to 0.9".into()
            }
            None => return Ok(()),
        };
        Err(Error::Settings(format!("the joint model's {problem}")))
    }

    pub(crate) fn source_slots(&self) -> usize {
        2 * self.window + 1
    }

    /// The length of the first layer's input: the source window, and then the history.
    pub(crate) fn inputs(&self) -> usize {
        (self.source_slots() + self.history) * self.embedding
    }
}
