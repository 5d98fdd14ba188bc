//! Phrase tables: extracting phrase pairs from word links, estimating their probabilities, and
//! storing them.
//!
//! ```
//! use tolmach_core::{Bitext, Monitor};
//! use tolmach_phrase::{ExtractionSettings, Table};
//!
//! let bitext = Bitext::from_tokenized([("la maison bleue", "the blue house")]);
//! let links = ["0-0 1-2 2-1".parse()?];
//! let table = Table::extract(&bitext, &links, &[], &ExtractionSettings::default(), &Monitor::default())?;
//! // Three words, "maison bleue", and the whole sentence.
//! assert_eq!(table.len(), 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Cargo features
//!
//! All are on by default.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `compression`, `encodings`, `tmpfile` | The same features of [`tolmach_io`]: compressed files, text that is not UTF-8, and no stray file after a kill |

mod entropy;
mod error;
mod estimate;
mod evidence;
mod extract;
mod feature;
mod generative;
mod guess;
mod moses;
mod prune;
mod selection;
mod smooth;
mod table;
mod updatable;

pub use entropy::{Entropy, PhraseEntropy};
pub use error::Error;
pub use estimate::PhraseModelSettings;
pub use evidence::{Evidence, PairCounts};
pub use extract::{ExtractionSettings, PhraseCounter, PhraseCounts, add_steps, consistent_phrases};
pub use feature::TableScores;
pub use generative::{EmReport, EmSettings, PhraseEm, PhraseModel};
pub use guess::{Guess, GuessingTable, Transliteration, Transliterator};
pub use moses::{MosesReader, moses_spellings};
pub use prune::Pruning;
pub use smooth::Smoothing;
pub use table::{Entry, Table};
pub use updatable::{CorpusCounts, PairId, UpdatableTable};
