//! The choice of decoder.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A way to search for translations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DecoderKind {
    /// A [`StackDecoder`](tolmach_decode::StackDecoder), which translates best.
    #[default]
    Stack,
    /// A [`GreedyDecoder`](tolmach_decode::GreedyDecoder).
    Greedy,
    /// A [`WordStackDecoder`](tolmach_decode::WordStackDecoder).
    WordStack,
    /// A [`WordGreedyDecoder`](tolmach_decode::WordGreedyDecoder).
    WordGreedy,
    /// A [`BlockDecoder`](tolmach_blocks::BlockDecoder).
    Blocks,
    /// The same, from the target language into the source language.
    ReverseBlocks,
    /// The one that was given to [`Trainer::with_decoder`](crate::Trainer::with_decoder).
    Custom,
}

impl DecoderKind {
    /// Whether it translates word by word, and so needs a [`Channel`](tolmach_align::Channel).
    #[must_use]
    pub fn needs_channel(self) -> bool {
        matches!(self, Self::WordStack | Self::WordGreedy)
    }

    /// Whether it needs a [`BlockModel`](tolmach_blocks::BlockModel).
    #[must_use]
    pub fn needs_blocks(self) -> bool {
        matches!(self, Self::Blocks | Self::ReverseBlocks)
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
            Self::Custom => "custom",
        })
    }
}
