//! Maximising the likelihood of the moves by AdaGrad (Duchi, Hazan and Singer, 2011).

use serde::{Deserialize, Serialize};
use tolmach_core::{Cancelled, Monitor};

use super::PairwiseDistortion;
use super::features::{Choices, REACH, Sentence};
use crate::moves::moves;
use crate::source_words::SourceWords;
use crate::{Error, LinkedText};

/// A smaller term of the gradient is not worth its visit to memory.
const LEAST_SLOPE: f32 = 0.002;

/// A prime, so that taking every so many pairs visits all of them, and neighbours far apart.
const STRIDE: usize = 2_147_483_647;

/// How to train a [`PairwiseDistortion`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PairwiseSettings {
    /// Passes over the text. The default is 2.
    pub epochs: usize,
    /// The size of a weight's first step. The default is 0.1.
    pub learning_rate: f32,
    /// Each of the two models has at most 2 to this power weights, and no more than about four for
    /// each link. The default is 20, which takes 8 MB for both.
    pub bits: u32,
}

impl Default for PairwiseSettings {
    fn default() -> Self {
        Self { epochs: 2, learning_rate: 0.1, bits: 20 }
    }
}

impl PairwiseSettings {
    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if one is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        let rate_fits = self.learning_rate > 0.0 && self.learning_rate <= 1.0;
        if (1..=100).contains(&self.epochs) && (10..=26).contains(&self.bits) && rate_fits {
            return Ok(());
        }
        Err(Error::Settings(
            "the pairwise model needs 1 to 100 epochs, 10 to 26 bits, and a learning rate above 0 and at most 1"
                .to_owned(),
        ))
    }
}

impl PairwiseDistortion {
    /// Trains the two models side by side, with the same result on any number of threads.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid; [`Error::Cancelled`] if the monitor cancels.
    pub fn train(
        text: &LinkedText<'_>,
        settings: &PairwiseSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        monitor
            .stage("Training the pairwise distortion models", 2 * settings.epochs * text.len())?;
        let mut model =
            Self { words: SourceWords::learn(text), weights: [0, 1].map(|_| Vec::new().into()) };
        let fit = |is_inbound: bool| model.fit(text, is_inbound, settings, monitor);
        let (inbound, outbound) = rayon::join(|| fit(true), || fit(false));
        model.weights = [inbound?.into(), outbound?.into()];
        Ok(model)
    }

    fn fit(
        &self,
        text: &LinkedText<'_>,
        is_inbound: bool,
        settings: &PairwiseSettings,
        monitor: &Monitor,
    ) -> Result<Vec<f32>, Cancelled> {
        let size = (4 * text.link_count()).next_power_of_two().clamp(1 << 10, 1 << settings.bits);
        let (mut weights, mut squares) = (vec![0.0; size], vec![1.0_f32; size]);
        let (mut choices, mut next) = (Choices::default(), 0);
        for _ in 0..settings.epochs * text.len() {
            next = (next + STRIDE) % text.len();
            let pair = text.pairs[next];
            let (tokens, tags) = text.source(pair);
            let sentence = Sentence::new(&self.words.ids(&tokens, &tags));
            let all = moves(&text.links[pair], tokens.len());
            for (from, to) in all.filter(|(from, to)| from.abs_diff(*to) <= REACH) {
                let [given, other] = if is_inbound { [to, from] } else { [from, to] };
                choices.score(&sentence, (given + 1) as usize, &weights);
                choices.gradient((other + 1) as usize, LEAST_SLOPE, |hash, slope| {
                    let slot = hash as usize & (size - 1);
                    squares[slot] += slope * slope;
                    weights[slot] += settings.learning_rate * slope / squares[slot].sqrt();
                });
            }
            monitor.advance(1)?;
        }
        Ok(weights)
    }
}
