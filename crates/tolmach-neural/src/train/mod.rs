//! Training the networks, each on one thread from a seed of its own.

mod examples;
mod parameters;
mod step;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use tolmach_core::{Alignment, Bitext, Cancelled, Monitor};

use crate::network::Network;
use crate::words::Parts;
use crate::{Error, JointModel, JointSettings};
use examples::Examples;
use step::Learner;

type Random = rand::rngs::Xoshiro256PlusPlus;

const BATCH: usize = 256;

/// A small corpus has smaller batches, so as to take at least this many steps.
const FEWEST_STEPS: usize = 200;

/// How often the history is hidden, so that the networks also learn to predict from the source alone.
const HIDDEN_SHARE: f64 = 0.2;

impl JointModel {
    /// Learns from sentence pairs and their links.
    ///
    /// # Errors
    /// If a setting is out of range, the links do not fit the pairs, or the monitor cancels.
    pub fn train(
        bitext: &Bitext,
        links: &[Alignment],
        settings: &JointSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        bitext.check_links(links)?;
        let parts = [bitext.source(), bitext.target()].map(Parts::learn);
        let examples = Examples::new(bitext, links, &parts, settings);
        let total = examples.all.len().saturating_mul(settings.epochs).min(settings.most_examples);
        monitor.stage("Training the joint model", total.saturating_mul(settings.networks))?;
        let train = |index: usize| {
            let random = Random::seed_from_u64(settings.seed.wrapping_add((index as u64) << 32));
            train_network(
                Learner::new(&examples, &parts, settings, random),
                &examples,
                total,
                monitor,
            )
        };
        let networks =
            (0..settings.networks).into_par_iter().map(train).collect::<Result<_, _>>()?;
        // The words that are seen once share a row, and all have the same frequency.
        let mut priors = vec![-(examples.all.len().max(1) as f32).ln(); parts[1].rows()];
        for (word, &prior) in examples.words[1].iter().zip(&examples.priors) {
            priors[word.0[0] as usize] = prior;
        }
        Ok(Self { settings: settings.clone(), parts, priors: priors.into(), networks })
    }
}

fn train_network(
    mut learner: Learner<'_>,
    examples: &Examples,
    total: usize,
    monitor: &Monitor,
) -> Result<Network, Cancelled> {
    let size = (total / FEWEST_STEPS).clamp(1, BATCH);
    let (mut order, mut done) = (Vec::from_iter(0..examples.all.len()), 0);
    while done < total {
        order.shuffle(&mut learner.random);
        for indices in order[..order.len().min(total - done)].chunks(size) {
            let draws = indices.iter().filter_map(|&index| {
                let (example, is_hidden) =
                    (examples.all[index], learner.random.random_bool(HIDDEN_SHARE));
                example.uses[usize::from(is_hidden)].then_some((example, is_hidden))
            });
            let batch = Vec::from_iter(draws);
            if !batch.is_empty() {
                learner.step(&batch, 1.0 - done as f32 / total as f32);
            }
            done += indices.len();
            monitor.advance(indices.len())?;
        }
    }
    Ok(learner.finish())
}
