//! Phrase tables: extracting phrase pairs from word links, scoring them, and storing them.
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

mod error;
mod extract;
mod feature;
mod moses;
mod table;

pub use error::Error;
pub use extract::{ExtractionSettings, check_alignments, consistent_phrases};
pub use feature::TableScores;
pub use moses::{MosesReader, moses_spellings};
pub use table::{Entry, Table};
