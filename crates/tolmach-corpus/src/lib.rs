//! Parallel corpora: reading, sentence alignment, tokenising, detokenising and casing.
//!
//! ```
//! use tolmach_corpus::{LengthFilter, ParallelCorpus, UnicodeTokenizer};
//!
//! let corpus = ParallelCorpus::from_pairs([("C'est l'été.", "It's summer."), ("Oui.", "")]);
//! let bitext = corpus.tokenize(&UnicodeTokenizer);
//! assert_eq!(bitext.source().tokens(0), ["C'", "est", "l'", "été", "."]);
//!
//! let report = LengthFilter::default().apply(&bitext);
//! assert_eq!((report.kept, report.empty), (vec![0], vec![1]));
//! ```
//!
//! # Cargo features
//!
//! All are on by default.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `xml` | Reading TMX and XLIFF. Without it they are still recognised, and the error names the feature. |
//! | `compression`, `encodings`, `tmpfile` | The same features of [`tolmach_io`]: compressed files, text that is not UTF-8, and no stray file after a kill |

mod case;
mod error;
mod format;
mod formats;
mod joined;
mod lines;
mod parallel;
mod reader;
mod sentences;
mod shards;
mod tokenize;

pub use case::{Capitalizer, CaseCounts, Casing, Truecaser};
pub use error::Error;
pub use format::CorpusFormat;
pub use formats::{CorpusSettings, Language, ReadReport, SkipReason, Skipped};
pub use lines::Lines;
pub use parallel::ParallelCorpus;
pub use reader::PairReader;
pub use sentences::{Bead, SentenceAligner, SentenceMethod, split_sentences};
pub use tokenize::{
    AffixSplitter, CharacterTokenizer, Detokenizer, MosesTokenizer, Tokenization, UnicodeTokenizer,
    is_punctuation,
};
#[doc(inline)]
pub use tolmach_core::{BlankTokenizer, FilterReport, LengthFilter};
