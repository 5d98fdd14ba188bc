//! Word similarity from a pretrained multilingual encoder, for word alignment.
//!
//! An [`Encoder`] runs the lower layers of a BERT or XLM-R model on the CPU, with candle. It is a
//! [`WordSimilarity`](tolmach_core::WordSimilarity), which `tolmach_align::CombinedAligner` takes.
//!
//! ```no_run
//! use tolmach_core::WordSimilarity;
//! use tolmach_encoder::{Encoder, EncoderSettings};
//!
//! let encoder = Encoder::open("paraphrase-multilingual-MiniLM-L12-v2", &EncoderSettings::default())?;
//! let cosines = encoder.similarities(&[[&["la", "maison"], &["the", "house"]]]);
//! assert!(cosines[0][3] > cosines[0][2]);
//! # Ok::<(), tolmach_encoder::Error>(())
//! ```
//!
//! The Cargo feature `hub`, which is on by default, adds `Hub`. Nothing else uses the network.

mod config;
mod encoder;
mod error;
#[cfg(feature = "hub")]
mod hub;
mod kernels;
mod network;
mod subwords;
mod weights;
mod windows;

pub use encoder::{Encoder, EncoderSettings};
pub use error::Error;
#[cfg(feature = "hub")]
pub use hub::Hub;

/// What a model's folder must hold.
const CONFIG: &str = "config.json";
const TOKENIZER: &str = "tokenizer.json";
const WEIGHTS: &str = "model.safetensors";
