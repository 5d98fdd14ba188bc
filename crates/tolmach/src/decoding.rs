//! Which decoder a translator uses, with which weights and limits.

use std::{fmt, sync::Arc};

use serde::{Deserialize, Serialize};
use tolmach_core::{Request, Tunable, Weights};
use tolmach_decode::{
    FeatureSet, GreedyDecoder, GreedyStep, NoisyChannel, SearchSettings, StackDecoder,
    WordGreedyDecoder, WordStackDecoder,
};
use tolmach_lm::NgramModel;

use crate::Error;
use crate::translator::Parts;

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
}

impl DecoderKind {
    /// Whether it translates word by word, and so needs a [`Channel`](tolmach_align::Channel).
    pub fn needs_channel(self) -> bool {
        matches!(self, Self::WordStack | Self::WordGreedy)
    }
}

impl fmt::Display for DecoderKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Stack => "stack",
            Self::Greedy => "greedy",
            Self::WordStack => "word-stack",
            Self::WordGreedy => "word-greedy",
        })
    }
}

/// What can be changed about a translator once it is trained.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Decoding {
    pub(crate) decoder: DecoderKind,
    pub(crate) phrase_weights: Weights,
    pub(crate) word_weights: Weights,
    pub(crate) search: SearchSettings,
}

impl Decoding {
    /// The weights that its decoder uses.
    pub(crate) fn weights_mut(&mut self) -> &mut Weights {
        if self.decoder.needs_channel() { &mut self.word_weights } else { &mut self.phrase_weights }
    }
}

#[derive(Debug)]
pub(crate) enum AnyDecoder {
    Stack(StackDecoder),
    Greedy(GreedyDecoder),
    WordStack(WordStackDecoder<NgramModel>),
    WordGreedy(WordGreedyDecoder<NgramModel>),
}

impl AnyDecoder {
    pub(crate) fn new(
        parts: &Parts,
        features: &FeatureSet,
        decoding: &Decoding,
    ) -> Result<Self, Error> {
        let Decoding { decoder, phrase_weights, word_weights, search } = decoding;
        let (table, features) = (Arc::clone(&parts.table), features.clone());
        let noisy_channel = || -> Result<_, Error> {
            let models = parts.channel.clone().zip(parts.language_models.first().cloned());
            let (channel, language_model) = models.ok_or(Error::NoChannel { decoder: *decoder })?;
            Ok(NoisyChannel::new(channel, language_model, word_weights)?)
        };
        Ok(match decoder {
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
        }
    }

    pub(crate) fn trace(&self, request: &Request<'_>) -> Option<Vec<GreedyStep>> {
        match self {
            Self::Greedy(decoder) => Some(decoder.trace(request)),
            Self::WordGreedy(decoder) => Some(decoder.trace(request)),
            Self::Stack(_) | Self::WordStack(_) => None,
        }
    }
}
