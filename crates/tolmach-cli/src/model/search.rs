//! Arguments that change how a translator searches.

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::{Args, ValueEnum};
use tolmach::blocks::Adhesion;
use tolmach::decode::UnknownWords;
use tolmach::{DecoderKind, Translator};

use super::WeightArgs;
use crate::UsageError;

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DecoderName {
    /// Phrases, from left to right; the best
    Stack,
    /// Phrases, by hill-climbing
    Greedy,
    /// Words under the noisy channel, from left to right
    WordStack,
    /// Words under the noisy channel, by hill-climbing
    WordGreedy,
    /// Overlapping blocks of words
    Blocks,
    /// The same, from the target language into the source language
    ReverseBlocks,
}

impl From<DecoderName> for DecoderKind {
    fn from(name: DecoderName) -> Self {
        match name {
            DecoderName::Stack => Self::Stack,
            DecoderName::Greedy => Self::Greedy,
            DecoderName::WordStack => Self::WordStack,
            DecoderName::WordGreedy => Self::WordGreedy,
            DecoderName::Blocks => Self::Blocks,
            DecoderName::ReverseBlocks => Self::ReverseBlocks,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum AdhesionName {
    None,
    Global,
    Local,
    Conditional,
}

impl From<AdhesionName> for Adhesion {
    fn from(name: AdhesionName) -> Self {
        match name {
            AdhesionName::None => Self::None,
            AdhesionName::Global => Self::Global,
            AdhesionName::Local => Self::Local,
            AdhesionName::Conditional => Self::Conditional,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum UnknownName {
    /// Copy them
    Copy,
    /// Leave them out, unless they have a digit
    Drop,
}

#[derive(Args)]
#[command(next_help_heading = "Search (the defaults are the model's)")]
pub(crate) struct SearchArgs {
    /// How to search
    #[arg(long, value_enum, value_name = "NAME")]
    decoder: Option<DecoderName>,

    /// Hypotheses to take up for each number of translated words; fewer is faster
    #[arg(long, value_name = "N")]
    pop_limit: Option<NonZeroUsize>,

    /// The widest jump between phrases, up to 64; 0 translates in order
    #[arg(long, value_name = "N")]
    distortion_limit: Option<usize>,

    /// Translations to consider for each phrase; 0 is all
    #[arg(long, value_name = "N")]
    table_limit: Option<usize>,

    /// What to do with unknown words
    #[arg(long, value_enum, value_name = "ACTION")]
    unknown_words: Option<UnknownName>,

    /// With word-stack, search sentences of up to N words exactly, by A*
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "8")]
    exact: Option<usize>,

    /// With blocks, the factor for a word in which two blocks overlap
    #[arg(long, value_enum, value_name = "FACTOR")]
    adhesion: Option<AdhesionName>,

    #[command(flatten)]
    weights: WeightArgs,
}

impl SearchArgs {
    pub(crate) fn apply(&self, translator: &mut Translator) -> Result<()> {
        if let Some(decoder) = self.decoder {
            translator.set_decoder(decoder.into())?;
        }
        self.weights.apply(translator)?;
        if self.exact.is_some() && translator.decoder_kind() != DecoderKind::WordStack {
            return Err(UsageError::of("--exact needs --decoder word-stack").into());
        }
        if let Some(adhesion) = self.adhesion {
            if !translator.decoder_kind().needs_blocks() {
                return Err(UsageError::of("--adhesion needs --decoder blocks").into());
            }
            let mut search = translator.block_search().clone();
            search.adhesion = adhesion.into();
            translator.set_block_search(&search)?;
        }
        let mut search = translator.search_settings().clone();
        search.pop_limit = self.pop_limit.map_or(search.pop_limit, NonZeroUsize::get);
        search.distortion_limit = self.distortion_limit.unwrap_or(search.distortion_limit);
        search.table_limit = self.table_limit.unwrap_or(search.table_limit);
        search.exact_length = self.exact.unwrap_or(search.exact_length);
        search.unknown_words = match self.unknown_words {
            Some(UnknownName::Copy) => UnknownWords::Copy,
            Some(UnknownName::Drop) => UnknownWords::Drop,
            None => search.unknown_words,
        };
        Ok(translator.set_search_settings(&search).map_err(UsageError::of)?)
    }
}
