//! Tuning a decoder's weights, so that it scores best by some metric on a development set.
//!
//! A [`Tuner`] decodes the set, adds the n-best lists to a pool, lets an [`Optimizer`] find the
//! weights that pick best from the pool, and repeats. It works with any
//! [`Tunable`](tolmach_core::Tunable) decoder and any [`Metric`](tolmach_core::Metric).
//!
//! ```
//! use tolmach_tune::{Example, Optimizer, Tuner, TuningSettings};
//! # use tolmach_core::*;
//! #
//! # struct Lister(Weights);
//! #
//! # impl Decoder for Lister {
//! #     fn weights(&self) -> &Weights { &self.0 }
//! #     fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
//! #         let mut all = Vec::from_iter([&["cat"][..], &["the", "cat"]].map(|words| {
//! #             let mut one = Translation::default();
//! #             one.tokens = words.iter().map(|&word| word.to_owned()).collect();
//! #             one.features = vec![words.len() as f32];
//! #             one.score = self.0.dot(&one.features);
//! #             one
//! #         }));
//! #         all.sort_by(|a, b| b.score.total_cmp(&a.score));
//! #         all.truncate(request.n_best);
//! #         all
//! #     }
//! # }
//! #
//! # impl Tunable for Lister {
//! #     fn is_tunable(&self, _: &str) -> bool { true }
//! #     fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
//! #         Box::new(Self(self.0.with_values(values)))
//! #     }
//! # }
//! #
//! # struct ExactMatches;
//! # struct References(Vec<String>);
//! #
//! # impl Metric for ExactMatches {
//! #     fn name(&self) -> &str { "exact" }
//! #     fn signature(&self, _: usize) -> String { String::new() }
//! #     fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
//! #         Box::new(References(references.iter().map(|&text| text.to_owned()).collect()))
//! #     }
//! #     fn score(&self, statistics: &Statistics) -> f64 { statistics.iter().sum() }
//! # }
//! #
//! # impl SentenceScorer for References {
//! #     fn statistics(&self, hypothesis: &str) -> Statistics {
//! #         vec![f64::from(self.0.iter().any(|text| text == hypothesis))].into()
//! #     }
//! # }
//!
//! // A toy decoder that chooses between `cat` and `the cat` by their length.
//! let mut weights = Weights::default();
//! weights.set("length", [-1.0]);
//! let decoder = Lister(weights);
//!
//! let mut settings = TuningSettings::default();
//! settings.optimizer = Optimizer::Mert;
//! let examples = [Example::new(["le", "chat"], ["the cat", "a cat"])];
//! let tuned = Tuner::new(settings, &ExactMatches).tune(&decoder, &examples)?;
//! assert_eq!((tuned.history[0], tuned.score), (0.0, 1.0));
//! assert_eq!(tuned.weights.get("length"), Some(&[1.0][..]));
//! # Ok::<(), tolmach_tune::Error>(())
//! ```
//!
//! # Cargo features
//!
//! `simplex`, which is on by default, adds the solver for [`Optimizer::Simplex`]. Without it,
//! choosing that optimiser is an error.

mod error;
mod free;
mod mert;
mod mira;
#[cfg(feature = "simplex")]
mod nelder_mead;
mod pool;
mod restarts;
mod settings;
#[cfg(feature = "simplex")]
mod simplex;
mod tuner;

pub use error::Error;
pub use settings::{Optimizer, TuningSettings};
pub use tuner::{Example, Tuned, Tuner};

/// Gives the same numbers on every platform.
type Random = rand::rngs::Xoshiro256PlusPlus;
