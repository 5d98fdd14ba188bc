//! Word alignment: finding the words of a sentence pair that translate each other.
//!
//! The default is two hidden Markov models, one for each direction, trained to agree. IBM Models 1
//! to 4, fast_align's diagonal model and the plain HMM are here too: see [`Model`]. A trained
//! [`Aligner`] is saved in one file, and aligns new pairs in microseconds.
//!
//! ```
//! use tolmach_align::{Aligner, AlignerSettings, Bitext, Monitor, WordAligner};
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
//!
//! A program needs no other crate: the types that Tolmach's crates share are here as [`core`].
//!
//! # Cargo features
//!
//! All are on by default.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `ndarray` | `Aligner::posteriors` and `Aligner::jump_table`, which return matrices, and the `ndarray` crate as a module |
//! | `simd` | Vector instructions, chosen at run time. The results are the same without it. |
//! | `compression`, `encodings`, `tmpfile` | The same features of [`tolmach_io`]: compressed files, text that is not UTF-8, and no stray file after a kill |

mod aligner;
mod any;
mod attachment;
mod boost;
mod channel;
mod combined;
mod diagonal;
mod dictionary;
mod error;
mod fixed;
mod grid;
mod lexicon;
mod logistic;
mod matrix;
mod misalignment;
mod picture;
mod positions;
mod projection;
mod settings;
mod shards;
mod simd;
mod spelling;
mod symmetrize;
mod train;
mod vectors;
mod workers;

pub use aligner::{Aligner, DirectedAlignment, Iteration};
pub use any::AnyAligner;
pub use channel::Channel;
pub use combined::CombinedAligner;
pub use diagonal::DiagonalAligner;
pub use dictionary::{DictionaryEntry, dictionary, lexical_tables, read_dictionary};
pub use error::Error;
#[cfg(feature = "ndarray")]
pub use ndarray;
pub use picture::Picture;
pub use projection::Projection;
pub use settings::{
    AlignerSettings, DiagonalSettings, Direction, LinkSettings, Model, Refinement, Stage,
};
pub use shards::add_steps;
pub use symmetrize::{GrowthOrder, Symmetrization};
pub use tolmach_core::{self as core, Bitext, Monitor, WordAligner};
pub use tolmach_io::reduce;
pub use train::{AlignerTrainer, ExpectedCounts};
