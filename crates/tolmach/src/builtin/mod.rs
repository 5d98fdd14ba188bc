//! The built-in components, one to a file. They use the same contract as anyone else's.

mod affix_splitter;
pub(crate) mod blocks;
pub(crate) mod channel;
pub(crate) mod decoders;
mod feature;
pub(crate) mod features;
mod guessing_table;
mod in_sections;
pub(crate) mod learning;
mod moses_tokenizer;
mod ngrams;
mod perceptron_tagger;
pub(crate) mod phrase_table;
mod tokenization;
pub(crate) mod word_classes;

use tolmach_align::Channel;
use tolmach_blocks::BlockModel;
use tolmach_corpus::{AffixSplitter, MosesTokenizer, Tokenization};
use tolmach_phrase::{GuessingTable, Table, UpdatableTable};
use tolmach_tag::{PerceptronTagger, WordClasses};

use crate::component::Registry;
use crate::text::{ExactMatches, Surface};
pub(crate) use feature::{BuiltInFeature, PlannedFeature, StartWeights, numbered_name};
pub(crate) use learning::Memory;

/// The names of the components that a model has at most one of.
pub(crate) mod names {
    pub(crate) const BLOCKS: &str = "blocks";
    pub(crate) const CHANNEL: &str = "channel";
    pub(crate) const CLASSES: &str = "classes";
    pub(crate) const DECODER: &str = "decoder";
    pub(crate) const GUESSES: &str = "guesses";
    pub(crate) const KNOWN_WORDS: &str = "known-words";
    pub(crate) const PHRASES: &str = "phrases";
    pub(crate) const TAGGER: &str = "tagger";
    pub(crate) const UPDATABLE_TABLE: &str = "corpus-counts";
}

impl Default for Registry {
    fn default() -> Self {
        let registry = Self::empty()
            .with::<Tokenization>()
            .with::<MosesTokenizer>()
            .with::<AffixSplitter>()
            .with::<Surface>()
            .with::<ExactMatches>()
            .with::<WordClasses>()
            .with::<PerceptronTagger>()
            .with::<Table>()
            .with::<GuessingTable>()
            .with::<UpdatableTable>()
            .with::<Memory>()
            .with::<Channel>()
            .with::<BlockModel>();
        features::ALL.iter().fold(registry, |registry, feature| (feature.register)(registry))
    }
}
