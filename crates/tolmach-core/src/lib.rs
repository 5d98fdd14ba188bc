//! The types that Tolmach's crates share, and the traits that connect them.
//!
//! Data flows one way: text, ids ([`Text`], [`Bitext`]), links ([`Alignment`]), tables
//! ([`PhraseTable`], [`LanguageModel`]), search ([`Decoder`]), text.
//!
//! ```
//! use tolmach_core::{Alignment, Bitext};
//!
//! let bitext = Bitext::from_tokenized([("la maison bleue", "the blue house")]);
//! let links: Alignment = "0-0 1-2 2-1".parse()?;
//! let (source, target) = (bitext.source().tokens(0), bitext.target().tokens(0));
//! let pairs: Vec<_> = links.iter().map(|link| (source[link.source()], target[link.target()])).collect();
//! assert_eq!(pairs, [("la", "the"), ("maison", "house"), ("bleue", "blue")]);
//! # Ok::<(), tolmach_core::ParseLinkError>(())
//! ```
//!
//! The cargo feature `testing` adds a module of that name, which checks your own implementations.

mod alignment;
mod bitext;
mod counts;
mod coverage;
mod filter;
mod gold;
mod linked;
mod logarithms;
mod monitor;
pub mod packed;
pub mod search;
mod span;
#[cfg(feature = "testing")]
pub mod testing;
mod text;
mod traits;
mod vocabulary;
mod weights;
mod words;

pub use alignment::{Alignment, Link, LinkOutOfRange, LinksDoNotFit, ParseLinkError};
pub use bitext::Bitext;
pub use counts::{CountMatrix, Merge, Sample, WordCounts, merge_all};
pub use coverage::Coverage;
pub use filter::{FilterCounts, FilterReport, LengthFilter};
pub use gold::GoldAlignment;
pub use linked::LinkedBitext;
pub use logarithms::{log_add, log_likelihood_ratio};
pub use monitor::{Cancelled, Event, Monitor};
pub use span::Span;
pub use text::Text;
pub use traits::aligner::{ScoredLink, WordAligner};
pub use traits::channel::{Cept, ChannelModel, LexicalModel, TargetPlace};
pub use traits::decoder::{
    Decoder, Forced, Hints, PairFilter, Prefix, Request, Segment, Suggestion, SuggestionMode,
    Translation, Tunable,
};
pub use traits::feature::{
    Feature, PhraseFeature, SearchFeature, SearchScorer, Step, Tally, TranslationOption,
};
pub use traits::language_model::LanguageModel;
pub use traits::metric::{Metric, SentenceScorer, Statistics};
pub use traits::phrase_statistic::{OccurrenceClassifier, PhraseStatistic};
pub use traits::phrase_table::{PhrasePair, PhraseTable, floored_ln};
pub use traits::similarity::WordSimilarity;
pub use traits::tokens::{BlankTokenizer, Tag, Tagger, Token, Tokenizer};
pub use vocabulary::{StoredWords, Vocabulary, WordId};
pub use weights::{Weights, WeightsError};
pub use words::{composed, is_blank, is_invisible, is_unspaced, split_blanks};
