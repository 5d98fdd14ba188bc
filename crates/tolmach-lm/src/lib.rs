//! N-gram language models: interpolated modified Kneser-Ney, ARPA and KenLM files, fast queries,
//! prediction, sampling, mixtures, and learning after training.
//!
//! Training and ARPA files both give a plain list of n-grams, which is compiled into an automaton
//! whose whole state is one 32-bit number. An [`NgramPruner`] makes a much smaller one.
//!
//! ```
//! use tolmach_core::{LanguageModel, Monitor, Text};
//! use tolmach_lm::{NgramModel, NgramSettings};
//!
//! let text = Text::from_tokenized(["the cat sat", "the dog sat", "a cat ran"]);
//! let model = NgramModel::train(&text, &NgramSettings::of_order(3), &Monitor::default())?;
//! assert!(model.score_sentence(&["the", "cat", "ran"]) > model.score_sentence(&["ran", "cat", "the"]));
//! # Ok::<(), tolmach_lm::Error>(())
//! ```
//!
//! # Cargo features
//!
//! All are on by default.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `compression`, `encodings`, `tmpfile` | The same features of [`tolmach_io`]: compressed files, text that is not UTF-8, and no stray file after a kill |

mod adaptive;
mod arpa;
mod automaton;
mod builder;
mod classes;
mod compact;
mod counts;
mod error;
mod estimate;
mod files;
mod kenlm;
mod mixture;
mod model;
mod ngrams;
mod perplexity;
mod predict;
mod prune;
mod settings;
mod shards;
mod spelled;
mod spellings;
mod storage;
mod trie;

pub use adaptive::{AdaptiveModel, AdaptiveState, Fit, SentenceId};
pub use arpa::arpa_spelling;
pub use classes::ClassModel;
pub use counts::NgramCounts;
pub use error::Error;
pub use mixture::Mixture;
pub use model::NgramModel;
pub use ngrams::NgramState;
pub use perplexity::Perplexity;
pub use predict::{Prediction, SamplingSettings};
pub use prune::NgramPruner;
pub use settings::{ArpaSettings, NgramSettings};
pub use shards::add_steps;
pub use spelled::{Boundaries, WordScore};
