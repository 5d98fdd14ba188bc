//! Which decoder a translator uses, with which weights and limits.

use serde::{Deserialize, Serialize};
use tolmach_blocks::BlockSearch;
use tolmach_core::Weights;
use tolmach_decode::SearchSettings;
use tolmach_document::MarkupSettings;

use crate::DecoderKind;

/// What can be changed about a translator once it is trained.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Decoding {
    pub(crate) decoder: DecoderKind,
    pub(crate) phrase_weights: Weights,
    pub(crate) word_weights: Weights,
    /// Forward, and in reverse.
    #[serde(default)]
    pub(crate) block_weights: [Weights; 2],
    /// Only for a custom decoder that does not use the model's features.
    #[serde(default)]
    pub(crate) custom_weights: Option<Weights>,
    pub(crate) search: SearchSettings,
    #[serde(default)]
    pub(crate) block_search: BlockSearch,
    #[serde(default)]
    pub(crate) markup: MarkupSettings,
    #[serde(default)]
    pub(crate) ignores_exact_matches: bool,
    #[serde(default)]
    pub(crate) strips_leading_punctuation: bool,
}

impl Decoding {
    /// Whether its decoder scores with the model's phrase table and features.
    pub(crate) fn uses_phrases(&self) -> bool {
        match self.decoder {
            DecoderKind::Stack | DecoderKind::Greedy => true,
            DecoderKind::Custom => self.custom_weights.is_none(),
            _ => false,
        }
    }

    /// The weights that its decoder uses.
    pub(crate) fn weights_mut(&mut self) -> &mut Weights {
        match self.decoder {
            DecoderKind::Stack | DecoderKind::Greedy => &mut self.phrase_weights,
            DecoderKind::WordStack | DecoderKind::WordGreedy => &mut self.word_weights,
            DecoderKind::Blocks => &mut self.block_weights[0],
            DecoderKind::ReverseBlocks => &mut self.block_weights[1],
            DecoderKind::Custom => self.custom_weights.as_mut().unwrap_or(&mut self.phrase_weights),
        }
    }
}
