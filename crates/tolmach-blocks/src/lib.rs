//! Translation by overlapping blocks of words (Miram and Petrov), with no word aligner and no
//! language model.
//!
//! A block is a run of words that occur together more often than chance would have it. Training
//! finds each language's blocks, and then which of them go together across the languages. A sentence
//! is covered with blocks that may overlap, and their translations are joined where they agree.
//!
//! ```
//! use tolmach_blocks::{BlockDecoder, BlockModel, BlockSearch, BlockSettings};
//! use tolmach_core::{Bitext, Decoder, Monitor, Request, Weights};
//!
//! let bitext = Bitext::from_tokenized([
//!     ("un chat dort", "a cat sleeps"),
//!     ("un chien mange", "a dog eats"),
//!     ("le chat mange", "the cat eats"),
//!     ("le chien dort", "the dog sleeps"),
//! ]);
//! let model = BlockModel::train(&bitext, &[], &BlockSettings::default(), &Monitor::default())?;
//! let translate = |model: BlockModel, tokens| {
//!     let decoder = BlockDecoder::new(model, &Weights::default(), &BlockSearch::default())?;
//!     Ok::<_, tolmach_blocks::Error>(decoder.decode(&Request::new(tokens))[0].tokens.join(" "))
//! };
//! assert_eq!(translate(model.reversed(), &["a", "cat", "eats"])?, "un chat mange");
//! assert_eq!(translate(model, &["le", "chat", "dort"])?, "the cat sleeps");
//! # Ok::<(), tolmach_blocks::Error>(())
//! ```

mod decode;
mod error;
mod model;
mod settings;
mod train;

pub use decode::{Adhesion, AdhesionSide, BlockDecoder, BlockSearch, Joining};
pub use error::Error;
pub use model::{BlockModel, BlockPair, Dictionary};
pub use settings::{BlockSettings, Pairing, Thresholds};
