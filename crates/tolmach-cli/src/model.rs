//! Arguments that name a translator and change how it searches.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, ValueEnum};
use tolmach::blocks::Adhesion;
use tolmach::decode::UnknownWords;
use tolmach::io::{self, ModelFault};
use tolmach::lm::ArpaSettings;
use tolmach::{DecoderKind, Error, Translator};

use crate::{Context, UsageError};

#[derive(Args)]
pub(crate) struct ModelArgs {
    /// A model from `tolmach train` or `tolmach import`, or a moses.ini
    #[arg(short, short_alias = 'f', long, value_name = "MODEL")]
    pub(crate) model: PathBuf,

    #[command(flatten)]
    arpa: ArpaArgs,
}

impl ModelArgs {
    pub(crate) fn open(&self, context: &Context) -> Result<Translator> {
        match Translator::open(&self.model) {
            Err(Error::Io(io::Error::Model { fault: ModelFault::NotAModel, .. }))
                if is_ini(&self.model, context) =>
            {
                self.arpa.import(&self.model, context)
            }
            opened => Ok(opened?),
        }
    }
}

/// Whether its name says so, or its first line that is not a comment opens a section.
pub(crate) fn is_ini(path: &Path, context: &Context) -> bool {
    let opens_a_section = || {
        let mut reader = context.input.open(path).ok()?;
        loop {
            let line = reader.next_line().ok()??.trim();
            if !line.is_empty() && !line.starts_with('#') {
                return Some(line.starts_with('['));
            }
        }
    };
    path.is_file()
        && (path.extension().is_some_and(|end| end == "ini") || opens_a_section() == Some(true))
}

#[derive(Args)]
pub(crate) struct ArpaArgs {
    /// Highest n-gram order to accept in a Moses model
    #[arg(long, value_name = "N", default_value_t = ArpaSettings::default().max_order)]
    max_order: usize,
}

impl ArpaArgs {
    pub(crate) fn import(&self, ini: &Path, context: &Context) -> Result<Translator> {
        let mut arpa = ArpaSettings::default();
        arpa.max_order = self.max_order;
        Ok(Translator::import_moses_with(
            ini,
            &context.input.settings(),
            &arpa,
            &context.console.monitor(),
        )?)
    }
}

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
}

impl From<AdhesionName> for Adhesion {
    fn from(name: AdhesionName) -> Self {
        match name {
            AdhesionName::None => Self::None,
            AdhesionName::Global => Self::Global,
            AdhesionName::Local => Self::Local,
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
}

impl SearchArgs {
    pub(crate) fn apply(&self, translator: &mut Translator) -> Result<()> {
        if let Some(decoder) = self.decoder {
            translator.set_decoder(decoder.into())?;
        }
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
