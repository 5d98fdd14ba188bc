//! Word alignment: which words of a sentence and its translation belong together?
//!
//! Two hidden Markov models, one for each direction, are trained to agree with each other
//! (Liang, Taskar and Klein, 2006), and the links that they find probable together are kept.
//!
//! ```
//! use tolmach_align::{Aligner, AlignerSettings};
//! use tolmach_core::{Bitext, Monitor, WordAligner};
//!
//! let bitext = Bitext::from_tokenized([
//!     ("das haus", "the house"),
//!     ("das buch", "the book"),
//!     ("ein buch", "a book"),
//! ]);
//! let aligner = Aligner::train(&bitext, &AlignerSettings::default(), &Monitor::default())?;
//! assert_eq!(aligner.align(&["ein", "haus"], &["a", "house"]).to_string(), "0-0 1-1");
//! # Ok::<(), tolmach_align::Error>(())
//! ```

mod aligner;
mod error;
mod inference;
mod lexicon;
mod matrix;
mod positions;
mod settings;
mod train;
mod vectors;

pub use aligner::Aligner;
pub use error::Error;
pub use settings::AlignerSettings;
