//! A neural joint model for phrase-based translation (Devlin et al., 2014).
//!
//! Each target word is *affiliated* with one source position. A network with one hidden layer sees the
//! source words around that position and the last few target words, and predicts the word and the
//! jumps to and from its position. Training keeps the scores near to log probabilities, so the search
//! needs no softmax, and each word's share of the hidden layer is computed once.
//!
//! ```
//! use tolmach_core::{Bitext, Monitor};
//! use tolmach_neural::{JointModel, JointSettings};
//!
//! let bitext = Bitext::from_tokenized([("das haus", "the house"), ("das buch", "the book")].repeat(20));
//! let links = vec!["0-0 1-1".parse()?; 40];
//! let model = JointModel::train(&bitext, &links, &JointSettings::default(), &Monitor::default())?;
//! let score = |target: &[&str]| model.log_probability(&["das", "haus"], target, &links[0]);
//! assert!(score(&["the", "house"]) > score(&["the", "book"]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod affiliation;
mod error;
mod feature;
mod model;
mod network;
mod settings;
mod train;
mod vectors;
mod words;

pub use error::Error;
pub use feature::JointFeature;
pub use model::JointModel;
pub use settings::JointSettings;
