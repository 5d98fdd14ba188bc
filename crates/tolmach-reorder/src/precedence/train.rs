//! Logistic regression on which of two linked words is translated first.

use tolmach_core::{Alignment, Monitor};

use super::Precedence;
use super::features::{REACH, Sentence};
use crate::source_words::SourceWords;
use crate::{Error, LinkedText};

const EPOCHS: usize = 2;

/// A larger corpus is sampled down to about this many links.
const MOST_LINKS: usize = 2_000_000;

/// Adagrad's step size.
const RATE: f32 = 0.05;

/// The sizes of the table of weights.
const SIZES: [usize; 2] = [1 << 10, 1 << 20];

impl Precedence {
    /// Learns from the links, and from the source's words and tags.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if the monitor cancels.
    pub fn train(text: &LinkedText<'_>, monitor: &Monitor) -> Result<Self, Error> {
        let links = text.link_count();
        let words = SourceWords::learn(text);
        let mut pairs = Vec::from_iter(text.pairs.iter().copied().step_by(links / MOST_LINKS + 1));
        monitor.stage("Learning the word order", EPOCHS * pairs.len())?;
        // Each weight, and the sum of the squares of its gradients.
        let mut table =
            vec![[0.0f32, 0.1]; (4 * links).next_power_of_two().clamp(SIZES[0], SIZES[1])];
        // A fixed shuffle, since neighbouring sentences are alike.
        pairs.sort_unstable_by_key(|&pair| (pair as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mut features = Vec::new();
        for &pair in pairs.iter().cycle().take(EPOCHS * pairs.len()) {
            let (tokens, tags) = text.source(pair);
            let (sentence, places) =
                (Sentence::new(&words.ids(&tokens, &tags)), places(&text.links[pair]));
            for (index, &(first, first_place)) in places.iter().enumerate() {
                let near = places[index + 1..].iter().take_while(|(at, _)| at - first <= REACH);
                for &(second, second_place) in near {
                    sentence.features(first, second, table.len() - 1, &mut features);
                    let score: f32 = features.iter().map(|&feature| table[feature][0]).sum();
                    let error =
                        f32::from(first_place <= second_place) - 1.0 / (1.0 + (-score).exp());
                    for &feature in &features {
                        let [weight, squares] = &mut table[feature];
                        *squares += error * error;
                        *weight += RATE * error / squares.sqrt();
                    }
                }
            }
            monitor.advance(1)?;
        }
        Ok(Self { words, weights: Vec::from_iter(table.iter().map(|[weight, _]| *weight)).into() })
    }
}

/// Each linked source position in order, with the mean of its target positions.
fn places(links: &Alignment) -> Vec<(usize, f32)> {
    let by_word = links.chunk_by(|one, other| one.source() == other.source());
    by_word
        .map(|own| {
            (
                own[0].source(),
                own.iter().map(|link| link.target() as f32).sum::<f32>() / own.len() as f32,
            )
        })
        .collect()
}
