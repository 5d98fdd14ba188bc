//! Which decoder a translator uses, with which weights and limits.

use std::fmt;

use serde::{Deserialize, Serialize};
use tolmach_blocks::{BlockDecoder, BlockSearch};
use tolmach_core::{Request, Tunable, Weights};
use tolmach_decode::{
    FeatureSet, GreedyDecoder, GreedyStep, SearchSettings, StackDecoder, WordGreedyDecoder,
    WordStackDecoder,
};
use tolmach_lm::NgramModel;

use crate::Error;
use crate::translator::Parts;

/// The block decoder extends each hypothesis that it keeps in about this many ways.
const POPS_PER_BEAM: usize = 20;

/// A way to search for translations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DecoderKind {
    /// A [`StackDecoder`], which translates best.
    #[default]
    Stack,
    /// A [`GreedyDecoder`].
    Greedy,
    /// A [`WordStackDecoder`].
    WordStack,
    /// A [`WordGreedyDecoder`].
    WordGreedy,
    /// A [`BlockDecoder`].
    Blocks,
    /// The same, from the target language into the source language.
    ReverseBlocks,
}

impl DecoderKind {
    /// Whether it translates word by word, and so needs a [`Channel`](tolmach_align::Channel).
    pub fn needs_channel(self) -> bool {
        matches!(self, Self::WordStack | Self::WordGreedy)
    }

    /// Whether it needs a [`BlockModel`](tolmach_blocks::BlockModel).
    pub fn needs_blocks(self) -> bool {
        matches!(self, Self::Blocks | Self::ReverseBlocks)
    }

    pub(crate) fn uses_phrases(self) -> bool {
        matches!(self, Self::Stack | Self::Greedy)
    }
}

impl fmt::Display for DecoderKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Stack => "stack",
            Self::Greedy => "greedy",
            Self::WordStack => "word-stack",
            Self::WordGreedy => "word-greedy",
            Self::Blocks => "blocks",
            Self::ReverseBlocks => "reverse-blocks",
        })
    }
}

/// What can be changed about a translator once it is trained.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Decoding {
    pub(crate) decoder: DecoderKind,
    pub(crate) phrase_weights: Weights,
    pub(crate) word_weights: Weights,
    /// Forward, and in reverse.
    #[serde(default)]
    pub(crate) block_weights: [Weights; 2],
    pub(crate) search: SearchSettings,
    #[serde(default)]
    pub(crate) block_search: BlockSearch,
}

impl Decoding {
    /// The weights that its decoder uses.
    pub(crate) fn weights_mut(&mut self) -> &mut Weights {
        match self.decoder {
            DecoderKind::Stack | DecoderKind::Greedy => &mut self.phrase_weights,
            DecoderKind::WordStack | DecoderKind::WordGreedy => &mut self.word_weights,
            DecoderKind::Blocks => &mut self.block_weights[0],
            DecoderKind::ReverseBlocks => &mut self.block_weights[1],
        }
    }
}

#[derive(Debug)]
pub(crate) enum AnyDecoder {
    Stack(StackDecoder),
    Greedy(GreedyDecoder),
    WordStack(WordStackDecoder<NgramModel>),
    WordGreedy(WordGreedyDecoder<NgramModel>),
    Blocks(BlockDecoder),
}

impl AnyDecoder {
    pub(crate) fn new(
        parts: &Parts,
        features: &FeatureSet,
        decoding: &Decoding,
    ) -> Result<Self, Error> {
        let Decoding { decoder, phrase_weights, word_weights, block_weights, search, block_search } =
            decoding;
        let (table, features) = (parts.decoding_table(), features.clone());
        let noisy_channel = || {
            parts.noisy_channel(word_weights).ok_or(Error::NotTrainedFor { decoder: *decoder })?
        };
        let blocks = |is_reverse: bool| -> Result<_, Error> {
            let model =
                &parts.blocks.as_ref().ok_or(Error::NotTrainedFor { decoder: *decoder })?.model;
            let model = if is_reverse { model.reversed() } else { model.clone() };
            search.check()?;
            Ok(BlockDecoder::new(model, &block_weights[usize::from(is_reverse)], block_search)?
                .with_beam(search.pop_limit.div_ceil(POPS_PER_BEAM))
                .with_unknown_words(search.unknown_words))
        };
        Ok(match decoder {
            DecoderKind::Blocks => Self::Blocks(blocks(false)?),
            DecoderKind::ReverseBlocks => Self::Blocks(blocks(true)?),
            DecoderKind::Stack => {
                Self::Stack(StackDecoder::new(table, features, phrase_weights, search)?)
            }
            DecoderKind::Greedy => {
                Self::Greedy(GreedyDecoder::new(table, features, phrase_weights, search)?)
            }
            DecoderKind::WordStack => {
                Self::WordStack(WordStackDecoder::new(noisy_channel()?, search)?)
            }
            DecoderKind::WordGreedy => {
                Self::WordGreedy(WordGreedyDecoder::new(noisy_channel()?, search)?)
            }
        })
    }

    pub(crate) fn get(&self) -> &dyn Tunable {
        match self {
            Self::Stack(decoder) => decoder,
            Self::Greedy(decoder) => decoder,
            Self::WordStack(decoder) => decoder,
            Self::WordGreedy(decoder) => decoder,
            Self::Blocks(decoder) => decoder,
        }
    }

    pub(crate) fn trace(&self, request: &Request<'_>) -> Option<Vec<GreedyStep>> {
        match self {
            Self::Greedy(decoder) => Some(decoder.trace(request)),
            Self::WordGreedy(decoder) => Some(decoder.trace(request)),
            Self::Stack(_) | Self::WordStack(_) | Self::Blocks(_) => None,
        }
    }
}
