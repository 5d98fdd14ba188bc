//! Tuning a decoder's weights, so that it scores best by some metric on a development set.
//!
//! A [`Tuner`] decodes the set, adds the n-best lists to a pool, lets an [`Optimizer`] find the
//! weights that pick best from the pool, and goes round again. It works with any
//! [`Tunable`](tolmach_core::Tunable) decoder and any [`Metric`](tolmach_core::Metric).
//!
//! ```
//! use tolmach_core::{Metric, Tunable, Weights};
//! use tolmach_tune::{Error, Example, Optimizer, Tuner, TuningSettings};
//!
//! fn tune(decoder: &dyn Tunable, metric: &dyn Metric) -> Result<Weights, Error> {
//!     let examples = [Example::new(["le", "chat"], ["the cat", "a cat"])];
//!     let mut settings = TuningSettings::default();
//!     settings.optimizer = Optimizer::Mert;
//!     Ok(Tuner::new(settings, metric).tune(decoder, &examples)?.weights)
//! }
//! ```

mod error;
mod free;
mod mert;
mod mira;
mod pool;
mod restarts;
mod settings;
mod simplex;
mod tuner;

pub use error::Error;
pub use settings::{Optimizer, TuningSettings};
pub use tuner::{Example, Tuned, Tuner};

/// Gives the same numbers on every platform.
type Random = rand::rngs::Xoshiro256PlusPlus;
